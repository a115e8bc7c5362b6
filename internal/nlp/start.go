package nlp

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/smooth"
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

var (
	// A start keeps this share of its scale, or of its range, away from each bound.
	coldPush, warmPush = knob("PUSH", 1e-2), 1e-4
	// A warm start's products of gap and multiplier are at least warmMu.
	warmMu = 1e-6
	// mostFirstMultiplier is the size from which a least-squares multiplier is not believed.
	mostFirstMultiplier = 1e3
)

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

func isDual(v float64) bool { return v != 0 && core.IsFinite(v) }

// known returns values[k], or 0 if that is absent or not finite.
func known(values []float64, k int) float64 {
	if k < len(values) && core.IsFinite(values[k]) {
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
	if core.IsFinite(lower) {
		v = max(v, lower+margin(lower))
	}
	if core.IsFinite(upper) {
		v = min(v, upper-margin(upper))
	}
	return v
}

// settle chooses the scales, and an x inside the bounds at which the functions are defined.
func (s *start) settle() (scales, error) {
	variable := core.Filled(len(s.x), 1.0)
	s.moveInside(variable, 0)
	hints := s.hints()
	variable = variableScales(s.f.Magnitudes(s.x, hints), hints)
	var fault string
	for _, shift := range [...]float64{0, 1e-2, 1, -1e-2, -1} {
		s.moveInside(variable, shift)
		what := s.undefined()
		if what == "" {
			return functionScales(s.f, s.x, s.gradient, s.jacobian, variable), nil
		}
		if fault == "" {
			fault = what
		}
	}
	s.moveInside(variable, 0)
	return scales{}, stalled(fault + " at the starting point, and no point tried nearby is better; " +
		"give a start at which the functions are defined, or bounds that keep the variables there")
}

// hints returns the given values that tell a variable's size, and 0 for the rest.
// One on a bound does not, nor one that only an old barrier kept from it, nor one
// whose terms are lost in every function, such as a zero with rounding error.
func (s *start) hints() []float64 {
	negligible := knob("NEGL", 1e-3)
	hints := slices.Clone(s.wanted)
	for j, x := range hints {
		if min(x-s.f.Lower[j], s.f.Upper[j]-x) <= math.Abs(known(s.given.Z, j)) {
			hints[j] = 0
		}
	}
	if normInf(hints) == 0 || s.undefined() != "" {
		return hints
	}
	variation := s.f.NewVariation()
	sizes := make([]float64, len(hints))
	for j, x := range hints {
		sizes[j] = math.Abs(x)
	}
	variation.Include(s.gradient, s.jacobian, sizes)
	for j, size := range sizes {
		matters := size >= 1 || math.Abs(s.gradient[j])*size > negligible*variation.Objective
		rows, values := s.jacobian.Column(j)
		for k, i := range rows {
			matters = matters || math.Abs(values[k])*size > negligible*max(variation.Rows[i], math.Abs(s.rows[i]))
		}
		if !matters {
			hints[j] = 0
		}
	}
	return hints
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
	if value := f.Objective(s.x); !core.IsFinite(value) {
		return fmt.Sprintf("the objective is %v", f.Sense()*value)
	}
	matters := func(i int) bool { return core.IsFinite(f.RowLower[i]) || core.IsFinite(f.RowUpper[i]) }
	f.Rows(s.x, s.rows)
	for i, value := range s.rows {
		if !core.IsFinite(value) && matters(i) {
			return fmt.Sprintf("row %q is %v", f.ConstraintName(i), value)
		}
	}
	f.Gradient(s.x, s.gradient)
	f.Jacobian(s.x, s.jacobian)
	for j, g := range s.gradient {
		if f.Lower[j] == f.Upper[j] {
			continue
		}
		if !core.IsFinite(g) {
			return fmt.Sprintf("the objective's derivative by %q is %v", f.VariableName(j), f.Sense()*g)
		}
		rows, values := s.jacobian.Column(j)
		for k, i := range rows {
			if !core.IsFinite(values[k]) && matters(int(i)) {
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
	for k, b := range p.bounds {
		at.gap[k], at.z[k] = max(b.side*(at.v[b.variable]-b.limit), epsilon*math.Abs(b.limit)), 1
		if kZ > 0 {
			at.z[k] = min(1, kZ/at.gap[k])
		}
	}
	if !p.evaluate(at) || !p.differentiate(at) {
		return stalled("the functions gave two different results at the starting point")
	}
	if s.warm {
		s.placeMultipliers(p)
		return nil
	}
	if kMeh > 0 && d.f.HasLinearRows() && len(p.bounds) > 0 && p.at.theta > 0 && (kMeh == 2 || normInf(s.given.X) == 0) {
		return p.spreadOut()
	}
	return p.estimateMultipliers()
}

var kMeh, kShift, kRange, kZ2 = knob("MEH", 1), knob("SHIFT", 1), knob("RANGE", 0.25), knob("Z2", 1)

// spreadOut replaces a start that nobody chose, and whose gaps are far smaller than
// the way to the linear rows. As Mehrotra does, it projects onto the rows and then
// goes as far inside the bounds as the projection went outside.
func (p *phase) spreadOut() error {
	at, trial, d := p.at, p.trial, p.step
	clear(p.model.hessian.Value)
	clear(p.diagonal)
	if found, err := p.system.factor(p.form, p.diagonal, 1, 1e-8); found != regular {
		return err
	}
	clear(p.rhs)
	setScaled(p.rowRHS, -1, at.c)
	p.system.solve(p.rhs, p.rowRHS, d.v, d.y)
	trial.set(at)
	addScaled(trial.v, 1, d.v)
	lower, upper := core.Filled(p.size, math.Inf(-1)), core.Filled(p.size, math.Inf(1))
	margin := coldPush
	for _, b := range p.bounds {
		margin = max(margin, kShift*b.side*(b.limit-trial.v[b.variable]))
		if b.side > 0 {
			lower[b.variable] = b.limit
		} else {
			upper[b.variable] = b.limit
		}
	}
	for j, v := range trial.v {
		room := min(margin, kRange*(upper[j]-lower[j]))
		trial.v[j] = min(max(v, lower[j]+room), upper[j]-room)
	}
	for k, b := range p.bounds {
		trial.gap[k] = b.side * (trial.v[b.variable] - b.limit)
		trial.z[k] = min(1, kZ*max(1, margin)/trial.gap[k])
	}
	if !p.evaluate(trial) || !p.differentiate(trial) {
		p.differentiate(at)
		return nil
	}
	if kZ2 > 0 {
		slope := max(normInf(p.gradient), 1e-2)
		for k := range p.bounds {
			trial.z[k] = slope * min(1, margin/trial.gap[k])
		}
	}
	p.at, p.trial = trial, at
	return nil
}

var kZ = knob("Z", 1e3)

// placeMultipliers takes the given duals of the rows. Those of the bounds follow from them.
func (s *start) placeMultipliers(p *phase) {
	d, at := p.model, p.at
	for k, i := range d.rows {
		at.y[k] = -s.f.Sense() * known(s.given.Y, int(i)) * d.objective / d.row[i]
	}
	p.lagrangianGradient(p.stationarity, at.y)
	for k, b := range p.bounds {
		at.z[k] = max(min(b.side*p.stationarity[b.variable], warmPush/at.gap[k]*kWarm), warmMu/at.gap[k])
	}
}

var kWarm = knob("WARM", 100)

// estimateMultipliers sets y to minimise the dual residual. Linear rows need none:
// their multipliers do not shape the step.
func (p *phase) estimateMultipliers() error {
	at := p.at
	clear(at.y)
	if p.model.f.HasLinearRows() {
		return nil
	}
	if p.measure(); p.dual == 0 {
		return nil
	}
	clear(p.model.hessian.Value)
	clear(p.diagonal)
	if verdict, err := p.system.factor(p.form, p.diagonal, 1, 1e-8); verdict != regular {
		return err
	}
	setScaled(p.rhs, -1, p.stationarity)
	clear(p.rowRHS)
	p.system.solve(p.rhs, p.rowRHS, p.step.v, p.step.y)
	if normInf(p.step.y) <= mostFirstMultiplier {
		copy(at.y, p.step.y)
	}
	return nil
}
