package presolve

// dropImpliedBounds drops one bound of a variable that has two, where a row implies it.
// The variable's dual then has a known sign, which lets it bound the rows' duals.
// There is nothing to undo.
func (s *reducer) dropImpliedBounds() {
	if dropBounds == 0 {
		return
	}
	for l, row := range s.rows.list {
		if i := int32(l); len(row) > 0 && !s.stopped(len(row)) {
			s.dropBoundsImpliedBy(i)
		}
	}
}

func (s *reducer) dropBoundsImpliedBy(i int32) {
	// Within one pass, every bound dropped rests on the same side of the row.
	for _, upperSide := range [...]bool{true, false} {
		if upperSide && s.rowUpper[i] == infinity || !upperSide && s.rowLower[i] == -infinity {
			continue
		}
		a := *s.activity(i)
		if upperSide && a.least.restSize == infinity || !upperSide && a.most.restSize == infinity {
			continue
		}
		for _, e := range s.rows.list[i] {
			j := e.index
			if s.upper[j]-s.lower[j] == infinity {
				continue
			}
			low, high := scaled(s.lower[j], s.upper[j], e.value)
			var implied bool
			if upperSide {
				least, size := a.least.without(low)
				implied = atLeast(least+high, size+s.shifted[i], s.rowUpper[i])
			} else {
				most, size := a.most.without(high)
				implied = atMost(most+low, size+s.shifted[i], s.rowLower[i])
			}
			if !implied || upperSide != (e.value > 0) {
				continue
			}
			s.upper[j] = infinity
			s.columns.touch(j)
			s.rows.touchAll(s.columns.list[j])
		}
	}
}

var dropBounds = 0
