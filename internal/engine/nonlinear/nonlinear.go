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
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
)

// Accept reports whether a point of the user's problem earns a verdict. With
// [core.Infeasible] its duals weigh the violated rows, and [core.Unbounded] comes with a ray.
type Accept func(verdict core.Status, v *core.Point, ray []float64) bool

// Result is the outcome of a solve, on the user's problem.
type Result struct {
	Status     core.Status
	Reason     string
	Point      *core.Point
	Ray        []float64
	Iterations int
	History    []core.Iteration
	Stages     []core.Stage
}

// defaultIterations ends a solve that wanders.
const defaultIterations = 3000

// Solve iterates until accept is satisfied or a limit is reached. No bounds may be crossed.
func Solve(ctx context.Context, f *smooth.Functions, settings *core.Settings, accept Accept) *Result {
	s := &solve{ctx: ctx, settings: settings, accept: accept, began: time.Now()}
	s.Point, s.candidate = core.NewPoint(f.Size()), core.NewPoint(f.Size())
	err := s.run(f)
	var end *ending
	if !errors.As(err, &end) {
		end = &ending{status: core.StatusOf(err)}
		if end.status == core.MemoryLimit {
			end.reason = err.Error()
		}
	}
	s.Status, s.Reason = end.status, end.reason
	s.Stages = s.clock.stages(time.Since(s.began))
	return &s.Result
}

// solve is what the main phase and the restoration phase share.
type solve struct {
	Result
	ctx      context.Context
	settings *core.Settings
	accept   Accept

	model  *model
	system *system

	began     time.Time
	clock     clock
	best      rank
	candidate *core.Point
}

// ending is the error by which any step ends the solve.
type ending struct {
	status core.Status
	reason string
}

func (e *ending) Error() string { return string(e.status) + ": " + e.reason }

func stalled(reason string) error { return &ending{core.Stalled, reason} }

// run always returns the error that says how the solve ended.
func (s *solve) run(f *smooth.Functions) error {
	start := newStart(f, s.settings.Start)
	copy(s.Point.X, start.x)
	if err := s.ctx.Err(); err != nil {
		return err
	}
	scales, err := start.settle()
	copy(s.Point.X, start.x)
	if err != nil {
		return err
	}
	s.model = newModel(f, start.x, scales, &s.clock)
	if s.system, err = newSystem(s.ctx, s.model, s.settings, &s.clock); err != nil {
		return err
	}
	p := s.newPhase(s.model.form(), &optimality{})
	if err := start.place(p); err != nil {
		return err
	}
	p.adapt()
	return p.iterate()
}
