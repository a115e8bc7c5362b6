package linear

import (
	"context"
	"math"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// direction holds Δv and Δy, and the relative changes Δt/t and Δz/z, with which
// a ratio test needs no division.
type direction = point

// newton is the linearised optimality conditions. With D = Σ z/t for each
// variable, the sides and then s are eliminated, which leaves package kkt's
// system with R = 1/D for the rows.
type newton struct {
	sweeper[newton]
	point     *point
	residuals *residuals
	system    *kkt.System
	clock     *core.Stopwatch

	regularisation regularisation
	errorShare     float64 // of the residuals, that a direction may leave

	inverseT        []float64
	diagonal, shift []float64 // the system's: D and then R, and what regularises them
	rhs, rowRHS     []float64
	weights         []float64 // the inverse of the error allowed in each equation
}

func newSystem(ctx context.Context, p *core.Problem, settings *core.Settings) (*kkt.System, error) {
	equations := make([]bool, len(p.RowLower))
	for i := range equations {
		equations[i] = p.RowLower[i] == p.RowUpper[i]
	}
	return kkt.New(ctx, p.A, p.Q, kkt.Options{Equations: equations, Threads: settings.Threads, MemoryLimit: settings.MemoryLimit})
}

func (nw *newton) connect(r *residuals, system *kkt.System, clock *core.Stopwatch) {
	nw.attach(r.form, nw)
	nw.point, nw.residuals, nw.system, nw.clock = r.point, r, system, clock
	nw.regularisation.early = system.EarlyRows()
}

func (nw *newton) resize() {
	resize(nw.n+nw.m, &nw.diagonal, &nw.shift, &nw.rhs, &nw.weights)
	resize(nw.m, &nw.rowRHS)
	resize(len(nw.at), &nw.inverseT)
}

// factor factors the system at the present iterate, which the given step led to.
func (nw *newton) factor(ctx context.Context, taken lengths) error {
	const leastShare, mostShare = 1e-3, 0.1
	nw.errorShare = min(max(0.3*(1-min(taken.primal, taken.dual)), leastShare), mostShare)
	nw.sweep((*newton).linearise)
	return nw.factorSystem(ctx)
}

// factorIdentity factors the system with D = I.
func (nw *newton) factorIdentity(ctx context.Context) error {
	vector.Fill(nw.diagonal, 1)
	nw.sweep((*newton).setDiagonal)
	return nw.factorSystem(ctx)
}

func (nw *newton) factorSystem(ctx context.Context) error {
	defer nw.clock.Charge("factor", time.Now())
	return nw.system.Factor(ctx, nw.diagonal, nw.shift)
}

func (nw *newton) linearise(b *block) {
	ratios(b.sides(nw.point.t), b.sides(nw.point.z), b.sides(nw.inverseT), b.scratch)
	clear(b.variables(nw.diagonal))
	scatter(nw.diagonal, b.lower, 1, b.scratch)
	scatter(nw.diagonal, b.upper, 1, b.scratch[len(b.lower):])
	nw.allowErrors(b)
	nw.setDiagonal(b)
}

// allowErrors lets a direction miss each equation by a share of the present
// residual, the smaller the longer the steps have become, or by so little that,
// times the equation's multiplier, it is lost in the gap.
func (nw *newton) allowErrors(b *block) {
	const floor, products = 1e-18, 100 // few equations come near their allowance
	r := nw.residuals
	multipliers, residual, size := b.variables(nw.point.v), r.dualNorm, r.dualSize
	if b.isRows() {
		multipliers, residual, size = b.rows(nw.point.y), r.primalNorm, r.primalSize
	}
	byResidual := 1 / max(nw.errorShare*residual, floor*size)
	byGap := 1 / min(products*r.mu, 0.01*min(1, r.gap/(1+math.Abs(r.primalObjective))))
	errorWeights(multipliers, b.variables(nw.weights), byResidual, byGap)
}

// solveEquations finds Δv and Δy for the dual equations −(Q + D)Δx + AᵀΔy = f and
// −DΔs − Δy = f, with f in newton.rhs, and for AΔx − Δs = primal, where nil is zero.
// The sweeps of a step do the same, block by block.
func (nw *newton) solveEquations(ctx context.Context, d *direction, primal []float64, refine bool) {
	for i := range nw.blocks {
		nw.eliminateRows(&nw.blocks[i], primal)
	}
	nw.solve(ctx, d, refine)
	for i := range nw.blocks {
		nw.recoverRows(&nw.blocks[i], d)
	}
}

// eliminateRows substitutes Δs = −R(f + Δy) in the primal equations.
func (nw *newton) eliminateRows(b *block, primal []float64) {
	if !b.isRows() {
		return
	}
	rhs, f := b.variables(nw.rhs), b.rows(nw.rowRHS)
	if copy(f, rhs); primal != nil {
		copy(rhs, b.rows(primal))
	} else {
		clear(rhs)
	}
	vector.SubtractProducts(rhs, b.variables(nw.diagonal), f)
}

// solve leaves (Δx, Δy) in d.v.
func (nw *newton) solve(ctx context.Context, d *direction, refine bool) {
	nw.system.Solve(d.v, nw.rhs)
	if refine {
		nw.regularisation.Note(nw.system.Refine(ctx, d.v, nw.rhs, nw.weights))
	}
}

// recoverRows moves Δy to its own place, and puts Δs where it was.
func (nw *newton) recoverRows(b *block, d *direction) {
	if b.isRows() {
		rowChanges(b.variables(d.v), b.rows(d.y), b.rows(nw.rowRHS), b.variables(nw.diagonal))
		return // an equation has R = 0
	}
	for _, j := range b.fixed {
		d.v[j] = 0
	}
}
