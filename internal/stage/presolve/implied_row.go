package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// impliedBounds are the tightest bounds that single rows put on a variable, each with its
// row. They only serve to derive things: the reduced problem keeps the variable's own.
type impliedBounds struct {
	lower, upper       float64
	lowerRow, upperRow int32
}

// removeImpliedRows drops the bounds of inequalities that cannot be reached within the
// bounds that other rows put on their variables. There is nothing to undo.
func (s *reducer) removeImpliedRows() {
	if !s.hasInequality() {
		return
	}
	s.findImpliedBounds()
	// A row that has lost a bound may rest on any other, so it can no longer vouch for one.
	weakened := make([]bool, len(s.rowLower))
	for l, row := range s.rows.list {
		i := int32(l)
		if len(row) == 0 || s.isEquation(i) || s.isInCone(i) || s.stopped(len(row)) {
			continue
		}
		weakened[i] = true
		implied := s.impliedSides(i, weakened)
		if weakened[i] = implied != (sides{}); weakened[i] {
			s.dropRowBounds(i, implied)
		}
	}
}

func (s *reducer) hasInequality() bool {
	for i, row := range s.rows.list {
		if len(row) > 0 && !s.isEquation(int32(i)) {
			return true
		}
	}
	return false
}

func (s *reducer) findImpliedBounds() {
	s.implied = vector.Resize(s.implied, len(s.cost))
	for j := range s.implied {
		s.implied[j] = impliedBounds{s.lower[j], s.upper[j], none, none}
	}
	for l, row := range s.rows.list {
		i := int32(l)
		if len(row) == 0 || s.stopped(len(row)) {
			continue
		}
		a, rowLower, rowUpper := s.activity(i), s.rowLower[i], s.rowUpper[i]
		if rowUpper+a.least.restSize == infinity && a.most.restSize-rowLower == infinity {
			continue
		}
		for _, e := range row {
			low, high := scaled(s.lower[e.index], s.upper[e.index], e.value)
			least, _ := a.least.without(low)
			most, _ := a.most.without(high)
			from, to := divided(difference(rowLower, most), difference(rowUpper, least), e.value)
			b := &s.implied[e.index]
			if from > b.lower {
				b.lower, b.lowerRow = from, i
			}
			if to < b.upper {
				b.upper, b.upperRow = to, i
			}
		}
	}
}

// impliedSides reports which finite bounds of row i follow from the rows not excluded.
func (s *reducer) impliedSides(i int32, excluded []bool) sides {
	var least, leastSize, most, mostSize float64
	for _, e := range s.rows.list[i] {
		b := s.implied[e.index]
		if b.lowerRow != none && excluded[b.lowerRow] {
			b.lower = s.lower[e.index]
		}
		if b.upperRow != none && excluded[b.upperRow] {
			b.upper = s.upper[e.index]
		}
		low, high := scaled(b.lower, b.upper, e.value)
		least, leastSize = least+low, leastSize+math.Abs(low)
		most, mostSize = most+high, mostSize+math.Abs(high)
	}
	return sides{
		lower: s.rowLower[i] > -infinity && atLeast(least, leastSize+s.shifted[i], s.rowLower[i]),
		upper: s.rowUpper[i] < infinity && atMost(most, mostSize+s.shifted[i], s.rowUpper[i]),
	}
}
