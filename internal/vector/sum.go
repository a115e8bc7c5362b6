package vector

import "math"

// Sum adds as if in twice the precision (Ogita, Rump and Oishi 2005), so that
// terms which cancel hide nothing. The zero Sum is empty.
type Sum struct {
	rounded, lost float64
	Terms         float64 // the sum of their magnitudes
}

// Add adds a term.
func (s *Sum) Add(term float64) {
	next := s.rounded + term
	part := next - s.rounded
	s.lost += (s.rounded - (next - part)) + (term - part)
	s.rounded, s.Terms = next, s.Terms+math.Abs(term)
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	term := float64(a * b) // the conversion forbids fusing it into the sum
	s.lost += math.FMA(a, b, -term)
	s.Add(term)
}

// AddScaled adds factor times another sum, with all its terms.
func (s *Sum) AddScaled(factor float64, other Sum) {
	terms := s.Terms + math.Abs(factor)*other.Terms
	s.AddProduct(factor, other.rounded)
	s.lost, s.Terms = s.lost+factor*other.lost, terms
}

// Value returns the sum.
func (s Sum) Value() float64 {
	if !IsFinite(s.lost) { // after an overflow
		return s.rounded
	}
	return s.rounded + s.lost
}

// Minus returns the sum less v, which keeps its digits where the two are close.
func (s Sum) Minus(v float64) float64 { return (s.rounded - v) + s.lost }
