// Package linear is the engine for linear and convex quadratic programs: infeasible
// primal-dual path following, with Mehrotra's predictor-corrector (1992) and
// Gondzio's centrality correctors (1996).
//
// Each row gets a variable s with the row's bounds, so that the problem is
//
//	minimise cᵀx + ½xᵀQx  subject to  Ax − s = 0,  l ≤ v ≤ u,  v = (x, s).
//
// Each finite bound b of a v that is not fixed is a side, with a sign σ (+1 below,
// −1 above), a slack t = σ(v − b) > 0 and a dual z > 0. y are the duals of the
// rows, and μ is the mean of the products t·z. The problem should be scaled.
package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// defaultIterations is far above what a solve needs; a stall ends one sooner.
const defaultIterations = 1000

// Engine solves problems with one pattern of A and Q.
type Engine struct {
	form      form
	point     point
	residuals residuals
	newton    newton
	step      step
	monitor   monitor
	jam       jam

	iteration      int
	activeSetSteps int // the most that may still follow a warm start

	settings *core.Settings
	unit     float64    // of the objective, in the user's
	exported core.Point // what the supervisor is shown

	// Without is a safeguard that a test leaves out.
	Without Safeguard
}

// Safeguard names something that the method adds to the papers'. Each has a test that fails without it.
type Safeguard string

// The safeguards are described with their types and methods.
const (
	LeaveJams           Safeguard = "leave jams"           // jam
	ShiftRegularisation Safeguard = "shift regularisation" // regularisation
	RefineEverySolve    Safeguard = "refine every solve"   // findDirection
)

// New analyses p's Newton system. Its errors are those of kkt.New.
func New(ctx context.Context, p *core.Problem, objectiveUnit float64, settings *core.Settings, clock *core.Stopwatch) (*Engine, error) {
	system, err := newSystem(ctx, p, settings)
	if err != nil {
		return nil, err
	}
	e := &Engine{settings: settings, unit: objectiveUnit}
	e.form = form{problem: p, byRows: system.ByRows(), threads: system.Threads()}
	e.residuals.connect(&e.form, &e.point)
	e.newton.connect(&e.residuals, system, clock)
	e.step.connect(&e.newton)
	e.monitor.attach(&e.form, &e.monitor)
	e.allocate()
	return e, nil
}

// Reload reads the problem again, after its numbers were changed in place.
func (e *Engine) Reload() {
	e.newton.system.Reload()
	e.allocate()
}

// Reserve allocates now what later solves might need.
func (e *Engine) Reserve() { e.newton.system.Reserve() }

func (e *Engine) allocate() {
	e.form.classify()
	e.point.resize(&e.form)
	e.monitor.best.resize(&e.form)
	e.residuals.resize()
	e.newton.resize()
	e.step.resize()
}

// Solve implements core.Engine.
func (e *Engine) Solve(ctx context.Context, from *core.Point, supervisor core.Supervisor) core.Ending {
	e.iteration, e.activeSetSteps, e.jam = 0, 0, jam{}
	e.step.reset()
	e.newton.system.Restart()
	if from != nil {
		e.warmStart(from)
	} else if err := e.coldStart(ctx); err != nil {
		return core.EndedBy(err)
	}
	e.monitor.reset(&e.point)
	return e.Resume(ctx, supervisor)
}

// Resume iterates from the present point. A run is suspected of a ray only once.
func (e *Engine) Resume(ctx context.Context, supervisor core.Supervisor) core.Ending {
	end := e.iterate(ctx, supervisor)
	if !end.Status.IsVerdict() {
		end.Best = e.export(&e.monitor.best)
	}
	return end
}

func (e *Engine) iterate(ctx context.Context, supervisor core.Supervisor) core.Ending {
	for last := e.iteration + supervisor.IterationsLeft(defaultIterations); ; e.iteration++ {
		e.residuals.update()
		if end, done := e.check(ctx, supervisor, last); done {
			return end
		}
		if e.Without != LeaveJams && e.jam.detect(&e.residuals, e.step.taken) {
			e.moveInside(e.jam.product(&e.residuals))
			e.residuals.update()
		}
		if e.Without != ShiftRegularisation {
			e.newton.regularisation.Adapt()
		}
		if err := e.newton.factor(ctx, e.step.taken); err != nil {
			return core.EndedBy(err)
		}
		if e.activeSetSteps > 0 {
			e.activeSetStep(ctx)
			continue
		}
		if e.findDirection(ctx); ctx.Err() != nil {
			return core.EndedBy(ctx.Err())
		}
		e.step.take(e.step.lengths())
	}
}

// findDirection refines only its final direction. If that shows the correctors to
// have been made for the wrong step, it begins again, and refines every solve of this step.
func (e *Engine) findDirection(ctx context.Context) {
	s := &e.step
	s.predictAndCorrect(ctx)
	if ctx.Err() == nil && s.mayErr() && !s.refine(ctx) && e.Without != RefineEverySolve {
		s.refinesAll = true
		s.predictAndCorrect(ctx)
		s.refinesAll = false
	}
}

// check shows the iterate to the supervisor, and reports whether the run ends there.
func (e *Engine) check(ctx context.Context, supervisor core.Supervisor, last int) (end core.Ending, done bool) {
	r := &e.residuals
	if !r.areFinite() {
		return core.Ending{Status: core.Stalled}, true
	}
	if isNew := e.monitor.note(r, e.iteration); isNew {
		e.record(supervisor)
		if e.mayBeOptimal() && supervisor.Check(core.Claim{Status: core.Optimal, Point: e.export(&e.point)}).Holds() {
			if e.iteration < last {
				e.polish(ctx, supervisor)
			}
			return core.Ending{Status: core.Optimal}, true
		}
	}
	switch {
	case ctx.Err() != nil:
		return core.EndedBy(ctx.Err()), true
	case e.iteration >= last:
		return core.Ending{Status: core.IterationLimit}, true
	}
	suspected := e.monitor.suspect(r)
	return core.Ending{Status: core.Stalled, Suspected: suspected}, suspected != "" || e.monitor.hasStalled(r, e.iteration)
}

func (e *Engine) record(supervisor core.Supervisor) {
	r := &e.residuals
	var v *core.Point
	if e.settings.KeepIterates {
		v = e.export(&e.point)
	}
	supervisor.Record(core.Iteration{Number: e.iteration, PrimalObjective: r.primalObjective, DualObjective: r.dualObjective,
		PrimalResidual: r.relativePrimal(), DualResidual: r.relativeDual(), Mu: r.mu,
		PrimalStep: e.step.taken.primal, DualStep: e.step.taken.dual}, v)
}

// mayBeOptimal spares the check, which costs a good part of a step, while it cannot pass.
func (e *Engine) mayBeOptimal() bool {
	r, tolerance := &e.residuals, e.settings.Tolerance
	return r.gap*e.unit <= 4*tolerance*(1+math.Abs(e.unit*r.primalObjective)) && max(r.relativePrimal(), r.relativeDual()) <= max(1e-6, tolerance)
}

func (e *Engine) export(it *point) *core.Point {
	it.export(&e.form, &e.exported)
	return &e.exported
}
