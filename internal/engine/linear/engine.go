// Package linear is the engine for linear and convex quadratic programs: infeasible
// primal-dual path following, with Mehrotra's predictor-corrector (1992) and
// Gondzio's centrality correctors (1996).
//
// Each row gets a variable s with the row's bounds, so that the problem is
//
//	minimise cᵀx + ½xᵀQx  subject to  Ax − s = 0,  l ≤ v ≤ u,  v = (x, s).
//
// Each finite bound b of a v that is not fixed is a side, with a sign σ (+1 below,
// −1 above), a slack t = σ(v − b) > 0 and a dual z > 0. y are the duals of the
// rows, and μ is the mean of the products t·z. The problem should be scaled.
package linear

import (
	"context"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
)

// Outcome says why a run ended. Only Accepted says anything about the problem.
type Outcome int

// A run that seems infeasible or unbounded can be resumed, if it proves not to be.
const (
	Accepted Outcome = iota
	SeemsInfeasible
	SeemsUnbounded
	Stalled
	OutOfIterations
	Cancelled
)

// Supervisor stands for the stages around the engine.
type Supervisor interface {
	// Accept is told of each iterate, which [Engine.Point] gives, and ends the run
	// by returning true.
	Accept(Measures) bool
}

// Measures describe an iterate, in the units of the engine's problem.
type Measures struct {
	Number                         int
	PrimalObjective, DualObjective float64
	PrimalResidual, DualResidual   float64 // relative
	Mu, Gap                        float64 // the mean and the sum of the products
	PrimalStep, DualStep           float64
}

// Engine solves problems with one pattern of A and Q.
type Engine struct {
	problem *core.Problem
	byRows  *core.Matrix // Aᵀ
	m, n    int
	bounds
	sweeps
	point     iterate
	residuals residuals
	newton    newton
	regulariser
	stepper
	monitor
	measures Measures

	// Factoring is the time spent in factorisations; the caller may reset it.
	Factoring time.Duration
}

// New analyses p's Newton system. Its errors are those of [kkt.New].
func New(ctx context.Context, p *core.Problem, threads int, memoryLimit int64) (*Engine, error) {
	m, n := p.Size()
	equations := make([]bool, m)
	for i := range equations {
		equations[i] = p.RowLower[i] == p.RowUpper[i]
	}
	system, err := kkt.New(ctx, p.A, p.Q, kkt.Options{Equations: equations, Threads: threads, MemoryLimit: memoryLimit})
	if err != nil {
		return nil, err
	}
	e := &Engine{problem: p, m: m, n: n, newton: newton{system: system, early: system.EarlyRows()}}
	e.byRows, e.threads, e.job = system.ByRows(), system.Threads(), e.runPhase
	e.allocate()
	return e, nil
}

// Reload reads the problem again, after its numbers were changed in place.
func (e *Engine) Reload() {
	e.newton.system.Reload()
	e.allocate()
}

func (e *Engine) allocate() {
	e.classify(e.problem)
	variables, sides := e.n+e.m, len(e.at)
	e.point.resize(variables, e.m, sides)
	e.best.resize(variables, e.m, sides)
	e.residuals.resize(variables, e.m, sides)
	e.newton.resize(variables, e.m, sides)
	e.resizeDirections(variables, e.m, sides)
	e.cutBlocks()
	e.correctors = affordableCorrectors(e.newton.system.Plan(), e.problem, sides)
}

// Run iterates from the present point for at most the given number of steps.
func (e *Engine) Run(ctx context.Context, supervisor Supervisor, steps int) Outcome {
	for last := e.measures.Number + steps; ; e.measures.Number++ {
		e.updateResiduals()
		if outcome, done := e.check(ctx, supervisor, last); done {
			return outcome
		}
		if e.isJammed() {
			e.inflate()
		}
		if err := e.factor(ctx); err != nil {
			return Cancelled
		}
		if e.leaps > 0 {
			e.leap(ctx)
			continue
		}
		if e.findDirection(ctx); ctx.Err() != nil {
			return Cancelled
		}
		e.advance(e.stepLengths())
	}
}

func (e *Engine) findDirection(ctx context.Context) {
	e.predict(ctx)
	e.correct(ctx, e.centring())
	e.recentre(ctx)
	if !e.newton.careful && ctx.Err() == nil && !e.polish(ctx) {
		e.newton.careful = true
		e.findDirection(ctx)
	}
}
