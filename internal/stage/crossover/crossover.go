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
	"github.com/dikin-solver/dikin/internal/stage/farbounds"
	"github.com/dikin-solver/dikin/internal/stage/scale"
	"github.com/dikin-solver/dikin/internal/vector"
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

	scaling scale.Scaling
	simplex *simplex
}

// Options are the limits of a search.
type Options struct {
	Threads     int
	MemoryLimit int64
	// Unasked marks a search that has no proved optimum to go by. It gets fewer simplex
	// steps, and takes no vertex while a smaller tolerance finds a better one.
	Unasked bool
	// Sparse is the number of last variables of which few are expected in the basis.
	Sparse int
}

// The simplex steps first accept infeasibilities of firstTolerance in the scaled
// problem. Where that is too much in the user's units, they go on with less.
const firstTolerance, tightening, lastTolerance = 1e-9, 0.03, 1e-16

// FindVertex returns an optimal basis of the linear program p, from an interior optimum.
func FindVertex(ctx context.Context, p *core.Problem, interior *core.Point, options Options, judge Judge) (*Vertex, error) {
	v := new(Vertex)
	if err := v.scaling.Fit(ctx, withoutFarBounds(p, interior.X)); err != nil {
		return nil, err
	}
	var scaled core.Point
	v.scaling.Do(interior, &scaled)
	s, err := newSimplex(ctx, &v.scaling.Problem, options.MemoryLimit)
	if err != nil {
		return nil, err
	}
	v.simplex, s.frugal = s, options.Unasked
	s.setComplementary(&v.scaling.Problem, &scaled)
	if err := s.guessBasis(ctx, options.Sparse); err != nil {
		return nil, err
	}
	for _, step := range []func(context.Context) error{s.pushDuals, s.pushValues, s.enterFreeVariables} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	for ; s.tolerance >= lastTolerance; s.tolerance *= tightening {
		if err := s.cleanUp(ctx); err != nil {
			return nil, err
		}
		v.Status = s.extract(&scaled)
		v.scaling.Undo(&scaled, &v.Point)
		if v.Verdict = judge(&v.Point); v.Verdict.Holds() && (!options.Unasked || s.isExact()) {
			break
		}
	}
	if !v.Verdict.Holds() {
		return nil, errors.New(v.Verdict.Fault.String())
	}
	return v, nil
}

// withoutFarBounds keeps nonbasic variables off the stand-in bounds that x is nowhere near.
func withoutFarBounds(p *core.Problem, x []float64) *core.Problem {
	const nowhereNear = 2
	activity := make([]float64, len(p.RowLower))
	p.A.MulAdd(activity, 1, x)
	return new(farbounds.Storage).Drop(p, nowhereNear*max(vector.Largest(x), vector.Largest(activity)))
}

var errNoProgress = errors.New("the simplex steps make no progress")
