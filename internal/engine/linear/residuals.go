package linear

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// residuals are what the iterate leaves of the linear optimality conditions.
type residuals struct {
	sweeper[residuals]
	point *point

	primal []float64 // s − Ax
	dual   []float64 // (c + Qx − Aᵀy, y) − Σσz; zero for a fixed variable
	// side is σ(v − b) − t. It shrinks with each step, and is computed again only
	// when it has drifted, since the rounding of v − b would swamp a small t.
	side []float64

	totals
	primalObjective, dualObjective, mu float64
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

func (r *residuals) connect(f *form, it *point) {
	r.attach(f, r)
	r.point = it
}

func (r *residuals) resize() {
	resize(r.m, &r.primal)
	resize(r.n+r.m, &r.dual)
	resize(len(r.at), &r.side)
}

func (r *residuals) update() {
	r.sweep((*residuals).updateBlock)
	r.totals = totals{primalSize: 1, dualSize: 1}
	for i := range r.blocks {
		r.add(&r.blocks[i].totals)
	}
	offset := r.problem.Offset
	r.primalObjective, r.dualObjective = offset+r.linear+r.quadratic, offset+r.rayGain+r.fixedCost-r.quadratic
	r.mu = r.gap / float64(max(len(r.at), 1))
}

// measureSides computes the sides' residuals, at a point that was not reached by a step.
func (r *residuals) measureSides() {
	for k, t := range r.point.t {
		r.side[k] = r.slack(r.point, k) - t
	}
}

func (r *residuals) relativePrimal() float64 { return r.primalNorm / r.primalSize }
func (r *residuals) relativeDual() float64   { return r.dualNorm / r.dualSize }

func (r *residuals) areFinite() bool {
	return vector.IsFinite(r.primalObjective + r.dualObjective + r.gap + r.primalNorm + r.dualNorm)
}

func (r *residuals) updateBlock(b *block) {
	it := r.point
	r.linearTerms(b, it, r.primal, r.dual)
	gap, gain, boundNorm := drift(b.gather(b.scratch, it.v), b.sides(r.bound), b.sides(it.t), b.sides(it.z), b.sides(r.side))
	b.scatter(r.dual, -1, b.sides(it.z))
	gain += r.settleFixed(b)
	b.totals = totals{gap: gap, rayGain: gain, rayError: vector.Largest(b.variables(r.dual)),
		primalNorm: vector.Larger(boundNorm, vector.Largest(b.rows(r.primal))), primalSize: 1 + vector.Largest(b.variables(it.v))}
	if b.isRows() {
		b.totals.dualNorm, b.totals.dualSize = b.totals.rayError, 1+vector.Largest(b.rows(it.y))
		return
	}
	b.totals.dualSize = 1 + r.addGradient(b)
	b.totals.fixedCost = r.settleFixed(b)
	b.totals.dualNorm = vector.Largest(b.variables(r.dual))
}

// settleFixed gives each fixed variable the dual that clears its residual, and
// returns what those duals add to the dual objective.
func (r *residuals) settleFixed(b *block) (sum float64) {
	for _, j := range b.fixed {
		sum += r.dual[j] * r.point.v[j]
		r.dual[j] = 0
	}
	return sum
}

// addGradient adds c + Qx to the dual residual, and returns its norm.
func (r *residuals) addGradient(b *block) float64 {
	p, x, gradient := r.problem, b.variables(r.point.v), b.variables(r.problem.Cost)
	if b.totals.linear = vector.Dot(gradient, x); p.IsQuadratic() {
		gradient = b.scratch[:len(x)]
		p.Q.Products(gradient, b.from, r.point.v)
		b.totals.quadratic = vector.Dot(gradient, x) / 2
		vector.AddScaled(gradient, 1, b.variables(p.Cost))
	}
	vector.AddScaled(b.variables(r.dual), 1, gradient)
	return vector.Largest(gradient)
}
