package presolve

import "math"

// extreme is a sum whose largest term is kept apart, so that any one term can be
// left out again without cancellation, even an infinite one.
type extreme struct {
	largest, rest float64
	restSize      float64 // Σ|term| over the rest
}

func (e *extreme) add(term float64) {
	if math.Abs(term) > math.Abs(e.largest) {
		term, e.largest = e.largest, term
	}
	e.rest += term
	e.restSize += math.Abs(term)
}

// total returns the sum, and the sum of its terms' magnitudes.
func (e *extreme) total() (sum, size float64) {
	return e.largest + e.rest, math.Abs(e.largest) + e.restSize
}

// without is total with one term left out.
func (e *extreme) without(term float64) (sum, size float64) {
	if term == e.largest {
		return e.rest, e.restSize
	}
	sum, size = e.total()
	return sum - term, size
}

// activity is the least and the most that a row can be within its columns' bounds.
type activity struct{ least, most extreme }

// activity returns that of row i, summed afresh after any change so that no error builds up.
func (s *reducer) activity(i int32) *activity {
	if state := &s.rows.state[i]; !state.summed {
		state.summed = true
		var least, most extreme
		for _, e := range s.rows.list[i] {
			low, high := scaled(s.lower[e.index], s.upper[e.index], e.value)
			least.add(low)
			most.add(high)
		}
		s.activities[i] = activity{least, most}
	}
	return &s.activities[i]
}

// atMost reports whether a finite sum, of terms as large as size, is at most bound
// up to rounding.
func atMost(sum, size, bound float64) bool {
	return size < infinity && sum <= bound+rounding*size
}

// atLeast is the mirror image of atMost.
func atLeast(sum, size, bound float64) bool { return atMost(-sum, size, -bound) }
