// Package pipeline takes a linear or convex quadratic program through the stages:
//
//	presolve → scale → iterate → unscale → postsolve → verify,
//
// and explains a problem that has no optimum. Only package verify's measures, on
// the problem as it was given, lead to a verdict.
package pipeline

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/engine/linear"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Result is the outcome of a solve. Its point has the signs of a minimisation.
type Result struct {
	Status   core.Status
	Reason   string
	Point    core.Point // the best that was measured
	Accuracy core.Accuracy

	Ray         []float64
	Relaxations []core.Relaxation

	Iterations int
	History    []core.Iteration
	Stages     []core.Stage
	Warnings   []string
}

// Solver runs the stages. Its Result holds until its next solve.
type Solver struct {
	Result
	Settings core.Settings
	// Reuse keeps the analysis between solves, and begins each at the last optimum.
	// It leaves presolve out, whose reductions depend on the numbers.
	Reuse bool

	problem   *core.Problem
	checker   verify.Checker
	convexity convexity.Test
	direct    attempt    // on the problem as it is
	start     core.Point // complete, and with the signs of a minimisation

	began, lap time.Time
	// An auxiliary solve reports to its parent, and ends when its goal is met.
	parent *Solver
	goal   func(v *core.Point, accuracy core.Accuracy) bool
}

// Solve solves p. The only error is a *convexity.Error.
func (s *Solver) Solve(ctx context.Context, p *core.Problem) error {
	warm := s.chooseStart(p)
	s.reset(p)
	warning, err := s.convexity.Run(ctx, p, s.Settings.Threads, s.Settings.MemoryLimit)
	if warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	s.Lap("validate")
	if err == nil {
		err = s.run(ctx, warm)
	}
	if err != nil {
		if nonconvex := (*convexity.Error)(nil); errors.As(err, &nonconvex) {
			return err
		}
		if s.Status = core.StatusOf(err); s.Status == core.MemoryLimit {
			s.Reason = err.Error()
		}
	}
	if s.Status != core.Optimal {
		s.finishPoint(warm)
	}
	return nil
}

func (s *Solver) reset(p *core.Problem) {
	s.began = time.Now()
	s.problem, s.lap = p, s.began
	s.Result = Result{Status: core.Stalled, Accuracy: core.Accuracy{Gap: math.NaN()},
		Point: s.Point, History: s.History[:0], Stages: s.Stages[:0], Warnings: s.Warnings[:0]}
	s.checker.Reset(p)
}

// run sets the status, or returns the error that stopped it.
func (s *Solver) run(ctx context.Context, warm bool) error {
	if s.Relaxations = explain.Crossed(s.problem); s.Relaxations != nil {
		s.Status = core.Infeasible
		return nil
	}
	first := &s.direct
	if !s.Reuse && !s.Settings.NoPresolve {
		first = &attempt{presolves: true}
	}
	outcome, err := first.begin(ctx, s, warm)
	if warm && err == nil && outcome == linear.Stalled {
		// A start near the wrong face can hold the iterates there.
		outcome, err = first.restart(ctx)
	}
	if err != nil || s.conclude(outcome) {
		return err
	}
	if s.parent == nil && !s.isNearlyOptimal() {
		if err := s.explain(ctx); err != nil || s.Status != core.Stalled {
			return err
		}
	}
	return s.persist(ctx, first, outcome)
}

// persist goes on when nothing has explained the first attempt's end: past signs
// of a ray that were false, and then on the problem as it is, since undoing
// presolve can cost the last digits.
func (s *Solver) persist(ctx context.Context, first *attempt, outcome linear.Outcome) (err error) {
	if first.engine != nil && outcome != linear.Stalled {
		if outcome, err = first.resume(ctx); err != nil || s.conclude(outcome) {
			return err
		}
	}
	if first != &s.direct && (first.engine == nil || first.reduction.Problem != s.problem) {
		*first = attempt{} // frees its factor
		outcome, err = s.direct.begin(ctx, s, false)
	} else if s.direct.reused {
		s.direct = attempt{} // its scaling was made for other numbers
		outcome, err = s.direct.begin(ctx, s, false)
	}
	if err == nil && (outcome == linear.SeemsInfeasible || outcome == linear.SeemsUnbounded) { // only a new attempt can end so
		outcome, err = s.direct.resume(ctx)
	}
	if err == nil && !s.conclude(outcome) {
		s.Reason = "the iterates make no more progress, and nothing could be proved to the tolerance"
	}
	return err
}

// conclude sets the status if the outcome ends the solve, and reports whether it does.
func (s *Solver) conclude(outcome linear.Outcome) bool {
	switch outcome {
	case linear.Accepted:
		s.Status = core.Optimal
	case linear.OutOfIterations:
		s.Status = core.IterationLimit
	default:
		return false
	}
	return true
}

// isNearlyOptimal reports whether the best point is too good for there to be no optimum.
func (s *Solver) isNearlyOptimal() bool { return s.Accuracy.Worst() < 1e-6 }

// measure verifies a point, and keeps it if it is the best so far.
func (s *Solver) measure(v *core.Point) core.Accuracy {
	accuracy := s.checker.Optimality(v)
	if !(accuracy.Worst() >= s.Accuracy.Worst()) && !math.IsNaN(accuracy.Worst()) {
		s.Point.Set(v)
		s.Accuracy = accuracy
	}
	return accuracy
}

// finishPoint gives a solve that stopped before its first iterate a point to return.
func (s *Solver) finishPoint(warm bool) {
	if !math.IsNaN(s.Accuracy.Gap) {
		return
	}
	v := &s.start
	if !warm {
		v = core.NewPoint(s.problem.Size())
	}
	for j, x := range v.X {
		v.X[j] = min(max(x, s.problem.Lower[j]), s.problem.Upper[j])
	}
	s.setPoint(v)
}

func (s *Solver) setPoint(v *core.Point) {
	s.Point.Set(v)
	s.Accuracy = s.checker.Optimality(v)
}
