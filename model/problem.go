package model

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/stage/quadcone"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// Problem returns the model as matrices and derivatives, with its variables and
// constraints in the order in which they were added. The rows of cones come after those, and then the
// rows and variables for each Norm, Abs and Max. A constant in a constraint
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
		RowLower: slices.Clone(m.limits.lower), RowUpper: slices.Clone(m.limits.upper),
		VariableNames: slices.Clone(m.variables.names), ConstraintNames: slices.Clone(m.limits.names),
	}
	l := &lowering{Problem: p, graph: expr.NewGraph(), parameters: m.parameters, bodies: make([]expr.Node, len(m.rows))}
	l.compute = l.lower
	l.graph.Reserve(2 * (len(p.Lower) + len(m.rows)))
	m.layOutCones(l)
	objective, set := l.root(m.objective.body, &m.objective, m.maximize, !m.maximize), make([]map[int]float64, 1+len(m.rows))
	set[0] = m.objective.coefficients
	for i, r := range m.rows {
		if r != nil {
			body := l.root(r.body, r, p.RowLower[i] > -core.Infinity, p.RowUpper[i] < core.Infinity)
			l.bodies[i], set[1+i] = body, r.coefficients
		}
	}
	for k, r := range m.cones {
		for at, member := range r.members {
			body := l.root(member, r, true, true)
			l.bodies[p.Cones[k].First+at] = body
		}
	}
	if l.err != nil {
		return nil, l.err
	}
	if err := expr.Compile((*core.Input[dikin.Nonlinear, dikin.Cone])(p), l.graph, objective, l.bodies, set...); err != nil {
		return nil, err
	}
	if p.Cones != nil && p.Nonlinear != nil {
		return m.allAsCones(p)
	}
	return p, nil
}

func (m *Model) layOutCones(l *lowering) {
	for _, r := range m.cones {
		c := r.Cone
		c.First = len(l.bodies)
		l.Cones = append(l.Cones, c)
		for k := range r.members {
			name := ""
			if c.Name != "" && c.Kind != dikin.Semidefinite {
				name = fmt.Sprintf("%s[%d]", c.Name, k)
			}
			l.addRow(name, expr.Zero)
		}
	}
}

// allAsCones turns quadratic rows into cones too, since a problem cannot have both.
func (m *Model) allAsCones(p *dikin.Problem) (*dikin.Problem, error) {
	linear := *p
	linear.Nonlinear = nil
	given, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(&linear))
	if err != nil {
		return nil, err
	}
	given.Nonlinear = p.Nonlinear
	conic := quadcone.New(context.Background(), given)
	if conic == nil {
		place := strings.TrimPrefix(p.Cones[0].Name, "Norm at ")
		if len(m.cones) > 0 {
			place = m.cones[0].place
		}
		return nil, &Error{place, "a cone or a Norm needs linear members, and the rest of its model must be linear or convex quadratic"}
	}
	q := conic.Problem
	vector.SetScaled(q.Cost, q.Sense(), q.Cost)
	vector.SetScaled(q.Q.Value, q.Sense(), q.Q.Value)
	linear = dikin.Problem{Maximize: p.Maximize, Offset: q.Sense() * q.Offset, Cost: q.Cost, Q: (*sparse.Matrix)(q.Q), A: (*sparse.Matrix)(q.A),
		Lower: q.Lower, Upper: q.Upper, RowLower: q.RowLower, RowUpper: q.RowUpper,
		VariableNames:   append(p.VariableNames, make([]string, len(q.Cost)-len(p.Cost))...),
		ConstraintNames: append(p.ConstraintNames, make([]string, len(q.RowLower)-len(p.RowLower))...)}
	for _, c := range q.Cones {
		copy(c.Of(linear.RowLower), c.Of(q.Apex))
		linear.Cones = append(linear.Cones, dikin.Cone{Kind: dikin.ConeKind(c.Kind), First: c.First, Size: c.Size, Exponent: c.Exponent, Name: c.Name})
	}
	return &linear, nil
}

// Solve solves the model. An error means that the model or an option is
// malformed: infeasible, unbounded and stopped are statuses of the solution.
// [dikin.WithStart] replaces the values given to [Model.SetStart].
func (m *Model) Solve(ctx context.Context, options ...dikin.Option) (*Solution, error) {
	p, err := m.Problem()
	if err != nil {
		return nil, err
	}
	s, err := dikin.Solve(ctx, p, append(m.startOption(), options...)...)
	if err != nil {
		return nil, err
	}
	return newSolution(m, p, s), nil
}

func (m *Model) startOption() []dikin.Option {
	if m.start == nil {
		return nil
	}
	values := vector.Filled(len(m.variables.names), math.NaN())
	for j, value := range m.start {
		values[j] = value
	}
	return []dikin.Option{dikin.WithStart(&dikin.Solution{Values: values})}
}
