package crossover

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/scale"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/internal/verify"
)

// cancelled is the share of its terms that rounding may leave of a zero in the tableau.
const cancelled = 1e-11

// search is a conflict on its way to being irreducible.
type search struct {
	conflict *subsystem
	witness  map[core.Bound]witness // by member; one stays valid as the conflict shrinks

	tolerance   float64
	memoryLimit int64
}

// witness says what is known of a point that meets all members but one.
type witness uint8

const (
	missing witness = iota
	distant         // so far out that the others may still be infeasible to the tolerance
	firm
)

// FindConflict returns bounds of p that cannot hold together, from a verified
// Farkas ray. The error is nil only if they were shown to be irreducible.
func FindConflict(ctx context.Context, p *core.Problem, ray []float64, settings *core.Settings, solve Solve) ([]core.Bound, error) {
	c := search{conflict: newSubsystem(nil, p, ray, 0), witness: map[core.Bound]witness{},
		tolerance: verify.RayTolerance(settings.Tolerance), memoryLimit: settings.MemoryLimit}
	err := c.readOffTableau(ctx)
	if err == nil {
		err = c.filter(ctx, solve)
	}
	return c.conflict.bounds(), err
}

// readOffTableau shrinks the conflict to a row of a simplex tableau that is itself
// a Farkas ray. A row has a minimal support among the combinations of rows, so in
// exact arithmetic that conflict is irreducible (Gleeson and Ryan 1990).
func (c *search) readOffTableau(ctx context.Context) error {
	whole := c.conflict
	var scaling scale.Scaling
	if err := scaling.Fit(ctx, whole.problem); err != nil {
		return err
	}
	var scaled, unscaled core.Point
	scaling.Do(&core.Point{Y: whole.ray}, &scaled)
	s, err := newSimplex(ctx, &scaling.Problem, c.memoryLimit)
	if err != nil {
		return err
	}
	if err := s.startAtRay(ctx, scaled.Y); err != nil {
		return err
	}
	s.computeValues()
	var violated int32
	err = s.dualSimplex(ctx, s.stepLimit(), func(j int32) bool {
		scaling.Undo(&core.Point{Y: s.tableauRay(j)}, &unscaled)
		if part := newSubsystem(whole, whole.problem, unscaled.Y, cancelled); part.isInfeasible(c.tolerance) {
			c.conflict, violated = part, j
		}
		return c.conflict != whole
	})
	if c.conflict == whole {
		return err
	}
	scaling.Undo(&core.Point{X: vector.Filled(s.n, 1.0)}, &unscaled)
	return c.findWitnesses(ctx, s, violated, unscaled.X)
}

// startAtRay chooses a basis with as many free variables as it can have, and
// gives the others the ray's duals. Any costs would do, but with these the dual
// simplex method drops first the bounds that the ray leans on least.
func (s *simplex) startAtRay(ctx context.Context, y []float64) error {
	for j := range int32(s.n + s.m) {
		s.x[j] = s.home(j)
	}
	if err := s.guessBasis(ctx, 0); err != nil {
		return err
	}
	largest := vector.NormInf(y)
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
	largest := vector.NormInf(y)
	for i, v := range y {
		logical := int32(s.n + i)
		if math.Abs(v) < noise*largest || s.freedom[logical].forbids(v) || s.position[logical] != nonbasic && logical != violated {
			y[i] = 0
		}
	}
	return y
}
