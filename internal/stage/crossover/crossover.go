// Package crossover goes from an interior answer to an exact one: an optimal basis
// of a linear program with its ranges, the active set of a quadratic program, or
// an irreducible conflict among the bounds of an infeasible one.
//
// For a linear program it guesses a basis, pushes the duals and then the values
// that are in the way to their bounds (Megiddo 1991; Bixby and Saltzman 1994), and
// removes what error is left by simplex steps. Package verify judges each result.
//
// The work is on the scaled problem, in which row i has a logical variable n+i
// that equals its activity: [A −I]x = 0, and all bounds are on x. The dual z of a
// logical is then the row's y.
package crossover

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/scale"
)

// Judge returns the verdict on a point that is claimed to be optimal.
type Judge func(*core.Point) core.Verdict

// Solve solves a problem that this package has made.
type Solve func(context.Context, *core.Problem) (*core.Result, error)

// Exact is a verified optimum whose active bounds hold exactly, and whose other
// bounds have duals of exactly zero.
type Exact struct {
	Point   core.Point
	Verdict core.Verdict
	// Status is by variable and then by row. In a quadratic program Basic means inactive.
	Status []core.BasisStatus
}

// Vertex is an optimal basis.
type Vertex struct {
	Exact

	problem *core.Problem
	scaling scale.Scaling
	simplex *simplex
}

// The simplex steps first accept infeasibilities of firstTolerance in the scaled
// problem. Where that is too much in the user's units, they go on with less.
const firstTolerance, tightening, lastTolerance = 1e-9, 0.03, 1e-14

// FindVertex returns an optimal basis of the linear program p, from an interior optimum.
func FindVertex(ctx context.Context, p *core.Problem, interior *core.Point, settings *core.Settings, judge Judge) (*Vertex, error) {
	v := &Vertex{problem: p}
	if err := v.scaling.Fit(ctx, p); err != nil {
		return nil, err
	}
	var scaled core.Point
	v.scaling.Do(interior, &scaled)
	s := newSimplex(&v.scaling.Problem, settings.MemoryLimit)
	v.simplex = s
	s.setComplementary(&v.scaling.Problem, &scaled)
	if err := s.guessBasis(ctx); err != nil {
		return nil, err
	}
	if err := s.pushDuals(ctx); err != nil {
		return nil, err
	}
	if err := s.pushValues(ctx); err != nil {
		return nil, err
	}
	for ; s.tolerance >= lastTolerance; s.tolerance *= tightening {
		if err := s.cleanUp(ctx); err != nil {
			return nil, err
		}
		v.Status = s.extract(&scaled)
		v.scaling.Undo(&scaled, &v.Point)
		if v.Verdict = judge(&v.Point); v.Verdict.Holds() {
			return v, nil
		}
	}
	return nil, errors.New(v.Verdict.Fault.String())
}

var errNoProgress = errors.New("the simplex steps make no progress")
