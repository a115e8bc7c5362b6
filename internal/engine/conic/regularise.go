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

// regularisation balances that of the columns against that of the rows. A small pivot of one kind
// spoils the equations of the other by rounding, and a large regularisation spoils its own.
type regularisation struct {
	balance float64 // the factor on the columns, and the divisor on the early rows
	hardest krylov.Refinement
	damping float64 // the share of the Schur complements' diagonal that is added to it
}

func (r *regularisation) note(result krylov.Refinement) {
	if max(1, result.After) > max(1, r.hardest.After) || r.hardest.After <= 1 && result.Steps > r.hardest.Steps {
		r.hardest = result
	}
}

func (r *regularisation) adapt() {
	const manySteps, factor, widest = 3, 10, 1e6
	switch {
	case r.hardest.Steps < manySteps && r.hardest.After <= 1:
	case r.hardest.InRows:
		r.balance = min(r.balance*factor, widest)
	default:
		r.balance = max(r.balance/factor, 1/widest)
	}
	r.hardest = krylov.Refinement{}
}

// regularise sets the shifts, and the error that a solution may leave in each equation.
func (nw *newton) regularise() {
	nw.regularisation.adapt()
	balance, r := nw.regularisation.balance, nw.residuals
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
