// Package pipeline takes every kind of problem through the stages:
//
//	validate → presolve → scale → engine → unscale → postsolve → finish → verify.
//
// It chooses the engine, and a stage that does not apply to that engine passes its
// input on. What follows a stall is the list in retries.go.
package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/stage/convexify"
	"github.com/dikin-solver/dikin/internal/stage/crossover"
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
	// PrefersStart puts Settings.Start before that optimum.
	PrefersStart bool

	storage      validate.Storage
	problem      *core.Problem
	functions    *smooth.Functions // nil without a nonlinear part
	checker      verify.Checker
	convexity    convexity.Test
	substitution *convexify.Substitution // nil if Q is convex as it stands
	clock        core.Stopwatch
	budget       memory.Budget

	route       *route
	start       start
	direct      attempt           // on the problem as it is
	attempt     *attempt          // the last
	suspected   core.Status       // by the last attempt, if it stalled
	exact       *crossover.Vertex // what an unasked crossover found
	explanation *explain.Explanation
	retry       string // the name of the last
	reduced     bool   // presolve changed the problem, or gave up on it
	measured    bool   // Point is one of this solve

	cones *Solver // of the quadratic rows' conic form

	forced  forcedForm
	without []string // the retries, or the safeguard, that a test leaves out

	// An auxiliary solve reports to its parent, and ends when its goal is met.
	parent  *Solver
	goal    explain.Goal
	purpose string
}

// Solve validates the user's problem and solves it. An error says that the
// question is malformed, or is a *convexity.Error.
func Solve[N core.Nonlinear, K ~string, C core.ConeFields[K]](ctx context.Context, s *Solver, in *core.Input[N, C]) error {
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
	if err := s.solve(ctx, p); err != nil || p.Repeated == nil {
		return err
	}
	given := p.GivenRows()
	p.Trim(&s.Point)
	if s.RowValues = s.RowValues[:given]; s.Status == core.Infeasible && s.Ray != nil {
		s.Ray = s.Ray[:given]
	}
	return nil
}

// withTimeToFinish puts the time limit on ctx, less what it takes to carry a
// stopped solve's point back and measure it.
func withTimeToFinish[N core.Nonlinear, K ~string, C core.ConeFields[K]](ctx context.Context, settings core.Settings, in *core.Input[N, C]) (context.Context, context.CancelFunc) {
	const perVariable = 100 * time.Nanosecond
	if in != nil {
		settings.TimeLimit -= min(settings.TimeLimit/2, time.Duration(len(in.Cost))*perVariable)
	}
	return settings.Context(ctx)
}

func (s *Solver) solve(ctx context.Context, p *core.Problem) error {
	ctx = s.budget.Begin(ctx, s.Settings.TotalMemoryLimit)
	if err := s.load(p); err != nil {
		return err
	}
	err := memory.Hold(ctx, "the problem", givenBytes(p))
	if err == nil {
		err = s.prepare(ctx)
	}
	if s.clock.Lap("validate"); err != nil && core.StatusOf(err) == core.Stalled {
		return err
	}
	switch {
	case err != nil:
		s.end(core.EndedBy(err))
	case s.checker.Crossed() != nil:
		s.claim(core.Claim{Status: core.Infeasible})
		s.repairCrossed(ctx)
	case s.solveAsCones(ctx):
	default:
		s.iterate(ctx)
	}
	s.ensurePoint()
	s.finish(ctx)
	s.Stages = s.clock.Stages
	return nil
}

// load begins a solve of p.
func (s *Solver) load(p *core.Problem) error {
	s.problem, s.functions, s.substitution, s.measured, s.suspected = p, nil, nil, false, ""
	if err := s.chooseRoute(); err != nil {
		return err
	}
	s.chooseStart()
	s.exact, s.explanation, s.retry, s.reduced = nil, nil, "", false
	s.Result = core.Result{Status: core.Stalled, Sense: p.Sense(), Accuracy: core.UnknownAccuracy(),
		Point: s.Point, RowValues: s.RowValues, History: s.History[:0], Warnings: s.Warnings[:0]}
	s.checker.Reset(p, nil)
	return nil
}

// prepare plans a nonlinear problem's derivatives, or tests that a quadratic one is convex.
func (s *Solver) prepare(ctx context.Context) (err error) {
	if s.problem.Nonlinear == nil {
		return s.checkConvexity(ctx)
	}
	if s.functions, err = smooth.Prepare(ctx, s.problem); err == nil {
		s.checker.Reset(s.problem, s.functions)
	}
	return err
}

// iterate makes the first attempt, and while the solve stalls, each retry that applies.
func (s *Solver) iterate(ctx context.Context) {
	if s.attempt = &s.direct; s.route.presolves && !s.Reuse && !s.Settings.NoPresolve {
		s.attempt = &attempt{presolves: true}
	}
	s.attempt.dropsFarBounds = s.route.dropsFarBounds
	s.attempt.begin(ctx, s, s.convexPoint(s.start.point))
	for _, r := range s.route.retries {
		if s.Status == core.Stalled && !slices.Contains(s.root().without, r.name) && r.applies(s) {
			s.retry = r.name
			r.run(s, ctx)
		}
	}
	if s.Status == core.Stalled && s.Reason == "" {
		s.Reason = "the iterates make no more progress, and nothing could be proved to the tolerance" + explain.LikelyCause(s.problem)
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
