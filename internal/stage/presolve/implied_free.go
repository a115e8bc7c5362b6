package presolve

// longestSubstituted is the longest column that is tried as implied free.
const longestSubstituted = 16

// longestPassedOn is the longest row that may be a pivot row in the sweep that changed it.
// Along a chain of periods, one ever longer row would otherwise be copied at every link.
const longestPassedOn = 8

// substituteFreeColumns substitutes each variable whose bounds its rows imply, through
// a row that is an equation or must hold as one. Singletons go first:
// they cause no fill.
func (s *reducer) substituteFreeColumns() {
	for _, lengths := range [...][2]int{{1, 1}, {2, longestSubstituted}} {
		for j, column := range s.columns.list {
			if length := len(column); length >= lengths[0] && length <= lengths[1] && s.isLinear(int32(j)) {
				if s.stopped(length) {
					return
				}
				s.substituteIfFree(int32(j))
			}
		}
	}
}

func (s *reducer) substituteIfFree(j int32) {
	column := s.columns.list[j]
	pivot, rhs, found := s.shortestEquation(j)
	if !found {
		pivot, rhs, found = s.tightInequality(j)
	}
	if !found || !isSparsePivot(len(s.rows.list[pivot.index])-1, len(column)-1) {
		return
	}
	witness, free := s.impliedFree(j, pivot.index, rhs)
	if !free {
		return
	}
	// An equation that implies a bound gives xⱼ without cancellation. Another may bury it
	// under much larger terms, and leave their rounding error in the first.
	if witness.index != none && s.isEquation(witness.index) {
		pivot, rhs = witness, s.rowLower[witness.index]
	}
	row := s.rows.list[pivot.index]
	if len(column) > 1 && len(row) > longestPassedOn && s.rows.state[pivot.index].changes > 0 {
		return
	}
	if !isSparsePivot(len(row)-1, len(column)-1) || !s.canSubstitute(pivot.index, row[pivot.twin]) {
		return
	}
	if s.rule = substitutionRule; len(column) == 1 {
		s.rule = freeSingletonRule
	}
	s.substitute(pivot.index, j, pivot.value, rhs)
}

// shortestEquation returns the entry of column j in its shortest equation.
func (s *reducer) shortestEquation(j int32) (pivot entry, rhs float64, found bool) {
	shortest := 0
	for _, e := range s.columns.list[j] {
		if i := e.index; s.isEquation(i) && (!found || len(s.rows.list[i]) < shortest) {
			pivot, rhs, found, shortest = e, s.rowLower[i], true, len(s.rows.list[i])
		}
	}
	return pivot, rhs, found
}

// tightInequality returns the entry of column j in the only row that stops a free xⱼ
// from going where its cost pushes it, and the bound at which it does. The other
// rows' duals then give this one's the right sign.
func (s *reducer) tightInequality(j int32) (pivot entry, rhs float64, found bool) {
	down, up := s.locks(j)
	var atLower bool
	switch c, column := s.cost[j], s.columns.list[j]; {
	case down.count == 1 && c >= 0:
		pivot = column[down.at]
		atLower = pivot.value > 0
	case up.count == 1 && c <= 0:
		pivot = column[up.at]
		atLower = pivot.value < 0
	default:
		return pivot, 0, false
	}
	if atLower {
		return pivot, s.rowLower[pivot.index], true
	}
	return pivot, s.rowUpper[pivot.index], true
}

// impliedFree reports whether single rows keep xⱼ within its bounds, when row tight is
// held at rhs. The witness is the column's entry in one that does, if any is needed.
func (s *reducer) impliedFree(j, tight int32, rhs float64) (witness entry, free bool) {
	witness.index = none
	implied := sides{s.lower[j] == -infinity, s.upper[j] == infinity}
	for _, e := range s.columns.list[j] {
		if implied.lower && implied.upper {
			break
		}
		i := e.index
		if !s.rows.state[i].summed && !s.afford(len(s.rows.list[i])) {
			continue
		}
		rowLower, rowUpper := s.rowLower[i], s.rowUpper[i]
		if i == tight {
			rowLower, rowUpper = rhs, rhs
		}
		// The term aᵢⱼxⱼ is at least L − most and at most U − least of the others.
		a := s.activity(i)
		low, high := scaled(s.lower[j], s.upper[j], e.value)
		least, leastSize := a.least.without(low)
		most, mostSize := a.most.without(high)
		below := atMost(most+low, mostSize+s.shifted[i], rowLower)
		above := atLeast(least+high, leastSize+s.shifted[i], rowUpper)
		if e.value < 0 {
			below, above = above, below
		}
		if below && !implied.lower || above && !implied.upper && witness.index == none {
			witness = e
		}
		implied = sides{implied.lower || below, implied.upper || above}
	}
	return witness, implied.lower && implied.upper
}
