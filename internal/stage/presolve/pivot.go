package presolve

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// pivotThreshold is the least ratio of a pivot to the largest entry of its row and
	// of its column. Its inverse bounds the growth of a residual in one undo.
	pivotThreshold = 1e-3
	// maxGrowth is how many nonzeros a substitution may add to A.
	maxGrowth = 10
	// maxProductGrowth is how many nonzeros it may add to a triangle of AAᵀ.
	maxProductGrowth = 300
	// maxGrownColumn is the length up to which it may lengthen a column, short of dense.
	maxGrownColumn = 32
)

// isSparsePivot reports whether a pivot with so many other entries in its row and
// column keeps A sparse, by Markowitz's count.
func isSparsePivot(inRow, inColumn int) bool {
	return inRow*inColumn-inRow-inColumn-1 <= maxGrowth
}

// canSubstitute reports whether pivot, an entry of row i, is stable and keeps AAᵀ sparse.
func (s *reducer) canSubstitute(i int32, pivot entry) bool {
	j := pivot.index
	row, column := s.rows.list[i], s.columns.list[j]
	if !s.isLinear(j) || s.budget < 0 || !s.afford(len(row)*len(column)) || !s.keepsProductSparse(i, j) {
		return false
	}
	// A cone's variable goes only if it is a mere name for the member. Otherwise the cone is better condensed onto it.
	if s.inCone != nil && len(column) > 2 && slices.ContainsFunc(column, func(e entry) bool { return s.inCone[e.index] }) {
		return false
	}
	limit := math.Abs(pivot.value) / pivotThreshold
	if !exceeds(row, nil, limit) && !exceeds(column, nil, limit) {
		return true
	}
	// The pivot may only look small because of the units.
	if s.rowUnit == nil {
		s.findUnits()
	}
	return !exceeds(row, s.columnUnit, limit*s.columnUnit[j]) && !exceeds(column, s.rowUnit, limit*s.rowUnit[i])
}

// keepsProductSparse bounds the change in AAᵀ: the neighbours of row i lose it, and each
// gains the other rows of column j. With one such row, that is the contraction of an edge.
func (s *reducer) keepsProductSparse(i, j int32) bool {
	others := len(s.columns.list[j]) - 1
	if others <= 1 {
		return true
	}
	neighbours := -others
	for _, e := range s.rows.list[i] {
		length := len(s.columns.list[e.index])
		if neighbours += length - 1; e.index != j && length-1+others > maxGrownColumn {
			return false
		}
	}
	return (others-1)*(neighbours-1) <= maxProductGrowth
}

// exceeds reports whether a line has an entry above limit, in the given units if there are any.
func exceeds(line []entry, units []float64, limit float64) bool {
	for _, e := range line {
		size := math.Abs(e.value)
		if units != nil {
			size *= units[e.index]
		}
		if size > limit {
			return true
		}
	}
	return false
}

// unitRounds evens out the entries of each row and column, which is all that a pivot
// is compared with; the scale of distant parts would need many more.
const unitRounds = 3

// findUnits finds powers of two that bring the geometric mean of each row and column near 1.
func (s *reducer) findUnits() {
	s.rowUnit, s.columnUnit = make([]float64, len(s.rowLower)), make([]float64, len(s.cost))
	for range unitRounds {
		s.balanceExponents(&s.rows, s.rowUnit, s.columnUnit)
		s.balanceExponents(&s.columns, s.columnUnit, s.rowUnit)
	}
	for _, units := range [...][]float64{s.rowUnit, s.columnUnit} {
		for i, exponent := range units {
			units[i] = math.Float64frombits(uint64(int(vector.Clamp(exponent, 1-exponentBias, exponentBias))+exponentBias) << fractionBits)
		}
	}
}

// The layout of a float64.
const fractionBits, exponentBias = 52, 1023

// balanceExponents sets each line's exponent to cancel the mean of its entries'.
func (s *reducer) balanceExponents(l *lines, exponents, across []float64) {
	for i, line := range l.list {
		if len(line) == 0 || s.stopped(len(line)) {
			continue
		}
		sum := 0.0
		for _, e := range line {
			sum += float64(int(math.Float64bits(e.value)<<1>>(fractionBits+1))) + across[e.index]
		}
		exponents[i] = exponentBias - sum/float64(len(line))
	}
}
