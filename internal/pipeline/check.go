package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/difference"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Verify judges a claim in the user's sense, in which an absent part of the point
// is zero. It also returns the objective there, in that sense. A verdict on a nonlinear
// problem is always taken as local, and any other only if it says so.
func Verify[N core.Nonlinear, K ~string, C core.ConeFields[K]](ctx context.Context, in *core.Input[N, C], claim core.Claim, local bool, settings core.Settings) (core.Verdict, float64, error) {
	p, err := validate.Problem(in)
	if err != nil {
		return core.Verdict{}, 0, err
	}
	s := &Solver{Settings: core.Settings{Tolerance: settings.Tolerance, Threads: 1, IterationLimit: -1}}
	if err := s.load(p); err != nil {
		return core.Verdict{}, 0, err
	}
	if err := s.prepare(ctx); err != nil {
		return core.Verdict{}, 0, err
	}
	if claim.Point, err = minimising(p, claim.Point); err != nil {
		return core.Verdict{}, 0, err
	}
	verdict := s.checker.Check(claim, settings.Tolerance)
	if verdict.Local && !local && s.functions == nil {
		verdict.Fault.What = "the objective is not convex enough for more than a local optimum"
	}
	if !verdict.Holds() && !local && claim.Status.IsVerdict() && s.checker.Crossed() == nil {
		verdict = s.verifyAsCones(ctx, claim, verdict)
	}
	s.keep(claim.Point, verdict.Accuracy)
	s.checker.Complete(&s.Result)
	return verdict, p.Sense() * s.Objective, nil
}

// minimising returns the whole point, with the signs of a minimisation.
func minimising(p *core.Problem, given *core.Point) (*core.Point, error) {
	v := core.NewPoint(p.GivenRows(), len(p.Cost))
	for _, part := range []struct {
		name        string
		given, into []float64
		sign        float64
	}{{"values", given.X, v.X, 1}, {"duals", given.Y, v.Y, p.Sense()}, {"reduced costs", given.Z, v.Z, p.Sense()}} {
		if len(part.given) != 0 && len(part.given) != len(part.into) {
			return nil, fmt.Errorf("the solution has %d %s, but the problem needs %d", len(part.given), part.name, len(part.into))
		}
		vector.AddScaled(part.into, part.sign, part.given)
	}
	p.Extend(v)
	return v, nil
}

// CheckDerivatives compares the user's derivatives at x with finite differences.
func CheckDerivatives[N core.Nonlinear, K ~string, C core.ConeFields[K]](ctx context.Context, in *core.Input[N, C], x []float64) error {
	p, err := validate.Problem(in)
	if err != nil {
		return err
	}
	if p.Nonlinear == nil {
		return errors.New("the problem has no Nonlinear part to check")
	}
	return difference.Check(ctx, p, x)
}
