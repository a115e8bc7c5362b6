// Package validate checks the user's problem, names the place of its first fault,
// and brings it to the stages' form.
package validate

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// crossedByRounding is the relative overlap up to which crossed bounds are equal.
const crossedByRounding = 1e-13

// Problem validates the user's problem and returns it in the stages' form.
func Problem[N core.Nonlinear, K ~string, C core.ConeFields[K]](in *core.Input[N, C]) (*core.Problem, error) {
	return ProblemIn(new(Storage), in)
}

// Storage owns what Problem has to copy, so that a second problem of the same
// size needs no allocation.
type Storage struct {
	problem core.Problem
	cost    []float64
	bounds  [4][]float64
	a, q    core.Matrix
	scratch [2]core.Matrix
}

// ProblemIn is Problem in w's storage, which the result holds until the next call.
func ProblemIn[N core.Nonlinear, K ~string, C core.ConeFields[K]](w *Storage, in *core.Input[N, C]) (*core.Problem, error) {
	if in == nil {
		return nil, errors.New("the problem is nil")
	}
	m, n := max(len(in.RowLower), len(in.RowUpper)), len(in.Cost)
	if in.A != nil {
		m = in.A.Rows
	}
	p := &w.problem
	*p = core.Problem{Offset: in.Offset, Cost: in.Cost, Maximize: in.Maximize,
		VariableNames: in.VariableNames, ConstraintNames: in.ConstraintNames}
	if any(in.Nonlinear) != nil {
		p.Nonlinear = in.Nonlinear
	}
	if err := checkLengths(in, m, n); err != nil {
		return nil, err
	}
	if err := checkObjective(p); err != nil {
		return nil, err
	}
	var err error
	if p.A, err = w.constraintMatrix((*core.Matrix)(in.A), m, n); err != nil {
		return nil, err
	}
	if p.Q, err = w.hessian((*core.Matrix)(in.Q), in.QTriangle, n); err != nil {
		return nil, err
	}
	if p.Lower, p.Upper, err = w.box(0, in.Lower, in.Upper, n); err != nil {
		return nil, err
	}
	if p.RowLower, p.RowUpper, err = w.box(2, in.RowLower, in.RowUpper, m); err != nil {
		return nil, err
	}
	if len(in.Cones) > 0 {
		cones := make([]core.Cone, len(in.Cones))
		for k, c := range in.Cones {
			cones[k] = core.ConeOf(c)
		}
		if err := w.takeCones(cones); err != nil {
			return nil, err
		}
	}
	if p.Maximize {
		w.negateObjective()
	}
	return p, nil
}

func checkLengths[N core.Nonlinear, K ~string, C core.ConeFields[K]](in *core.Input[N, C], m, n int) error {
	if in.A != nil && len(in.RowLower) == 0 && len(in.RowUpper) == 0 && m != 0 && len(in.Cones) == 0 {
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

func checkObjective(p *core.Problem) error {
	if !vector.IsFinite(p.Offset) {
		return fmt.Errorf("the objective's Offset is %v", p.Offset)
	}
	for j, c := range p.Cost {
		if !vector.IsFinite(c) {
			return fmt.Errorf("the cost of %s is %v", variable(p, j), c)
		}
	}
	return nil
}

// variable and row describe an index for an error.
func variable(p *core.Problem, j int) string { return describe("variable", p.VariableNames, j) }
func row(p *core.Problem, i int) string      { return describe("row", p.ConstraintNames, i) }

func describe(kind string, names []string, i int) string {
	if i < len(names) && names[i] != "" {
		return fmt.Sprintf("%s %d (%q)", kind, i, names[i])
	}
	return fmt.Sprintf("%s %d", kind, i)
}

// box fills in absent bounds and makes huge ones infinite, in w.bounds[slot] and the next.
func (w *Storage) box(slot int, givenLower, givenUpper []float64, size int) (lower, upper []float64, err error) {
	lower, upper = vector.Resize(w.bounds[slot], size), vector.Resize(w.bounds[slot+1], size)
	w.bounds[slot], w.bounds[slot+1] = lower, upper
	for i := range size {
		l, u := math.Inf(-1), math.Inf(1)
		if len(givenLower) > 0 && !(givenLower[i] <= -core.Infinity) {
			l = givenLower[i]
		}
		if len(givenUpper) > 0 && !(givenUpper[i] >= core.Infinity) {
			u = givenUpper[i]
		}
		if !(l < core.Infinity && u > -core.Infinity) {
			what := variable
			if slot > 0 {
				what = row
			}
			return nil, nil, fmt.Errorf("%s has the bounds [%v, %v]", what(&w.problem, i), l, u)
		}
		if l > u && l-u <= crossedByRounding*max(math.Abs(l), math.Abs(u)) {
			l = u
		}
		lower[i], upper[i] = l, u
	}
	return lower, upper, nil
}

func (w *Storage) negateObjective() {
	p := &w.problem
	w.cost = vector.Resize(w.cost, len(p.Cost))
	for j, c := range p.Cost {
		w.cost[j] = -c
	}
	p.Cost, p.Offset = w.cost, -p.Offset
	for k := range p.Q.Value { // Q is always w's own copy
		p.Q.Value[k] = -p.Q.Value[k]
	}
}
