package linear

import (
	"context"

	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// The first shift is this many times the most negative slack or dual, and the
	// second this share of the mean product over the mean partner. Mehrotra has 1.5
	// and 0.5; with centrality correctors a start nearer the bounds is faster.
	shiftShare, balance = 1.1, 0.2
	leastShift          = 0.1
	// A side is far if its slack is this many times the largest variable.
	farSlack = 1e3
)

// coldStart moves to Mehrotra's starting point: the least-norm solutions of the
// primal and of the dual equations, shifted into the interior.
func (e *Engine) coldStart(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := e.newton.solveLeastNorm(ctx, &e.step.direction); err != nil {
		return err
	}
	f, it := &e.form, &e.point
	// Reduced costs go to the side that their sign names.
	for k, j := range f.at {
		it.t[k], it.z[k] = f.slack(it, k), f.sign[k]*e.residuals.dual[j]
		if f.isTwoSided(k) {
			it.z[k] = max(it.z[k], 0)
		}
	}
	it.shiftInside(farSlack * e.residuals.primalSize)
	e.residuals.measureSides()
	return nil
}

// solveLeastNorm sets v and y, and leaves the reduced costs in the dual residual.
func (nw *newton) solveLeastNorm(ctx context.Context, d *direction) error {
	it, r := nw.point, nw.residuals
	for j := range it.v {
		lower, upper := boundsOf(nw.problem, j)
		it.v[j] = min(max(0, lower), upper)
	}
	clear(it.y)
	clear(it.z)
	clear(it.t)
	clear(r.side)
	r.update()
	if err := nw.factorIdentity(ctx); err != nil {
		return err
	}
	clear(nw.rhs)
	nw.solveEquations(ctx, d, r.primal, false)
	vector.AddScaled(it.v, 1, d.v)
	if err := ctx.Err(); err != nil {
		return err
	}
	if nw.problem.IsQuadratic() {
		r.update()
	}
	copy(nw.rhs, r.dual)
	nw.solveEquations(ctx, d, nil, false)
	copy(it.y, d.y)
	r.update()
	return ctx.Err()
}

// shiftInside makes t and z positive and their products alike. A far side takes
// no part in that, and gets the dual that gives it the others' mean product.
func (it *point) shiftInside(far float64) {
	t, z := it.t, it.z
	var primal, dual float64
	for k := range t {
		primal, dual = vector.Larger(primal, -t[k]), vector.Larger(dual, -z[k])
	}
	primal, dual = max(shiftShare*primal, leastShift), max(shiftShare*dual, leastShift)
	var products, sumT, sumZ, near float64
	for k := range t {
		if t[k] < far {
			products += (t[k] + primal) * (z[k] + dual)
			sumT, sumZ, near = sumT+t[k]+primal, sumZ+z[k]+dual, near+1
		}
	}
	mu := far
	if near > 0 {
		primal, dual = primal+balance*products/sumZ, dual+balance*products/sumT
		mu = (1 + balance) * (1 + balance) * products / near
	}
	for k := range t {
		if t[k] < far {
			t[k], z[k] = t[k]+primal, z[k]+dual
		} else {
			z[k] = mu / t[k]
		}
	}
}
