package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// dualBounds bound a row's dual, and name the column singletons that last narrowed them.
type dualBounds struct {
	interval
	lowerSource, upperSource int32
}

// fixDominatedColumns bounds the duals y, and fixes each variable whose zⱼ = cⱼ − aⱼᵀy
// then has a known sign. The bounds come from the columns with an infinite bound,
// where the sign of zⱼ is prescribed. They hold at any dual feasible point of what
// remains, so the undo is that of a fixed column.
func (s *reducer) fixDominatedColumns() {
	s.duals = vector.Resize(s.duals, len(s.rowLower))
	for i := range s.duals {
		lower, upper := s.rowLower[i], s.rowUpper[i]
		s.duals[i] = dualBounds{interval{resting(-infinity, lower, upper), resting(infinity, lower, upper)}, none, none}
		if s.isInCone(int32(i)) {
			s.duals[i].interval = interval{-infinity, infinity}
		}
	}
	s.rule = dominatedColumnRule
	for j, column := range s.columns.list {
		if len(column) == 1 && s.isLinear(int32(j)) {
			s.boundDual(int32(j), column[0], 0, 0, 0, 0)
		}
	}
	for j, column := range s.columns.list {
		if len(column) > 0 && s.isLinear(int32(j)) && !s.stopped(len(column)) {
			s.fixOrBoundDuals(int32(j))
		}
	}
	for i, y := range s.duals {
		if !s.rows.state[i].removed && !s.isEquation(int32(i)) && !s.isInCone(int32(i)) {
			s.holdRowIfPriced(int32(i), y.interval)
		}
	}
}

// fixOrBoundDuals fixes column j if it is dominated, and otherwise lets it bound the duals.
func (s *reducer) fixOrBoundDuals(j int32) {
	column := s.columns.list[j]
	var a activity // of aⱼᵀy
	for _, e := range column {
		low, high := scaled(s.duals[e.index].lower, s.duals[e.index].upper, e.value)
		a.least.add(low)
		a.most.add(high)
		if a.least.restSize == infinity && a.most.restSize == infinity {
			return
		}
	}
	c := s.cost[j]
	least, leastSize := a.least.total()
	most, mostSize := a.most.total()
	// A tie is enough, unless it may be with a bound that the column itself gave.
	first := &s.duals[column[0].index]
	ties := first.lowerSource != j && first.upperSource != j
	switch {
	case c-most > contradiction*mostSize, ties && s.lower[j] > -infinity && atMost(most, mostSize, c):
		s.fix(j, s.lower[j])
	case least-c > contradiction*leastSize, ties && s.upper[j] < infinity && atLeast(least, leastSize, c):
		s.fix(j, s.upper[j])
	case len(column) > 1 && (s.upper[j] == infinity && a.least.restSize < infinity || s.lower[j] == -infinity && a.most.restSize < infinity):
		for _, e := range column {
			low, high := scaled(s.duals[e.index].lower, s.duals[e.index].upper, e.value)
			least, leastSize := a.least.without(low)
			most, mostSize := a.most.without(high)
			s.boundDual(j, e, least, leastSize, most, mostSize)
		}
	}
}

// boundDual narrows the dual of e's row, given the range of the other terms of aⱼᵀy:
// that sum is at most cⱼ if xⱼ has no upper bound, and at least cⱼ if it has no lower.
func (s *reducer) boundDual(j int32, e entry, least, leastSize, most, mostSize float64) {
	low, high := -infinity, infinity
	if s.upper[j] == infinity {
		high = significant(s.cost[j]-least, leastSize)
	}
	if s.lower[j] == -infinity {
		low = significant(s.cost[j]-most, mostSize)
	}
	from, to := divided(low, high, e.value)
	// Bounds that would cross mean dual infeasibility, which is left to the engine.
	y, singleton := &s.duals[e.index], len(s.columns.list[j]) == 1
	if from > y.lower && from <= y.upper {
		if y.lower = from; singleton {
			y.lowerSource = j
		}
	}
	if to < y.upper && to >= y.lower {
		if y.upper = to; singleton {
			y.upperSource = j
		}
	}
}

// significant returns a sum of terms as large as size, or zero if it is only their rounding.
func significant(sum, size float64) float64 {
	if math.Abs(sum) < rounding*size {
		return 0
	}
	return sum
}

// holdRowIfPriced makes inequality i an equation if its dual cannot be zero.
func (s *reducer) holdRowIfPriced(i int32, y interval) {
	switch {
	case y.lower > 0:
		s.rowUpper[i] = s.rowLower[i]
	case y.upper < 0:
		s.rowLower[i] = s.rowUpper[i]
	default:
		return
	}
	s.rows.touch(i)
}
