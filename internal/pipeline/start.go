package pipeline

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// chooseStart fills s.start from the last optimum or from the user's start, and
// reports whether there is one.
func (s *Solver) chooseStart(p *core.Problem) bool {
	m, n := p.Size()
	if s.Reuse && s.Status == core.Optimal && len(s.Point.X) == n && len(s.Point.Y) == m {
		s.start.Set(&s.Point)
		return true
	}
	given := s.Settings.Start
	if given == nil {
		return false
	}
	known := func(v []float64, k int) (float64, bool) {
		if k < len(v) && vector.IsFinite(v[k]) {
			return v[k], true
		}
		return 0, false
	}
	v := core.NewPoint(m, n)
	anyKnown := false
	for j := range n {
		x, ok := known(given.X, j)
		v.X[j], anyKnown = min(max(x, p.Lower[j]), p.Upper[j]), anyKnown || ok
	}
	for i := range m {
		y, ok := known(given.Y, i)
		v.Y[i], anyKnown = p.Sense()*y, anyKnown || ok
	}
	for j := range n {
		if z, ok := known(given.Z, j); ok {
			v.Z[j] = p.Sense() * z
		} else {
			v.Z[j] = p.Cost[j] + p.Q.Dot(j, v.X) - p.A.Dot(j, v.Y)
		}
	}
	s.start = *v
	return anyKnown
}
