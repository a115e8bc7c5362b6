package presolve

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// removeEmptyColumn fixes a variable that is in no row at its own minimum, unless
// Q ties it to another.
func (s *reducer) removeEmptyColumn(j int32) {
	s.rule = emptyColumnRule
	best, c := 0.0, s.cost[j]
	switch {
	case !s.isLinear(j):
		q := s.original.Q.Diagonal(int(j))
		if s.curvature[j] > 1 || q <= 0 {
			return
		}
		best = -c / q
	case c != 0:
		best = -c * infinity
	}
	s.fix(j, vector.Clamp(best, s.lower[j], s.upper[j]))
}
