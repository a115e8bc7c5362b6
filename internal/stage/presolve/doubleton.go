package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// doubleton is an equation aⱼxⱼ + aₖxₖ = b through which the bounds of xⱼ passed
// to xₖ. That left xⱼ free, and the next step substituted it.
type doubleton struct {
	row, gone, kept      int32
	supplied             sides
	goneValue, keptValue float64
}

// substituteDoubleton removes equation i, which has two entries, and one of its variables.
func (s *reducer) substituteDoubleton(i int32) {
	gone, kept := s.rows.list[i][0], s.rows.list[i][1]
	if len(s.columns.list[gone.index]) > len(s.columns.list[kept.index]) {
		gone, kept = kept, gone
	}
	if !s.canSubstitute(i, gone) {
		if gone, kept = kept, gone; !s.canSubstitute(i, gone) {
			return
		}
	}
	b := s.rowLower[i]
	low, high := scaled(s.lower[gone.index], s.upper[gone.index], gone.value)
	from, to := divided(difference(b, high), difference(b, low), kept.value)
	supplied := s.tighten(kept.index, from, to, (math.Abs(b)+s.shifted[i])/math.Abs(kept.value))
	record(s.Reduction, doubletonStep, &s.doubletons,
		doubleton{i, gone.index, kept.index, supplied, gone.value, kept.value})
	s.rule = doubletonRule
	s.substitute(i, gone.index, gone.value, b)
}

// undo hands the dual of xₖ to xⱼ, through the row, if it rests on a bound that came from xⱼ.
func (d *doubleton) undo(v *core.Point) {
	if z := v.Z[d.kept]; d.supplied.carry(z) {
		y := z / d.keptValue
		v.Y[d.row] += y
		v.Z[d.gone], v.Z[d.kept] = -d.goneValue*y, 0
	}
}

func (d *doubleton) redo(v *core.Point) { v.Z[d.kept] -= d.keptValue / d.goneValue * v.Z[d.gone] }
