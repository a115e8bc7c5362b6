package nonlinear

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// start finds the first iterate.
type start struct {
	f      *smooth.Functions
	given  *core.Point
	wanted []float64 // the given values within their bounds, and 0 for those not given
	x      []float64
	warm   bool

	gradient, rows []float64
	jacobian       *core.Matrix
}

// A start keeps this share of its scale, or of its range, away from each bound.
const coldPush, warmPush = 1e-2, 1e-4

func newStart(f *smooth.Functions, given *core.Point) *start {
	m, n := f.Size()
	if given == nil {
		given = &core.Point{}
	}
	s := &start{f: f, given: given, wanted: make([]float64, n),
		gradient: make([]float64, n), rows: make([]float64, m), jacobian: f.NewJacobian()}
	for j := range n {
		s.wanted[j] = f.Clamp(j, known(given.X, j))
	}
	s.x = slices.Clone(s.wanted)
	s.warm = len(given.X) > 0 && (slices.ContainsFunc(given.Y, isDual) || slices.ContainsFunc(given.Z, isDual))
	return s
}

func isDual(v float64) bool { return v != 0 && vector.IsFinite(v) }

// known returns values[k], or 0 if that is absent or not finite.
func known(values []float64, k int) float64 {
	if k < len(values) && vector.IsFinite(values[k]) {
		return values[k]
	}
	return 0
}

func (s *start) push() float64 {
	if s.warm {
		return warmPush
	}
	return coldPush
}

// inside returns the value nearest to v that is well within the bounds.
func inside(v, lower, upper, scale, push float64) float64 {
	margin := func(bound float64) float64 { return push * min(max(scale, math.Abs(bound)), upper-lower) }
	if vector.IsFinite(lower) {
		v = max(v, lower+margin(lower))
	}
	if vector.IsFinite(upper) {
		v = min(v, upper-margin(upper))
	}
	return v
}

// settle chooses the scales, and an x inside the bounds at which the functions are defined.
func (s *start) settle() (scales, error) {
	variable := vector.Filled(len(s.x), 1.0)
	s.moveInside(variable, 0)
	hints := s.hints()
	variable = variableScales(s.f.Magnitudes(s.x, hints), hints)
	var fault string
	for _, shift := range [...]float64{0, 1e-2, 1, -1e-2, -1} {
		s.moveInside(variable, shift)
		what := s.undefined()
		if what == "" {
			return functionScales(s.f, s.x, s.gradient, s.rows, s.jacobian, variable), nil
		}
		if fault == "" {
			fault = what
		}
	}
	s.moveInside(variable, 0)
	return scales{}, stalled(fault + " at the starting point, and no point tried nearby is better; " +
		"give a start at which the functions are defined, or bounds that keep the variables there")
}

// moveInside sets x, shifted by about the given multiple of the scales. A shift
// gets off a singularity such as log 0 or 1/(x − y), where a default start often lies.
func (s *start) moveInside(scale []float64, shift float64) {
	for j, v := range s.wanted {
		s.x[j] = s.f.Clamp(j, inside(v+shift*smooth.Uneven(j)*scale[j], s.f.Lower[j], s.f.Upper[j], scale[j], s.push()))
	}
}

// undefined evaluates the functions at x, and names the first that is not finite.
func (s *start) undefined() string {
	f := s.f
	if value := f.Objective(s.x); !vector.IsFinite(value) {
		return fmt.Sprintf("the objective is %v", f.Sense()*value)
	}
	matters := func(i int) bool { return vector.IsFinite(f.RowLower[i]) || vector.IsFinite(f.RowUpper[i]) }
	f.Rows(s.x, s.rows)
	for i, value := range s.rows {
		if !vector.IsFinite(value) && matters(i) {
			return fmt.Sprintf("row %q is %v", f.ConstraintName(i), value)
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

// place makes x the phase's first iterate, with slacks and multipliers to match.
func (s *start) place(p *phase) error {
	d, at := p.model, p.at
	for k, j := range d.variables {
		at.v[k] = s.x[j] / d.variable[j]
	}
	for k, slack := range p.slacks {
		i := d.rows[slack.row]
		at.v[p.n+k] = inside(d.row[i]*s.rows[i], d.row[i]*s.f.RowLower[i], d.row[i]*s.f.RowUpper[i], 1, s.push())
	}
	p.setGaps(at)
	at.coldMultipliers()
	if !p.evaluate(at) || !p.differentiate(at) {
		return stalled("the functions gave two different results at the starting point")
	}
	chosen := func(k int) bool { return k < p.n && known(s.given.X, int(d.variables[k])) != 0 }
	switch {
	case s.warm:
		p.warmMultipliers(s.given)
	case !s.f.LooksLinear():
		return p.estimateMultipliers() // those of linear rows do not shape the step
	case len(p.bounds) > 0 && at.theta > 0 && slices.ContainsFunc(d.variables, func(j int32) bool { return known(s.given.X, int(j)) == 0 }):
		return p.spread(chosen)
	}
	return nil
}
