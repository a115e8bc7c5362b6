package dikin

import (
	"context"
	"errors"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/pipeline"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Solve solves p. Cancelling ctx ends it within a fraction of a second, with the
// best point so far.
//
// An error says that p or an option is malformed, or that Q is not convex, and
// names the place. Every other outcome is a [Status] of the solution.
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
	stages   pipeline.Solver
	preparer validate.Storage
	err      error // of the options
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
// that ends optimal allocates nothing, unless it has a time limit or [WithVertex].
func (s *Solver) Solve(ctx context.Context, p *Problem, solution *Solution) error {
	settings := &s.stages.Settings
	switch {
	case s.err != nil:
		return s.err
	case ctx == nil || solution == nil:
		return errors.New("the context and the solution must not be nil")
	case settings.Tolerance == 0:
		return errors.New("a Solver must come from NewSolver")
	}
	ctx, cancel := withTimeToFinish(ctx, *settings, p)
	defer cancel()
	problem, err := validate.ProblemIn(&s.preparer, p.input())
	if err != nil {
		return err
	}
	if err := settings.CheckStart(problem); err != nil {
		return err
	}
	if problem.Nonlinear != nil {
		result, err := solveNonlinear(ctx, problem, settings)
		if err == nil {
			*solution = *result
		}
		return err
	}
	if err := s.stages.Solve(ctx, problem); err != nil {
		return err
	}
	solution.set(problem, &s.stages.Result)
	s.crossOver(ctx, problem, solution)
	return nil
}

// withTimeToFinish puts the time limit on ctx, less what it takes to carry a
// stopped solve's point back and measure it.
func withTimeToFinish(ctx context.Context, settings core.Settings, p *Problem) (context.Context, context.CancelFunc) {
	const perVariable = 100 * time.Nanosecond
	if p != nil {
		settings.TimeLimit -= min(settings.TimeLimit/2, time.Duration(len(p.Cost))*perVariable)
	}
	return settings.Context(ctx)
}

// set stores a result, in the user's sense.
func (s *Solution) set(p *core.Problem, r *pipeline.Result) {
	*s = Solution{
		Status: Status(r.Status), Reason: r.Reason, Accuracy: Accuracy(r.Accuracy), Ray: r.Ray, Iterations: r.Iterations,
		Values: s.Values, ReducedCosts: s.ReducedCosts, RowValues: s.RowValues, Duals: s.Duals,
		History: s.History[:0], Stages: s.Stages[:0], Warnings: append(s.Warnings[:0], r.Warnings...),
	}
	s.setPoint(p, &r.Point)
	s.addRelaxations(r.Relaxations)
	s.setHistory(r.History)
	s.addStages(r.Stages)
}

func (s *Solution) addRelaxations(repair []core.Relaxation) {
	for _, r := range repair {
		s.Relaxations = append(s.Relaxations, Relaxation{Bound(r.Bound), r.By})
	}
}

// setHistory takes the capacity of history too, so that a longer solve finds room.
func (s *Solution) setHistory(history []core.Iteration) {
	s.History = vector.Resize(s.History, cap(history))[:len(history)]
	for k, it := range history {
		s.History[k] = Iteration(it)
	}
}

func (s *Solution) addStages(stages []core.Stage) {
	for _, stage := range stages {
		s.Stages = append(s.Stages, Stage(stage))
	}
}

// setPoint stores a point of a linear or quadratic problem, and what follows from it.
func (s *Solution) setPoint(p *core.Problem, v *core.Point) {
	s.Objective = p.Sense()*p.Objective(v.X) + 0 // adding 0 turns −0 into 0
	s.Values = signed(s.Values, v.X, 1)
	s.Duals, s.ReducedCosts = signed(s.Duals, v.Y, p.Sense()), signed(s.ReducedCosts, v.Z, p.Sense())
	s.RowValues = vector.Resize(s.RowValues, len(v.Y))
	clear(s.RowValues)
	p.A.MulAdd(s.RowValues, 1, v.X)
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
