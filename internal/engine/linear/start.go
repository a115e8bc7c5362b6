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

// Start moves to Mehrotra's starting point: the least-norm solutions of the
// primal and of the dual equations, shifted into the interior.
func (e *Engine) Start(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := e.solveLeastNorm(ctx); err != nil {
		return err
	}
	it := &e.point
	// Reduced costs go to the side that their sign names.
	for k, j := range e.at {
		it.t[k], it.z[k] = e.slack(k), e.sign[k]*e.residuals.dual[j]
		if e.isTwoSided(k) {
			it.z[k] = max(it.z[k], 0)
		}
	}
	e.shiftInside()
	e.begin()
	return nil
}

func (e *Engine) slack(k int) float64 { return e.sign[k] * (e.point.v[e.at[k]] - e.bound[k]) }

func (e *Engine) isTwoSided(k int) bool {
	return k > 0 && e.at[k-1] == e.at[k] || k+1 < len(e.at) && e.at[k+1] == e.at[k]
}

// begin makes the present point iterate number 0.
func (e *Engine) begin() {
	for k, t := range e.point.t {
		e.residuals.bound[k] = e.slack(k) - t
	}
	e.newton.careful, e.regulariser = false, regulariser{tilt: 1}
	e.resetMonitor()
}

// solveLeastNorm sets v and y, and leaves the reduced costs in the dual residual.
func (e *Engine) solveLeastNorm(ctx context.Context) error {
	it, d := &e.point, &e.direction
	for j := range it.v {
		lower, upper := boundsOf(e.problem, j)
		it.v[j] = min(max(0, lower), upper)
	}
	clear(it.y)
	clear(it.z)
	clear(it.t)
	clear(e.residuals.bound)
	e.updateResiduals()
	e.regulariser = regulariser{tilt: 1}
	e.sweep((*Engine).weighEqually)
	if err := e.factorSystem(ctx); err != nil {
		return err
	}
	clear(e.newton.rhs)
	e.solveEquations(ctx, d, e.residuals.primal, false)
	vector.AddScaled(it.v, 1, d.v)
	if err := ctx.Err(); err != nil {
		return err
	}
	if e.problem.IsQuadratic() {
		e.updateResiduals()
	}
	copy(e.newton.rhs, e.residuals.dual)
	e.solveEquations(ctx, d, nil, false)
	copy(it.y, d.y)
	e.updateResiduals()
	return ctx.Err()
}

func (e *Engine) weighEqually(b *block) {
	vector.Fill(b.variables(e.newton.diagonal), 1)
	e.regularise(b)
}

// shiftInside makes t and z positive and their products alike. A far side takes
// no part in that, and gets the dual that gives it the others' mean product.
func (e *Engine) shiftInside() {
	t, z := e.point.t, e.point.z
	far := farSlack * e.residuals.primalSize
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
