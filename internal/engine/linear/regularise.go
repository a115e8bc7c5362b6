package linear

import (
	"github.com/dikin-solver/dikin/internal/linalg/krylov"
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

// regularisation balances that of the columns against that of the
// rows. A small pivot of one kind spoils the equations of the other by rounding,
// and a large regularisation spoils its own. So errors in the rows ask for more
// on the columns and less on the rows, and the other way round.
type regularisation struct {
	krylov.Balance
	early []bool // see kkt.System.EarlyRows
}

func (r *regularisation) reset() { r.Balance = krylov.Even }

// setDiagonal turns the block's part of D into the system's diagonal, and sets its regularisation.
func (nw *newton) setDiagonal(b *block) {
	balance, early := nw.regularisation.Factor, nw.regularisation.early
	if !b.isRows() {
		vector.Fill(b.variables(nw.shift), columnRegularisation*balance)
		for _, j := range b.fixed {
			nw.diagonal[j], nw.weights[j] = rigid, 0
		}
		for _, j := range b.free {
			x := nw.point.v[j]
			nw.shift[j] += balance * freeShare * nw.residuals.mu / (1 + x*x)
		}
		return
	}
	diagonal := b.variables(nw.diagonal)
	shift, early := b.variables(nw.shift)[:len(diagonal)], early[b.firstRow:][:len(diagonal)]
	inequality, equation := earlyInequality/balance, earlyEquation/balance
	for i, d := range diagonal {
		if diagonal[i], shift[i] = 1/d, rowRegularisation; early[i] {
			shift[i] = inequality
		}
	}
	for _, j := range b.fixed {
		if i := int(j) - b.from; early[i] {
			shift[i] = equation
		}
		nw.diagonal[j] = 0
	}
	for _, j := range b.free {
		nw.diagonal[j], nw.weights[j] = rigid, 0
	}
}
