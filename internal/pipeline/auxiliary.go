package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// explain looks for a proof that there is no optimum.
func (s *Solver) explain(ctx context.Context) {
	defer s.clock.Lap("explain")
	found, err := s.explainer().Explain(ctx)
	if s.explanation = found; found != nil {
		if err != nil || !s.checker.Check(found.Claim, s.Settings.Tolerance).Slight {
			s.adoptExplanation(ctx)
		}
	} else if stop, stopped := errors.AsType[*stopError](err); stopped {
		s.end(stop.Ending)
	} else if err != nil {
		s.end(core.EndedBy(err))
	}
}

func (s *Solver) adoptExplanation(context.Context) {
	if s.claim(s.explanation.Claim) {
		s.setRepair(s.explanation.Repair)
	}
}

func (s *Solver) explainer() *explain.Explainer {
	return &explain.Explainer{Problem: s.convex(), Checker: &s.checker, Solve: s.solveToGoal,
		Tolerance: verify.RayTolerance(s.Settings.Tolerance), MemoryLimit: s.Settings.MemoryLimit}
}

// repairCrossed names the bounds that cross, and where it can, all else that has to give.
func (s *Solver) repairCrossed(ctx context.Context) {
	if s.Relaxations = s.checker.Crossed(); s.route.scales && s.parent == nil {
		s.setRepair(s.explainer().RepairCrossed(ctx))
		s.clock.Lap("explain")
	}
}

// steerRepair replaces the repair by one within the user's rules.
func (s *Solver) steerRepair(ctx context.Context) {
	if !s.route.scales || s.checker.Crossed() != nil {
		s.Warnings = append(s.Warnings, "the repair is not steered, since the model is nonlinear, has bounds that cross, or went to a textbook method")
		return
	}
	defer s.clock.Lap("explain")
	repair, err := s.explainer().Steered(ctx, s.Settings.Repair, func(ctx context.Context, p *core.Problem) (*core.Result, error) {
		child := s.auxiliary()
		child.Settings.Vertex = p.Cones == nil // an interior point spreads a repair over all the bounds that tie
		return &child.Result, cmp.Or(child.solve(ctx, p), ctx.Err())
	})
	if s.setRepair(repair); err != nil {
		s.warn("no repair was found within the bounds that may give", err)
	} else if repair.Changes == nil {
		s.Warnings = append(s.Warnings, "no repair was found within the bounds that may give")
	}
}

func (s *Solver) setRepair(repair explain.Repair) {
	s.Relaxations, s.RelaxationsLeast = repair.Changes, repair.Least
}

// stopError carries a limit from an auxiliary solve, through the stage that asked for it.
type stopError struct{ core.Ending }

func (e *stopError) Error() string { return string(e.Status) }

// auxiliary returns a solver for the problems that a stage makes.
func (s *Solver) auxiliary() *Solver {
	child := &Solver{Settings: core.Settings{Tolerance: verify.RayTolerance(s.Settings.Tolerance), IterationLimit: -1,
		Threads: s.Settings.Threads, MemoryLimit: s.Settings.MemoryLimit}}
	child.clock.Start()
	return child
}

// solveToGoal is an explain.Solve. Its iterations are in the user's history.
func (s *Solver) solveToGoal(ctx context.Context, purpose string, lp *core.Problem, goal explain.Goal) (*core.Point, error) {
	child := s.auxiliary()
	child.parent, child.goal, child.purpose = s, goal, purpose
	if err := child.solve(ctx, lp); err != nil {
		return nil, err
	}
	if child.Status.IsVerdict() || child.Status == core.Stalled {
		return &child.Point, nil
	}
	return &child.Point, &stopError{core.Ending{Status: child.Status, Reason: child.Reason}}
}

// solveAside is a crossover.Solve. Its iterations are not counted.
func (s *Solver) solveAside(ctx context.Context, p *core.Problem) (*core.Result, error) {
	child := s.auxiliary()
	if err := child.solve(ctx, p); err != nil {
		return nil, err
	}
	return &child.Result, ctx.Err()
}
