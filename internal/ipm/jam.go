package ipm

import (
	"math"

	"github.com/dikin-solver/dikin/internal/tune"
)

var (
	shortStep      = tune.F("JAMSTEP", 0.3)
	jamLength      = int(tune.F("JAMLEN", 3))
	mostInflations = int(tune.F("JAMMAX", 4))
	inflation      = tune.F("JAMF", 3000)
	jamRatio       = tune.F("JAMR", 0)
)

// isJammed reports whether the steps have stayed short while the residuals
// outweigh the gap. That is the mark of a start much smaller than the solution
// (Wright 1997, chapter 6), from which the method would creep for hundreds of steps.
func (e *Engine) isJammed() bool {
	m := &e.measures
	if m.PrimalStep == 0 || min(m.PrimalStep, m.DualStep) > shortStep {
		e.shortSteps = 0
		return false
	}
	e.shortSteps++
	return e.shortSteps >= jamLength && e.inflations < mostInflations && m.PrimalObjective-m.DualObjective < jamRatio*m.Gap
}

// inflate moves away from the bounds until the gap outweighs the residuals
// again, by a margin that grows each time.
func (e *Engine) inflate() {
	m := &e.measures
	e.inflations++
	owed := m.Gap + m.DualObjective - m.PrimalObjective
	e.moveInside(math.Pow(inflation, float64(e.inflations)) * owed / float64(len(e.at)))
	e.updateResiduals()
	e.forgetProgress()
}
