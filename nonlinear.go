package dikin

import (
	"context"
	"math"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/engine/nonlinear"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/internal/verify"
)

// solveNonlinear runs the nonlinear engine, whose verdicts the checker has to accept.
func solveNonlinear(ctx context.Context, p *core.Problem, settings *core.Settings) (*Solution, error) {
	began := time.Now()
	f, err := smooth.New(p)
	if err != nil {
		return nil, err
	}
	if crossed := explain.Crossed(p); crossed != nil {
		return crossedSolution(p, crossed), nil
	}
	checker := verify.NewNonlinear(f)
	prepared := Stage{"prepare", time.Since(began)}
	var claim verify.Claim
	result := nonlinear.Solve(ctx, f, settings, func(status core.Status, v *core.Point, ray []float64) bool {
		claim = checker.Check(status, v, ray, settings.Tolerance)
		return claim.Fault == ""
	})
	if !result.Status.IsVerdict() {
		claim = checker.Check(result.Status, result.Point, nil, settings.Tolerance)
	}
	checker.CompleteDuals(result.Status, result.Point)

	s := &Solution{
		Status: Status(result.Status), Reason: result.Reason, Ray: result.Ray, Iterations: result.Iterations,
		Objective: p.Sense()*checker.Objective + 0, Accuracy: Accuracy(claim.Accuracy),
		Stages: []Stage{prepared},
		Values: result.Point.X, RowValues: checker.Rows,
		Duals: signed(nil, result.Point.Y, p.Sense()), ReducedCosts: signed(nil, result.Point.Z, p.Sense()),
		// With linear rows, the multipliers of least violation are a Farkas certificate.
		Local: result.Status.IsVerdict() && (result.Status != core.Infeasible || !f.HasLinearRows()),
	}
	if result.Status == core.Infeasible {
		s.addRelaxations(explain.LargestFirst(checker.Violations(settings.Tolerance)))
	}
	s.setHistory(result.History)
	s.addStages(result.Stages)
	if settings.Vertex {
		s.Warnings = append(s.Warnings, "a nonlinear problem has no vertex, basis or ranges; the interior answer stands")
	}
	return s, nil
}

// crossedSolution answers without evaluating a function, since no point lies within the bounds.
func crossedSolution(p *core.Problem, crossed []core.Relaxation) *Solution {
	m, n := p.Size()
	v, unknown := core.NewPoint(m, n), math.NaN()
	s := &Solution{Status: Infeasible, Objective: unknown, Accuracy: Accuracy{unknown, unknown, unknown},
		Values: v.X, ReducedCosts: v.Z, Duals: v.Y, RowValues: vector.Filled(m, unknown)}
	s.addRelaxations(crossed)
	return s
}

// verifyNonlinear is [Verify] for a nonlinear problem.
func verifyNonlinear(p *core.Problem, s *Solution, tolerance float64) (Verification, error) {
	f, err := smooth.New(p)
	if err != nil {
		return Verification{}, err
	}
	point, err := s.point(p)
	if err != nil {
		return Verification{}, err
	}
	if crossed := explain.Crossed(p); crossed != nil {
		proof := crossedSolution(p, crossed)
		v := Verification{Holds: s.Status == Infeasible, Objective: proof.Objective, Accuracy: proof.Accuracy}
		if !v.Holds {
			v.Reason = "a lower bound lies above its upper bound"
		}
		return v, nil
	}
	checker := verify.NewNonlinear(f)
	claim := checker.Check(core.Status(s.Status), point, s.Ray, tolerance)
	return Verification{Holds: claim.Fault == "", Reason: claim.Fault,
		Objective: p.Sense() * checker.Objective, Accuracy: Accuracy(claim.Accuracy)}, nil
}
