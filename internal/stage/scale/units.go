package scale

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// farBound is the magnitude from which a bound probably stands in for "no limit".
const farBound = 1e10

// magnitudes gathers the logarithms of some numbers.
type magnitudes struct{ count, sum, squares float64 }

func (m *magnitudes) add(v float64) {
	if v != 0 && vector.IsFinite(v) {
		e := log2(v)
		m.count, m.sum, m.squares = m.count+1, m.sum+e, m.squares+e*e
	}
}

// mean returns the power of two nearest to the geometric mean.
func (m *magnitudes) mean() float64 { return power(m.sum / max(m.count, 1)) }

// deviation returns the standard deviation of the binary logarithms.
func (m *magnitudes) deviation() float64 {
	count := max(m.count, 1)
	return math.Sqrt(max(0, m.squares/count-m.sum*m.sum/(count*count)))
}

// traceLevel returns the size below which a bound is probably what an earlier answer had in place of zero.
func traceLevel(p *core.Problem) float64 {
	const share = 1e-9
	largest := 0.0
	for _, bounds := range [...][]float64{p.RowLower, p.RowUpper, p.Lower, p.Upper} {
		for _, bound := range bounds {
			if size := math.Abs(bound); largest < size && size < farBound {
				largest = size
			}
		}
	}
	return share * min(1, largest)
}

// bounds gathers the scaled bounds that are neither traces nor far, and among them those that
// keep the origin out.
func (s *Scaling) bounds(p *core.Problem) (all, binding magnitudes) {
	trace := traceLevel(p)
	consider := func(lower, upper, factor float64) {
		if nearest := min(max(0, lower), upper); math.Abs(nearest) > trace {
			all.add(nearest * factor)
			binding.add(nearest * factor)
			return
		}
		for _, bound := range [2]float64{-lower, upper} {
			if trace < bound && bound < farBound {
				all.add(bound * factor)
			}
		}
	}
	for i, r := range s.row {
		consider(p.RowLower[i], p.RowUpper[i], r)
	}
	for _, c := range p.Cones {
		apex := vector.Largest(c.Of(p.Apex))
		consider(apex, apex, s.row[c.First])
	}
	for j, c := range s.column {
		consider(p.Lower[j], p.Upper[j], 1/c)
	}
	return all, binding
}

// gradient gathers the scaled objective's slopes at x̂ = 1.
func (s *Scaling) gradient(p *core.Problem) (slopes magnitudes) {
	for j, c := range s.column {
		slopes.add(c * (math.Abs(p.Cost[j]) + c*p.Q.Diagonal(j)))
	}
	return slopes
}

// primalUnit returns the size of the right-hand sides and bounds.
func (s *Scaling) primalUnit(p *core.Problem) float64 {
	const beyondBinding = 16 // loose bounds can be any size, and say little
	all, binding := s.bounds(p)
	if binding.count == 0 {
		return all.mean()
	}
	return min(all.mean(), beyondBinding*binding.mean())
}

// spread says how far apart the scaled bounds lie, and the scaled costs.
func (s *Scaling) spread(p *core.Problem) float64 {
	bounds, _ := s.bounds(p)
	slopes := s.gradient(p)
	return bounds.deviation() + slopes.deviation()
}
