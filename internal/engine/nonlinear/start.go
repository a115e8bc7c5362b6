package nonlinear

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// start finds the first iterate.
type start struct {
	ctx     context.Context
	f       *smooth.Functions
	given   *core.Point
	wanted  []float64 // the given values within their bounds, and 0 for those not given
	x       []float64
	warm    bool
	push    float64
	factors *core.Factors // nil leaves the scales to the engine

	gradient, rows []float64
	jacobian       *core.Matrix
}

// A start keeps this share of its scale, or of its range, away from each bound.
const coldPush, warmPush = 1e-2, 1e-4

func newStart(ctx context.Context, f *smooth.Functions, given *core.Point, settings *core.NonlinearSettings) *start {
	m, n := f.Size()
	if given == nil {
		given = &core.Point{}
	}
	s := &start{ctx: ctx, f: f, given: given, wanted: make([]float64, n),
		gradient: make([]float64, n), rows: make([]float64, m), jacobian: f.NewJacobian()}
	for j := range n {
		s.wanted[j] = f.Clamp(j, known(given.X, j))
	}
	s.x = slices.Clone(s.wanted)
	s.warm = len(given.X) > 0 && (slices.ContainsFunc(given.Y, isDual) || slices.ContainsFunc(given.Z, isDual))
	if s.push, s.factors = cmp.Or(settings.ColdPush, coldPush), settings.Factors; s.warm {
		s.push = cmp.Or(settings.WarmPush, warmPush)
	}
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

// inside returns the value nearest to v that is well within the bounds.
func inside(v, lower, upper, scale, push float64) float64 {
	margin := func(bound float64) float64 {
		return min(push*max(scale, math.Abs(bound)), min(push, coldPush)*(upper-lower))
	}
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
	linear, linearRows := linearTerms(s.f, s.x)
	if s.factors == nil {
		variable = variableScales(magnitudes(s.f, linear, s.wanted), s.wanted)
	} else {
		variable = givenScales(s.factors.Variables, len(s.x), -1)
	}
	if err := s.enterDomain(variable); err != nil {
		return scales{}, err
	}
	found := functionScales(s.f, s.x, s.gradient, s.rows, s.jacobian, variable)
	if found.linearRows = linearRows; s.factors != nil && s.factors != &userUnits {
		found.row, found.objective = givenScales(s.factors.Rows, len(s.rows), 1), givenScales(s.factors.Objective, 1, 1)[0]
	}
	return found, nil
}

// place makes x the phase's first iterate, with slacks and multipliers to match.
func (s *start) place(p *phase) error {
	d, at := p.model, p.at
	for k, j := range d.variables {
		at.v[k] = s.x[j] / d.variable[j]
	}
	for k, slack := range p.slacks {
		i := d.rows[slack.row]
		at.v[p.n+k] = inside(d.row[i]*s.rows[i], d.row[i]*s.f.RowLower[i], d.row[i]*s.f.RowUpper[i], 1, s.push)
	}
	p.setGaps(at)
	at.coldMultipliers()
	if !p.evaluate(at) || !p.differentiate(at) {
		return stalled("the functions gave two different results at the starting point")
	}
	if p.size == d.m && !d.linearRows && !p.plain {
		if err := solveSquare(p); err != nil {
			return err
		}
		at = p.at
		at.coldMultipliers()
	}
	chosen := func(k int) bool { return k < p.n && known(s.given.X, int(d.variables[k])) != 0 }
	switch {
	case s.warm:
		warmMultipliers(p, s.given)
	case !p.model.linearRows:
		return estimateMultipliers(p) // those of linear rows do not shape the step
	case len(p.bounds) > 0 && at.theta > 0 && slices.ContainsFunc(d.variables, func(j int32) bool { return known(s.given.X, int(j)) == 0 }):
		return spread(p, chosen)
	}
	return nil
}
