package pipeline

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/crossover"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// nearOptimum is the accuracy from which simplex steps finish what the iterates could not.
const nearOptimum = 1e-4

// finish completes the result. With Settings.Vertex it goes on to an exact answer,
// and whatever fails there leaves the interior one, with a warning.
func (s *Solver) finish(ctx context.Context) {
	s.checker.Complete(&s.Result)
	if s.Status == core.Infeasible && s.functions != nil && s.Relaxations == nil {
		s.Relaxations = explain.LargestFirst(s.checker.Violations(s.Point.X, verify.RayTolerance(s.Settings.Tolerance)))
	}
	switch quadratic := s.problem.IsQuadratic(); {
	case !s.Settings.Vertex:
	case s.functions != nil:
		s.Warnings = append(s.Warnings, "a nonlinear problem has no vertex, basis or ranges; the interior answer stands")
	case s.Status == core.Optimal && quadratic:
		s.findActiveSet(ctx)
	case s.Status == core.Optimal, s.Status == core.Stalled && !quadratic && s.Accuracy.Worst() <= nearOptimum:
		s.findVertex(ctx)
	case s.Status == core.Infeasible:
		s.findConflict(ctx)
	}
}

func (s *Solver) findVertex(ctx context.Context) {
	vertex, err := crossover.FindVertex(ctx, s.problem, &s.Point, &s.Settings, s.judgeOptimum)
	s.clock.Lap("crossover")
	if err != nil {
		s.warn("no optimal basis was found, so the interior answer stands", err)
		return
	}
	s.adoptExact(&vertex.Exact)
	if s.Basis = vertex.Status; !s.Settings.Ranges {
		return
	}
	s.CostRanges, s.RowRanges, err = vertex.Ranges(ctx)
	s.clock.Lap("ranges")
	if err != nil {
		s.warn("the ranges were not found", err)
	}
}

func (s *Solver) findActiveSet(ctx context.Context) {
	exact, err := crossover.FindActiveSet(ctx, s.problem, &s.Point, &s.Settings, s.judgeOptimum)
	s.clock.Lap("active set")
	if err != nil {
		s.warn("the exact active set was not found, so the interior answer stands", err)
	} else {
		s.adoptExact(exact)
	}
	if s.Settings.Ranges {
		s.Warnings = append(s.Warnings, "only a linear program has ranges, and this one is quadratic")
	}
}

// judgeOptimum is a crossover.Judge.
func (s *Solver) judgeOptimum(v *core.Point) core.Verdict {
	return s.checker.Check(core.Claim{Status: core.Optimal, Point: v}, s.Settings.Tolerance)
}

// adoptExact takes an exact optimum. An active row's value is its bound, from which
// Ax differs by no more than the accuracy says.
func (s *Solver) adoptExact(exact *crossover.Exact) {
	p := s.problem
	s.adopt(core.Claim{Status: core.Optimal, Point: &exact.Point}, exact.Verdict)
	s.checker.Complete(&s.Result)
	for i, status := range exact.Status[len(p.Cost):] {
		switch status {
		case core.AtLower:
			s.RowValues[i] = p.RowLower[i] + 0
		case core.AtUpper:
			s.RowValues[i] = p.RowUpper[i] + 0
		case core.AtZero:
			s.RowValues[i] = 0
		}
	}
}

func (s *Solver) findConflict(ctx context.Context) {
	if crossed := s.checker.Crossed(); crossed != nil {
		upper := crossed[0].Bound
		s.Conflict, s.ConflictIrreducible = []core.Bound{{Row: upper.Row, Index: upper.Index}, upper}, true
		return
	}
	var err error
	s.Conflict, err = crossover.FindConflict(ctx, s.problem, s.Ray, &s.Settings, s.solveAside)
	s.clock.Lap("conflict")
	if s.ConflictIrreducible = err == nil; err != nil {
		s.warn("the conflict may have more members than it needs", err)
	}
}

func (s *Solver) warn(what string, cause error) {
	why := cause.Error()
	switch core.StatusOf(cause) {
	case core.TimeLimit:
		why = "the time limit passed"
	case core.Interrupted:
		why = "the solve was interrupted"
	}
	s.Warnings = append(s.Warnings, fmt.Sprintf("%s: %s", what, why))
}
