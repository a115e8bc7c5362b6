package ipm

import "math"

// residuals are what the iterate leaves of the linear optimality conditions.
type residuals struct {
	primal []float64 // s − Ax
	dual   []float64 // (c + Qx − Aᵀy, y) − Σσz; zero for a fixed variable
	// bound is σ(v − b) − t. It shrinks with each step, and is computed again only
	// when it has drifted, since the rounding of v − b would swamp a small t.
	bound []float64

	// The largest magnitudes among the residuals, and among the terms that make them.
	primalNorm, dualNorm, primalSize, dualSize float64
	// The dual objective's linear part, and the largest of Aᵀy + Σσz: the gain and
	// the error of the duals, taken as a Farkas ray.
	rayGain, rayError float64
	linearObjective   float64
}

// rounding is the relative error of a few operations.
const rounding = 4e-16

func (r *residuals) resize(variables, rows, sides int) {
	resize(rows, &r.primal)
	resize(variables, &r.dual)
	resize(sides, &r.bound)
}

func (e *Engine) updateResiduals() {
	p, it, r, n := e.problem, &e.point, &e.residuals, e.n
	x := it.v[:n]
	copy(r.primal, it.v[n:])
	copy(r.dual[n:], it.y)
	a, primal, y := p.A, r.primal, it.y
	for j, xj := range x {
		price := 0.0
		for at, end := a.Start[j], a.Start[j+1]; at < end; at++ {
			i, value := a.Index[at], a.Value[at]
			price += value * y[i]
			primal[i] -= value * xj
		}
		r.dual[j] = -price
	}
	gap, gain := 0.0, 0.0
	for k, j := range e.at {
		z, v := e.sign[k]*it.z[k], it.v[j]
		if now := e.sign[k]*(v-e.bound[k]) - it.t[k]; math.Abs(now-r.bound[k]) > rounding*(math.Abs(v)+it.t[k]) {
			r.bound[k] = now
		}
		r.dual[j] -= z
		gap, gain = gap+it.t[k]*it.z[k], gain+z*e.bound[k]
	}
	for _, j := range e.fixed {
		gain += r.dual[j] * it.v[j]
		r.dual[j] = 0
	}
	r.rayGain, r.rayError = gain, norm(r.dual)

	linear, quadratic, fixedPart, gradientNorm := 0.0, 0.0, 0.0, 0.0
	isQuadratic := p.IsQuadratic()
	for j, gradient := range p.Cost {
		linear += gradient * x[j]
		if isQuadratic {
			curvature := p.Q.Dot(j, x)
			quadratic, gradient = quadratic+curvature*x[j]/2, gradient+curvature
		}
		r.dual[j] += gradient
		gradientNorm = larger(gradientNorm, math.Abs(gradient))
	}
	for _, j := range e.fixed {
		fixedPart += r.dual[j] * it.v[j]
		r.dual[j] = 0
	}
	r.linearObjective = linear
	r.primalNorm, r.dualNorm = larger(norm(r.primal), norm(r.bound)), norm(r.dual)
	r.primalSize, r.dualSize = 1+norm(it.v), 1+larger(gradientNorm, norm(it.y))

	m := &e.measures
	m.PrimalObjective, m.DualObjective = p.Offset+linear+quadratic, p.Offset+gain+fixedPart-quadratic
	m.PrimalResidual, m.DualResidual = r.primalNorm/r.primalSize, r.dualNorm/r.dualSize
	m.Gap, m.Mu = gap, gap/float64(max(len(e.at), 1))
}

// norm returns the largest magnitude.
func norm(v []float64) float64 {
	most := 0.0
	for _, e := range v {
		most = larger(most, math.Abs(e))
	}
	return most
}
