// Package conic is the engine for problems with cones: path following on the homogeneous
// embedding with a quadratic objective (Andersen and Ye 1999; Goulart and Chen 2024).
//
// The problem is written as
//
//	minimise cᵀx + ½xᵀQx  subject to  s = Gx − h ∈ K,
//
// with equations, inequalities and bounds among the cones of K. The duals z lie in K*, and
// c + Qx = Gᵀz. The embedding scales c and h by τ and gives the gap a slack κ, so that
// there is always an interior. Iterates are kept divided by τ. The problem should be scaled.
package conic

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/krylov"
	"github.com/dikin-solver/dikin/internal/vector"
)

// defaultIterations is far above what a solve needs; a stall ends one sooner.
const defaultIterations = 500

// Engine solves problems with one pattern.
type Engine struct {
	problem         *core.Problem
	point, previous point
	unit            []float64 // see part.unit
	residuals       residuals
	newton          newton
	step            step
	monitor         monitor
	iteration       int
	stale           bool // the problem has changed since its analysis

	settings      *core.Settings
	objectiveUnit float64
	exported      core.Point
}

// New analyses p's Newton system. Its errors are the context's, and a lack of memory.
func New(ctx context.Context, p *core.Problem, objectiveUnit float64, settings *core.Settings, clock *core.Stopwatch) (*Engine, error) {
	e := &Engine{problem: p, settings: settings, objectiveUnit: objectiveUnit}
	e.newton = newton{point: &e.point, residuals: &e.residuals, clock: clock}
	e.step.newton = &e.newton
	return e, e.analyse(ctx)
}

// Reload says that the problem's numbers were changed in place.
func (e *Engine) Reload() { e.stale = true }

func (e *Engine) analyse(ctx context.Context) error {
	f, r := newForm(e.problem), &e.residuals
	e.newton.form = f
	if err := e.newton.analyse(ctx, e.settings); err != nil {
		return err
	}
	for _, v := range [...]*point{&e.point, &e.previous, &e.monitor.best} {
		v.resize(f)
	}
	e.step.resize()
	e.unit, r.primal, r.dual, r.bend = make([]float64, f.rows), make([]float64, f.rows), make([]float64, f.n), make([]float64, f.n)
	e.newton.do(e.newton.parts, func(p part) { p.unit(e.unit) })
	r.degree, e.stale = math.Round(vector.Dot(e.unit, e.unit))+1, false
	return nil
}

// Solve implements core.Engine.
func (e *Engine) Solve(ctx context.Context, from *core.Point, supervisor core.Supervisor) core.Ending {
	if e.stale {
		if err := e.analyse(ctx); err != nil {
			return core.EndedBy(err)
		}
	}
	e.iteration, e.step.taken, e.step.careful, e.newton.regularisation = 0, lengths{}, false, regularisation{Balance: krylov.Even, damping: firstDamping}
	e.newton.system.Restart()
	if from == nil || !e.warmStart(from) {
		e.coldStart()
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
	nw := &e.newton
	for last := e.iteration + supervisor.IterationsLeft(defaultIterations); ; e.iteration++ {
		e.residuals.update(nw.form, &e.point, &nw.sweeper)
		if end, done := e.check(ctx, supervisor, last); done {
			return end
		}
		if !nw.scale() && !e.backOff() {
			return core.Ending{Status: core.Stalled}
		}
		if err := e.step.begin(ctx); err != nil {
			return core.EndedBy(err)
		}
		if e.gapIsClosed() && e.polish(ctx, supervisor) {
			return core.Ending{Status: core.Optimal}
		}
		if e.step.taken = e.step.find(ctx); ctx.Err() != nil {
			return core.EndedBy(ctx.Err())
		}
		e.point, e.previous = e.previous, e.point
		e.point.move(&e.previous, &e.step.direction, e.step.taken)
	}
}

// backOff shortens a step that has left a cone, as an estimate of an eigenvalue or rounding can make it do.
func (e *Engine) backOff() bool {
	const tries, share = 6, 0.7
	for k := 0; k < tries && e.iteration > 0; k++ {
		e.step.taken = lengths{share * e.step.taken.primal, share * e.step.taken.dual}
		e.point.move(&e.previous, &e.step.direction, e.step.taken)
		if e.residuals.update(e.newton.form, &e.point, &e.newton.sweeper); e.newton.scale() {
			return true
		}
	}
	return false
}

// polish offers the point without its residuals. On the embedding those fall only as fast as the gap.
func (e *Engine) polish(ctx context.Context, supervisor core.Supervisor) bool {
	s, d := &e.step, &e.step.direction
	s.refine(ctx, &s.feasibility)
	if s.recover(&s.feasibility, d); len(s.matrices) > 0 {
		s.mendDuals(ctx, 1, d)
	}
	d.delta, d.kappa = 0, 0
	e.previous.move(&e.point, d, lengths{1, 1})
	return e.offer(supervisor, &e.previous)
}

func (e *Engine) offer(supervisor core.Supervisor, v *point) bool {
	return supervisor.Check(core.Claim{Status: core.Optimal, Point: e.export(v)}).Holds()
}

// check shows the iterate to the supervisor, and reports whether the run ends there.
func (e *Engine) check(ctx context.Context, supervisor core.Supervisor, last int) (end core.Ending, done bool) {
	r := &e.residuals
	if !vector.IsFinite(r.gap + r.cost + r.gain) {
		return core.Ending{Status: core.Stalled}, true
	}
	if isNew := e.monitor.note(r, &e.point, e.iteration); isNew {
		if e.record(supervisor); e.gapIsClosed() && e.offer(supervisor, &e.point) {
			return core.Ending{Status: core.Optimal}, true
		}
	}
	switch {
	case ctx.Err() != nil:
		return core.EndedBy(ctx.Err()), true
	case e.iteration >= last:
		return core.Ending{Status: core.IterationLimit}, true
	}
	suspected := e.monitor.suspect(r, &e.point)
	return core.Ending{Status: core.Stalled, Suspected: suspected}, suspected != "" || e.monitor.hasStalled(e.iteration)
}

// gapIsClosed spares the check while it cannot pass.
func (e *Engine) gapIsClosed() bool {
	r := &e.residuals
	allowed := e.settings.Tolerance * (1/e.objectiveUnit + math.Abs(r.cost+r.curvature/2))
	return min(r.gap-e.point.kappa, 10*r.spread) <= allowed && max(r.primalNorm/r.primalSize, r.dualNorm/r.dualSize) <= max(1e-5, e.settings.Tolerance)
}

func (e *Engine) record(supervisor core.Supervisor) {
	r, offset := &e.residuals, e.problem.Offset
	var v *core.Point
	if e.settings.KeepIterates {
		v = e.export(&e.point)
	}
	supervisor.Record(core.Iteration{Number: e.iteration, PrimalObjective: offset + r.cost + r.curvature/2, DualObjective: offset + r.gain - r.curvature/2,
		PrimalResidual: r.primalNorm / r.primalSize, DualResidual: r.dualNorm / r.dualSize, Mu: r.mu,
		PrimalStep: e.step.taken.primal, DualStep: e.step.taken.dual}, v)
}

func (e *Engine) export(v *point) *core.Point {
	e.newton.form.export(v.x, v.z, &e.exported)
	return &e.exported
}
