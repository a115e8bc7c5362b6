package pipeline

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/crossover"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// finish completes the result. With Settings.Vertex it goes on to an exact answer,
// and whatever fails there leaves the interior one, with a warning.
func (s *Solver) finish(ctx context.Context) {
	s.checker.Complete(&s.Result)
	if s.Status == core.Infeasible && s.functions != nil && s.Relaxations == nil {
		s.Relaxations = explain.LargestFirst(s.checker.Violations(s.Point.X, verify.RayTolerance(s.Settings.Tolerance)))
	}
	if s.Status == core.Infeasible && s.Settings.Repair != nil {
		s.steerRepair(ctx)
	}
	switch quadratic := s.problem.IsQuadratic(); {
	case !s.Settings.Vertex:
	case s.problem.Nonlinear != nil:
		s.Warnings = append(s.Warnings, "a nonlinear problem has no vertex, basis or ranges; the interior answer stands")
	case s.problem.Cones != nil:
		s.Warnings = append(s.Warnings, "a problem with cones has no vertex, basis, ranges or irreducible conflict; the interior answer stands")
	case s.Status == core.Optimal && quadratic:
		s.findActiveSet(ctx)
	case s.Status == core.Optimal:
		s.findVertex(ctx)
	case s.Status == core.Infeasible:
		s.findConflict(ctx)
	}
}

func (s *Solver) findVertex(ctx context.Context) {
	vertex, err := s.exact, error(nil)
	if vertex == nil {
		vertex, err = crossover.FindVertex(ctx, s.problem, &s.Point, s.crossoverOptions(false), s.judgeFinish())
		s.clock.Lap("crossover")
	}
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
	exact, err := crossover.FindActiveSet(ctx, s.convex(), s.convexPoint(&s.Point), s.crossoverOptions(false), s.judgeFinish())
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

// finishExactly is the finish that nobody asked for, of a solve that has stalled.
func (s *Solver) finishExactly(ctx context.Context) {
	var exact *crossover.Exact
	var err error
	if s.problem.IsQuadratic() {
		exact, err = crossover.FindActiveSet(ctx, s.convex(), s.convexPoint(&s.Point), s.crossoverOptions(true), s.judgeFinish())
		s.clock.Lap("active set")
	} else {
		if s.exact, err = crossover.FindVertex(ctx, s.problem, &s.Point, s.crossoverOptions(true), s.judgeFinish()); err == nil {
			exact = &s.exact.Exact
		}
		s.clock.Lap("crossover")
	}
	if err == nil {
		s.adopt(core.Claim{Status: core.Optimal, Point: s.original(&exact.Point, new(core.Point))}, exact.Verdict)
	} else if ctx.Err() != nil {
		s.end(core.EndedBy(ctx.Err()))
	}
}

func (s *Solver) crossoverOptions(unasked bool) crossover.Options {
	return crossover.Options{Threads: s.Settings.Threads, MemoryLimit: s.Settings.MemoryLimit, Unasked: unasked}
}

// judgeFinish returns the judge of an exact optimum. That may not leave the gap that
// was proved already: a tiny coefficient can decide the optimum, while the whole
// violation of its row passes the tolerance.
func (s *Solver) judgeFinish() crossover.Judge {
	proved := s.checker.ObjectiveRange(&s.Point, s.Settings.Tolerance)
	return func(v *core.Point) core.Verdict {
		v = s.original(v, new(core.Point))
		verdict := s.checker.Check(core.Claim{Status: core.Optimal, Point: v}, s.Settings.Tolerance)
		if s.Status == core.Optimal && verdict.Holds() {
			if own := s.checker.ObjectiveRange(v, 0); own.Upper < proved.Lower || own.Lower > proved.Upper {
				verdict.Fault.What = "its objective lies outside the gap that the interior point proved"
			}
		}
		return verdict
	}
}

// adoptExact takes an exact optimum. An active row's value is its bound, from which
// Ax differs by no more than the accuracy says.
func (s *Solver) adoptExact(exact *crossover.Exact) {
	p := s.problem
	s.adopt(core.Claim{Status: core.Optimal, Point: s.original(&exact.Point, new(core.Point))}, exact.Verdict)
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
