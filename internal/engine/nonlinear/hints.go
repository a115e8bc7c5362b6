package nonlinear

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// hints returns the given values that tell a variable's size, and 0 for the rest.
// One on a bound does not, nor one that only an old barrier kept from it, nor a
// small one that may be a nudge off zero or a zero with rounding error.
func (s *start) hints() []float64 {
	// Values between these are taken for nudges; smaller ones, if their terms are negligible.
	const leastNudge, mostNudge, negligible = 1e-4, 0.1, 1e-3
	sizes := make([]float64, len(s.wanted))
	for j, x := range s.wanted {
		inside := min(x-s.f.Lower[j], s.f.Upper[j]-x) > math.Abs(known(s.given.Z, j))
		if size := math.Abs(x); inside && (size < leastNudge || size >= mostNudge) {
			sizes[j] = size
		}
	}
	isTiny := func(size float64) bool { return size > 0 && size < leastNudge }
	if !slices.ContainsFunc(sizes, isTiny) || s.undefined() != "" {
		return sizes
	}
	// A term is held against the function's other terms, and against its value.
	largest := s.f.NewVariation()
	largest.Include(s.gradient, s.jacobian, sizes)
	objective := max(largest.Objective, math.Abs(s.f.Objective(s.x))/float64(len(sizes)))
	for i, value := range s.rows {
		if distance := distanceFromBounds(s.f, i, value); vector.IsFinite(distance) {
			largest.Rows[i] = max(largest.Rows[i], distance)
		}
	}
	for j, size := range sizes {
		matters := math.Abs(s.gradient[j])*size > negligible*objective
		rows, values := s.jacobian.Column(j)
		for k, i := range rows {
			matters = matters || math.Abs(values[k])*size > negligible*largest.Rows[i]
		}
		if isTiny(size) && !matters {
			sizes[j] = 0
		}
	}
	return sizes
}
