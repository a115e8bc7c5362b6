package conic

import (
	"context"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// newton solves, for a share a of the residuals and a change g of the duals,
//
//	QΔx − GᵀΔz = −a·r_d,   GΔx − Δs = −a·r_p,   Δz + H·Δs = g.
type newton struct {
	sweeper
	form      *form
	point     *point
	residuals *residuals
	clock     *core.Stopwatch

	// The condensed cones change the variables, so they come last on the way in and first on the way out.
	parts, condensed, others []part
	matrices                 []*semidefinite
	symmetric                bool

	system      *kkt.System
	matrix      *core.Matrix
	unchanged   []float64 // its values before the condensed cones change them
	hessian     *hessian
	columns     int
	free, early []bool

	diagonal, shift, weights []float64
	ratios                   []float64 // z/s, for the bounds
	regularisation           regularisation
}

// target is one right-hand side, with its solution.
type target struct {
	a             float64
	g             []float64
	rhs, solution []float64
	// psi is the part of ψ = Δxᵀr_d + Δzᵀr_p that is known without the solution.
	psi float64
	// The changes of τ and κ, once it is embedded.
	delta, kappa float64
}

func (nw *newton) allocate() {
	for _, v := range [...]*[]float64{&nw.diagonal, &nw.shift, &nw.weights} {
		*v = vector.Resize(*v, nw.columns+nw.matrix.Rows)
	}
	nw.ratios = vector.Resize(nw.ratios, nw.form.bounds.to)
}

func (t *target) resize(nw *newton) {
	t.g, t.rhs, t.solution = vector.Resize(t.g, nw.form.rows), vector.Resize(t.rhs, len(nw.diagonal)), vector.Resize(t.solution, len(nw.diagonal))
	clear(t.g)
}

// add adds a multiple of another target's system. Its g is the caller's to add.
func (t *target) add(factor float64, other *target) {
	t.a, t.psi = t.a+factor*other.a, t.psi+factor*other.psi
	vector.AddScaled(t.rhs, factor, other.rhs)
	vector.AddScaled(t.solution, factor, other.solution)
}

// scale reports whether the point is inside the cones.
func (nw *newton) scale() bool {
	clear(nw.diagonal)
	return nw.all(nw.others, part.scale) && nw.all(nw.condensed, part.scale)
}

func (nw *newton) factor(ctx context.Context) error {
	defer nw.clock.Charge("factor", time.Now())
	if len(nw.matrices) > 0 {
		nw.hessian.assemble(nw.threads)
	}
	nw.system.Reload()
	nw.regularise()
	return nw.system.Factor(ctx, nw.diagonal, nw.shift)
}

// solve solves the regularised system, for a dual residual that is added to a·r_d. That may be nil.
func (nw *newton) solve(t *target, more []float64) {
	f, r := nw.form, nw.residuals
	vector.SetScaled(t.rhs, t.a, r.dual)
	vector.AddScaled(t.rhs, 1, more)
	vector.SetScaled(t.rhs[nw.columns:], -t.a, f.equations.of(r.primal))
	reduce := func(p part) float64 { return p.reduce(t) }
	t.psi = nw.sum(nw.others, reduce)
	for _, c := range nw.matrices {
		for k, j := range c.variables {
			t.rhs[j] -= c.traces[k]
		}
	}
	t.psi += nw.sum(nw.condensed, reduce)
	nw.system.Solve(t.solution, t.rhs)
}

// refine removes what regularisation and rounding have left, and reports whether there was any.
func (nw *newton) refine(ctx context.Context, t *target) bool {
	result := nw.system.Refine(ctx, t.solution, t.rhs, nw.weights)
	nw.regularisation.Note(result)
	return result.Steps > 0
}

func (nw *newton) recover(t *target, d *direction) {
	copy(d.x, t.solution)
	copy(nw.form.equations.of(d.z), t.solution[nw.columns:])
	visit := func(p part) { p.recover(t, d) }
	nw.do(nw.condensed, visit)
	nw.do(nw.others, visit)
}

// sensitivity sets p so that ψ is t.psi + pᵀ·t.solution for any target, given the one for a = 1 and g = 0.
func (nw *newton) sensitivity(p []float64, feasibility *target) {
	clear(p)
	vector.SetScaled(p, 2, nw.residuals.dual)
	nw.do(nw.condensed, func(c part) { c.(condensedCones).changeEquations(p) })
	vector.AddScaled(p, -1, feasibility.rhs)
}
