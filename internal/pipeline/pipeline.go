// Package pipeline takes every kind of problem through the stages:
//
//	validate → presolve → scale → engine → unscale → postsolve → finish → verify.
//
// It chooses the engine, and a stage that does not apply to that engine passes its
// input on. What follows a stall is the list in retries.go.
package pipeline

import (
	"context"
	"errors"
	"time"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Solver runs the stages. Its Result holds until its next solve.
type Solver struct {
	core.Result
	Settings core.Settings
	// Reuse keeps the analysis between solves, and begins each at the last optimum.
	// It leaves presolve out, whose reductions depend on the numbers.
	Reuse bool

	storage   validate.Storage
	problem   *core.Problem
	functions *smooth.Functions // nil without a nonlinear part
	checker   verify.Checker
	convexity convexity.Test
	clock     core.Stopwatch

	route     *route
	start     start
	direct    attempt     // on the problem as it is
	attempt   *attempt    // the last
	suspected core.Status // by the last attempt, if it stalled
	measured  bool        // Point is one of this solve

	// An auxiliary solve reports to its parent, and ends when its goal is met.
	parent *Solver
	goal   explain.Goal
}

// Solve validates the user's problem and solves it. An error says that the
// question is malformed, or is a *convexity.Error.
func Solve[N core.Nonlinear](ctx context.Context, s *Solver, in *core.Input[N]) error {
	ctx, cancel := withTimeToFinish(ctx, s.Settings, in)
	defer cancel()
	s.clock.Start()
	p, err := validate.ProblemIn(&s.storage, in)
	if err != nil {
		return err
	}
	if err := s.Settings.CheckStart(p); err != nil {
		return err
	}
	return s.solve(ctx, p)
}

// withTimeToFinish puts the time limit on ctx, less what it takes to carry a
// stopped solve's point back and measure it.
func withTimeToFinish[N core.Nonlinear](ctx context.Context, settings core.Settings, in *core.Input[N]) (context.Context, context.CancelFunc) {
	const perVariable = 100 * time.Nanosecond
	if in != nil {
		settings.TimeLimit -= min(settings.TimeLimit/2, time.Duration(len(in.Cost))*perVariable)
	}
	return settings.Context(ctx)
}

func (s *Solver) solve(ctx context.Context, p *core.Problem) error {
	if err := s.load(p); err != nil {
		return err
	}
	err := s.checkConvexity(ctx)
	s.clock.Lap("validate")
	if _, nonconvex := errors.AsType[*convexity.Error](err); nonconvex {
		return err
	}
	switch crossed := s.checker.Crossed(); {
	case err != nil:
		s.end(core.EndedBy(err))
	case crossed != nil:
		s.Relaxations = crossed
		s.claim(core.Claim{Status: core.Infeasible})
	default:
		s.iterate(ctx)
	}
	s.ensurePoint()
	s.finish(ctx)
	s.Stages = s.clock.Stages
	return nil
}

// load begins a solve of p.
func (s *Solver) load(p *core.Problem) (err error) {
	s.problem, s.functions, s.measured, s.suspected = p, nil, false, ""
	if p.Nonlinear != nil {
		if s.functions, err = smooth.New(p); err != nil {
			return err
		}
	}
	if err := s.chooseRoute(); err != nil {
		return err
	}
	s.chooseStart()
	s.Result = core.Result{Status: core.Stalled, Sense: p.Sense(), Accuracy: core.UnknownAccuracy(),
		Point: s.Point, RowValues: s.RowValues, History: s.History[:0], Warnings: s.Warnings[:0]}
	s.checker.Reset(p, s.functions)
	return nil
}

// checkConvexity asks it of a quadratic program. A nonlinear verdict is only local.
func (s *Solver) checkConvexity(ctx context.Context) error {
	if s.functions != nil {
		return nil
	}
	warning, err := s.convexity.Run(ctx, s.problem, s.Settings.Threads, s.Settings.MemoryLimit)
	if warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	return err
}

// iterate makes the first attempt, and while the solve stalls, each retry that applies.
func (s *Solver) iterate(ctx context.Context) {
	if s.attempt = &s.direct; s.route.presolves && !s.Reuse && !s.Settings.NoPresolve {
		s.attempt = &attempt{presolves: true}
	}
	s.attempt.begin(ctx, s, s.start.point)
	for _, r := range s.route.retries {
		if s.Status == core.Stalled && r.applies(s) {
			r.run(s, ctx)
		}
	}
	if s.Status == core.Stalled && s.Reason == "" {
		s.Reason = "the iterates make no more progress, and nothing could be proved to the tolerance"
	}
}

// end takes the status of a run that has no verdict.
func (s *Solver) end(end core.Ending) {
	s.Status, s.Reason, s.suspected = end.Status, end.Reason, end.Suspected
}

// claim makes a claim the result, if the checker upholds it.
func (s *Solver) claim(claim core.Claim) bool {
	verdict := s.checker.Check(claim, s.Settings.Tolerance)
	if verdict.Holds() {
		s.adopt(claim, verdict)
	}
	return verdict.Holds()
}

// adopt is the one way to a verdict in the result.
func (s *Solver) adopt(claim core.Claim, verdict core.Verdict) {
	s.Status, s.Reason, s.Local, s.Ray = claim.Status, "", verdict.Local, claim.Ray
	if claim.Point != nil {
		s.keep(claim.Point, verdict.Accuracy)
	}
}

func (s *Solver) keep(v *core.Point, accuracy core.Accuracy) {
	s.Point.Set(v)
	s.Accuracy, s.measured = accuracy, true
}
