package presolve

import "github.com/dikin-solver/dikin/internal/core"

// forcingRow is a row that holds only with every variable at one of its bounds.
type forcingRow struct {
	row     int32
	entries saved
	sign    float64 // of the dual: +1 if the row can just reach L, −1 if just U
}

// removeForcingRow removes row i and fixes its variables, if it leaves them no choice.
func (s *reducer) removeForcingRow(i int32) bool {
	a := s.activity(i)
	least, leastSize := a.least.total()
	most, mostSize := a.most.total()
	leastSize, mostSize = leastSize+s.shifted[i], mostSize+s.shifted[i]
	var sign float64
	switch {
	case least-s.rowUpper[i] > contradiction*leastSize, s.rowLower[i]-most > contradiction*mostSize:
		s.stop(ErrInfeasible)
		return true
	case atLeast(least, leastSize, s.rowUpper[i]):
		sign = -1
	case atMost(most, mostSize, s.rowLower[i]):
		sign = 1
	default:
		return false
	}
	row := s.rows.list[i]
	record(s.Reduction, forcingRowStep, &s.forcingRows, forcingRow{i, s.archive.save(row, none), sign})
	s.rule = forcingRowRule
	s.removeRow(i)
	for _, e := range row {
		j := e.index
		if sign*e.value > 0 {
			s.lower[j] = s.upper[j]
		} else {
			s.upper[j] = s.lower[j]
		}
		s.fix(j, s.lower[j])
	}
	return true
}

// undo gives the row the smallest dual that lets each zⱼ rest on the bound where xⱼ is.
func (f *forcingRow) undo(r *Reduction, v *core.Point) {
	columns, values := r.archive.line(f.entries)
	y := 0.0
	for k, j := range columns {
		if needed := v.Z[j] / values[k]; f.sign*needed > f.sign*y {
			y = needed
		}
	}
	if y == 0 {
		return
	}
	v.Y[f.row] = y
	for k, j := range columns {
		v.Z[j] = difference(v.Z[j], values[k]*y)
	}
}
