package crossover

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

var everything = between(math.Inf(-1), math.Inf(1))

// rangePivot separates the tableau's entries from its rounding errors.
const rangePivot = 1e-11

// Ranges returns the intervals in which each cost, and each row's right-hand side,
// may lie while the basis stays optimal. The costs are those of the minimisation.
// The only error is the context's.
func (v *Vertex) Ranges(ctx context.Context) (costs, rows []core.Interval, err error) {
	s := v.simplex
	// A cost has the units of its reduced cost, and a right-hand side the inverse of its dual's.
	var units core.Point
	v.scaling.Undo(&core.Point{Y: vector.Filled(s.m, 1.0), Z: vector.Filled(s.n, 1.0)}, &units)
	ranges := make([]core.Interval, s.n+s.m)
	for j := range int32(len(ranges)) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if i := int(j) - s.n; i < 0 {
			ranges[j] = times(s.costRange(j), units.Z[j])
		} else {
			ranges[j] = times(s.boundRange(j), v.scaling.Objective/units.Y[i])
		}
	}
	return ranges[:s.n], ranges[s.n:], nil
}

func between(lower, upper float64) core.Interval { return core.Interval{Lower: lower, Upper: upper} }

func times(r core.Interval, unit float64) core.Interval {
	return between(r.Lower*unit, r.Upper*unit)
}

func (s *simplex) costRange(j int32) core.Interval {
	cost, r := s.cost[j], everything
	if s.position[j] != nonbasic {
		// A higher cost lowers the other duals, as a lower zⱼ would.
		s.computeRow(j)
		return between(cost-shortest(s.dualBlocks(1, rangePivot)), cost+shortest(s.dualBlocks(-1, rangePivot)))
	}
	if s.freedom[j]&rises != 0 {
		r.Lower = cost - positive(s.z[j])
	}
	if s.freedom[j]&falls != 0 {
		r.Upper = cost + positive(-s.z[j])
	}
	return r
}

// boundRange is the range of the bound that a logical rests on, or else is nearer
// to. The two bounds of an equation move together.
func (s *simplex) boundRange(j int32) core.Interval {
	lower, upper, bound := s.lower[j], s.upper[j], s.home(j)
	switch {
	case bound != lower && bound != upper:
		return everything
	case s.position[j] == nonbasic:
		s.computeColumn(j)
		r := between(bound-shortest(s.valueBlocks(-1, rangePivot)), bound+shortest(s.valueBlocks(1, rangePivot)))
		if bound != lower {
			r.Lower = max(r.Lower, lower)
		} else if bound != upper {
			r.Upper = min(r.Upper, upper)
		}
		return r
	case lower == upper:
		return between(bound, bound)
	case bound == lower:
		return between(math.Inf(-1), s.clamp(j, s.x[j]))
	}
	return between(s.clamp(j, s.x[j]), math.Inf(1))
}

// shortest returns the length of the step to the first block.
func shortest(blocks []block) float64 {
	length := math.Inf(1)
	for _, b := range blocks {
		length = min(length, b.length())
	}
	return length
}
