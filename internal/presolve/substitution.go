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

var (
	// pivotThreshold is the least ratio of a pivot to the largest entry of its row and
	// of its column. Its inverse bounds the growth of a residual in one undo.
	pivotThreshold = 1e-3
	// maxGrowth is how many nonzeros a substitution may add to A.
	maxGrowth = 0
	// maxProductGrowth is how many nonzeros it may add to a triangle of AAᵀ.
	maxProductGrowth = 40
)

// isSparsePivot reports whether a pivot with so many other entries in its row and
// column keeps A sparse, by Markowitz's count.
func isSparsePivot(inRow, inColumn int) bool {
	return inRow*inColumn-inRow-inColumn-1 <= maxGrowth
}

// canSubstitute reports whether pivot, an entry of row i, is stable and keeps AAᵀ sparse.
func (s *reducer) canSubstitute(i int32, pivot entry) bool {
	row, column := s.rows.list[i], s.columns.list[pivot.index]
	if !s.isLinear(pivot.index) || !s.afford(len(row)*len(column)) {
		return false
	}
	limit := math.Abs(pivot.value) / pivotThreshold
	neighbours := 0 // of row i in AAᵀ, through the other columns
	for _, e := range row {
		if math.Abs(e.value) > limit {
			return false
		}
		if e.index != pivot.index {
			neighbours += len(s.columns.list[e.index]) - 1
		}
	}
	for _, e := range column {
		if math.Abs(e.value) > limit {
			return false
		}
	}
	// The neighbours lose row i, and each gains the other rows of the column.
	others := len(column) - 1
	return (others-1)*(neighbours-1) <= maxProductGrowth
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
