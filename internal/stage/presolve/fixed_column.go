package presolve

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// fixedColumn is a variable replaced by a constant.
type fixedColumn struct {
	column  int32
	entries saved // zero while the column of the original A still serves
	rests   sides // the bounds that the value is at, on which alone z may rest
}

// removeFixedColumn removes column j if its bounds meet.
func (s *reducer) removeFixedColumn(j int32) bool {
	if !nearlyEqual(s.lower[j], s.upper[j]) {
		return false
	}
	s.rule = fixedColumnRule
	s.upper[j] = s.lower[j]
	s.fix(j, s.lower[j])
	return true
}

// fix moves the terms of xⱼ = value into the offset, the rows' bounds and the
// other costs. An optimum at an infinite value is an unbounded problem.
func (s *reducer) fix(j int32, value float64) {
	if !vector.IsFinite(value) {
		s.stop(ErrUnbounded)
		return
	}
	step := fixedColumn{column: j, rests: sides{value == s.lower[j], value == s.upper[j]}}
	if s.columns.state[j].altered {
		step.entries = s.archive.save(s.columns.list[j], none)
	}
	record(s.Reduction, fixedColumnStep, &s.fixedColumns, step)
	s.lower[j] = value
	if value != 0 {
		s.offset += s.cost[j] * value
		for _, e := range s.columns.list[j] {
			s.shiftRow(e.index, e.value*value)
		}
	}
	if !s.isLinear(j) {
		s.fixCurvature(j, value)
	}
	s.removeColumn(j)
}

func (s *reducer) fixCurvature(j int32, value float64) {
	index, q := s.original.Q.Column(int(j))
	s.effort += len(index)
	for at, k := range index {
		switch {
		case k == j:
			s.offset += q[at] * value * value / 2
		case q[at] != 0 && !s.columns.state[k].removed:
			s.cost[k] = difference(s.cost[k], -q[at]*value)
			s.curvature[k]--
			s.columns.touch(k)
		}
	}
}

// undo gives the variable its value, and z = c + Qx − Aᵀy.
func (f *fixedColumn) undo(r *Reduction, v *core.Point) {
	j := int(f.column)
	v.X[j] = r.lower[j]
	z := r.cost[j] + r.original.Q.Dot(j, v.X)
	if f.entries == 0 {
		z -= r.original.A.Dot(j, v.Y)
	} else {
		z -= r.archive.dot(f.entries, v.Y)
	}
	// Any other z is an error, which a far bound would magnify in the gap.
	if f.rests.carry(z) {
		v.Z[j] = z
	}
}
