package ipm

import (
	"math"

	"github.com/dikin-solver/dikin/internal/tune"
)

var (
	shortStep      = tune.F("JAMSTEP", 0.25)
	jamLength      = int(tune.F("JAMLEN", 3))
	mostInflations = int(tune.F("JAMMAX", 3))
	inflation      = tune.F("JAMF", 3)
	jamRatio       = tune.F("JAMR", 1)
)

// isJammed reports whether the steps have stayed short while the residuals
// outweigh the gap. That is the mark of a start much smaller than the solution
// (Wright 1997, chapter 6), from which the method would creep for hundreds of steps.
func (e *Engine) isJammed() bool {
	m := &e.measures
	if m.Number == 0 || min(m.PrimalStep, m.DualStep) > shortStep {
		e.shortSteps = 0
		return false
	}
	e.shortSteps++
	return e.shortSteps >= jamLength && e.inflations < mostInflations &&
		math.Abs(m.PrimalObjective-m.DualObjective-m.Gap) > jamRatio*0.5*m.Gap
}

// inflate moves away from every bound, by the size that the iterates have reached.
func (e *Engine) inflate() {
	it := &e.point
	primal, dual := inflation*e.residuals.primalSize, inflation*larger(e.residuals.dualSize, norm(it.z))
	for k, t := range it.t {
		it.t[k] += primal
		it.z[k] += dual * min(1, farSlack*primal/t)
		e.residuals.bound[k] -= primal
	}
	e.updateResiduals()
	e.shortSteps, e.lastProgress = 0, e.measures.Number
	e.lowest = [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	e.inflations++
}
