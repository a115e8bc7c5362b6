package dikin

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// set stores a result in the user's sense, and reuses the slices that every solve fills.
func (s *Solution) set(r *core.Result) {
	*s = Solution{
		Status: Status(r.Status), Local: r.Local, Reason: r.Reason, Accuracy: Accuracy(r.Accuracy),
		Objective:    r.Sense*r.Objective + 0, // adding 0 turns −0 into 0
		Values:       signed(s.Values, r.Point.X, 1),
		ReducedCosts: signed(s.ReducedCosts, r.Point.Z, r.Sense),
		RowValues:    signed(s.RowValues, r.RowValues, 1),
		Duals:        signed(s.Duals, r.Point.Y, r.Sense),

		Ray:         r.Ray,
		Relaxations: converted(nil, r.Relaxations, func(r core.Relaxation) Relaxation { return Relaxation{Bound(r.Bound), r.By} }),
		Conflict:    converted(nil, r.Conflict, func(b core.Bound) Bound { return Bound(b) }),

		RelaxationsLeast:    r.RelaxationsLeast,
		ConflictIrreducible: r.ConflictIrreducible,

		Iterations: r.Iterations,
		// With the capacity of the result's own, a longer solve finds room.
		History:  converted(vector.Resize(s.History, cap(r.History)), r.History, func(it core.Iteration) Iteration { return Iteration(it) }),
		Stages:   converted(s.Stages, r.Stages, func(stage core.Stage) Stage { return Stage(stage) }),
		Warnings: append(s.Warnings[:0], r.Warnings...),
	}
	if r.Basis != nil {
		n := len(r.Point.X)
		basis := converted([]BasisStatus{}, r.Basis, func(status core.BasisStatus) BasisStatus { return BasisStatus(status) })
		s.VariableBasis, s.ConstraintBasis = basis[:n:n], basis[n:]
	}
	if r.CostRanges != nil {
		s.CostRanges, s.RowRanges = intervals(r.CostRanges, r.Sense), intervals(r.RowRanges, 1)
	}
}

// converted returns the images of from, in the storage of into.
func converted[From, To any](into []To, from []From, convert func(From) To) []To {
	into = slices.Grow(into[:0], len(from))
	for _, element := range from {
		into = append(into, convert(element))
	}
	return into
}

// signed returns sign·v, without negative zeros, in the storage of into.
func signed(into, v []float64, sign float64) []float64 {
	into = vector.Resize(into, len(v))
	for k := range v {
		if into[k] = sign * v[k]; v[k] == 0 {
			into[k] = 0
		}
	}
	return into
}

func intervals(ranges []core.Interval, sense float64) []Interval {
	return converted([]Interval{}, ranges, func(r core.Interval) Interval {
		if sense < 0 {
			return Interval{0 - r.Upper, 0 - r.Lower} // 0 − 0 is not −0
		}
		return Interval(r)
	})
}
