package pipeline

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/engine/linear"
	"github.com/dikin-solver/dikin/internal/stage/presolve"
	"github.com/dikin-solver/dikin/internal/stage/scale"
)

// attempt is one way from the problem to the engine, and back.
type attempt struct {
	solver    *Solver
	presolves bool
	reused    bool // the scaling and the analysis are an earlier solve's

	reduction *presolve.Reduction
	scaling   scale.Scaling
	engine    *linear.Engine

	scaled, reduced, original core.Point
}

// begin runs the stages up to the engine, and then the engine.
func (a *attempt) begin(ctx context.Context, s *Solver, warm bool) (linear.Outcome, error) {
	a.solver = s
	p, start := s.problem, &s.start
	if a.presolves {
		var err error
		a.reduction, err = presolve.Reduce(ctx, p)
		s.Lap("presolve")
		switch {
		case errors.Is(err, presolve.ErrInfeasible):
			return linear.SeemsInfeasible, nil
		case errors.Is(err, presolve.ErrUnbounded):
			return linear.SeemsUnbounded, nil
		case err != nil:
			return linear.Cancelled, err
		}
		if p = a.reduction.Problem; warm {
			start = a.reduction.Restrict(start)
		}
	}
	if err := a.load(ctx, p); err != nil {
		return linear.Cancelled, err
	}
	if !warm {
		return a.restart(ctx)
	}
	a.scaling.Do(start, &a.scaled)
	a.engine.WarmStart(&a.scaled)
	return a.run(ctx)
}

// load scales p and hands it to an engine: the last one, if the pattern is the same.
func (a *attempt) load(ctx context.Context, p *core.Problem) (err error) {
	s := a.solver
	if a.reused = a.engine != nil && a.scaling.Fits(p); a.reused {
		a.scaling.Apply(p)
		a.engine.Reload()
		s.Lap("scale")
		return nil
	}
	a.engine = nil
	err = a.scaling.Fit(ctx, p)
	s.Lap("scale")
	if err != nil {
		return err
	}
	a.engine, err = linear.New(ctx, &a.scaling.Problem, s.Settings.Threads, s.Settings.MemoryLimit)
	s.Lap("analyse")
	return err
}

// restart runs the engine from its own starting point.
func (a *attempt) restart(ctx context.Context) (linear.Outcome, error) {
	if err := a.engine.Start(ctx); err != nil {
		a.solver.Lap("iterate")
		return linear.Cancelled, err
	}
	return a.run(ctx)
}

// resume runs the engine on, through any sign of a ray.
func (a *attempt) resume(ctx context.Context) (linear.Outcome, error) {
	a.engine.Trust()
	return a.run(ctx)
}

func (a *attempt) run(ctx context.Context) (linear.Outcome, error) {
	s := a.solver
	outcome := a.engine.Run(ctx, a, s.iterationsLeft())
	if outcome != linear.Accepted {
		a.engine.Best(&a.scaled)
		s.measure(a.undo())
	}
	s.charge("factor", a.engine.Factoring)
	s.lap, a.engine.Factoring = s.lap.Add(a.engine.Factoring), 0
	s.Lap("iterate")
	if outcome == linear.Cancelled {
		return outcome, ctx.Err()
	}
	return outcome, nil
}

// undo carries a.scaled back to the problem as it was given.
func (a *attempt) undo() *core.Point {
	a.scaling.Undo(&a.scaled, &a.reduced)
	if !a.presolves {
		return &a.reduced
	}
	a.reduction.Undo(&a.reduced, &a.original)
	return &a.original
}

// Accept implements linear.Supervisor.
func (a *attempt) Accept(m linear.Measures) bool {
	s, unit := a.solver, a.scaling.Objective
	// Adding 0 turns −0 into 0.
	it := core.Iteration{Number: m.Number, Mu: m.Mu, PrimalStep: m.PrimalStep, DualStep: m.DualStep,
		PrimalObjective: s.problem.Sense()*unit*m.PrimalObjective + 0, PrimalResidual: m.PrimalResidual,
		DualObjective: s.problem.Sense()*unit*m.DualObjective + 0, DualResidual: m.DualResidual}
	if s.Settings.KeepIterates {
		a.engine.Point(&a.scaled)
		it.Values = slices.Clone(a.undo().X)
	}
	s.record(it)

	// Verifying costs a good part of a step, so wait until it could pass.
	tolerance := s.Settings.Tolerance
	if m.Gap*unit > 4*tolerance*(1+math.Abs(it.PrimalObjective)) || max(m.PrimalResidual, m.DualResidual) > max(1e-6, tolerance) {
		return false
	}
	a.engine.Point(&a.scaled)
	v := a.undo()
	accuracy := s.measure(v)
	if s.goal != nil {
		return s.goal(v, accuracy)
	}
	return accuracy.Worst() <= tolerance
}
