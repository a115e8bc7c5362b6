package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	mostActiveSetSteps = 6
	// After those steps, path following begins with μ at this share of the residuals.
	warmShare = 0.03
	// leastProduct keeps the Newton system defined on the boundary.
	leastProduct = 1e-14
	// Up to optimalProduct, a slack beside a price is the trace of the interior.
	optimalProduct = 1e-6
)

// warmStart moves to the given point, within the bounds. Active-set steps follow.
func (e *Engine) warmStart(from *core.Point) {
	f, it := &e.form, &e.point
	p, n := f.problem, f.n
	copy(it.v, from.X)
	clear(it.v[n:])
	p.A.MulAdd(it.v[n:], 1, from.X)
	copy(it.y, from.Y)
	for j, v := range it.v {
		lower, upper := boundsOf(p, j)
		it.v[j] = min(max(v, lower), upper)
	}
	for k, j := range f.at {
		var dual float64
		if int(j) < n {
			dual = from.Z[j]
		} else {
			dual = from.Y[int(j)-n]
		}
		it.t[k], it.z[k] = f.slack(it, k), max(0, f.sign[k]*dual)
	}
	// A limit that was loosened has both a slack and a price. One of them goes into the residuals,
	// or the point would seem to need nothing, and hug every other bound.
	for k, t := range it.t {
		if least := min(t, it.z[k]); t*it.z[k] > optimalProduct {
			it.t[k], it.z[k] = t-least, it.z[k]-least
		}
	}
	e.residuals.measureSides()
	e.activeSetSteps = mostActiveSetSteps
	e.residuals.raiseProducts(0)
}

// moveInside gives up the progress so far, for products of at least mu.
func (e *Engine) moveInside(mu float64) {
	e.residuals.raiseProducts(mu)
	e.monitor.forgetProgress(e.iteration)
}

// raiseProducts makes every product at least mu, and changes t − z for no side.
func (r *residuals) raiseProducts(mu float64) {
	it := r.point
	mu = max(mu, leastProduct)
	for k, t := range it.t {
		if z := it.z[k]; t <= 0 || t*z < mu {
			big := (math.Abs(t-z) + math.Sqrt((t-z)*(t-z)+4*mu)) / 2
			if it.t[k], it.z[k] = big, mu/big; t < z {
				it.t[k], it.z[k] = it.z[k], it.t[k]
			}
			r.side[k] += t - it.t[k]
		}
	}
}

// activeSetStep takes the predictor's full step, across any bounds, unless it crosses them by more
// than the residuals that it removes. From a point near the old optimum this is a step of the
// primal-dual active-set method (Hintermüller, Ito and Kunisch 2002), which finds
// a few changes of the active set at once. If there are too many, the point
// moves inwards as far as the residuals need, and path following takes over.
func (e *Engine) activeSetStep(ctx context.Context) {
	e.step.predict(ctx)
	e.step.refine(ctx)
	it, d, overshoot := &e.point, &e.step.direction, 0.0
	for k := range it.t {
		overshoot = vector.Larger(vector.Larger(overshoot, -it.t[k]*(1+d.t[k])), -it.z[k]*(1+d.z[k]))
	}
	if e.activeSetSteps--; !(overshoot <= e.residuals.norm()) {
		e.activeSetSteps, e.step.taken = 0, lengths{}
		e.moveInside(warmShare * e.residuals.norm())
		return
	}
	e.step.take(lengths{1, 1})
	if e.activeSetSteps == 0 {
		e.moveInside(warmShare * overshoot)
	} else {
		e.residuals.raiseProducts(0)
	}
}
