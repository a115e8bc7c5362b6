package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// substitution is a free variable that was expressed through an equation, and
// removed with it: one step of Gaussian elimination.
type substitution struct {
	row, column             int32
	restOfRow, restOfColumn saved
	pivot, rhs              float64
}

// substitute eliminates xⱼ = (rhs − Σₖ aᵢₖxₖ)/pivot from the other rows and the objective.
func (s *reducer) substitute(i, j int32, pivot, rhs float64) {
	step := substitution{i, j, s.archive.save(s.rows.list[i], j), s.archive.save(s.columns.list[j], i), pivot, rhs}
	record(s.Reduction, substitutionStep, &s.substitutions, step)
	s.removeRow(i)
	s.removeColumn(j)
	columns, inRow := s.archive.line(step.restOfRow)
	rows, inColumn := s.archive.line(step.restOfColumn)
	for at, l := range rows {
		multiplier := inColumn[at] / pivot
		s.shiftRow(l, multiplier*rhs)
		s.shifted[l] = max(s.shifted[l], math.Abs(multiplier)*s.shifted[i])
		for at, k := range columns {
			s.subtractEntry(l, k, multiplier*inRow[at])
			s.columns.state[k].altered = true
		}
	}
	if multiplier := s.cost[j] / pivot; multiplier != 0 {
		s.offset += multiplier * rhs
		for at, k := range columns {
			s.cost[k] = difference(s.cost[k], multiplier*inRow[at])
		}
	}
}

// undo solves the row for xⱼ, and the column for yᵢ with zⱼ = 0.
func (b *substitution) undo(r *Reduction, v *core.Point) {
	v.X[b.column] = (b.rhs - r.archive.dot(b.restOfRow, v.X)) / b.pivot
	v.Y[b.row] = (r.cost[b.column] - r.archive.dot(b.restOfColumn, v.Y)) / b.pivot
}
