package crossover

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/scale"
)

// cancelled is the share of its terms that rounding may leave of a zero in the tableau.
const cancelled = 1e-11

// FindConflict returns bounds of p that cannot hold together, from a verified
// Farkas ray. The error is nil only if they were shown to be irreducible.
//
// A row of a simplex tableau has a minimal support among the combinations of rows.
// So one that is itself a Farkas ray names an irreducible conflict (Gleeson and
// Ryan 1990), and the tableau's columns give a point that meets all of it but any
// one member.
func FindConflict(ctx context.Context, p *core.Problem, ray []float64, settings *core.Settings) ([]core.Bound, error) {
	// A loose tolerance asks for fewer digits of an optimum, and is no reason to believe a weak proof.
	tolerance := min(settings.Tolerance, core.DefaultTolerance)
	whole := newSubsystem(p, ray, 0)
	var scaling scale.Scaling
	if err := scaling.Fit(ctx, whole.problem); err != nil {
		return whole.bounds(), err
	}
	var scaled, unscaled core.Point
	scaling.Do(&core.Point{Y: whole.ray}, &scaled)
	s := newSimplex(&scaling.Problem, settings.MemoryLimit)
	if err := s.startAtRay(ctx, scaled.Y); err != nil {
		return whole.bounds(), err
	}
	scaling.Undo(&core.Point{X: core.Filled(s.n, 1.0)}, &unscaled)
	units := slices.Clone(unscaled.X)
	conflict, failure := whole.bounds(), errors.New("the proof of a smaller one is lost in rounding")
	s.computeValues()
	err := s.dualSimplex(ctx, s.stepLimit(), func(violated int32) bool {
		scaling.Undo(&core.Point{Y: s.tableauRay(violated)}, &unscaled)
		part := newSubsystem(whole.problem, unscaled.Y, cancelled)
		if !part.isInfeasible(tolerance) {
			return false
		}
		conflict = part.bounds()
		for k, b := range conflict {
			conflict[k] = whole.outer(b)
		}
		failure = s.showIrreducible(ctx, violated, part, units, tolerance)
		return failure == nil
	})
	return conflict, cmp.Or(err, failure)
}

// startAtRay chooses a basis with as many free variables as it can have, and
// gives the others the ray's duals. Any costs would do, but with these the dual
// simplex method drops first the bounds that the ray leans on least.
func (s *simplex) startAtRay(ctx context.Context, y []float64) error {
	for j := range int32(s.n + s.m) {
		s.x[j] = s.home(j)
	}
	if err := s.guessBasis(ctx); err != nil {
		return err
	}
	largest := magnitude(y)
	for j, f := range s.freedom {
		if z := -s.a.Dot(j, y) / largest; f != 0 && !f.forbids(z) {
			s.z[j] = z
		}
	}
	return nil
}

// tableauRay returns the multipliers of the rows that prove a basic variable to miss its bound.
func (s *simplex) tableauRay(violated int32) []float64 {
	y := s.multipliers(func(j int32) float64 {
		if j == violated {
			return sign(s.x[j] - s.home(j))
		}
		return 0
	})
	largest := magnitude(y)
	for i, v := range y {
		logical := int32(s.n + i)
		if math.Abs(v) < noise*largest || s.freedom[logical].forbids(v) || s.position[logical] != nonbasic && logical != violated {
			y[i] = 0
		}
	}
	return y
}

// showIrreducible finds, for each member of the part, a point that meets the
// others. For the violated variable that is the basic solution. Any other member
// crosses its bound until the violated variable is back on its own.
func (s *simplex) showIrreducible(ctx context.Context, violated int32, part *subsystem, units []float64, tolerance float64) error {
	s.computeValues()
	gap := s.x[violated] - s.home(violated)
	base, x := s.x, make([]float64, len(part.columns))
	s.x = make([]float64, len(base))
	defer func() { s.x = base }()
	for _, member := range part.members {
		if err := ctx.Err(); err != nil {
			return err
		}
		j := int32(part.outer(member).Index)
		if member.Row {
			j += int32(s.n)
		}
		copy(s.x, base)
		if s.position[j] == nonbasic {
			s.computeColumn(j)
			for at, p := range s.column.Index {
				if p == s.position[violated] {
					s.moveValues(j, gap/s.column.Value[at])
				}
			}
		}
		for k, column := range part.columns {
			x[k] = s.x[column] * units[column]
		}
		if !part.holdsWithout(member, x, tolerance) {
			return errors.New("for one member, rounding hides whether the others can hold")
		}
	}
	return nil
}
