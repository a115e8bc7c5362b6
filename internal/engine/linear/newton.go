package linear

import (
	"context"
	"time"

	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// direction holds Δv and Δy, and the relative changes Δt/t and Δz/z, with which
// a ratio test needs no division.
type direction = iterate

// newton is the linearised optimality conditions. With D = Σ z/t for each
// variable, the sides and then s are eliminated, which leaves package kkt's
// system with R = 1/D for the rows.
type newton struct {
	system                   *kkt.System
	early                    []bool // see kkt.System.EarlyRows
	diagonal, regularisation []float64
	inverseT                 []float64
	rhs, rowRHS              []float64
	weights                  []float64 // the inverse of the error allowed in each equation
	// careful has every solve refined, and not only a step's final direction.
	careful bool
}

func (nw *newton) resize(variables, rows, sides int) {
	resize(variables, &nw.diagonal, &nw.regularisation, &nw.rhs, &nw.weights)
	resize(rows, &nw.rowRHS)
	resize(sides, &nw.inverseT)
}

// factor factors the system at the present iterate.
func (e *Engine) factor(ctx context.Context) error {
	e.adapt()
	e.sweep((*Engine).linearise)
	return e.factorSystem(ctx)
}

func (e *Engine) linearise(b *block) {
	diagonal, t, z, inverseT := e.newton.diagonal, b.sides(e.point.t), b.sides(e.point.z), b.sides(e.newton.inverseT)
	clear(b.variables(diagonal))
	for k, j := range b.at {
		inverseT[k] = 1 / t[k]
		diagonal[j] += z[k] * inverseT[k]
	}
	e.allowErrors(b)
	e.regularise(b)
}

func (e *Engine) factorSystem(ctx context.Context) error {
	began := time.Now()
	err := e.newton.system.Factor(ctx, e.newton.diagonal, e.newton.regularisation)
	e.Factoring += time.Since(began)
	return err
}

// solveEquations finds Δv and Δy for the dual equations −(Q + D)Δx + AᵀΔy = f and
// −DΔs − Δy = f, with f in newton.rhs, and for AΔx − Δs = primal, where nil is zero.
// The sweeps of a step do the same, block by block.
func (e *Engine) solveEquations(ctx context.Context, d *direction, primal []float64, refine bool) {
	for i := range e.blocks {
		e.eliminateRows(&e.blocks[i], primal)
	}
	e.solveSystem(ctx, d, refine)
	for i := range e.blocks {
		e.recoverRows(&e.blocks[i], d)
	}
}

// eliminateRows substitutes Δs = −R(f + Δy) in the primal equations.
func (e *Engine) eliminateRows(b *block, primal []float64) {
	if !b.isRows() {
		return
	}
	rhs, saved, r := b.variables(e.newton.rhs), b.rows(e.newton.rowRHS), b.variables(e.newton.diagonal)
	for i, f := range rhs {
		saved[i], rhs[i] = f, -f*r[i]
	}
	if primal != nil {
		vector.AddScaled(rhs, 1, b.rows(primal))
	}
}

// solveSystem leaves (Δx, Δy) in d.v.
func (e *Engine) solveSystem(ctx context.Context, d *direction, refine bool) {
	nw := &e.newton
	nw.system.Solve(d.v, nw.rhs)
	if refine {
		e.note(nw.system.Refine(ctx, d.v, nw.rhs, nw.weights))
	}
}

// recoverRows moves Δy to its own place, and puts Δs where it was.
func (e *Engine) recoverRows(b *block, d *direction) {
	if b.isRows() {
		v, y, f, r := b.variables(d.v), b.rows(d.y), b.rows(e.newton.rowRHS), b.variables(e.newton.diagonal)
		for i, dy := range v {
			y[i], v[i] = dy, -(f[i]+dy)*r[i]
		}
	}
	for _, j := range b.fixed {
		d.v[j] = 0
	}
}
