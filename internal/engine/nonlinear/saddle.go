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
	// mostProbes bounds the conjugate gradient steps that look for negative curvature.
	mostProbes = 20
	// realGain is the share of the objective that leaving a saddle has to gain.
	realGain = 1e-7
)

// saddle tells a minimum from other stationary points.
type saddle struct {
	*state
	barrier *barrier
	newton  *newton
	search  *lineSearch
	last    float64 // the objective at the last one that was left
}

// leave returns nil at a stationary point that is a minimum, as far as second
// derivatives tell. From any other it moves along a direction of negative
// curvature, and returns errMoved.
func (sd *saddle) leave() error {
	gain, flat := realGain*(sd.model.unit()+math.Abs(sd.at.f)), flatShare*sd.model.unit()
	if sd.at.f > sd.last-gain {
		return nil // leaving it the last time led nowhere better
	}
	if sd.size <= sd.model.m && !sd.newton.dependent && sd.iterations > 0 {
		return nil // the rows leave no direction
	}
	if sd.secant != nil {
		sd.secant.forget()
	} else if sd.iterations > 0 && sd.newton.deltaW == 0 && sd.primalStep*sd.relativeLength(sd.newton.step) < nearlyFeasible {
		return nil // the last factorisation has shown it
	}
	sd.newton.updateCurvature()
	if sd.secant == nil && isDominant(sd.model.hessian.Matrix, sd.newton.diagonal, sd.newton.rhs, flat) {
		return nil
	}
	sd.newton.regularisation = regularisation{deltaW: flat, lastDeltaW: flat, dependent: sd.newton.dependent}
	if err := sd.newton.regularise(); err != nil {
		return err
	}
	if sd.newton.deltaW == flat && sd.secant == nil {
		return nil
	}
	curvature := sd.findNegativeCurvature(flat)
	if curvature >= 0 {
		return nil
	}
	return sd.descendAlongCurvature(curvature, gain)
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
func (sd *saddle) findNegativeCurvature(flat float64) float64 {
	d, projected := sd.newton.step.v, sd.newton.spare.v
	residual, product := make([]float64, sd.size), make([]float64, sd.size)
	for j := range sd.n {
		residual[j] = 4*smooth.Uneven(j) - 3
	}
	clear(d)
	clear(sd.newton.rowRHS)
	var first, previous float64
	for probe := range mostProbes {
		sd.system.solve(residual, sd.newton.rowRHS, projected, sd.newton.spare.y)
		size := vector.Dot(residual, projected)
		if probe == 0 {
			first, previous = size, size
		}
		if !(size > epsilon*first) {
			break
		}
		vector.SetScaled(d, size/previous, d)
		vector.AddScaled(d, 1, projected)
		sd.multiplyCurvature(product, d)
		curvature := vector.Dot(d, product)
		if curvature < -flat*vector.Dot(d, d) {
			length := vector.NormInf(d)
			vector.SetScaled(d, 1/length, d)
			return curvature / (length * length)
		}
		vector.AddScaled(product, 2*flat, d)
		vector.AddScaled(residual, -size/vector.Dot(d, product), product)
		previous = size
	}
	return 0
}

// multiplyCurvature stores (W + Σ)·d. Without a Hessian, W·d is a difference of gradients.
func (sd *saddle) multiplyCurvature(product, d []float64) {
	clear(product)
	if sd.secant == nil {
		addSymmetric(product, 1, sd.model.hessian.Matrix, d)
		for j, sigma := range sd.newton.diagonal {
			product[j] += sigma * d[j]
		}
		return
	}
	h := math.Sqrt(epsilon) * (1 + vector.NormInf(sd.at.v[:sd.n])) / vector.NormInf(d)
	copy(sd.trial.v, sd.at.v)
	vector.AddScaled(sd.trial.v, h, d)
	if vector.AllFinite(sd.trial.v) && sd.differentiate(sd.trial) {
		sd.lagrangianGradient(product, sd.at.y)
	}
	sd.differentiate(sd.at)
	sd.lagrangianGradient(sd.newton.rhs, sd.at.y)
	vector.AddScaled(product, -1, sd.newton.rhs)
	vector.SetScaled(product, 1/h, product)
	for k, b := range sd.bounds {
		product[b.variable] += sd.at.z[k] / sd.at.gap[k] * d[b.variable]
	}
}

// descendAlongCurvature takes a step along ±d that lowers the Lagrangian as the
// curvature promises, and by at least gain.
func (sd *saddle) descendAlongCurvature(curvature, gain float64) error {
	const share = 0.1
	d := sd.newton.step
	clear(d.y)
	clear(d.z)
	lagrangian := func(at *point) float64 { return at.f + vector.Dot(sd.at.y, at.c) }
	before, objective := lagrangian(sd.at), sd.at.f
	for length := max(1, vector.NormInf(sd.at.v[:sd.n])); -curvature*length*length/2 > gain; length /= 2 {
		for range 2 {
			vector.SetScaled(d.v, -1, d.v)
			for k, b := range sd.bounds {
				d.gap[k] = b.side * d.v[b.variable]
			}
			if stepToBoundary(sd.at.gap, scaledCopy(length, d.gap), 1-share) < 1 {
				continue
			}
			if !sd.reach(d, length) || sd.trial.theta > sd.filter.mostTheta ||
				before-lagrangian(sd.trial) < max(gain, -share*curvature*length*length/2) {
				continue
			}
			if err := sd.checkLimits(); err != nil {
				return err
			}
			if sd.search.take(d, length) {
				sd.last, sd.barrier.errors, sd.search.tinySteps, sd.primalStep = objective, sd.barrier.errors[:0], 0, 1
				sd.filter.clear()
				return errMoved
			}
		}
	}
	return nil
}
