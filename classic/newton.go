package classic

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
)

// system names one of Castro's three ways to the same direction.
type system string

const (
	// full keeps Δs. With its third block row divided by S it is symmetric:
	//
	//	⎡ −Q  Aᵀ   I   ⎤ ⎡Δx⎤   ⎡   −r_c    ⎤
	//	⎢  A  0    0   ⎥ ⎢Δy⎥ = ⎢   −r_b    ⎥
	//	⎣  I  0  S⁻¹X  ⎦ ⎣Δs⎦   ⎣ S⁻¹·change ⎦
	full system = "full"
	// augmented eliminates Δs, which leaves −(Q + X⁻¹S) in the first block.
	augmented system = "augmented"
	// normal eliminates Δx too, wherever Q is diagonal, which leaves AΘAᵀ with Θ = XS⁻¹.
	normal system = "normal"
	// automatic eliminates the columns that make for the least work: no dense one.
	automatic system = "automatic"
)

// newton solves the linearised optimality conditions at a point,
//
//	AᵀΔy + Δs − QΔx = −r_c,   AΔx = −r_b,   SΔx + XΔs = change.
//
// A primal method uses it with S = τX⁻¹, and a dual one with X = τS⁻¹.
type newton struct {
	*form
	system *kkt.System
	matrix *core.Matrix // A, with I under it in the full system
	early  []bool       // by row: it is eliminated before one of its columns

	x, s                     []float64 // where it was factored
	diagonal, regularisation []float64
	rhs, solution, weights   []float64
}

// The factor is of a slightly different matrix, and refinement removes the difference.
const (
	// leastCurvature bounds Θ, which grows without limit on an unbounded optimal face.
	leastCurvature = 1e-14
	// A free variable gets this share of the curvature that a barrier would give it.
	freeShare = 1e-3
	// A pivot that may be zero at its turn gets this share of what it would be in the end.
	earlyShare = 1e-12
	// Refinement ends when each equation is this close, against its terms at the point.
	allowedError = 1e-14
)

func newNewton(ctx context.Context, f *form, kind system, settings *core.Settings) (*newton, error) {
	nw := &newton{form: f, matrix: f.a, x: make([]float64, f.n), s: make([]float64, f.n)}
	options := kkt.Options{Threads: settings.Threads, MemoryLimit: settings.MemoryLimit}
	switch kind {
	case full:
		options.Form, nw.matrix = kkt.Augmented, withIdentityBelow(f.a, f.n)
	case augmented:
		options.Form = kkt.Augmented
	case normal:
		options.Form = kkt.Normal
	}
	var err error
	if nw.system, err = kkt.New(ctx, nw.matrix, f.q, options); err != nil {
		return nil, err
	}
	nw.early = nw.system.EarlyRows()
	for _, v := range []*[]float64{&nw.diagonal, &nw.regularisation, &nw.rhs, &nw.solution, &nw.weights} {
		*v = make([]float64, nw.matrix.Columns+nw.matrix.Rows)
	}
	return nw, nil
}

func withIdentityBelow(a *core.Matrix, n int) *core.Matrix {
	stacked := core.NewMatrix(a.Rows+n, 0)
	for j := range a.Columns {
		rows, values := a.Column(j)
		stacked.Index, stacked.Value = append(stacked.Index, rows...), append(stacked.Value, values...)
		if j < n {
			stacked.Append(int32(a.Rows+j), 1)
		}
		stacked.EndColumn()
	}
	return stacked
}

func (nw *newton) keepsS() bool { return nw.matrix != nw.a }

// factor factors the system at v, which was the last to be evaluated.
func (nw *newton) factor(ctx context.Context, v *point) error {
	copy(nw.x, v.x)
	copy(nw.s, v.s)
	nw.refreshCurvature(v)
	for j := range nw.a.Columns {
		if nw.diagonal[j] = 0; j < nw.n {
			nw.diagonal[j] = v.s[j] / v.x[j]
		}
	}
	nw.regularise(v)
	nw.weigh(v)
	if nw.keepsS() {
		nw.unfold()
	}
	nw.system.Reload()
	return nw.system.Factor(ctx, nw.diagonal, nw.regularisation)
}

func (nw *newton) regularise(v *point) {
	columns, mu := nw.a.Columns, v.mu()
	if nw.n == 0 {
		mu = math.Sqrt(leastCurvature)
	}
	for j, x := range v.x {
		if nw.regularisation[j] = leastCurvature; j >= nw.n {
			nw.regularisation[j] += freeShare * mu / (1 + x*x)
		}
	}
	if !slices.Contains(nw.early, true) {
		return
	}
	pivots := nw.rhs // the diagonal of AΘAᵀ, in the rows' places
	clear(pivots)
	for j := range columns {
		theta := 1 / (nw.diagonal[j] + nw.regularisation[j] + math.Abs(nw.q.Diagonal(j)))
		rows, values := nw.a.Column(j)
		for k, i := range rows {
			pivots[columns+int(i)] += theta * values[k] * values[k]
		}
	}
	for i, early := range nw.early {
		if early {
			nw.regularisation[columns+i] = earlyShare * pivots[columns+i]
		}
	}
}

// weigh sets the inverse of the error that each equation is allowed.
func (nw *newton) weigh(v *point) {
	nw.terms(v, nw.weights)
	for k, terms := range nw.weights {
		nw.weights[k] = 1 / (allowedError * (1 + terms))
	}
}

// unfold moves X⁻¹S out of the first block, to stand as S⁻¹X in the third.
func (nw *newton) unfold() {
	third := nw.a.Columns + nw.a.Rows
	for j := range nw.n {
		copy(nw.matrix.Value[nw.matrix.Start[j]:], nw.a.Value[nw.a.Start[j]:nw.a.Start[j+1]])
		d := nw.diagonal[j]
		nw.diagonal[j], nw.diagonal[third+j] = 0, 1/d
		nw.regularisation[j] += earlyShare * d
		nw.weights[third+j] = min(nw.weights[j]*d, 1/(allowedError*nw.x[j]))
	}
	copy(nw.matrix.Value[nw.matrix.Start[nw.n]:], nw.a.Value[nw.a.Start[nw.n]:])
}

// solve finds the direction. A right-hand side that is nil is zero.
func (nw *newton) solve(ctx context.Context, d *direction, rc, rb, change []float64) {
	columns, third := nw.a.Columns, nw.a.Columns+nw.a.Rows
	clear(nw.rhs)
	for j, r := range rc {
		nw.rhs[j] = -r
	}
	for i, r := range rb {
		nw.rhs[columns+i] = -r
	}
	for j, c := range change {
		if nw.keepsS() {
			nw.rhs[third+j] = c / nw.s[j]
		} else {
			nw.rhs[j] -= c / nw.x[j]
		}
	}
	nw.system.Solve(nw.solution, nw.rhs)
	nw.system.Refine(ctx, nw.solution, nw.rhs, nw.weights)
	copy(d.x, nw.solution)
	copy(d.y, nw.solution[columns:])
	if nw.keepsS() {
		copy(d.s, nw.solution[third:])
		return
	}
	for j := range d.s {
		if d.s[j] = -nw.s[j] * d.x[j] / nw.x[j]; change != nil {
			d.s[j] += change[j] / nw.x[j]
		}
	}
}

// on returns the same system for a form with the same matrices, or nil if there is none.
func (nw *newton) on(f *form) *newton {
	if nw == nil {
		return nil
	}
	shared := *nw
	shared.form = f
	return &shared
}
