package linear

import (
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The regularisation is proximal (Friedlander and Orban 2012): it damps the
// step, not the problem, so the answer does not depend on it.
const (
	columnRegularisation = 1e-12
	// A row that is eliminated after all its columns needs next to none, and would
	// be held back by more where AAᵀ is nearly singular.
	rowRegularisation = 1e-16
	// An earlier one has R alone for its pivot.
	earlyEquation, earlyInequality = 1e-10, 1e-12
	// A free variable is held like one that is well away from its bound, with
	// D = freeShare·μ/(1 + x²).
	freeShare = 1e-3
)

// rigid is the D of a variable that cannot move, and the R of a row without bounds.
const rigid = 1e30

// regulariser balances the regularisation of the columns against that of the
// rows. A small pivot of one kind spoils the equations of the other by rounding,
// and a large regularisation spoils its own. So errors in the rows ask for more
// on the columns and less on the rows, and the other way round.
type regulariser struct {
	tilt    float64        // the factor on the columns, and the divisor on the early rows
	hardest kkt.Refinement // of this step
}

func (r *regulariser) note(result kkt.Refinement) {
	if max(1, result.After) > max(1, r.hardest.After) || r.hardest.After <= 1 && result.Steps > r.hardest.Steps {
		r.hardest = result
	}
}

// adapt tilts the balance if the last step was hard to refine.
func (r *regulariser) adapt() {
	const manySteps, factor, widest = 3, 10, 1e6
	switch {
	case r.hardest.Steps < manySteps && r.hardest.After <= 1:
	case r.hardest.InRows:
		r.tilt = min(r.tilt*factor, widest)
	default:
		r.tilt = max(r.tilt/factor, 1/widest)
	}
	r.hardest = kkt.Refinement{}
}

// regularise turns the block's D into the system's diagonal and regularisation.
func (e *Engine) regularise(b *block) {
	nw := &e.newton
	if !b.isRows() {
		vector.Fill(b.variables(nw.regularisation), columnRegularisation*e.tilt)
		for _, j := range b.fixed {
			nw.diagonal[j], nw.weights[j] = rigid, 0
		}
		for _, j := range b.free {
			x := e.point.v[j]
			nw.regularisation[j] += e.tilt * freeShare * e.measures.Mu / (1 + x*x)
		}
		return
	}
	for j := b.from; j < b.to; j++ {
		nw.diagonal[j], nw.regularisation[j] = 1/nw.diagonal[j], rowRegularisation
		if nw.early[j-e.n] {
			nw.regularisation[j] = earlyInequality / e.tilt
		}
	}
	for _, j := range b.fixed {
		if nw.diagonal[j] = 0; nw.early[int(j)-e.n] {
			nw.regularisation[j] = earlyEquation / e.tilt
		}
	}
	for _, j := range b.free {
		nw.diagonal[j], nw.weights[j] = rigid, 0
	}
}
