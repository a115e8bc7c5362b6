package ipm

import (
	"context"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/dikin-solver/dikin/internal/kkt"
	"github.com/dikin-solver/dikin/internal/tune"
)

// direction holds Δv and Δy, and the relative changes Δt/t and Δz/z, with which
// a ratio test needs no division.
type direction = iterate

// newton is the linearised optimality conditions. With D = Σ z/t for each
// variable, the sides and then s are eliminated, which leaves package kkt's
// system with R = 1/D for the rows.
type newton struct {
	system                   *kkt.System
	diagonal, regularisation []float64
	earlyRows                []int32
	inverseT                 []float64
	rhs, rowRHS              []float64
	weights                  []float64 // the inverse of the error allowed in each equation
	// careful has every solve refined, and not only a step's final direction.
	careful bool
	tilt float64
	hardest kkt.Refinement
}

func (nw *newton) resize(variables, rows, sides int) {
	resize(variables, &nw.diagonal, &nw.regularisation, &nw.rhs, &nw.weights)
	resize(rows, &nw.rowRHS)
	resize(sides, &nw.inverseT)
}

// rigid is the D of a variable that cannot move, and the R of a row without bounds.
const rigid = 1e30

var (
	primalRegularisation = tune.F("RHO", 1e-12)
	dualRegularisation   = tune.F("DELTA", 1e-16)
	earlyRegularisation  = tune.F("EARLY", 1e-10)
	earlyI = tune.F("EARLYI", 1e-12)
	tiltSteps = int(tune.F("TILTS", 3))
	tiltFactor = tune.F("TILTF", 10)
	tiltMost = tune.F("TILTM", 1e4)
	freeShare            = tune.F("FREE", 1e-3)
	errorShare           = tune.F("ETA", 0.1)
	gapShare             = tune.F("GAPSHARE", 1)
	noise                = tune.F("NOISE", 1e-18)
)

// factor factors the system at the present iterate.
func (e *Engine) factor(ctx context.Context) error {
	nw, it := &e.newton, &e.point
	clear(nw.diagonal)
	for k, j := range e.at {
		nw.inverseT[k] = 1 / it.t[k]
		nw.diagonal[j] += it.z[k] * nw.inverseT[k]
	}
	e.allowErrors()
	if nw.hardest.Steps >= tiltSteps || nw.hardest.After > 1 {
		if nw.hardest.InRows {
			nw.tilt = min(nw.tilt*tiltFactor, tiltMost)
		} else {
			nw.tilt = max(nw.tilt/tiltFactor, 1/tiltMost)
		}
	}
	nw.hardest = kkt.Refinement{}
	return e.factorDiagonal(ctx, e.measures.Mu)
}

// factorDiagonal factors the system whose D, for all of v, is in newton.diagonal.
func (e *Engine) factorDiagonal(ctx context.Context, mu float64) error {
	nw, n := &e.newton, e.n
	for j := range n {
		nw.regularisation[j] = primalRegularisation * nw.tilt
	}
	for j := n; j < n+e.m; j++ {
		nw.diagonal[j], nw.regularisation[j] = 1/nw.diagonal[j], dualRegularisation
	}
	for _, j := range nw.earlyRows {
		nw.regularisation[j] = earlyI / nw.tilt
		if nw.diagonal[j] == 0 || math.IsInf(nw.diagonal[j], 1) {
			nw.regularisation[j] = earlyRegularisation / nw.tilt
		}
	}
	for _, j := range e.fixed {
		if nw.diagonal[j] = 0; int(j) < n {
			nw.diagonal[j], nw.weights[j] = rigid, 0
		}
	}
	// A free variable is held like one that is well away from its bound.
	for _, j := range e.free {
		if x := e.point.v[j]; int(j) < n {
			nw.regularisation[j] += nw.tilt * freeShare * mu / (1 + x*x)
		} else {
			nw.diagonal[j], nw.weights[j] = rigid, 0
		}
	}
	began := time.Now()
	err := nw.system.Factor(ctx, nw.diagonal, nw.regularisation)
	e.Factoring += time.Since(began)
	return err
}

func fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

// solve finds the direction with Δt/t + Δz/z = target. If reduce is set it also
// removes the residuals; otherwise it leaves them as they are.
func (e *Engine) solve(ctx context.Context, d *direction, target []float64, reduce bool) {
	nw, r := &e.newton, &e.residuals
	f, at := nw.rhs, e.at
	sign, z, inverseT, bound := e.sign[:len(at)], e.point.z[:len(at)], nw.inverseT[:len(at)], r.bound[:len(at)]
	target, dt, dz := target[:len(at)], d.t[:len(at)], d.z[:len(at)]
	var primal []float64
	share := 0.0
	if reduce {
		primal, share = r.primal, 1
		copy(f, r.dual)
		for k, j := range at {
			f[j] -= sign[k] * z[k] * (target[k] - bound[k]*inverseT[k])
		}
	} else {
		clear(f)
		for k, j := range at {
			f[j] -= sign[k] * z[k] * target[k]
		}
	}
	e.solveReduced(ctx, d, primal, nw.careful)
	for k, j := range at {
		dt[k] = (sign[k]*d.v[j] + share*bound[k]) * inverseT[k]
		dz[k] = target[k] - dt[k]
	}
}

// solveReduced finds Δv and Δy, given the right-hand side f of the dual
// equations, −(Q + D)Δx + AᵀΔy = f and −DΔs − Δy = f, in newton.rhs, and that of
// AΔx − Δs = primal, where nil is zero.
func (e *Engine) solveReduced(ctx context.Context, d *direction, primal []float64, refine bool) {
	nw, n := &e.newton, e.n
	rows, inverseD := nw.rhs[n:], nw.diagonal[n:]
	for i, f := range rows {
		nw.rowRHS[i], rows[i] = f, -f*inverseD[i]
	}
	addScaled(rows[:len(primal)], 1, primal)
	nw.system.Solve(d.v, nw.rhs)
	if refine {
		result := nw.system.Refine(ctx, d.v, nw.rhs, nw.weights)
		if max(1, result.After) > max(1, nw.hardest.After) || nw.hardest.After <= 1 && result.Steps > nw.hardest.Steps {
			nw.hardest = result
		}
		if tune.Debug == 1 {
			fmt.Fprintf(os.Stderr, " [%.0e %d %.0e]", result.Before, result.Steps, result.After)
		}
	}
	for i, dy := range d.v[n:] {
		d.y[i], d.v[n+i] = dy, -(nw.rowRHS[i]+dy)*inverseD[i]
	}
	for _, j := range e.fixed {
		d.v[j] = 0
	}
}
