package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// parallelRow is a row, ratio times another, whose bounds passed to that one.
type parallelRow struct {
	gone, kept int32
	ratio      float64
	supplied   sides
}

func (s *reducer) mergeParallelRows() {
	s.rule = parallelRowRule
	s.parallel.reset(s.rows.left)
	for i, row := range s.rows.list {
		if len(row) == 0 || s.isInCone(int32(i)) || s.stopped(len(row)) {
			continue
		}
		gone := int32(i)
		kept := s.parallel.firstWith(direction(row), gone)
		if kept == gone {
			continue
		}
		if ratio := s.parallel.ratio(row, s.rows.list[kept], len(s.cost)); ratio != 0 {
			s.mergeRows(gone, kept, ratio)
		}
	}
}

func (s *reducer) mergeRows(gone, kept int32, ratio float64) {
	from, to := divided(s.rowLower[gone], s.rowUpper[gone], ratio)
	s.shifted[kept] = max(s.shifted[kept], s.shifted[gone]/math.Abs(ratio))
	supplied := s.intersect(&s.rowLower[kept], &s.rowUpper[kept], from, to, s.shifted[kept])
	record(s.Reduction, parallelRowStep, &s.parallelRows, parallelRow{gone, kept, ratio, supplied})
	s.removeRow(gone)
	s.rows.touch(kept)
}

// undo hands the dual to the removed row if it rests on a bound that came from there.
func (p *parallelRow) undo(v *core.Point) {
	if y := v.Y[p.kept]; p.supplied.carry(y) {
		v.Y[p.gone], v.Y[p.kept] = y/p.ratio, 0
	}
}

func (p *parallelRow) redo(v *core.Point) { v.Y[p.kept] += p.ratio * v.Y[p.gone] }
