package presolve

// dropImpliedBounds drops the upper bound of a variable that has two, where a row implies
// it. That saves the engine a complementary pair, and prescribes the sign of zⱼ, which
// lets the column bound the duals. There is nothing to undo.
func (s *reducer) dropImpliedBounds() {
	for l, row := range s.rows.list {
		i := int32(l)
		if len(row) == 0 || s.stopped(len(row)) {
			continue
		}
		if s.rowUpper[i] < infinity {
			s.dropBoundsImpliedBy(i, 1, s.activity(i).least, s.rowUpper[i])
		}
		if s.rowLower[i] > -infinity {
			most := s.activity(i).most
			s.dropBoundsImpliedBy(i, -1, extreme{-most.largest, -most.rest, most.restSize}, -s.rowLower[i])
		}
	}
}

// dropBoundsImpliedBy uses sign·(row i) ≤ limit. The bounds that it drops have no part
// in least, so none of them vouches for another.
func (s *reducer) dropBoundsImpliedBy(i int32, sign float64, least extreme, limit float64) {
	if _, size := least.total(); size == infinity {
		return
	}
	for _, e := range s.rows.list[i] {
		j, a := e.index, sign*e.value
		if a < 0 || s.upper[j] == infinity {
			continue
		}
		if others, size := least.without(a * s.lower[j]); atLeast(others+a*s.upper[j], size+s.shifted[i], limit) {
			s.upper[j] = infinity
			s.columns.touch(j)
			s.rows.touchAll(s.columns.list[j])
		}
	}
}
