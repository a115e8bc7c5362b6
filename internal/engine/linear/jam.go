package linear

import (
	"math"
)

const (
	// A jam is this many steps in a row that are this short.
	jamLength, shortStep = 3, 0.3
	// The k-th inflation raises the gap to inflation^k times what the residuals hide.
	inflation, mostInflations = 1e4, 3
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
	return e.shortSteps >= jamLength && e.inflations < mostInflations && m.PrimalObjective < m.DualObjective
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
