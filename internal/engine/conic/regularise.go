package conic

import (
	"github.com/dikin-solver/dikin/internal/linalg/krylov"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The regularisation is proximal, and refinement takes it out again.
const (
	columnRegularisation = 1e-13
	freeRegularisation   = 1e-8
	rowRegularisation    = 1e-16
	earlyEquation        = 1e-8
	earlyInequality      = 1e-13
)

type regularisation struct {
	krylov.Balance
	damping float64 // the share of the Schur complements' diagonal that is added to it
}

// regularise sets the shifts, and the error that a solution may leave in each equation.
func (nw *newton) regularise() {
	nw.regularisation.Adapt()
	balance, r := nw.regularisation.Factor, nw.residuals
	for j, free := range nw.free {
		if nw.shift[j] = balance * columnRegularisation; free {
			nw.shift[j] = balance * freeRegularisation
		} else if len(nw.matrices) > 0 {
			nw.shift[j] += nw.regularisation.damping * nw.hessian.Diagonal(j)
		}
	}
	for i, early := range nw.early {
		switch shift := &nw.shift[nw.columns+i]; {
		case !early:
			*shift = rowRegularisation
		case i < nw.form.equations.to:
			*shift = earlyEquation / balance
		default:
			*shift = earlyInequality / balance
		}
	}
	const share, rounding = 0.01, 1e-16
	vector.Fill(nw.weights[:nw.columns], 1/max(share*max(r.dualNorm, share*r.mu/r.primalSize), rounding*r.dualSize))
	vector.Fill(nw.weights[nw.columns:], 1/max(share*max(r.primalNorm, share*r.mu/r.dualSize), rounding*r.primalSize))
}

// firstDamping keeps a direction short where only rounding is left of the Schur complement.
const firstDamping = 1e-14

// damp is for a factor that has overflowed, as one does after pivots that were only rounding. It reports whether more may help.
func (r *regularisation) damp() bool {
	const factor, last = 30, 1e-9
	r.damping *= factor
	return r.damping < last
}
