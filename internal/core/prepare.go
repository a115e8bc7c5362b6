package core

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/sparse"
)

// Infinity is the magnitude from which a bound is no bound.
const Infinity = 1e30

// crossedByRounding is the relative overlap up to which crossed bounds are equal.
const crossedByRounding = 1e-13

// Input has the fields of dikin.Problem, which converts to it without a copy.
// N is dikin.Nonlinear, which this package cannot name.
type Input[N Nonlinear] struct {
	Name               string
	Maximize           bool
	Offset             float64
	Cost               []float64
	Q                  *sparse.Matrix
	QTriangle          bool
	A                  *sparse.Matrix
	RowLower, RowUpper []float64
	Lower, Upper       []float64
	Nonlinear          N

	VariableNames, ConstraintNames []string
}

// Prepare validates the user's problem and returns it in the stages' form.
func Prepare[N Nonlinear](in *Input[N]) (*Problem, error) {
	return PrepareWith(new(Preparer), in)
}

// Preparer owns what Prepare has to copy, so that a second problem of the same
// size needs no allocation.
type Preparer struct {
	problem Problem
	cost    []float64
	bounds  [4][]float64
	a, q    Matrix
	scratch [2]Matrix
}

// PrepareWith is Prepare in w's storage, which the result holds until the next call.
func PrepareWith[N Nonlinear](w *Preparer, in *Input[N]) (*Problem, error) {
	if in == nil {
		return nil, errors.New("the problem is nil")
	}
	m, n := max(len(in.RowLower), len(in.RowUpper)), len(in.Cost)
	if in.A != nil {
		m = in.A.Rows
	}
	p := &w.problem
	*p = Problem{Offset: in.Offset, Cost: in.Cost, Maximize: in.Maximize,
		VariableNames: in.VariableNames, ConstraintNames: in.ConstraintNames}
	if any(in.Nonlinear) != nil {
		p.Nonlinear = in.Nonlinear
	}
	if err := checkLengths(in, m, n); err != nil {
		return nil, err
	}
	if err := p.checkObjective(); err != nil {
		return nil, err
	}
	var err error
	if p.A, err = w.constraintMatrix((*Matrix)(in.A), m, n); err != nil {
		return nil, err
	}
	if p.Q, err = w.hessian((*Matrix)(in.Q), in.QTriangle, n); err != nil {
		return nil, err
	}
	if p.Lower, p.Upper, err = w.box(0, in.Lower, in.Upper, n); err != nil {
		return nil, err
	}
	if p.RowLower, p.RowUpper, err = w.box(2, in.RowLower, in.RowUpper, m); err != nil {
		return nil, err
	}
	if p.Maximize {
		w.negateObjective()
	}
	return p, nil
}

func checkLengths[N Nonlinear](in *Input[N], m, n int) error {
	if in.A != nil && len(in.RowLower) == 0 && len(in.RowUpper) == 0 && m != 0 {
		return fmt.Errorf("the matrix A has %d rows, but neither RowLower nor RowUpper is given", m)
	}
	for _, field := range [...]struct {
		name      string
		has, want int
		of        string
	}{
		{"Lower", len(in.Lower), n, "variables (the length of Cost)"},
		{"Upper", len(in.Upper), n, "variables (the length of Cost)"},
		{"VariableNames", len(in.VariableNames), n, "variables (the length of Cost)"},
		{"RowLower", len(in.RowLower), m, "rows"},
		{"RowUpper", len(in.RowUpper), m, "rows"},
		{"ConstraintNames", len(in.ConstraintNames), m, "rows"},
	} {
		if field.has != 0 && field.has != field.want {
			return fmt.Errorf("%s has length %d, but there are %d %s", field.name, field.has, field.want, field.of)
		}
	}
	return nil
}

// IsFinite reports whether v is neither infinite nor NaN.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func (p *Problem) checkObjective() error {
	if !IsFinite(p.Offset) {
		return fmt.Errorf("the objective's Offset is %v", p.Offset)
	}
	for j, c := range p.Cost {
		if !IsFinite(c) {
			return fmt.Errorf("the cost of %s is %v", p.variable(j), c)
		}
	}
	return nil
}

// variable and row describe an index for an error.
func (p *Problem) variable(j int) string { return describe("variable", p.VariableNames, j) }
func (p *Problem) row(i int) string      { return describe("row", p.ConstraintNames, i) }

func describe(kind string, names []string, i int) string {
	if i < len(names) && names[i] != "" {
		return fmt.Sprintf("%s %d (%q)", kind, i, names[i])
	}
	return fmt.Sprintf("%s %d", kind, i)
}

// box fills in absent bounds and makes huge ones infinite, in w.bounds[slot] and the next.
func (w *Preparer) box(slot int, givenLower, givenUpper []float64, size int) (lower, upper []float64, err error) {
	lower, upper = Resize(w.bounds[slot], size), Resize(w.bounds[slot+1], size)
	w.bounds[slot], w.bounds[slot+1] = lower, upper
	for i := range size {
		l, u := math.Inf(-1), math.Inf(1)
		if len(givenLower) > 0 && !(givenLower[i] <= -Infinity) {
			l = givenLower[i]
		}
		if len(givenUpper) > 0 && !(givenUpper[i] >= Infinity) {
			u = givenUpper[i]
		}
		if !(l < Infinity && u > -Infinity) {
			what := w.problem.variable
			if slot > 0 {
				what = w.problem.row
			}
			return nil, nil, fmt.Errorf("%s has the bounds [%v, %v]", what(i), l, u)
		}
		if l > u && l-u <= crossedByRounding*max(math.Abs(l), math.Abs(u)) {
			l = u
		}
		lower[i], upper[i] = l, u
	}
	return lower, upper, nil
}

func (w *Preparer) negateObjective() {
	p := &w.problem
	w.cost = Resize(w.cost, len(p.Cost))
	for j, c := range p.Cost {
		w.cost[j] = -c
	}
	p.Cost, p.Offset = w.cost, -p.Offset
	for k := range p.Q.Value { // Q is always w's own copy
		p.Q.Value[k] = -p.Q.Value[k]
	}
}
