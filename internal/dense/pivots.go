package dense

import "github.com/dikin-solver/dikin/internal/tune"

// Pivots chooses the diagonal D of a quasi-definite matrix, whose signs are known
// beforehand. All slices are indexed by pivot.
type Pivots struct {
	Sign []float64 // ±1
	// Size is the sum of the magnitudes that went into each pivot, and so the
	// measure of its rounding error.
	Size     []float64
	D        []float64
	Replaced int
	// FirstReplaced is the lowest pivot that was replaced, if any was.
	FirstReplaced int
}

var (
	// A pivot below this share of its Size is rounding error alone.
	NoiseLevel = tune.F("PNOISE", 2e-16)
	Cushion    = tune.F("CUSH", 2e-15)
	// Such a pivot becomes this share of its Size, so that its column, which is
	// noise as well, does not spread.
	Replacement = tune.F("PREP", 1)
)

// Choose records d as pivot k, or a replacement if d is noise, and returns its inverse.
func (p *Pivots) Choose(k int, d float64) float64 {
	d += p.Sign[k] * Cushion * p.Size[k]
	if sign, size := p.Sign[k], p.Size[k]; !(sign*d > NoiseLevel*size) {
		d = sign * Replacement * size
		if size == 0 {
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
