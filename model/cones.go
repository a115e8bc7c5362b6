package model

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/validate"
)

// cone is the rest of a row that is one.
type cone struct {
	dikin.Cone
	members []*node
	place   string
}

// Cone adds the constraint that the members, which must be linear, lie in a cone. The kinds
// are defined with [dikin.ConeKind], and it is named as in [Model.Between]. The power
// cones need [Model.PowerCone], and [Model.Semidefinite] takes a matrix by its rows.
func (m *Model) Cone(name string, kind dikin.ConeKind, members ...Expr) Constraint {
	return m.PowerCone(name, kind, 0, members...)
}

// PowerCone is [Model.Cone] for the kinds [dikin.Power] and [dikin.DualPower], with their α.
func (m *Model) PowerCone(name string, kind dikin.ConeKind, exponent float64, members ...Expr) Constraint {
	m.clock++
	r := &row{model: m, index: m.clock, added: m.clock,
		cone: &cone{Cone: dikin.Cone{Kind: kind, Size: len(members), Exponent: exponent, Name: name}, place: callerOutside()}}
	m.note(m.limits.take("constraint", name))
	if err := validate.Shape(core.ConeOf(r.Cone)); err != nil {
		m.note(mistake("%s %v", r.describe(), err))
	}
	for _, e := range members {
		r.members = append(r.members, m.adopt(e, r))
	}
	m.cones = append(m.cones, r)
	return Constraint{r}
}

// Semidefinite adds the constraint that a symmetric matrix, whose entries must be linear, has
// no negative eigenvalue. Only the lower triangle is read, so row i may end after i + 1 entries.
func (m *Model) Semidefinite(name string, matrix [][]Expr) Constraint {
	var triangle []Expr
	for j := range matrix {
		for i := j; i < len(matrix); i++ {
			if len(matrix[i]) != i+1 && len(matrix[i]) != len(matrix) {
				m.note(mistake("row %d of the matrix %q has %d entries, but there are %d rows", i, name, len(matrix[i]), len(matrix)))
				return m.Cone(name, dikin.Semidefinite, Expr{})
			}
			triangle = append(triangle, matrix[i][j])
		}
	}
	return m.Cone(name, dikin.Semidefinite, triangle...)
}

// SymmetricVars adds a symmetric matrix of free variables, called name[i,j] for i ≥ j, or nothing if name is empty.
func (m *Model) SymmetricVars(name string, order int) [][]Expr {
	if order < 0 {
		m.note(mistake("the order of the matrix %q is %d", name, order))
		return nil
	}
	matrix := make([][]Expr, order)
	for i := range matrix {
		matrix[i] = make([]Expr, order)
	}
	for j := range matrix {
		for i := j; i < order; i++ {
			member := ""
			if name != "" {
				member = fmt.Sprintf("%s[%d,%d]", name, i, j)
			}
			matrix[i][j] = m.Var(member, math.Inf(-1), math.Inf(1))
			matrix[j][i] = matrix[i][j]
		}
	}
	return matrix
}
