package conic

// lengths are those of a step.
type lengths struct{ primal, dual float64 }

func (l lengths) least() float64 { return min(l.primal, l.dual) }

// longest returns the steps to the boundary, up to a limit.
func (s *step) longest(d *direction, limit float64) lengths {
	if d.delta < 0 {
		limit = min(limit, -1/d.delta)
	}
	if d.kappa < 0 {
		limit = min(limit, -s.point.kappa/d.kappa)
	}
	most := lengths{limit, limit}
	for _, own := range s.each(s.parts, func(p part) lengths { return p.longest(d, limit) }) {
		most = lengths{min(most.primal, own.primal), min(most.dual, own.dual)}
	}
	// The two may differ only for symmetric cones and without Q. With matrices that costs the last digits.
	if !s.symmetric || s.form.problem.IsQuadratic() || len(s.matrices) > 0 {
		return lengths{most.least(), most.least()}
	}
	return most
}

// shortened returns lengths that stay clear of the boundary: of a matrix's, the more the shorter they are.
func (s *step) shortened(d *direction) lengths {
	const most, least = 0.99, 0.9
	by, fraction := s.longest(d, 1/most), most
	if len(s.matrices) > 0 {
		fraction = least + (most-least)*min(by.least(), 1)
	}
	return lengths{min(1, fraction*by.primal), min(1, fraction*by.dual)}
}
