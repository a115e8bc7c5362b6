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
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/scale"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Status has the values of dikin.BasisStatus.
type Status string

// The places of a variable or a row in a basis.
const (
	Basic   Status = "basic"
	AtLower Status = "lower"
	AtUpper Status = "upper"
	AtZero  Status = "zero"
)

// Exact is a verified optimum whose active bounds hold exactly, and whose other
// bounds have duals of exactly zero.
type Exact struct {
	Point    core.Point
	Accuracy core.Accuracy
	// Status is by variable and then by row. In a quadratic program Basic means inactive.
	Status []Status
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
func FindVertex(ctx context.Context, p *core.Problem, interior *core.Point, settings *core.Settings) (*Vertex, error) {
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
	checker := verify.New(p)
	for ; s.tolerance >= lastTolerance; s.tolerance *= tightening {
		if err := s.cleanUp(ctx); err != nil {
			return nil, err
		}
		v.Status = s.extract(&scaled)
		v.scaling.Undo(&scaled, &v.Point)
		if v.Accuracy = checker.Optimality(&v.Point); v.Accuracy.Worst() <= settings.Tolerance {
			return v, nil
		}
	}
	return nil, inaccurate(v.Accuracy, settings.Tolerance)
}

var errNoProgress = errors.New("the simplex steps make no progress")

func inaccurate(accuracy core.Accuracy, tolerance float64) error {
	return fmt.Errorf("its error is %.2g, above the tolerance of %g", accuracy.Worst(), tolerance)
}
