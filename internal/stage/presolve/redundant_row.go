package presolve

// removeRedundantRow drops each bound of row i that its columns' bounds imply, and
// the row if none is left. Its dual is zero, so there is nothing to undo.
func (s *reducer) removeRedundantRow(i int32) bool {
	if len(s.rows.list[i]) == 0 {
		s.removeEmptyRow(i)
		return true
	}
	a := s.activity(i)
	least, leastSize := a.least.total()
	most, mostSize := a.most.total()
	return s.dropRowBounds(i, sides{
		lower: atLeast(least, leastSize+s.shifted[i], s.rowLower[i]),
		upper: atMost(most, mostSize+s.shifted[i], s.rowUpper[i]),
	})
}

// dropRowBounds drops the implied bounds of row i, and reports whether the row went with them.
func (s *reducer) dropRowBounds(i int32, implied sides) bool {
	noLower, noUpper := s.rowLower[i] == -infinity, s.rowUpper[i] == infinity
	switch {
	case (implied.lower || noLower) && (implied.upper || noUpper):
		s.rule = redundantRowRule
		s.removeRow(i)
		return true
	case noLower || noUpper || s.isEquation(i):
	case implied.lower:
		s.rowLower[i] = -infinity
		s.columns.touchAll(s.rows.list[i])
	case implied.upper:
		s.rowUpper[i] = infinity
		s.columns.touchAll(s.rows.list[i])
	}
	return false
}

func (s *reducer) removeEmptyRow(i int32) {
	if allowed := contradiction * s.shifted[i]; s.rowLower[i] > allowed || s.rowUpper[i] < -allowed {
		s.stop(ErrInfeasible)
	}
	s.rule = emptyRowRule
	s.removeRow(i)
}
