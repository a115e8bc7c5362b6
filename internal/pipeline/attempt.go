package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/stage/farbounds"
	"github.com/dikin-solver/dikin/internal/stage/presolve"
	"github.com/dikin-solver/dikin/internal/stage/scale"
)

// attempt is one way from the problem to the engine, and back. It is the engine's supervisor.
type attempt struct {
	solver         *Solver
	presolves      bool
	dropsFarBounds bool
	keepsWhole     bool // no matrix is split
	loosened       bool // there were some to drop
	reused         bool // the scaling and the analysis are an earlier solve's

	near      farbounds.Storage
	reduction *presolve.Reduction
	matrices  matrixForm
	scaling   scale.Scaling
	engine    core.Engine

	scaled, reduced, original core.Point

	// The last claim that was upheld.
	proof   core.Claim
	proved  core.Point
	verdict core.Verdict
}

// reloader is an engine that can read its problem again, after the numbers were changed in place.
type reloader interface{ Reload() }

// resumer is an engine that can go on through the signs of a ray that it stalled on.
type resumer interface {
	Resume(context.Context, core.Supervisor) core.Ending
}

// begin runs the stages up to the engine, and then the engine. The start may be nil.
func (a *attempt) begin(ctx context.Context, s *Solver, start *core.Point) {
	a.solver = s
	p := s.convex()
	if a.dropsFarBounds {
		p = a.near.Drop(p, 0)
	}
	if a.loosened = p != s.convex(); a.presolves {
		err := a.presolve(ctx, p)
		s.clock.Lap("presolve")
		if s.reduced = err != nil || a.reduction.Problem != p; err != nil {
			s.end(presolveEnding(err))
			return
		}
		if p = a.reduction.Problem; start != nil {
			start = a.reduction.Restrict(start)
		}
	}
	var err error
	if a.matrices = (matrixForm{}); p.HasMatrices() {
		p, start, err = a.matrices.choose(ctx, p, start, a.keepsWhole, s.root().forced)
		s.clock.Lap("presolve")
	}
	if err == nil {
		err = a.load(ctx, p)
	}
	if err != nil {
		s.end(core.EndedBy(err))
		return
	}
	if start != nil && s.route.scales {
		a.scaling.Do(start, &a.scaled)
		start = &a.scaled
	}
	a.conclude(a.engine.Solve(ctx, start, a))
}

func (a *attempt) presolve(ctx context.Context, p *core.Problem) (err error) {
	if err := memory.Fits(ctx, "presolve", presolveBytes(p)); err != nil {
		return err
	}
	if a.reduction, err = presolve.Reduce(ctx, p); err != nil || a.reduction.Problem == p {
		return err
	}
	return memory.Hold(ctx, "presolve", reductionBytes(p))
}

// presolveEnding takes what presolve finds for a suspicion, since it carries no ray back.
func presolveEnding(err error) core.Ending {
	switch {
	case errors.Is(err, presolve.ErrInfeasible):
		return core.Ending{Status: core.Stalled, Suspected: core.Infeasible}
	case errors.Is(err, presolve.ErrUnbounded):
		return core.Ending{Status: core.Stalled, Suspected: core.Unbounded}
	}
	return core.EndedBy(err)
}

// load scales p and hands it to an engine: the last one, if the pattern is the same.
func (a *attempt) load(ctx context.Context, p *core.Problem) error {
	s := a.solver
	last, reloads := a.engine.(reloader)
	if a.reused = reloads && a.scaling.Fits(p); a.reused {
		a.scaling.Apply(p)
		last.Reload()
		s.clock.Lap("scale")
		return nil
	}
	if s.route.scales {
		a.engine = nil
		if err := memory.Hold(ctx, "the iteration", engineBytes(p)); err != nil {
			return err
		}
		err := a.scaling.Fit(ctx, p)
		if s.clock.Lap("scale"); err != nil {
			return err
		}
		defer s.clock.Lap("analyse")
		p = &a.scaling.Problem
	}
	engine, err := s.route.newEngine(ctx, a, p)
	if err == nil {
		a.engine = engine
	}
	return err
}

// conclude makes the engine's ending the solve's.
func (a *attempt) conclude(end core.Ending) {
	s := a.solver
	defer s.clock.Lap("iterate")
	if end.Best != nil && (!end.Status.IsVerdict() || a.proof.Point == nil) {
		v := a.undo(end.Best)
		if accuracy := s.checker.Measure(v); !s.measured || accuracy.IsBetterThan(s.Accuracy) {
			s.keep(v, accuracy)
		}
	}
	if end.Status.IsVerdict() && s.goal == nil {
		s.adopt(a.proof, a.verdict)
	} else {
		s.end(end)
	}
}

// undo carries a point of the engine back to the problem as it was given.
func (a *attempt) undo(v *core.Point) *core.Point {
	if v != nil && a.solver.route.scales {
		a.scaling.Undo(v, &a.reduced)
		v = &a.reduced
	}
	if v = a.matrices.undo(v); v != nil && a.presolves {
		a.reduction.Undo(v, &a.original)
		v = &a.original
	}
	if f := a.solver.functions; v != nil && f != nil && f.Lifted != nil && a.solver.route == &nonlinearRoute {
		m, n := f.Size()
		v = &core.Point{X: v.X[:n], Y: v.Y[:min(m, len(v.Y))], Z: v.Z[:min(n, len(v.Z))]}
	}
	return a.solver.original(v, &a.original)
}

// Check implements core.Supervisor.
func (a *attempt) Check(claim core.Claim) core.Verdict {
	s := a.solver
	if claim.Point = a.undo(claim.Point); claim.Status == core.Unbounded && s.functions != nil {
		claim.Ray = claim.Ray[:len(claim.Point.X)]
	}
	verdict := s.checker.Check(claim, s.Settings.Tolerance)
	// Only a problem with a global verdict has its points ranked by their accuracy.
	if s.route.scales && verdict.Accuracy.IsBetterThan(s.Accuracy) {
		s.keep(claim.Point, verdict.Accuracy)
	}
	if s.goal != nil {
		if verdict.Fault = (core.Fault{}); !s.goal(claim.Point, verdict.Accuracy) {
			verdict.Fault.What = "the goal is not met"
		}
	} else if verdict.Holds() {
		if a.proof, a.verdict = claim, verdict; claim.Point != nil {
			a.proved.Set(claim.Point)
			a.proof.Point = &a.proved
		}
	}
	return verdict
}

// Record implements core.Supervisor.
func (a *attempt) Record(it core.Iteration, v *core.Point) {
	s, unit := a.solver, a.solver.problem.Sense()
	if s.route.scales {
		unit *= a.scaling.Objective
	}
	it = a.matrices.undoIteration(it)
	// Adding 0 turns −0 into 0.
	it.PrimalObjective, it.DualObjective = unit*it.PrimalObjective+0, unit*it.DualObjective+0
	if s.Settings.KeepIterates && v != nil {
		v = a.undo(v)
		it.Values, it.Duals, it.ReducedCosts = slices.Clone(v.X), s.inUsersSense(v.Y[:min(len(v.Y), s.problem.GivenRows())]), s.inUsersSense(v.Z)
	}
	s.record(it)
}

// IterationsLeft implements core.Supervisor. Those of auxiliary solves count too.
func (a *attempt) IterationsLeft(byDefault int) int {
	s := a.solver.root()
	return s.Settings.Iterations(byDefault) - s.Iterations
}
