package scale

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Sweeps end when the exponents' root mean square change is below settled.
const mostSweeps, settled = 20, 0.2

// balance minimises Σ (log|aᵢⱼ| + rᵢ + cⱼ)² by sweeps over columns and rows in
// turn, and leaves the exponents r in s.row.
func (s *Scaling) balance(ctx context.Context, a *core.Matrix) error {
	s.row, s.column = vector.Resize(s.row, a.Rows), vector.Resize(s.column, a.Columns)
	for k := range s.rowWork {
		s.rowWork[k] = vector.Resize(s.rowWork[k], a.Rows)
		clear(s.rowWork[k])
	}
	counts, sums := s.rowWork[0], s.rowWork[1]
	for at, i := range a.Index {
		if v := a.Value[at]; v != 0 {
			counts[i]++
			sums[i] += log2(v)
		}
	}
	for i := range s.row {
		s.row[i] = -sums[i] / max(counts[i], 1)
	}
	for range mostSweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		shifts := s.rowWork[2]
		clear(shifts)
		for j := range s.column {
			rows, values := a.Column(j)
			sum, count := 0.0, 0.0
			for k, i := range rows {
				if values[k] != 0 {
					sum, count = sum+log2(values[k])+s.row[i], count+1
				}
			}
			s.column[j] = -sum / max(count, 1)
			for k, i := range rows {
				if values[k] != 0 {
					shifts[i] += s.column[j]
				}
			}
		}
		change := 0.0
		for i, old := range s.row {
			s.row[i] = -(sums[i] + shifts[i]) / max(counts[i], 1)
			change += (s.row[i] - old) * (s.row[i] - old)
		}
		if change <= settled*settled*float64(a.Rows) {
			break
		}
	}
	return nil
}

// equilibrate turns the exponents into factors, after a step of Ruiz's method:
// the rows go a share of the way to a largest entry of 1, and the columns all of it.
func (s *Scaling) equilibrate(a *core.Matrix, cones []core.Cone, share float64) {
	largest := s.rowWork[2]
	for i := range largest {
		largest[i] = math.Inf(-1)
	}
	for j, c := range s.column {
		rows, values := a.Column(j)
		for k, i := range rows {
			if e := log2(values[k]) + s.row[i] + c; e > largest[i] && values[k] != 0 {
				largest[i] = e
			}
		}
	}
	for _, c := range cones {
		vector.Fill(c.Of(largest), slices.Max(c.Of(largest)))
	}
	for i, e := range largest {
		if math.IsInf(e, -1) {
			e = 0
		}
		s.row[i] = power(s.row[i] - share*e)
	}
	for j := range s.column {
		rows, values := a.Column(j)
		most := 0.0
		for k, i := range rows {
			if v := math.Abs(values[k]) * s.row[i]; v > most {
				most = v
			}
		}
		if most == 0 {
			s.column[j] = 1
		} else {
			s.column[j] = power(-log2(most))
		}
	}
}
