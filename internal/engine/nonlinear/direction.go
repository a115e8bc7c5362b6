package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// newton finds the steps of the barrier problem.
type newton struct {
	*state
	barrier *barrier
	regularisation

	diagonal    []float64 // Σ, and the objective's own curvature
	targets     []float64 // for the products of gap and multiplier
	rhs, rowRHS []float64
	step, spare *direction
	corrected   bool // the step is Mehrotra's, not the plain Newton step
}

// updateCurvature evaluates W and Σ.
func (nw *newton) updateCurvature() {
	clear(nw.diagonal)
	nw.model.updateHessian(nw.at.v, nw.objective.curvature(nw.diagonal), nw.at.y)
	for k := range nw.bounds {
		nw.diagonal[nw.bounds[k].variable] += nw.at.z[k] / nw.at.gap[k]
	}
	if nw.secant != nil {
		nw.secant.addDiagonal(nw.diagonal)
	}
}

// findDirection sets the step, and in the adaptive mode μ with it. A solve that
// refinement cannot repair is made again with safer pivots, and then with more regularisation.
func (nw *newton) findDirection() error {
	for {
		switch accurate := nw.tryDirection(); {
		case accurate && nw.multipliersExplode() && nw.suspectRows():
		case accurate:
			return nil
		case !nw.system.factors.sharpen() && !nw.suspectRows() && !nw.raiseDeltaW():
			return errSingular
		}
		if err := nw.regularise(); err != nil {
			return err
		}
	}
}

// multipliersExplode is the mark of rows that depend on each other, which leave a pivot of mere
// rounding. Towards a cusp multipliers get as large, but by steps of their own size, and δc would stop them.
func (nw *newton) multipliersExplode() bool {
	const exploded, leap = 1e11, 10
	return vector.NormInf(nw.step.y) > exploded*(1+vector.NormInf(nw.gradient))+leap*vector.NormInf(nw.at.y)
}

// tryDirection reports whether its solves were accurate.
func (nw *newton) tryDirection() bool {
	if !nw.barrier.adaptive {
		return nw.aimAtCentre()
	}
	// Mehrotra's σ = (μ_aff/μ)³: little centring when the predictor went far.
	affine := nw.spare
	clear(nw.targets)
	nw.system.rough = !nw.model.linearRows
	accurate := nw.stepFor(affine, nw.at.c, 0)
	if nw.system.rough = false; !accurate {
		return false
	}
	primal, dual := nw.stepsToBoundary(affine)
	nw.barrier.centre(math.Pow(nw.productAfter(affine, primal, dual)/nw.meanProduct, 3))
	if nw.deltaW > 0 || !nw.model.linearRows {
		return nw.aimAtCentre()
	}
	for k := range nw.targets {
		nw.targets[k] = nw.barrier.mu - affine.gap[k]*affine.z[k]
	}
	nw.corrected = true
	if !nw.stepFor(nw.step, nw.at.c, nw.barrier.mu) {
		return false
	}
	if newPrimal, newDual := nw.stepsToBoundary(nw.step); min(newPrimal, newDual) < restoredShare*min(primal, dual) {
		return nw.aimAtCentre()
	}
	return true
}

// aimAtCentre sets the plain Newton step of the barrier problem.
func (nw *newton) aimAtCentre() bool {
	for k := range nw.targets {
		nw.targets[k] = nw.barrier.mu
	}
	nw.corrected = false
	return nw.stepFor(nw.step, nw.at.c, nw.barrier.mu)
}

// stepFor stores the step that removes the violation c and brings each product
// of gap and multiplier to its target. It reports whether the solve was accurate.
func (nw *newton) stepFor(d *direction, c []float64, mu float64) bool {
	at := nw.at
	vector.SetScaled(nw.rhs, -1, nw.stationarity)
	for k := range nw.bounds {
		b := &nw.bounds[k]
		d.z[k] = nw.targets[k]/at.gap[k] - at.z[k]
		pull := d.z[k]
		if b.alone {
			pull -= damping * mu
		}
		nw.rhs[b.variable] += b.side * pull
	}
	vector.SetScaled(nw.rowRHS, -1, c)
	accurate := nw.system.solve(nw.rhs, nw.rowRHS, d.v, d.y)
	for k := range nw.bounds {
		d.gap[k] = nw.bounds[k].side * d.v[nw.bounds[k].variable]
		d.z[k] -= at.z[k] / at.gap[k] * d.gap[k]
	}
	return accurate
}

// stepsToBoundary returns the longest steps, up to 1, that keep gaps and multipliers from being negative.
func (nw *newton) stepsToBoundary(d *direction) (primal, dual float64) {
	return stepToBoundary(nw.at.gap, d.gap, 1), stepToBoundary(nw.at.z, d.z, 1)
}

// productAfter returns the mean product of gap and multiplier after the given steps.
func (nw *newton) productAfter(d *direction, primal, dual float64) float64 {
	sum := 0.0
	for k, gap := range nw.at.gap {
		sum += (gap + primal*d.gap[k]) * (nw.at.z[k] + dual*d.z[k])
	}
	return sum / float64(len(nw.at.gap))
}
