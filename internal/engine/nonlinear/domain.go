package nonlinear

import (
	"fmt"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// enterDomain finds an x near the wanted one at which the functions are defined.
func (s *start) enterDomain(scale []float64) error {
	s.moveInside(scale, 0)
	fault := s.undefined()
	if fault == "" {
		return nil
	}
	wanted := slices.Clone(s.wanted)
	for _, shift := range [...]float64{0, 1e-2, 1, -1e-2, -1, 1e2, -1e2, 1e4, -1e4} {
		copy(s.wanted, wanted)
		if s.moveInside(scale, shift); s.followDomain(scale) || s.undefined() == "" {
			return nil
		}
	}
	copy(s.wanted, wanted)
	if s.moveInside(scale, 0); s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	return stalled(fault + " at the starting point, and at every other that was tried; " +
		"give a start at which the functions are defined, or bounds that keep the variables there")
}

// followDomain takes Polyak's steps towards the domain, if the functions know the way, and reports whether it got there.
func (s *start) followDomain(scale []float64) bool {
	domain, knows := s.f.Nonlinear.(core.Domain)
	direction := make([]float64, len(s.x))
	for step := 0; knows && step < mostNewtonSteps && s.ctx.Err() == nil; step++ {
		squares := domain.TowardsDomain(s.x, direction)
		for j, lower := range s.f.Lower {
			if lower == s.f.Upper[j] {
				direction[j] = 0
			}
		}
		length := squares / vector.Dot(direction, direction)
		if !vector.IsFinite(length) {
			break
		}
		copy(s.wanted, s.x)
		vector.AddScaled(s.wanted, length, direction)
		if s.moveInside(scale, 0); s.undefined() == "" {
			return true
		}
	}
	return false
}

// moveInside sets x, shifted by about the given multiple of the scales. A shift
// gets off a singularity such as log 0 or 1/(x − y), where a default start often lies.
func (s *start) moveInside(scale []float64, shift float64) {
	for j, v := range s.wanted {
		s.x[j] = s.f.Clamp(j, inside(v+shift*smooth.Uneven(j)*scale[j], s.f.Lower[j], s.f.Upper[j], scale[j], s.push))
	}
	if s.f.Complete != nil {
		s.f.Complete(s.x)
	}
}

// undefined evaluates the functions at x, and names the first that is not finite.
func (s *start) undefined() string {
	f := s.f
	if s.ctx.Err() != nil {
		return "nothing is evaluated"
	}
	if value := f.Objective(s.x); !vector.IsFinite(value) {
		return fmt.Sprintf("the objective is %v%s", f.Sense()*value, s.culprit(-1))
	}
	matters := func(i int) bool { return vector.IsFinite(f.RowLower[i]) || vector.IsFinite(f.RowUpper[i]) }
	f.Rows(s.x, s.rows)
	for i, value := range s.rows {
		if !vector.IsFinite(value) && matters(i) {
			return fmt.Sprintf("row %q is %v%s", f.ConstraintName(i), value, s.culprit(i))
		}
	}
	f.Gradient(s.x, s.gradient)
	f.Jacobian(s.x, s.jacobian)
	for j, g := range s.gradient {
		if f.Lower[j] == f.Upper[j] {
			continue
		}
		if !vector.IsFinite(g) {
			return fmt.Sprintf("the objective's derivative by %q is %v", f.VariableName(j), f.Sense()*g)
		}
		rows, values := s.jacobian.Column(j)
		for k, i := range rows {
			if !vector.IsFinite(values[k]) && matters(int(i)) {
				return fmt.Sprintf("the derivative of row %q by %q is %v", f.ConstraintName(int(i)), f.VariableName(j), values[k])
			}
		}
	}
	return ""
}

// culprit names a variable through which a row, or the objective for −1, is undefined.
func (s *start) culprit(row int) string {
	f, pull := s.f, make([]float64, len(s.x))
	if domain, knows := f.Nonlinear.(core.Domain); knows {
		domain.TowardsDomain(s.x, pull)
	}
	f.Gradient(s.x, s.gradient)
	f.Jacobian(s.x, s.jacobian)
	for j, slope := range s.gradient {
		rows, values := s.jacobian.Column(j)
		if at, found := slices.BinarySearch(rows, int32(row)); found {
			slope = values[at]
		} else if row >= 0 {
			continue
		}
		if !vector.IsFinite(slope) || slope != 0 && pull[j] != 0 {
			return fmt.Sprintf(", with %q = %.6g,", f.VariableName(j), s.x[j])
		}
	}
	return ""
}
