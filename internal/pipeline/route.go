package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/engine/conic"
	"github.com/dikin-solver/dikin/internal/engine/linear"
	"github.com/dikin-solver/dikin/internal/engine/nonlinear"
)

// route is an engine, and the stages that apply to it.
type route struct {
	newEngine         func(ctx context.Context, a *attempt, p *core.Problem) (core.Engine, error)
	presolves, scales bool
	dropsFarBounds    bool
	retries           []retry
}

var linearRoute, conicRoute, nonlinearRoute, methodRoute route

// The retries solve auxiliary problems by a route, which Go would take for a cycle of initialisers.
func init() {
	linearRoute = route{newEngine: newLinearEngine, presolves: true, scales: true, dropsFarBounds: true, retries: retries}
	conicRoute = route{newEngine: newConicEngine, presolves: true, scales: true, dropsFarBounds: true, retries: retries}
	// This engine scales by the derivatives at its start, and restores feasibility itself.
	nonlinearRoute = route{newEngine: newNonlinearEngine}
	// A textbook method is shown as it is, with no help.
	methodRoute = route{newEngine: func(_ context.Context, a *attempt, _ *core.Problem) (core.Engine, error) { return a.engine, nil }}
}

// chooseRoute drops what the last solve kept, unless this one takes the same route.
func (s *Solver) chooseRoute() (err error) {
	last := s.route
	switch {
	case s.problem.Cones != nil && s.Settings.Method != nil:
		return errors.New("the textbook methods do not take cones")
	case s.problem.Cones != nil:
		s.route = &conicRoute
	case s.Settings.Method != nil:
		s.route = &methodRoute
		s.direct.engine, err = s.Settings.Method(s.problem, &s.Settings, &s.clock)
		return err
	case s.problem.Nonlinear != nil:
		s.route = &nonlinearRoute
	default:
		s.route = &linearRoute
	}
	if s.route != last {
		s.direct, s.Status = attempt{}, ""
	}
	return nil
}

func newLinearEngine(ctx context.Context, a *attempt, p *core.Problem) (core.Engine, error) {
	engine, err := linear.New(ctx, p, a.scaling.Objective, &a.solver.Settings, &a.solver.clock)
	if err != nil {
		return nil, err
	}
	if without := a.solver.root().without; without != nil {
		engine.Without = linear.Safeguard(without[0])
	}
	if a.solver.Reuse {
		engine.Reserve()
	}
	return engine, nil
}

func newConicEngine(ctx context.Context, a *attempt, p *core.Problem) (core.Engine, error) {
	return conic.New(ctx, p, a.scaling.Objective, &a.solver.Settings, &a.solver.clock)
}

func newNonlinearEngine(_ context.Context, a *attempt, _ *core.Problem) (core.Engine, error) {
	return nonlinear.New(cmp.Or(a.solver.functions.Lifted, a.solver.functions), &a.solver.Settings, &a.solver.clock), nil
}
