// Package nonlinear is the engine for smooth nonlinear programs: the primal-dual
// interior-point method with a filter line search of Wächter and Biegler (2006),
// whose barrier parameter adapts as in Nocedal, Wächter and Waltz (2009).
//
// The method works on a scaled problem, in which each inequality has a slack:
//
//	minimise f(v)  subject to  c(v) = 0  and bounds on v.
//
// Each finite bound has a gap, the distance of v from it, and a multiplier z.
// The rows' multipliers y enter the Lagrangian as f + yᵀc, so their sign is the
// opposite of core's. J is ∇c, W the Lagrangian's Hessian, Σ the diagonal of
// z/gap, θ = ‖c‖₁ the violation, and φ = f − μ·Σ ln gap the barrier function.
package nonlinear

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
)

// defaultIterations ends a solve that wanders.
const defaultIterations = 3000

// Engine solves one problem, none of whose bounds may be crossed.
type Engine struct {
	f        *smooth.Functions
	settings *core.Settings
	clock    *core.Stopwatch
}

// New returns the engine for f.
func New(f *smooth.Functions, settings *core.Settings, clock *core.Stopwatch) *Engine {
	return &Engine{f, settings, clock}
}

// Solve implements core.Engine. The start is in the user's sense, and may have gaps.
func (e *Engine) Solve(ctx context.Context, from *core.Point, supervisor core.Supervisor) core.Ending {
	s := &solve{ctx: ctx, settings: e.settings, supervisor: supervisor, clock: e.clock, limit: supervisor.IterationsLeft(defaultIterations),
		recorded: -1, bestPoint: core.NewPoint(e.f.Size()), candidate: core.NewPoint(e.f.Size())}
	err := s.run(e.f, from)
	result := core.EndedBy(err)
	if end, ok := errors.AsType[*ending](err); ok {
		result = core.Ending{Status: end.status, Reason: end.reason}
	}
	result.Best = s.bestPoint
	return result
}

// solve is what the main phase and the restoration phase share.
type solve struct {
	ctx        context.Context
	settings   *core.Settings
	supervisor core.Supervisor
	clock      *core.Stopwatch

	model  *model
	system *system

	iterations, recorded, limit int

	best                 rank
	bestPoint, candidate *core.Point
}

// ending is the error by which any step ends the solve.
type ending struct {
	status core.Status
	reason string
}

func (e *ending) Error() string { return string(e.status) + ": " + e.reason }

func stalled(reason string) error { return &ending{core.Stalled, reason} }

// run always returns the error that says how the solve ended.
func (s *solve) run(f *smooth.Functions, from *core.Point) error {
	start := newStart(f, from)
	copy(s.bestPoint.X, start.x)
	if err := s.ctx.Err(); err != nil {
		return err
	}
	scales, err := start.settle()
	copy(s.bestPoint.X, start.x)
	if err != nil {
		return err
	}
	s.model = newModel(f, start.x, scales, s.clock)
	if s.system, err = newSystem(s.ctx, s.model, s.settings, s.clock); err != nil {
		return err
	}
	p := s.newPhase(s.model.form(), &optimality{})
	if err := start.place(p); err != nil {
		return err
	}
	p.adapt()
	return p.iterate()
}
