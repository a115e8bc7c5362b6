package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// flatShare of the objective's unit is the curvature that is not told from zero.
	flatShare = 1e-6
	// nearby is the relative distance within which the inertia is taken to stay the same.
	nearby = 1e-4
	// mostProbes bounds the conjugate gradient steps that look for negative curvature.
	mostProbes = 20
	// realGain is the share of the objective that leaving a saddle has to gain.
	realGain = 1e-7
)

// leaveSaddle returns nil at a stationary point that is a minimum, as far as second
// derivatives tell. From any other it moves along a direction of negative
// curvature, and returns errMoved.
func (p *phase) leaveSaddle() error {
	gain, flat := realGain*(p.model.unit()+math.Abs(p.at.f)), flatShare*p.model.unit()
	if p.at.f > p.lastSaddle-gain {
		return nil // leaving it the last time led nowhere better
	}
	if p.size <= p.model.m && !p.dependent && p.iterations > 0 {
		return nil // the rows leave no direction
	}
	if p.secant != nil {
		p.secant.forget()
	} else if p.iterations > 0 && p.deltaW == 0 && p.primalStep*p.relativeLength(p.step) < nearby {
		return nil // the last factorisation has shown it
	}
	p.updateCurvature()
	if p.secant == nil && isDominant(p.model.hessian.Matrix, p.diagonal, p.rhs, flat) {
		return nil
	}
	p.regularisation = regularisation{deltaW: flat, lastDeltaW: flat, dependent: p.dependent}
	if err := p.regularise(); err != nil {
		return err
	}
	if p.deltaW == flat && p.secant == nil {
		return nil
	}
	curvature := p.findNegativeCurvature(flat)
	if curvature >= 0 {
		return nil
	}
	return p.descendAlongCurvature(curvature, gain)
}

// isDominant reports whether lower + diagonal is semidefinite by Gershgorin's circles.
func isDominant(lower *core.Matrix, diagonal, excess []float64, flat float64) bool {
	copy(excess, diagonal)
	for j := range lower.Columns {
		rows, values := lower.Column(j)
		excess[j] += values[0]
		for k, i := range rows[1:] {
			excess[i] -= math.Abs(values[k+1])
			excess[j] -= math.Abs(values[k+1])
		}
		if excess[j] < -flat {
			return false
		}
	}
	return true
}

// findNegativeCurvature sets the step to a d with Jd = 0 and dᵀ(W + Σ)d < 0, and
// returns that curvature, or else 0. Conjugate gradients meet such a d on any
// indefinite matrix; the regularised system projects and preconditions them.
func (p *phase) findNegativeCurvature(flat float64) float64 {
	d, projected := p.step.v, p.spare.v
	residual, product := make([]float64, p.size), make([]float64, p.size)
	for j := range p.n {
		residual[j] = 4*smooth.Uneven(j) - 3
	}
	clear(d)
	clear(p.rowRHS)
	var first, previous float64
	for probe := range mostProbes {
		p.system.solve(residual, p.rowRHS, projected, p.spare.y)
		size := dot(residual, projected)
		if probe == 0 {
			first, previous = size, size
		}
		if !(size > epsilon*first) {
			break
		}
		setScaled(d, size/previous, d)
		vector.AddScaled(d, 1, projected)
		p.multiplyCurvature(product, d)
		curvature := dot(d, product)
		if curvature < -flat*dot(d, d) {
			length := vector.NormInf(d)
			setScaled(d, 1/length, d)
			return curvature / (length * length)
		}
		vector.AddScaled(product, 2*flat, d)
		vector.AddScaled(residual, -size/dot(d, product), product)
		previous = size
	}
	return 0
}

// multiplyCurvature stores (W + Σ)·d. Without a Hessian, W·d is a difference of gradients.
func (p *phase) multiplyCurvature(product, d []float64) {
	clear(product)
	if p.secant == nil {
		addSymmetric(product, 1, p.model.hessian.Matrix, d)
		for j, sigma := range p.diagonal {
			product[j] += sigma * d[j]
		}
		return
	}
	h := math.Sqrt(epsilon) * (1 + vector.NormInf(p.at.v[:p.n])) / vector.NormInf(d)
	copy(p.trial.v, p.at.v)
	vector.AddScaled(p.trial.v, h, d)
	if vector.AllFinite(p.trial.v) && p.differentiate(p.trial) {
		p.lagrangianGradient(product, p.at.y)
	}
	p.differentiate(p.at)
	p.lagrangianGradient(p.rhs, p.at.y)
	vector.AddScaled(product, -1, p.rhs)
	setScaled(product, 1/h, product)
	for k, b := range p.bounds {
		product[b.variable] += p.at.z[k] / p.at.gap[k] * d[b.variable]
	}
}

// descendAlongCurvature takes a step along ±d that lowers the Lagrangian as the
// curvature promises, and by at least gain.
func (p *phase) descendAlongCurvature(curvature, gain float64) error {
	const share, tau = 0.1, 0.9
	d := p.step
	clear(d.y)
	clear(d.z)
	lagrangian := func(at *point) float64 { return at.f + dot(p.at.y, at.c) }
	before, objective := lagrangian(p.at), p.at.f
	for length := max(1, vector.NormInf(p.at.v[:p.n])); -curvature*length*length/2 > gain; length /= 2 {
		for range 2 {
			setScaled(d.v, -1, d.v)
			for k, b := range p.bounds {
				d.gap[k] = b.side * d.v[b.variable]
			}
			if stepToBoundary(p.at.gap, scaledCopy(length, d.gap), tau) < 1 {
				continue
			}
			if !p.reach(d, length) || p.trial.theta > p.filter.mostTheta ||
				before-lagrangian(p.trial) < max(gain, -share*curvature*length*length/2) {
				continue
			}
			if err := p.checkLimits(); err != nil {
				return err
			}
			if p.take(d, length) {
				p.lastSaddle, p.errors, p.tinySteps, p.primalStep = objective, p.errors[:0], 0, 1
				p.filter.clear()
				return errMoved
			}
		}
	}
	return nil
}
