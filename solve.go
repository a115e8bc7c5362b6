package dikin

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/pipeline"
)

// Solve solves p. Cancelling ctx ends it within a fraction of a second, with the
// best point so far.
//
// An error is an [*InvalidError] or a [*NonconvexError], and names the place. Every
// other outcome is a [Status] of the solution, which [Solution.Err] turns into an error.
func Solve(ctx context.Context, p *Problem, options ...Option) (*Solution, error) {
	solver := NewSolver(options...)
	solver.stages.Reuse = false
	solution := new(Solution)
	if err := solver.Solve(ctx, p, solution); err != nil {
		return nil, err
	}
	return solution, nil
}

// Solver solves a series of similar problems, as in a control loop or along an
// efficient frontier. While the patterns of A and Q stay the same it keeps its
// analysis and its memory, and it begins each solve at the last optimum, or
// failing that at [WithStart]. Any change at all is allowed between solves, and
// limits hold for each one.
//
// A Solver does without presolve, so [Solve] can be faster on a large model, and
// it keeps nothing between nonlinear problems. It is for one goroutine at a time.
// The zero Solver is not usable: call [NewSolver].
type Solver struct {
	stages pipeline.Solver
	err    error // of the options
}

// NewSolver returns a solver with the given options. A malformed option is
// reported by [Solver.Solve].
func NewSolver(options ...Option) *Solver {
	s := new(Solver)
	s.stages.Settings, s.err = core.Gather(options)
	s.stages.Reuse = true
	return s
}

// Solve is the function [Solve], but stores the result in solution and reuses
// its slices. With the same solution each time, a solve of an unchanged pattern
// that ends optimal allocates nothing, unless it has cones, a time limit or [WithVertex].
// After an error the solution is empty.
func (s *Solver) Solve(ctx context.Context, p *Problem, solution *Solution) error {
	err := s.err
	switch {
	case err != nil:
	case ctx == nil || solution == nil:
		err = errors.New("the context and the solution must not be nil")
	case s.stages.Settings.Tolerance == 0:
		err = errors.New("a Solver must come from NewSolver")
	default:
		err = pipeline.Solve(ctx, &s.stages, p.input())
	}
	if err == nil {
		solution.set(&s.stages.Result)
	} else if solution != nil {
		*solution = Solution{}
	}
	return exported(err)
}

// SolveWith is [Solver.Solve] with more options, for this solve alone. A
// [WithStart] among them takes the place of the last optimum, as for a shifted horizon.
func (s *Solver) SolveWith(ctx context.Context, p *Problem, solution *Solution, options ...Option) error {
	own, ownErr := s.stages.Settings, s.err
	defer func() { s.stages.Settings, s.stages.PrefersStart, s.err = own, false, ownErr }()
	if s.err == nil {
		s.stages.Settings, s.err = core.Apply(own, options)
		s.stages.PrefersStart = s.stages.Settings.Start != own.Start
	}
	return s.Solve(ctx, p, solution)
}
