package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/convexify"
	"github.com/dikin-solver/dikin/internal/verify"
)

// checkConvexity also accepts an objective that is convex only along the equations.
func (s *Solver) checkConvexity(ctx context.Context) error {
	deficit, err := s.convexity.Run(ctx, s.problem, s.Settings.Threads, s.Settings.MemoryLimit)
	if (isNonconvex(err) || deficit > 0) && s.route == &linearRoute {
		switch other, otherErr := s.convexify(ctx); {
		case otherErr == nil && (err != nil || other < deficit):
			deficit, err = other, nil
		case otherErr == nil, isNonconvex(otherErr), errors.Is(otherErr, convexify.ErrNoHelp):
			s.substitution = nil
		default:
			s.substitution, err = nil, otherErr
		}
	}
	if err == nil && deficit > 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the quadratic objective is convex only to within 1e%.0f of its diagonal, "+
			"so an optimum is only local unless the bounds leave that no room to matter", math.Log10(deficit)))
	}
	s.checker.SetCurvature(verify.Curvature{AlongEquations: s.substitution != nil, Deficit: deficit, Q: s.convex().Q})
	return err
}

func isNonconvex(err error) bool {
	_, is := errors.AsType[*convexity.Error](err)
	return is
}

func (s *Solver) convexify(ctx context.Context) (deficit float64, err error) {
	if s.substitution, err = convexify.New(ctx, s.problem, s.Settings.MemoryLimit); err != nil {
		return 0, err
	}
	return new(convexity.Test).Run(ctx, s.substitution.Problem, s.Settings.Threads, s.Settings.MemoryLimit)
}

// convex returns the problem with the objective that the stages work on.
func (s *Solver) convex() *core.Problem {
	if s.substitution != nil {
		return s.substitution.Problem
	}
	return s.problem
}

// original returns a point of the convex problem as one of the user's, in the given storage if it differs.
func (s *Solver) original(v, storage *core.Point) *core.Point {
	if s.substitution == nil || v == nil {
		return v
	}
	storage.Set(v)
	s.substitution.Undo(storage)
	return storage
}

// convexPoint is the inverse of original.
func (s *Solver) convexPoint(v *core.Point) *core.Point {
	if s.substitution == nil || v == nil {
		return v
	}
	return s.substitution.Do(v)
}
