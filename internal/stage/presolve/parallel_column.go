package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// parallelColumn is a column, ratio times another in A and in its cost, that was merged
// into it: the kept variable stands for x_kept + ratio·x_gone. A free variable that
// was split in two is the commonest case.
type parallelColumn struct {
	gone, kept             int32
	ratio                  float64
	goneBounds, keptBounds interval
}

// multiple is a column that is ratio times the first of its class.
type multiple struct {
	column, first int32
	ratio         float64
}

// mergeParallelColumns fixes the columns that a parallel one dominates, and merges
// those of equal cost.
func (s *reducer) mergeParallelColumns() {
	multiples := s.findMultiples()
	if len(multiples) == 0 {
		return
	}
	s.rule = parallelColumnRule
	// prices[first] bounds aᵀy, for the first column a of a class.
	prices := make([]interval, len(s.cost))
	for _, c := range multiples {
		prices[c.first] = interval{-infinity, infinity}
	}
	for _, c := range multiples {
		price, cost := &prices[c.first], s.cost[c.column]/c.ratio
		low, high := scaled(s.lower[c.column], s.upper[c.column], c.ratio)
		if high == infinity {
			price.upper = min(price.upper, cost)
		}
		if low == -infinity {
			price.lower = max(price.lower, cost)
		}
	}
	s.parallel.reset(len(multiples))
	for at, c := range multiples {
		if s.stopped(len(s.columns.list[c.column])) || s.fixIfOutpriced(c, prices[c.first]) {
			continue
		}
		cost := s.cost[c.column] / c.ratio
		kept := multiples[s.parallel.firstWith(mix(mix(uint64(c.first))^coarse(cost)), int32(at))]
		if kept.column != c.column && kept.first == c.first && nearlyEqual(cost, s.cost[kept.column]/kept.ratio) {
			s.mergeColumns(c.column, kept.column, c.ratio/kept.ratio)
		}
	}
}

// findMultiples lists the linear columns that are parallel to another.
func (s *reducer) findMultiples() []multiple {
	var multiples []multiple
	var listed []bool
	s.parallel.reset(s.columns.left)
	for k, column := range s.columns.list {
		j := int32(k)
		if len(column) == 0 || !s.isLinear(j) || s.stopped(len(column)) {
			continue
		}
		first := s.parallel.firstWith(direction(column), j)
		if first == j {
			continue
		}
		ratio := s.parallel.ratio(column, s.columns.list[first], len(s.rowLower))
		if ratio == 0 {
			continue
		}
		if listed == nil {
			listed = make([]bool, len(s.cost))
		}
		if multiples = vector.Grow(multiples, 2); !listed[first] {
			listed[first], multiples = true, append(multiples, multiple{first, first, 1})
		}
		multiples = append(multiples, multiple{j, first, ratio})
	}
	return multiples
}

// fixIfOutpriced fixes a column whose cost lies outside the prices of its class.
func (s *reducer) fixIfOutpriced(c multiple, price interval) bool {
	j := c.column
	cost := s.cost[j] / c.ratio
	margin := contradiction * math.Abs(cost)
	dear, cheap := cost-price.upper > margin, price.lower-cost > margin
	switch {
	case !dear && !cheap:
		return false
	case dear == (c.ratio > 0):
		s.fix(j, s.lower[j])
	default:
		s.fix(j, s.upper[j])
	}
	return true
}

func (s *reducer) mergeColumns(gone, kept int32, ratio float64) {
	record(s.Reduction, parallelColumnStep, &s.parallelColumns, parallelColumn{gone, kept, ratio,
		interval{s.lower[gone], s.upper[gone]}, interval{s.lower[kept], s.upper[kept]}})
	low, high := scaled(s.lower[gone], s.upper[gone], ratio)
	s.lower[kept], s.upper[kept] = difference(s.lower[kept], -low), difference(s.upper[kept], -high)
	s.removeColumn(gone)
	s.columns.touch(kept)
}

// undo splits the sum, giving the removed variable as little as the bounds allow.
// Every split within the bounds leaves the same gap.
func (p *parallelColumn) undo(v *core.Point) {
	sum := v.X[p.kept]
	from, to := divided(sum-p.keptBounds.upper, sum-p.keptBounds.lower, p.ratio)
	x := vector.Clamp(vector.Clamp(0, from, to), p.goneBounds.lower, p.goneBounds.upper)
	v.X[p.gone], v.X[p.kept] = x, vector.Clamp(sum-p.ratio*x, p.keptBounds.lower, p.keptBounds.upper)
	v.Z[p.gone] = p.ratio * v.Z[p.kept]
}

func (p *parallelColumn) redo(v *core.Point) { v.X[p.kept] += p.ratio * v.X[p.gone] }
