package pipeline

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// start is where the first attempt begins.
type start struct {
	point   *core.Point // nil for the engine's own
	storage core.Point
}

// chooseStart takes the last optimum, or else the user's start. An engine that
// does not work on a scaled problem gets that as it was given, and fills its gaps itself.
func (s *Solver) chooseStart() {
	m, n := s.problem.GivenRows(), len(s.problem.Cost)
	switch given := s.Settings.Start; {
	case s.Reuse && !s.PrefersStart && s.route.scales && s.Status == core.Optimal && len(s.Point.X) == n && len(s.Point.Y) == m:
		s.start.storage.Set(&s.Point)
		s.problem.Extend(&s.start.storage)
		s.start.point = &s.start.storage
	case given != nil && s.route.scales:
		s.start.point = completed(s.problem, given)
	case given != nil:
		s.start.point = &core.Point{X: padded(given.X, n), Y: padded(given.Y, m), Z: padded(given.Z, n)}
	default:
		s.start.point = nil
	}
}

// padded returns v with gaps for what was added after it, unless it is empty.
func padded(v []float64, size int) []float64 {
	if len(v) == 0 {
		return v
	}
	return slices.Concat(v, vector.Filled(size-len(v), math.NaN()))
}

// ensurePoint gives a solve that ended before its first iterate a point to return.
func (s *Solver) ensurePoint() {
	if s.measured {
		return
	}
	p := s.problem
	v := core.NewPoint(p.Size())
	if s.start.point != nil && s.route.scales {
		v.Set(s.start.point)
	}
	for j, x := range v.X {
		v.X[j] = min(max(x, p.Lower[j]), p.Upper[j])
	}
	s.keep(v, s.checker.Measure(v))
}

// completed returns the user's start within the bounds, with the signs of a
// minimisation and without gaps, or nil if it gives no value and no row's dual.
func completed(p *core.Problem, given *core.Point) *core.Point {
	m, n := p.Size()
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
	if !anyKnown {
		return nil
	}
	v.Y = v.Y[:p.GivenRows()]
	p.Extend(v)
	return v
}
