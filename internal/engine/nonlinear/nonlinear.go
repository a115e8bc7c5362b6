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
	f := e.f
	if e.settings.Nonlinear.Secant && f.Definitions == 0 {
		f = f.WithoutHessian()
	}
	err := s.attempts(f, from)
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

	attempt                     string // its name, after the first
	confirms                    bool   // the next run begins with restoration
	plain                       bool   // Wächter and Biegler's method as it is, in the user's units
	iterations, recorded, limit int
	turnEnds                    int // the iteration at which the next attempt has its turn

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
	start := newStart(s.ctx, f, from, &s.settings.Nonlinear)
	if s.plain && start.factors == nil {
		start.factors = &userUnits
	}
	if !s.best.known {
		copy(s.bestPoint.X, start.x)
	}
	if err := s.ctx.Err(); err != nil {
		return err
	}
	scales, err := start.settle()
	if !s.best.known {
		copy(s.bestPoint.X, start.x)
	}
	if err != nil {
		return err
	}
	s.model = newModel(f, start.x, scales, s.clock)
	s.system = newSystem(s.ctx, s.model, s.settings, s.clock)
	goal := &optimality{model: s.model}
	p := s.newPhase(s.model.form(), goal)
	if err := start.place(p); err != nil {
		return err
	}
	if p.barrier.adapt(); s.confirms {
		s.confirms, goal.share, goal.resumed = false, epsilon, s.iterations // it ends only where the rows hold
		p.measure()
		if p.filter.start(p.at.theta); p.primal > s.settings.Tolerance {
			if err := goal.restore(p); err != nil {
				return err
			}
		}
	}
	return p.run()
}
