package model

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Param adds a parameter: a number that may stand in any expression, and that [Model.Set] changes between solves.
func (m *Model) Param(name string, value float64) Expr {
	p := Expr{model: m, node: &node{kind: parameter, index: int32(len(m.parameters))}}
	m.parameters, m.parameterNames = append(m.parameters, 0), append(m.parameterNames, name)
	m.Set(p, value)
	return p
}

// Set changes a parameter's value.
func (m *Model) Set(param Expr, value float64) {
	switch k, is := param.indexIn(m, parameter); {
	case !is:
		m.note(mistake("Set needs a parameter of this model, and %s is not one", param.describe()))
	case !vector.IsFinite(value):
		m.note(mistake("the parameter %v is %v", param, value))
	default:
		m.parameters[k] = value
	}
}

// SetBounds changes a variable's bounds.
func (m *Model) SetBounds(x Expr, lower, upper float64) {
	if j, is := m.variableFor("SetBounds", x); is {
		m.note(m.variables.setBounds("variable", j, lower, upper))
	}
}

// SetLimits makes a constraint lower ≤ e ≤ upper, for the expression that it has.
func (m *Model) SetLimits(c Constraint, lower, upper float64) {
	if m.hasRow("SetLimits", c, false) {
		m.note(m.limits.setBounds("constraint", c.row.index, lower, upper))
	}
}

// SetCost sets the coefficient of a variable where it stands alone in the objective, whether it had one or not.
// That holds until the objective is replaced.
func (m *Model) SetCost(x Expr, cost float64) { m.setCoefficient("SetCost", &m.objective, x, cost) }

// SetCoefficient is [Model.SetCost] for a constraint. It also puts a new variable into a constraint that exists.
func (m *Model) SetCoefficient(c Constraint, x Expr, coefficient float64) {
	if m.hasRow("SetCoefficient", c, false) {
		m.setCoefficient("SetCoefficient", c.row, x, coefficient)
	}
}

func (m *Model) setCoefficient(method string, r *row, x Expr, coefficient float64) {
	switch j, is := m.variableFor(method, x); {
	case !is:
	case !vector.IsFinite(coefficient):
		m.note(mistake("the coefficient of %s is %v, in %s", x.describe(), coefficient, r.describe()))
	case r.coefficients == nil:
		r.coefficients = map[int]float64{j: coefficient}
	default:
		r.coefficients[j] = coefficient
	}
}

// Remove removes a constraint, and frees its name. In [Model.Problem] the other rows keep
// their places: this one's is empty and without limits, until a new constraint takes it.
func (m *Model) Remove(c Constraint) {
	if !m.hasRow("Remove", c, true) {
		return
	}
	m.clock++
	r := c.row
	if r.removed = m.clock; r.cone != nil {
		delete(m.limits.isTaken, r.Name)
		m.cones, r.members = slices.DeleteFunc(m.cones, func(other *row) bool { return other == r }), nil
		return
	}
	delete(m.limits.isTaken, m.limits.names[r.index])
	m.note(m.limits.put("constraint", r.index, "", math.Inf(-1), math.Inf(1)))
	m.rows[r.index], m.vacant, r.body, r.coefficients = nil, append(m.vacant, r.index), nil, nil
}

func (m *Model) variableFor(method string, x Expr) (int, bool) {
	j, is := x.indexIn(m, variable)
	if !is {
		m.note(mistake("%s needs a variable of this model, and %s is not one", method, x.describe()))
	}
	return j, is
}

func (m *Model) hasRow(method string, c Constraint, orCone bool) bool {
	switch r := c.row; {
	case r == nil || r.model != m:
		m.note(mistake("%s needs a constraint of this model", method))
	case r.removed > 0:
		m.note(mistake("%s is given a constraint that has been removed", method))
	case r.cone != nil && !orCone:
		m.note(mistake("%s cannot change %s; a Param in its members can", method, r.describe()))
	default:
		return true
	}
	return false
}
