package ipm

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/tune"
)

var keptShare = tune.F("KEPT", 0.8)

// allowErrors lets a direction miss each equation by a share of the present
// residual, or by so little that, times its multiplier, it is lost in the gap.
func (e *Engine) allowErrors() {
	r, m, weights := &e.residuals, &e.measures, e.newton.weights
	invisible := gapShare * min(m.Mu, 0.01*min(1, m.Gap/(1+math.Abs(m.PrimalObjective))))
	share := min(max(0.3*(1-min(m.PrimalStep, m.DualStep)), 1e-3), errorShare)
	allow := func(weights, multipliers []float64, residual, size float64) {
		most, each := 1/max(share*residual, noise*size), 1/invisible
		for i, multiplier := range multipliers {
			weights[i] = -larger(-most, -each*(1+math.Abs(multiplier)))
		}
	}
	allow(weights[:e.n], e.point.v[:e.n], r.dualNorm, r.dualSize)
	allow(weights[e.n:], e.point.y, r.primalNorm, r.primalSize)
}

// polish removes the errors that regularisation and rounding have left in the
// direction's linear equations, if they are more than is allowed. Refining once,
// here, costs a fraction of refining each corrector. It reports false if the
// errors were so large that the correctors were made for the wrong step.
func (e *Engine) polish(ctx context.Context) bool {
	d, c, nw := &e.direction, &e.corrector, &e.newton
	if e.measureErrors() <= 1 {
		return true
	}
	e.solveReduced(ctx, c, c.y, true)
	addScaled(d.v, 1, c.v)
	addScaled(d.y, 1, c.y)
	for k, j := range e.at {
		change := e.sign[k] * c.v[j] * nw.inverseT[k]
		d.t[k], d.z[k] = d.t[k]+change, d.z[k]-change
	}
	primal, dual := e.primal, e.dual
	e.testRatios()
	return e.primal >= keptShare*primal && e.dual >= keptShare*dual
}

// measureErrors stores the residuals that a full step would leave, the dual in
// newton.rhs and the primal in corrector.y, and returns the worst against its allowance.
func (e *Engine) measureErrors() float64 {
	d, r, n, weights := &e.direction, &e.residuals, e.n, e.newton.weights
	dual, primal := e.newton.rhs, e.corrector.y
	for i, ds := range d.v[n:] {
		primal[i], dual[n+i] = r.primal[i]+ds, r.dual[n+i]+d.y[i]
	}
	a := e.problem.A
	for j, dx := range d.v[:n] {
		sum := r.dual[j]
		for at, end := a.Start[j], a.Start[j+1]; at < end; at++ {
			i, value := a.Index[at], a.Value[at]
			sum -= value * d.y[i]
			primal[i] -= value * dx
		}
		dual[j] = sum
	}
	e.problem.Q.MulTransAdd(dual, 1, d.v)
	for k, j := range e.at {
		dual[j] -= e.sign[k] * e.point.z[k] * d.z[k]
	}
	for _, j := range e.fixed {
		dual[j] = 0
	}
	worst := 0.0
	for j, w := range weights[:n] {
		worst = larger(worst, w*math.Abs(dual[j]))
	}
	for i, w := range weights[n:] {
		worst = larger(worst, w*math.Abs(primal[i]))
	}
	return worst
}
