package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	mostLeaps = 6
	// A leap may cross bounds by this many times the residuals that it removes.
	mostOvershoot = 10
	// After the leaps, path following begins with μ at this share of the residuals.
	warmShare = 0.03
	// leastProduct keeps the Newton system defined on the boundary.
	leastProduct = 1e-14
)

// WarmStart moves to the given point, within the bounds. The first steps from it are leaps.
func (e *Engine) WarmStart(from *core.Point) {
	p, it, n := e.problem, &e.point, e.n
	copy(it.v, from.X)
	clear(it.v[n:])
	p.A.MulAdd(it.v[n:], 1, from.X)
	copy(it.y, from.Y)
	for j, v := range it.v {
		lower, upper := boundsOf(p, j)
		it.v[j] = min(max(v, lower), upper)
	}
	for k, j := range e.at {
		var dual float64
		if int(j) < n {
			dual = from.Z[j]
		} else {
			dual = from.Y[int(j)-n]
		}
		it.t[k], it.z[k] = e.slack(k), max(0, e.sign[k]*dual)
	}
	e.begin()
	e.leaps = mostLeaps
	e.moveInside(0)
}

// moveInside makes every product at least mu, and changes t − z for no side.
func (e *Engine) moveInside(mu float64) {
	it := &e.point
	mu = max(mu, leastProduct)
	for k, t := range it.t {
		if z := it.z[k]; t <= 0 || t*z < mu {
			big := (math.Abs(t-z) + math.Sqrt((t-z)*(t-z)+4*mu)) / 2
			if it.t[k], it.z[k] = big, mu/big; t < z {
				it.t[k], it.z[k] = it.z[k], it.t[k]
			}
			e.residuals.bound[k] += t - it.t[k]
		}
	}
}

// leap takes the predictor's full step, across any bounds, unless it goes far
// beyond them. From a point near the old optimum this is a step of the
// primal-dual active-set method (Hintermüller, Ito and Kunisch 2002), which finds
// a few changes of the active set at once. If there are too many, the point
// moves inwards as far as the residuals need, and path following takes over.
func (e *Engine) leap(ctx context.Context) {
	e.predict(ctx)
	e.polish(ctx)
	it, d, overshoot := &e.point, &e.direction, 0.0
	for k := range it.t {
		overshoot = vector.Larger(vector.Larger(overshoot, -it.t[k]*(1+d.t[k])), -it.z[k]*(1+d.z[k]))
	}
	if e.leaps--; !(overshoot <= mostOvershoot*e.residuals.norm()) {
		e.leaps, e.measures.PrimalStep, e.measures.DualStep = 0, 0, 0
		e.moveInside(warmShare * e.residuals.norm())
		e.forgetProgress()
		return
	}
	e.advance(1, 1)
	if e.leaps == 0 {
		e.moveInside(warmShare * overshoot)
		e.forgetProgress()
	} else {
		e.moveInside(0)
	}
}
