package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/quadcone"
	"github.com/dikin-solver/dikin/internal/verify"
)

// solveAsCones gives a problem with convex quadratic rows to the conic engine, whose verdicts are
// global. It reports whether that ended the solve. Otherwise the nonlinear engine takes it.
func (s *Solver) solveAsCones(ctx context.Context) bool {
	conic, child := s.conicForm(ctx)
	if child == nil {
		return false
	}
	m, n := s.problem.Size()
	v := conic.Undo(&child.Point)
	switch s.keep(v, s.checker.Measure(v)); child.Status {
	case core.Stalled:
		return false
	case core.Optimal:
		return s.claimGlobally(ctx, v, child)
	case core.Unbounded:
		s.Ray = child.Ray[:n]
	case core.Infeasible:
		if !slices.ContainsFunc(child.Relaxations, func(r core.Relaxation) bool { return r.Row && r.Index >= m || !r.Row && r.Index >= n }) {
			s.Relaxations, s.RelaxationsLeast = child.Relaxations, child.RelaxationsLeast
		}
	}
	s.Status, s.Reason = child.Status, child.Reason
	return true
}

// conicForm solves the problem with its rows as cones, if it has that form.
func (s *Solver) conicForm(ctx context.Context) (*quadcone.Conic, *Solver) {
	if s.route != &nonlinearRoute {
		return nil, nil
	}
	conic := quadcone.New(ctx, s.problem)
	if conic == nil {
		return nil, nil
	}
	if s.cones == nil || !s.Reuse {
		s.cones = &Solver{Reuse: s.Reuse}
	}
	child := s.cones
	child.Settings = core.Settings{Tolerance: s.Settings.Tolerance, IterationLimit: s.Settings.IterationLimit, Threads: s.Settings.Threads,
		MemoryLimit: s.Settings.MemoryLimit, KeepIterates: s.Settings.KeepIterates, Progress: func(it core.Iteration) {
			// The cones' duals are not those of the rows as written.
			it.Values, it.Duals, it.ReducedCosts = it.Values[:min(len(it.Values), len(s.problem.Cost))], nil, nil
			s.record(it)
		}}
	child.clock.Start()
	defer s.clock.Lap("cones")
	if child.solve(ctx, conic.Problem) != nil {
		return nil, nil
	}
	return conic, child
}

// findMultipliers proves the conic optimum on the rows as written. Their multipliers have
// only half its digits, which a few Newton steps bring back, except at a cone's apex.
func (s *Solver) findMultipliers(ctx context.Context, v *core.Point) bool {
	const few = 10
	if !s.claim(core.Claim{Status: core.Optimal, Point: v}) {
		settings, start := s.Settings, &core.Point{X: v.X, Y: signed(v.Y, s.Sense), Z: signed(v.Z, s.Sense)}
		s.Settings.IterationLimit = min(s.Settings.Iterations(math.MaxInt), s.Iterations+few)
		s.Settings.Nonlinear = core.NonlinearSettings{}
		s.retry, s.attempt = "multipliers", &s.direct
		s.attempt.begin(ctx, s, start)
		s.Settings, s.retry = settings, ""
	}
	return s.Status == core.Optimal
}

func (s *Solver) claimGlobally(ctx context.Context, v *core.Point, child *Solver) bool {
	if !s.findMultipliers(ctx, v) {
		verdict := s.judgeByCones(v, child)
		if !verdict.Holds() {
			s.Status, s.Reason = core.Stalled, ""
			return false
		}
		s.adopt(core.Claim{Status: core.Optimal, Point: v}, verdict)
	}
	s.Local = false
	return true
}

// judgeByCones judges a point's values alone, on the rows as written and against the bound that the conic form has proved.
func (s *Solver) judgeByCones(v *core.Point, child *Solver) core.Verdict {
	measured := core.Result{}
	measured.Point.Set(v)
	primal := s.checker.Measure(v).Primal
	s.checker.Complete(&measured)
	return verify.AgainstOptimum(primal, measured.Objective, &child.Result, s.Settings.Tolerance)
}

// verifyAsCones is for a global claim that the rows as written cannot prove: a Solution has no
// place for a cone's multipliers. So the conic form is solved again, for a proof of its own.
func (s *Solver) verifyAsCones(ctx context.Context, claim core.Claim, verdict core.Verdict) core.Verdict {
	conic, child := s.conicForm(ctx)
	switch {
	case child == nil || child.Status != claim.Status:
		return verdict
	case claim.Status != core.Optimal:
		return core.Verdict{Accuracy: verdict.Accuracy}
	}
	// Where the rows do have multipliers, the claim has to bring them.
	if s.findMultipliers(ctx, conic.Undo(&child.Point)) {
		return verdict
	}
	return s.judgeByCones(claim.Point, child)
}

func signed(v []float64, sign float64) []float64 {
	v = slices.Clone(v)
	for k := range v {
		v[k] *= sign
	}
	return v
}
