package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// singletonRow is a row with one entry, which became bounds on its variable.
type singletonRow struct {
	row, column int32
	coefficient float64
	supplied    sides
}

func (s *reducer) removeSingletonRow(i int32) {
	e := s.rows.list[i][0]
	s.rule = singletonRowRule
	s.removeRow(i)
	from, to := divided(s.rowLower[i], s.rowUpper[i], e.value)
	supplied := s.tighten(e.index, from, to, s.shifted[i]/math.Abs(e.value))
	record(s.Reduction, singletonRowStep, &s.singletonRows, singletonRow{i, e.index, e.value, supplied})
}

// undo hands the variable's dual to the row if it rests on a bound that the row supplied.
func (r *singletonRow) undo(v *core.Point) {
	if z := v.Z[r.column]; r.supplied.carry(z) {
		v.Y[r.row], v.Z[r.column] = z/r.coefficient, 0
	}
}

func (r *singletonRow) redo(v *core.Point) { v.Z[r.column] += r.coefficient * v.Y[r.row] }
