package classic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// run is what a method has: a form, its Newton system, and the journal.
//
// A run that has stopped, for a verdict, a limit or an error, stays so: factor and
// solve then do nothing and visit returns false. So a method handles no errors.
type run struct {
	*journal
	*form
	// toStandard is set for an auxiliary form, such as phase I's. It returns the
	// point of the standard form that an iterate stands for.
	toStandard func(*point) *point

	newton *newton
	change []float64
}

// auxiliary returns a run on another form, whose iterations count as this one's.
func (r *run) auxiliary(f *form, toStandard func(*point) *point) *run {
	return &run{journal: r.journal, form: f, toStandard: toStandard}
}

// visit evaluates a new iterate, adds it to the history and applies the stopping
// test. It reports whether to go on.
func (r *run) visit(v *point) bool {
	if err := r.ctx.Err(); err != nil {
		r.fail(err)
	}
	if r.stopped() {
		return false
	}
	if !r.evaluate(v) {
		r.stall("the iterates are no longer finite")
		return false
	}
	shown := v
	if r.toStandard != nil {
		shown = r.toStandard(v)
	}
	if shown == v || r.standard.evaluate(shown) {
		r.record(shown, v)
	} else {
		r.count(core.Iteration{PrimalObjective: math.NaN(), DualObjective: math.NaN(), PrimalResidual: math.NaN(), DualResidual: math.NaN()}, v, nil)
	}
	switch {
	case r.stopped():
	case r.supervisor.IterationsLeft(r.patience) <= 0:
		r.stop(core.IterationLimit, "")
	case r.progress.idleAfter(r.form, v, r.settings.Tolerance) >= idleIterations+r.slowness:
		r.stall("the iterates make no more progress")
	}
	return !r.stopped()
}

// factor factors the Newton system at v.
func (r *run) factor(v *point) {
	if r.stopped() {
		return
	}
	var err error
	if r.newton == nil {
		r.newton, err = newNewton(r.ctx, r.form, r.system, r.settings)
	}
	if err == nil {
		err = r.newton.factor(r.ctx, v)
	}
	if err != nil {
		r.fail(err)
	} else if e := r.newton.system.Plan().Elimination; e != nil {
		r.note(core.SystemOrder, float64(len(e.Order)))
		r.note(core.FactorNonzeros, float64(e.Nonzeros))
	}
}

// solve sets d so that AᵀΔy + Δs − QΔx = −rc, AΔx = −rb and SΔx + XΔs = change,
// with the last factor. Nil stands for zero.
func (r *run) solve(d *direction, rc, rb, change []float64) {
	if !r.stopped() {
		r.newton.solve(r.ctx, d, rc, rb, change)
	}
}

// towards returns τe − XSe, the change that leads to the central path at τ.
func (r *run) towards(v *point, tau float64) []float64 {
	r.change = vector.Resize(r.change, r.n)
	for j, s := range v.s {
		r.change[j] = tau - v.x[j]*s
	}
	return r.change
}

// direct sets d to Newton's direction from v to the central path at τ.
func (r *run) direct(d *direction, v *point, tau float64) {
	r.note(core.Sigma, tau/v.mu())
	r.factor(v)
	r.solve(d, v.rc, v.rb, r.towards(v, tau))
}

// dampedSteps returns min(1, ρ × the largest step), for x and for s. They are
// equal unless the problem is linear.
func (r *run) dampedSteps(v *point, d *direction, rho float64) (primal, dual float64) {
	primal, dual = v.largestSteps(d)
	if !r.isLinear() {
		primal = min(primal, dual)
		dual = primal
	}
	return min(1, rho*primal), min(1, rho*dual)
}
