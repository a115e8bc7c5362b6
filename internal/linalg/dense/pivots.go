package dense

import "math"

// Pivots chooses the diagonal D of a quasi-definite matrix, whose signs are known
// beforehand. All slices are indexed by pivot.
type Pivots struct {
	Sign []float64 // ±1, or 0 to take a pivot of either sign
	// Size is the sum of the magnitudes that went into each pivot, and so the
	// measure of its rounding error.
	Size     []float64
	D        []float64
	Replaced int
	// FirstReplaced is the lowest pivot that was replaced, if any was.
	FirstReplaced int

	triangles [MaxWidth / Group]triangle // of the panel in progress
}

const (
	// Cushion is the share of its Size that is added to every pivot. It is a few
	// roundings, and keeps one that cancels to noise from spreading that noise.
	Cushion = 2e-15
	// noise is the share of its Size below which a pivot has failed even so.
	noise = 2e-16
)

// Choose records pivot k, and returns its inverse. A pivot d that has failed is
// replaced by its Size, which all but drops its row.
func (p *Pivots) Choose(k int, d float64) float64 {
	sign, size := p.Sign[k], p.Size[k]
	if sign == 0 {
		sign = math.Copysign(1, d)
	}
	if d += sign * Cushion * size; !(sign*d > noise*size) {
		if d = sign * size; size == 0 {
			d = sign
		}
		if p.Replaced == 0 || k < p.FirstReplaced {
			p.FirstReplaced = k
		}
		p.Replaced++
	}
	p.D[k] = d
	return 1 / d
}

// Flush returns v, or zero if v is so small that its products could be
// subnormal, which slows some processors a hundredfold.
func Flush(v float64) float64 {
	const negligible = 0x1p-300
	return v + negligible - negligible
}
