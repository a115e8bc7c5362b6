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
// Building never fails on the spot. The first mistake is returned by
// [Model.Solve] and [Model.Problem], with the file and line where it was made.
package model

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Model is a problem under construction. It may be solved, extended and solved
// again. Several goroutines may solve it at once, but while one builds it or its
// expressions, no other may use it.
type Model struct {
	graph           *expr.Graph
	variables, rows bounded
	bodies          []expr.Node // by row
	objective       expr.Node
	maximize        bool
	start           map[int]float64
	err             error
}

// Constraint identifies a constraint of a [Model].
type Constraint struct {
	model *Model
	index int
}

// New returns a model without variables, whose objective is zero.
func New() *Model { return &Model{} }

// bounded is a list of variables or of rows.
type bounded struct {
	names        []string
	lower, upper []float64
	isTaken      map[string]bool
}

// add appends a member, even a faulty one, and returns its index.
func (b *bounded) add(kind, name string, lower, upper float64) (index int, err error) {
	index = len(b.names)
	b.names, b.lower, b.upper = append(b.names, name), append(b.lower, lower), append(b.upper, upper)
	switch {
	case !(lower < core.Infinity && upper > -core.Infinity):
		return index, mistake("%s has the bounds [%v, %v]", describe(kind, name, index), lower, upper)
	case name == "":
		return index, nil
	case b.isTaken[name]:
		return index, mistake("there is already a %s", describe(kind, name, index))
	case b.isTaken == nil:
		b.isTaken = map[string]bool{}
	}
	b.isTaken[name] = true
	return index, nil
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

func (m *Model) expressions() *expr.Graph {
	if m.graph == nil {
		m.graph = expr.NewGraph()
	}
	return m.graph
}

// Var adds a variable with the given bounds, which may be infinite. Its name may
// be empty, and otherwise must differ from those of the other variables.
func (m *Model) Var(name string, lower, upper float64) Expr {
	m.expressions()
	j, err := m.variables.add("variable", name, lower, upper)
	m.note(err)
	return Expr{model: m, node: expr.Variable(j)}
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
	i, err := m.rows.add("constraint", name, lower, upper)
	m.note(err)
	body, err := m.adopt(e)
	if err != nil {
		m.note(fmt.Errorf("%w, in %s", err, describe("constraint", name, i)))
	}
	m.bodies = append(m.bodies, body)
	return Constraint{m, i}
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
	objective, err := m.adopt(e)
	if err != nil {
		m.note(fmt.Errorf("%w, in the objective", err))
	}
	m.objective, m.maximize = objective, maximize
}

// adopt returns e's node in m's graph.
func (m *Model) adopt(e Expr) (expr.Node, error) {
	switch {
	case e.fault != nil:
		return expr.Zero, e.fault
	case e.model != nil && e.model != m:
		return expr.Zero, mistake("%s belongs to another model", e.describe())
	}
	return e.in(m.expressions()), nil
}

// SetStart sets the value at which the solver starts a variable. For a nonconvex
// model, the start decides which local optimum is found.
func (m *Model) SetStart(variable Expr, value float64) {
	j, ok := variable.indexIn(m)
	switch {
	case !ok:
		m.note(mistake("SetStart needs a variable of this model, and %s is not one", variable.describe()))
	case !vector.IsFinite(value):
		m.note(mistake("the start of %s is %v", variable.describe(), value))
	case m.start == nil:
		m.start = map[int]float64{j: value}
	default:
		m.start[j] = value
	}
}

// Problem returns the model as matrices and derivatives, with its variables and
// constraints in the order in which they were added. A constant in a constraint
// is moved to its bounds. Nonlinear is nil for a linear or convex quadratic
// program, unless multiplying out its squares would lose digits or time. Later
// changes to the model do not affect the result.
func (m *Model) Problem() (*dikin.Problem, error) {
	if m.err != nil {
		return nil, m.err
	}
	p := &dikin.Problem{
		Maximize: m.maximize,
		Lower:    slices.Clone(m.variables.lower), Upper: slices.Clone(m.variables.upper),
		RowLower: slices.Clone(m.rows.lower), RowUpper: slices.Clone(m.rows.upper),
		VariableNames: slices.Clone(m.variables.names), ConstraintNames: slices.Clone(m.rows.names),
	}
	graph := m.graph
	if graph == nil {
		graph = expr.NewGraph()
	}
	if err := expr.Compile((*core.Input[dikin.Nonlinear])(p), graph, m.objective, m.bodies); err != nil {
		return nil, err
	}
	return p, nil
}

// Solve solves the model. An error means that the model or an option is
// malformed: infeasible, unbounded and stopped are statuses of the solution.
// [dikin.WithStart] replaces the values given to [Model.SetStart].
func (m *Model) Solve(ctx context.Context, options ...dikin.Option) (*Solution, error) {
	p, err := m.Problem()
	if err != nil {
		return nil, err
	}
	if m.start != nil {
		values := vector.Filled(len(p.Cost), math.NaN())
		for j, value := range m.start {
			values[j] = value
		}
		options = append([]dikin.Option{dikin.WithStart(&dikin.Solution{Values: values})}, options...)
	}
	s, err := dikin.Solve(ctx, p, options...)
	if err != nil {
		return nil, err
	}
	return newSolution(m, p, s), nil
}
