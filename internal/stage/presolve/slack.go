package presolve

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// slack is a costless column singleton, whose range widened the bounds of its row.
type slack struct {
	row, column        int32
	rest               saved // the row without the column
	coefficient        float64
	lower, upper       float64
	rowLower, rowUpper float64 // before
}

// absorbSlacks removes the costless column singletons. One with a cost stays: moving
// a penalty into the other costs would spoil their scale and shrink no factor.
func (s *reducer) absorbSlacks() {
	for j, column := range s.columns.list {
		if len(column) != 1 || s.cost[j] != 0 || !s.isLinear(int32(j)) || s.isInCone(column[0].index) {
			continue
		}
		if length := len(s.rows.list[column[0].index]); s.afford(length) && !s.stopped(length) {
			s.absorbSlack(column[0].index, int32(j), column[0].value)
		}
	}
}

func (s *reducer) absorbSlack(i, j int32, coefficient float64) {
	s.rule = slackRule
	s.removeColumn(j)
	record(s.Reduction, slackStep, &s.slacks, slack{i, j, s.archive.save(s.rows.list[i], none),
		coefficient, s.lower[j], s.upper[j], s.rowLower[i], s.rowUpper[i]})
	low, high := scaled(s.lower[j], s.upper[j], coefficient)
	s.rowLower[i], s.rowUpper[i] = difference(s.rowLower[i], high), difference(s.rowUpper[i], low)
	s.columns.touchAll(s.rows.list[i])
}

// undo takes the smallest slack that satisfies the row. Every one that does leaves the
// same gap, only shared differently between the row and the variable.
func (k *slack) undo(r *Reduction, v *core.Point) {
	rest := r.archive.dot(k.rest, v.X)
	from, to := divided(k.rowLower-rest, k.rowUpper-rest, k.coefficient)
	v.X[k.column] = vector.Clamp(vector.Clamp(0, from, to), k.lower, k.upper)
	v.Z[k.column] = -k.coefficient * v.Y[k.row]
}
