// Package farbounds sets aside the bounds that stand in for "no limit", such as
// 1e15. They would spoil the start, the scaling and every sum that they enter. The
// answer is checked against them all the same.
package farbounds

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A bound is far from this magnitude on, and this many times every bound that keeps the origin out.
const least, timesBinding = 1e10, 1e4

// Storage holds a problem without its far bounds.
type Storage struct {
	problem core.Problem
	bounds  [4][]float64
}

// Drop returns p without the far bounds that are beyond the given magnitude too,
// or p itself if it has none.
func (s *Storage) Drop(p *core.Problem, beyond float64) *core.Problem {
	var binding, largest float64
	for _, box := range [2][2][]float64{{p.Lower, p.Upper}, {p.RowLower, p.RowUpper}} {
		for k, lower := range box[0] {
			upper := box[1][k]
			binding = vector.Larger(vector.Larger(binding, lower), -upper)
			if lower > math.Inf(-1) {
				largest = vector.Larger(largest, -lower)
			}
			if upper < math.Inf(1) {
				largest = vector.Larger(largest, upper)
			}
		}
	}
	far := max(least, timesBinding*max(binding, vector.Largest(p.Apex)), beyond)
	if largest < far {
		return p
	}
	s.problem = *p
	q := &s.problem
	for slot, bounds := range [4]*[]float64{&q.Lower, &q.Upper, &q.RowLower, &q.RowUpper} {
		s.bounds[slot] = append(s.bounds[slot][:0], *bounds...)
		*bounds = s.bounds[slot]
		for k, bound := range *bounds {
			if math.Abs(bound) >= far {
				(*bounds)[k] = math.Copysign(math.Inf(1), bound)
			}
		}
	}
	return q
}
