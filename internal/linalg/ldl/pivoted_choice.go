package ldl

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// choice is the outcome of looking at one candidate for a pivot.
type choice int

const (
	takeNone choice = iota
	takeCandidate
	takePartner
	takeBoth
	zeroColumn
)

const (
	// harmlessGrowth is the size of multipliers for which no better pivot is sought.
	harmlessGrowth = 100.0
	// cancelled is the share of its terms below which a determinant has too few digits.
	cancelled = 1e-3
)

// choose looks at row c and at its partner, the summed row to which it is coupled
// most. Of the two 1×1 pivots and the 2×2 one it takes that with the smallest
// multipliers, if they pass the threshold. It leaves both rows in t.columns.
func (t *front) choose(c int) (best choice, partner int) {
	u, v := t.columns[0][:t.size], t.columns[1][:t.size]
	t.current(c, t.columns[0])
	coupling := 0.0
	for i := t.done; i < t.summed; i++ {
		if size := math.Abs(u[i]); size > coupling && i != c {
			coupling, partner = size, i
		}
	}
	if coupling == 0 {
		partner = c
	}
	restOfU := t.largestExcept(u, c, partner)
	if u[c] == 0 && coupling == 0 && restOfU == 0 {
		return zeroColumn, c
	}
	best, growth := takeCandidate, max(coupling, restOfU)/math.Abs(u[c])
	if coupling > 0 && (growth > harmlessGrowth || growth*t.threshold > 1) {
		t.current(partner, t.columns[1])
		restOfV := t.largestExcept(v, c, partner)
		if g := max(coupling, restOfV) / math.Abs(v[partner]); g < growth {
			best, growth = takePartner, g
		}
		if g := blockGrowth(u[c], coupling, v[partner], restOfU, restOfV); g < growth {
			best, growth = takeBoth, g
		}
	}
	if !(growth*t.threshold <= 1) {
		return takeNone, c
	}
	return best, partner
}

// blockGrowth bounds the multipliers of the pivot [a b; b c], whose columns have
// other entries up to first and second: it is the larger entry of |D⁻¹|·(first, second).
func blockGrowth(a, b, c, first, second float64) float64 {
	determinant := math.Abs(a*c - b*b)
	if determinant <= cancelled*b*b {
		return math.Inf(1)
	}
	return max(math.Abs(c)*first+b*second, b*first+math.Abs(a)*second) / determinant
}

// largestExcept returns the largest magnitude among the remaining rows but p and q.
func (t *front) largestExcept(column []float64, p, q int) float64 {
	atP, atQ := column[p], column[q]
	column[p], column[q] = 0, 0
	size := vector.Largest(column[t.done:])
	column[p], column[q] = atP, atQ
	return size
}
