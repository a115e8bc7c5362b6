package linear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// residuals are what the iterate leaves of the linear optimality conditions.
type residuals struct {
	primal []float64 // s − Ax
	dual   []float64 // (c + Qx − Aᵀy, y) − Σσz; zero for a fixed variable
	// bound is σ(v − b) − t. It shrinks with each step, and is computed again only
	// when it has drifted, since the rounding of v − b would swamp a small t.
	bound []float64
	totals
}

// totals are the sums and the largest magnitudes that describe an iterate.
type totals struct {
	linear, quadratic float64 // cᵀx and ½xᵀQx
	gap               float64 // Σ t·z
	fixedCost         float64 // what the fixed variables add to the dual objective, beyond rayGain

	primalNorm, dualNorm float64 // of the residuals
	primalSize, dualSize float64 // 1 more than the terms that make them

	// The duals, taken as a Farkas ray: Σ σ·z·b, and the norm of Aᵀy + Σσz.
	rayGain, rayError float64
}

func (t *totals) add(u *totals) {
	t.linear, t.quadratic, t.gap = t.linear+u.linear, t.quadratic+u.quadratic, t.gap+u.gap
	t.fixedCost, t.rayGain, t.rayError = t.fixedCost+u.fixedCost, t.rayGain+u.rayGain, max(t.rayError, u.rayError)
	t.primalNorm, t.dualNorm = max(t.primalNorm, u.primalNorm), max(t.dualNorm, u.dualNorm)
	t.primalSize, t.dualSize = max(t.primalSize, u.primalSize), max(t.dualSize, u.dualSize)
}

func (t *totals) norm() float64 { return max(t.primalNorm, t.dualNorm) }

// rounding is the relative error of a few operations.
const rounding = 4e-16

func (r *residuals) resize(variables, rows, sides int) {
	resize(rows, &r.primal)
	resize(variables, &r.dual)
	resize(sides, &r.bound)
}

func (e *Engine) updateResiduals() {
	e.sweep((*Engine).blockResiduals)
	r, m, offset := &e.residuals, &e.measures, e.problem.Offset
	r.totals = totals{primalSize: 1, dualSize: 1}
	for i := range e.blocks {
		r.add(&e.blocks[i].totals)
	}
	m.PrimalObjective, m.DualObjective = offset+r.linear+r.quadratic, offset+r.rayGain+r.fixedCost-r.quadratic
	m.PrimalResidual, m.DualResidual = r.primalNorm/r.primalSize, r.dualNorm/r.dualSize
	m.Gap, m.Mu = r.gap, r.gap/float64(max(len(e.at), 1))
}

// linearTerms stores the block's part of (−Aᵀy, y) in dual, and of s − Ax in primal.
func (e *Engine) linearTerms(b *block, it *iterate, primal, dual []float64) {
	primal, dual = b.rows(primal), b.variables(dual)
	if !b.isRows() {
		e.problem.A.Products(dual, b.from, it.y)
		for j, price := range dual {
			dual[j] = -price
		}
		return
	}
	copy(dual, b.rows(it.y))
	e.byRows.Products(primal, b.firstRow, it.v)
	for i, s := range b.variables(it.v) {
		primal[i] = s - primal[i]
	}
}

func (e *Engine) blockResiduals(b *block) {
	it, r := &e.point, &e.residuals
	e.linearTerms(b, it, r.primal, r.dual)
	sign, bound, t, z, drift := b.sides(e.sign), b.sides(e.bound), b.sides(it.t), b.sides(it.z), b.sides(r.bound)
	var gap, gain, boundNorm float64
	for k, j := range b.at {
		v, residual := it.v[j], drift[k]
		if now := sign[k]*(v-bound[k]) - t[k]; math.Abs(now-residual) > rounding*(math.Abs(v)+t[k]) {
			drift[k], residual = now, now
		}
		signed := sign[k] * z[k]
		r.dual[j] -= signed
		gap, gain, boundNorm = gap+t[k]*z[k], gain+signed*bound[k], vector.Larger(boundNorm, math.Abs(residual))
	}
	gain += e.settleFixed(b)
	b.totals = totals{gap: gap, rayGain: gain, rayError: vector.Largest(b.variables(r.dual)),
		primalNorm: vector.Larger(boundNorm, vector.Largest(b.rows(r.primal))), primalSize: 1 + vector.Largest(b.variables(it.v))}
	if b.isRows() {
		b.totals.dualNorm, b.totals.dualSize = b.totals.rayError, 1+vector.Largest(b.rows(it.y))
		return
	}
	b.totals.dualSize = 1 + e.addGradient(b)
	b.totals.fixedCost = e.settleFixed(b)
	b.totals.dualNorm = vector.Largest(b.variables(r.dual))
}

// settleFixed gives each fixed variable the dual that clears its residual, and
// returns what those duals add to the dual objective.
func (e *Engine) settleFixed(b *block) (sum float64) {
	for _, j := range b.fixed {
		sum += e.residuals.dual[j] * e.point.v[j]
		e.residuals.dual[j] = 0
	}
	return sum
}

// addGradient adds c + Qx to the dual residual, and returns its norm.
func (e *Engine) addGradient(b *block) float64 {
	p, x, dual := e.problem, b.variables(e.point.v), b.variables(e.residuals.dual)
	isQuadratic := p.IsQuadratic()
	var linear, quadratic, largest float64
	for j, gradient := range b.variables(p.Cost) {
		linear += gradient * x[j]
		if isQuadratic {
			curvature := p.Q.Dot(b.from+j, e.point.v)
			quadratic, gradient = quadratic+curvature*x[j], gradient+curvature
		}
		dual[j] += gradient
		largest = vector.Larger(largest, math.Abs(gradient))
	}
	b.totals.linear, b.totals.quadratic = linear, quadratic/2
	return largest
}
