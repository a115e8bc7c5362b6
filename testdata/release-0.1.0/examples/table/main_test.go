package main

import (
	"math"
	"testing"
)

// To raise one cell of an r×c table by p, L1 pays for a cycle of four cells. L2
// spreads the change evenly, and pays p²·rc/((r − 1)(c − 1)).
func TestOneSensitiveCell(t *testing.T) {
	const p = 6
	for want, cost := range map[float64]distance{4 * p: l1, p * p * 12 / 6: l2} {
		published, got, err := protect(t.Context(), turnover, map[cell]float64{{1, 2}: p}, cost)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(got-want) > 1e-5 || math.Abs(published[1][2]-turnover[1][2]-p) > 1e-5 {
			t.Errorf("the table %v costs %v, want %v", published, got, want)
		}
	}
}

func TestTotalsStayAndSensitiveCellsMove(t *testing.T) {
	for _, cost := range []distance{l1, l2} {
		published, _, err := protect(t.Context(), turnover, protection, cost)
		if err != nil {
			t.Fatal(err)
		}
		totals := map[cell]float64{} // -1 stands for all
		for i, row := range published {
			for j, value := range row {
				change := value - turnover[i][j]
				totals[cell{i, -1}] += change
				totals[cell{-1, j}] += change
				if level := protection[cell{i, j}]; level != 0 && change/level < 1-1e-6 {
					t.Errorf("cell %d,%d moved by %v, and needs %v", i, j, change, level)
				}
			}
		}
		for total, change := range totals {
			if math.Abs(change) > 1e-6 {
				t.Errorf("the total %v moved by %v", total, change)
			}
		}
	}
}
