package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// measureCurvature sets curvature to |H||x|, the terms that the Hessian puts into the Lagrangian's gradient.
func (c *nonlinearMeasures) measureCurvature() {
	if !c.f.HasHessian() {
		c.differenceCurvature()
		return
	}
	if c.hessian == nil {
		c.hessian = c.f.NewHessian()
	}
	c.f.Hessian(c.x, 1, c.y, c.hessian)
	clear(c.curvature)
	for j, xj := range c.x {
		rows, values := c.hessian.Column(j)
		for k, i := range rows {
			if h := math.Abs(values[k]); vector.IsFinite(h) {
				c.curvature[i] += h * math.Abs(xj)
				if int(i) != j {
					c.curvature[j] += h * math.Abs(c.x[i])
				}
			}
		}
	}
}

// differenceCurvature stands in for a Hessian. The change of the Lagrangian's gradient
// when each variable moves by a small share of itself is, by that share, at most |H||x|.
func (c *nonlinearMeasures) differenceCurvature() {
	const share = 1e-7
	near, jacobian := make([]float64, len(c.x)), c.f.NewJacobian()
	for j, x := range c.x {
		near[j] = c.f.Clamp(j, x*(1+share*(4*smooth.Uneven(j)-3)))
	}
	c.f.Gradient(near, c.curvature)
	c.f.Jacobian(near, jacobian)
	for j, g := range c.gradient {
		change := c.curvature[j] - g - jacobian.Dot(j, c.y) + c.jacobian.Dot(j, c.y)
		if c.curvature[j] = math.Abs(change) / share; !vector.IsFinite(change) {
			c.curvature[j] = 0
		}
	}
}

// pull returns (Jᵀy)ⱼ and the sum of its terms' magnitudes.
func (c *nonlinearMeasures) pull(j int) (sum, terms float64) {
	rows, values := c.jacobian.Column(j)
	for k, i := range rows {
		if c.y[i] != 0 {
			term := values[k] * c.y[i]
			sum, terms = sum+term, terms+math.Abs(term)
		}
	}
	return sum, terms
}

// stationarity returns the worst relative error in ∇F = Jᵀy + z, and the bounds'
// part of the gap. A fixed variable has no condition to meet.
func (c *nonlinearMeasures) stationarity(duals []float64, primal float64) (worst, gap float64) {
	for j, g := range c.gradient {
		z, distance := restingDual(duals[j], c.x[j], c.f.Lower[j], c.f.Upper[j])
		pull, terms := c.pull(j)
		c.residual[j], c.unhindered[j] = g-pull-z, terms == 0 && min(c.x[j]-c.f.Lower[j], c.f.Upper[j]-c.x[j]) > c.sizes[j]
		if c.f.Lower[j] == c.f.Upper[j] {
			c.residual[j] = 0
		} else {
			gap += math.Abs(z) * max(0, distance-roundingOfTerms*math.Abs(c.x[j]))
		}
	}
	gap += c.decrement()
	// The mean has to be far shorter, so a kink is not sought at every iterate of a smooth problem.
	const plainlyNotZero = 1e-5
	if worst = c.dualError(); worst > plainlyNotZero && primal <= core.DefaultTolerance {
		gap += c.sampleKink()
		worst = c.dualError()
	}
	return worst, gap
}

func (c *nonlinearMeasures) dualError() (worst float64) {
	var largestResidual, beyondRounding, largestGradient, extent float64
	for j, g := range c.gradient {
		if c.f.Lower[j] == c.f.Upper[j] {
			continue
		}
		pull, terms := c.pull(j)
		residual, floor := math.Abs(c.residual[j]), floorOf(max(c.variation.Objective/c.sizes[j], c.curvature[j]))
		terms += math.Abs(g) + c.curvature[j]
		worst = max(worst, residual/(floor+gradientShare*terms))
		largestResidual, beyondRounding = max(largestResidual, residual), max(beyondRounding, residual-roundingOfTerms*terms)
		extent += c.sizes[j]
		largestGradient = max(largestGradient, floor, math.Abs(g), math.Abs(pull))
	}
	if largestResidual > 0 {
		largestGradient = max(largestGradient, math.Abs(c.objective-c.f.Offset)/extent)
		worst = max(worst, beyondRounding/(mostByTerms*largestGradient), largestResidual/(mostByRounding*largestGradient))
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}
