package linear

import (
	"math"
)

const (
	// A jam is this many steps in a row that are this short.
	jamLength, shortStep = 3, 0.4
	// The k-th raises the gap to jamMargin^k times what the residuals hide.
	jamMargin, mostJams = 1e4, 3
)

// jam notices steps that stay short while the residuals outweigh the gap. That is
// the mark of a start much smaller than the solution (Wright 1997, chapter 6), from
// which the method would creep for hundreds of steps.
type jam struct{ shortSteps, count int }

// detect takes account of the last step, and reports a jam.
func (j *jam) detect(r *residuals, taken lengths) bool {
	if taken.primal == 0 || min(taken.primal, taken.dual) > shortStep {
		j.shortSteps = 0
		return false
	}
	if j.shortSteps++; j.shortSteps < jamLength || j.count == mostJams || !(r.primalObjective < r.dualObjective) {
		return false
	}
	j.shortSteps, j.count = 0, j.count+1
	return true
}

// product returns the μ at which the gap outweighs the residuals again.
func (j *jam) product(r *residuals) float64 {
	hiddenByResiduals := r.gap + r.dualObjective - r.primalObjective
	return math.Pow(jamMargin, float64(j.count)) * hiddenByResiduals / float64(len(r.at))
}
