package dikin

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/crossover"
)

// nearOptimum is the accuracy from which simplex steps finish what the iterates could not.
const nearOptimum = 1e-4

// crossOver does what [WithVertex] and [WithRanges] ask for. Whatever fails leaves
// the solution as it was, with a warning.
func (s *Solver) crossOver(ctx context.Context, p *core.Problem, solution *Solution) {
	switch {
	case !s.stages.Settings.Vertex:
		return
	case solution.Status == Optimal && p.IsQuadratic():
		s.findActiveSet(ctx, p, solution)
	case solution.Status == Optimal, solution.Status == Stalled && !p.IsQuadratic() && s.stages.Accuracy.Worst() <= nearOptimum:
		s.findVertex(ctx, p, solution)
	case solution.Status == Infeasible:
		s.findConflict(ctx, p, solution)
	}
	solution.Stages = solution.Stages[:0]
	solution.addStages(s.stages.Stages)
}

func (s *Solver) findVertex(ctx context.Context, p *core.Problem, solution *Solution) {
	vertex, err := crossover.FindVertex(ctx, p, &s.stages.Point, &s.stages.Settings)
	s.stages.Lap("crossover")
	if err != nil {
		solution.warn("no optimal basis was found, so the interior answer stands", err)
		return
	}
	solution.Status, solution.Reason = Optimal, ""
	solution.setExact(p, &vertex.Exact)
	basis := make([]BasisStatus, len(vertex.Status))
	for j, status := range vertex.Status {
		basis[j] = BasisStatus(status)
	}
	n := len(p.Cost)
	solution.VariableBasis, solution.ConstraintBasis = basis[:n:n], basis[n:]
	if !s.stages.Settings.Ranges {
		return
	}
	costs, rows, err := vertex.Ranges(ctx)
	s.stages.Lap("ranges")
	if err != nil {
		solution.warn("the ranges were not found", err)
		return
	}
	solution.CostRanges, solution.RowRanges = intervals(costs, p.Maximize), intervals(rows, false)
}

func (s *Solver) findActiveSet(ctx context.Context, p *core.Problem, solution *Solution) {
	exact, err := crossover.FindActiveSet(ctx, p, &s.stages.Point, &s.stages.Settings)
	s.stages.Lap("active set")
	if err != nil {
		solution.warn("the exact active set was not found, so the interior answer stands", err)
	} else {
		solution.setExact(p, exact)
	}
	if s.stages.Settings.Ranges {
		solution.Warnings = append(solution.Warnings, "only a linear program has ranges, and this one is quadratic")
	}
}

func (s *Solver) findConflict(ctx context.Context, p *core.Problem, solution *Solution) {
	if solution.Ray == nil { // two bounds cross
		upper := solution.Relaxations[0].Bound
		solution.Conflict, solution.ConflictIrreducible = []Bound{{Row: upper.Row, Index: upper.Index}, upper}, true
		return
	}
	conflict, err := crossover.FindConflict(ctx, p, solution.Ray, &s.stages.Settings)
	s.stages.Lap("conflict")
	for _, bound := range conflict {
		solution.Conflict = append(solution.Conflict, Bound(bound))
	}
	if solution.ConflictIrreducible = err == nil; err != nil {
		solution.warn("the conflict may have more members than it needs", err)
	}
}

// setExact stores an exact optimum. An active row's value is its bound, from which
// Ax differs by no more than the accuracy says.
func (s *Solution) setExact(p *core.Problem, exact *crossover.Exact) {
	s.setPoint(p, &exact.Point)
	s.Accuracy = Accuracy(exact.Accuracy)
	for i, status := range exact.Status[len(p.Cost):] {
		switch status {
		case crossover.AtLower:
			s.RowValues[i] = p.RowLower[i] + 0
		case crossover.AtUpper:
			s.RowValues[i] = p.RowUpper[i] + 0
		case crossover.AtZero:
			s.RowValues[i] = 0
		}
	}
}

func intervals(ranges []crossover.Interval, negate bool) []Interval {
	result := make([]Interval, len(ranges))
	for k, r := range ranges {
		if result[k] = Interval(r); negate {
			result[k] = Interval{0 - r.Upper, 0 - r.Lower} // 0 − 0 is not −0
		}
	}
	return result
}

func (s *Solution) warn(what string, cause error) {
	why := cause.Error()
	switch Status(core.StatusOf(cause)) {
	case TimeLimit:
		why = "the time limit passed"
	case Interrupted:
		why = "the solve was interrupted"
	}
	s.Warnings = append(s.Warnings, fmt.Sprintf("%s: %s", what, why))
}
