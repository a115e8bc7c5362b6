// Package model builds a problem from named variables and algebraic expressions,
// and solves it with the engine that suits it.
//
//	m := model.New()
//	x, y := m.Var("x", 0, math.Inf(1)), m.Var("y", 0, math.Inf(1))
//	labour := m.AtMost("labour", x.Plus(y), 2)
//	m.Maximize(x.Times(3).Plus(y.Times(2)))
//	s, err := m.Solve(ctx) // s.Status, s.Value(x), s.Dual(labour)
//
// Derivatives are exact and sparse. Each operation takes constant time, so a long
// sum may be built by repeated [Expr.Plus], and an expression that is used in
// several places is evaluated once.
//
// A model may be changed in place, and a [Solver] then keeps what it can from the solve before.
//
// Building never fails on the spot. The first mistake is returned by
// [Model.Solve] and [Model.Problem], with the file and line where it was made.
package model

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Model is a problem under construction. It may be solved, changed and solved
// again. Several goroutines may solve it at once, but while one builds it or its
// expressions, no other may use it.
type Model struct {
	variables, limits bounded
	rows              []*row // nil where one was removed
	vacant            []int  // those places
	cones             []*row
	objective         row
	maximize          bool
	start             map[int]float64
	parameters        []float64
	parameterNames    []string
	clock             int // counts the constraints that were added or removed
	err               error
}

// row is a constraint, or the objective.
type row struct {
	model          *Model
	index          int
	body           *node
	coefficients   map[int]float64 // that were set afterwards, by variable
	added, removed int             // by the clock
	*cone
}

// Constraint identifies a constraint of a [Model]. It stays valid until that is removed.
type Constraint struct{ row *row }

// New returns a model without variables, whose objective is zero.
func New() *Model { return &Model{} }

// bounded is a list of variables or of rows.
type bounded struct {
	names        []string
	lower, upper []float64
	isTaken      map[string]bool
}

// put stores a member at a vacant index or the next one, even a faulty member.
func (b *bounded) put(kind string, index int, name string, lower, upper float64) error {
	if index == len(b.names) {
		b.names, b.lower, b.upper = append(b.names, ""), append(b.lower, 0), append(b.upper, 0)
	}
	b.names[index] = name
	return cmp.Or(b.setBounds(kind, index, lower, upper), b.take(kind, name))
}

func (b *bounded) setBounds(kind string, index int, lower, upper float64) error {
	if b.lower[index], b.upper[index] = lower, upper; !(lower < core.Infinity && upper > -core.Infinity) {
		return mistake("%s has the bounds [%v, %v]", describe(kind, b.names[index], index), lower, upper)
	}
	return nil
}

func (b *bounded) take(kind, name string) error {
	switch {
	case name == "":
		return nil
	case b.isTaken[name]:
		return mistake("there is already a %s %q", kind, name)
	case b.isTaken == nil:
		b.isTaken = map[string]bool{}
	}
	b.isTaken[name] = true
	return nil
}

func describe(kind, name string, index int) string {
	if name == "" {
		return kind + " " + strconv.Itoa(index)
	}
	return kind + " " + strconv.Quote(name)
}

func (m *Model) note(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Var adds a variable with the given bounds, which may be infinite. Its name may
// be empty, and otherwise must differ from those of the other variables.
func (m *Model) Var(name string, lower, upper float64) Expr {
	j := len(m.variables.names)
	m.note(m.variables.put("variable", j, name, lower, upper))
	return Expr{model: m, node: &node{kind: variable, index: int32(j)}}
}

// Vars adds count variables with the same bounds, called name[0], name[1] and so
// on, or nothing if name is empty.
func (m *Model) Vars(name string, count int, lower, upper float64) []Expr {
	if count < 0 {
		m.note(mistake("the number of variables %q is %d", name, count))
		return nil
	}
	variables := make([]Expr, count)
	for k := range variables {
		member := ""
		if name != "" {
			member = name + "[" + strconv.Itoa(k) + "]"
		}
		variables[k] = m.Var(member, lower, upper)
	}
	return variables
}

// Between adds the constraint lower ≤ e ≤ upper. Its name may be empty, and
// otherwise must differ from those of the other constraints.
func (m *Model) Between(name string, e Expr, lower, upper float64) Constraint {
	m.clock++
	r := &row{model: m, index: len(m.rows), added: m.clock}
	if last := len(m.vacant) - 1; last >= 0 {
		r.index, m.vacant = m.vacant[last], m.vacant[:last]
		m.rows[r.index] = r
	} else {
		m.rows = append(m.rows, r)
	}
	m.note(m.limits.put("constraint", r.index, name, lower, upper))
	r.body = m.adopt(e, r)
	return Constraint{r}
}

// AtMost adds the constraint e ≤ limit, named as in [Model.Between].
func (m *Model) AtMost(name string, e Expr, limit float64) Constraint {
	return m.Between(name, e, math.Inf(-1), limit)
}

// AtLeast adds the constraint e ≥ limit, named as in [Model.Between].
func (m *Model) AtLeast(name string, e Expr, limit float64) Constraint {
	return m.Between(name, e, limit, math.Inf(1))
}

// Equal adds the constraint e = value, named as in [Model.Between].
func (m *Model) Equal(name string, e Expr, value float64) Constraint {
	return m.Between(name, e, value, value)
}

// Minimize makes e the objective, in place of any earlier one.
func (m *Model) Minimize(e Expr) { m.setObjective(e, false) }

// Maximize makes e the objective, in place of any earlier one.
func (m *Model) Maximize(e Expr) { m.setObjective(e, true) }

func (m *Model) setObjective(e Expr, maximize bool) {
	m.objective, m.maximize = row{body: m.adopt(e, &m.objective)}, maximize
}

// adopt returns e's node, or notes why a row cannot have it.
func (m *Model) adopt(e Expr, in *row) *node {
	fault := e.fault
	if fault == nil && e.model != nil && e.model != m {
		fault = mistake("%s belongs to another model", e.describe())
	}
	if fault != nil {
		m.note(fmt.Errorf("%w, in %s", fault, in.describe()))
		return nil
	}
	return e.asOperand()
}

func (r *row) describe() string {
	switch {
	case r.model == nil:
		return "the objective"
	case r.cone != nil:
		return describe("cone", r.Name, r.index)
	}
	return describe("constraint", r.model.limits.names[r.index], r.index)
}

// SetStart sets the value at which the solver starts a variable. For a nonconvex
// model, the start decides which local optimum is found.
func (m *Model) SetStart(x Expr, value float64) {
	j, ok := x.indexIn(m, variable)
	switch {
	case !ok:
		m.note(mistake("SetStart needs a variable of this model, and %s is not one", x.describe()))
	case !vector.IsFinite(value):
		m.note(mistake("the start of %s is %v", x.describe(), value))
	case m.start == nil:
		m.start = map[int]float64{j: value}
	default:
		m.start[j] = value
	}
}
