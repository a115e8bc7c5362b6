package presolve

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// lock describes the rows that can stop a variable from moving one way.
type lock struct {
	count int   // 0, 1, or more
	at    int32 // the place in the column of the only one
}

// locks returns what stops xⱼ from falling and from rising.
func (s *reducer) locks(j int32) (down, up lock) {
	for at, e := range s.columns.list[j] {
		below, above := s.rowLower[e.index] > -infinity, s.rowUpper[e.index] < infinity
		if s.isInCone(e.index) {
			return lock{count: 2}, lock{count: 2}
		}
		if e.value < 0 {
			below, above = above, below
		}
		if below {
			down = lock{down.count + 1, int32(at)}
		}
		if above {
			up = lock{up.count + 1, int32(at)}
		}
		if down.count > 1 && up.count > 1 {
			break
		}
	}
	return down, up
}

// fixUnlockedColumn moves a variable to its bound if neither a row nor its cost objects.
func (s *reducer) fixUnlockedColumn(j int32) {
	down, up := s.locks(j)
	c := s.cost[j]
	var bound float64
	switch {
	case down.count == 0 && c >= 0:
		bound = s.lower[j]
	case up.count == 0 && c <= 0:
		bound = s.upper[j]
	default:
		return
	}
	s.rule = dualFixingRule
	if c == 0 && !vector.IsFinite(bound) {
		s.removeEscapingColumn(j)
	} else {
		s.fix(j, bound)
	}
}

// escape is a row that a costless variable can always satisfy, by going far enough.
type escape struct {
	column       int32
	rest         saved // the row without the column
	coefficient  float64
	lower, upper float64
}

// removeEscapingColumn removes column j, which may go to infinity for nothing, and its rows.
func (s *reducer) removeEscapingColumn(j int32) {
	for len(s.columns.list[j]) > 0 {
		e := s.columns.list[j][0]
		i := e.index
		record(s.Reduction, escapeStep, &s.escapes,
			escape{j, s.archive.save(s.rows.list[i], j), e.value, s.rowLower[i], s.rowUpper[i]})
		s.removeRow(i)
	}
	s.fix(j, vector.Clamp(0, s.lower[j], s.upper[j]))
}

// undo moves the variable on until the row holds. All the duals are zero.
func (e *escape) undo(r *Reduction, v *core.Point) {
	rest := r.archive.dot(e.rest, v.X)
	from, to := divided(e.lower-rest, e.upper-rest, e.coefficient)
	v.X[e.column] = vector.Clamp(v.X[e.column], from, to)
}
