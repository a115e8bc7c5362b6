// Table protects the sensitive cells of a statistical table by controlled tabular
// adjustment: each must move by its protection level, the totals stay, and the
// rest of the table moves as little as it can. The L1 distance gives a linear
// program, and the L2 distance a quadratic one.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

type cell struct{ row, column int }

// Invented turnover by region and sector.
var turnover = [][]float64{
	{120, 45, 80, 62},
	{75, 210, 33, 91},
	{58, 67, 140, 24},
}

// The least change of each sensitive cell: upwards if positive, else downwards.
var protection = map[cell]float64{{0, 1}: 9, {2, 3}: -6}

// A distance is the cost of one cell's change.
type distance func(m *model.Model, change model.Expr) model.Expr

func l1(m *model.Model, change model.Expr) model.Expr {
	size := m.Var("", 0, math.Inf(1))
	m.AtLeast("", size.Minus(change), 0)
	m.AtLeast("", size.Plus(change), 0)
	return size
}

func l2(_ *model.Model, change model.Expr) model.Expr { return change.Square() }

// protect returns the table to publish, and the total cost of its changes.
func protect(ctx context.Context, table [][]float64, levels map[cell]float64, cost distance) ([][]float64, float64, error) {
	m := model.New()
	changes := make([][]model.Expr, len(table))
	columns := make([]model.Expr, len(table[0]))
	var total model.Expr
	for i, row := range table {
		for j, value := range row {
			lower, upper := -value, math.Inf(1)
			if level := levels[cell{i, j}]; level > 0 {
				lower = level
			} else if level < 0 {
				upper = level
			}
			change := m.Var(fmt.Sprintf("change[%d,%d]", i, j), lower, upper)
			changes[i], columns[j] = append(changes[i], change), columns[j].Plus(change)
			total = total.Plus(cost(m, change))
		}
		m.Equal(fmt.Sprintf("row[%d]", i), model.Sum(changes[i]...), 0)
	}
	for j, column := range columns {
		m.Equal(fmt.Sprintf("column[%d]", j), column, 0)
	}
	m.Minimize(total)

	s, err := m.Solve(ctx)
	if err != nil {
		return nil, 0, err
	}
	if s.Status != dikin.Optimal {
		return nil, 0, fmt.Errorf("the table cannot be protected: %s %v", s.Status, s.Relaxations)
	}
	published := make([][]float64, len(table))
	for i, row := range table {
		for j, value := range row {
			published[i] = append(published[i], value+s.Value(changes[i][j]))
		}
	}
	return published, s.Objective, nil
}

func main() {
	for k, cost := range []distance{l1, l2} {
		published, total, err := protect(context.Background(), turnover, protection, cost)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("L%d, at a cost of %.2f:\n", k+1, total)
		for _, row := range published {
			fmt.Printf("%7.2f\n", row)
		}
	}
}
