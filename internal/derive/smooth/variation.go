package smooth

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Variation is how much the functions change when the variables change by their
// own sizes. Derivatives at one point cannot tell, since they vanish at a minimum
// or by symmetry, so a second point is probed.
type Variation struct {
	Objective float64   // maxⱼ |∂F/∂xⱼ|·sizeⱼ
	Rows      []float64 // maxⱼ |∂Gᵢ/∂xⱼ|·sizeⱼ

	f               *Functions
	probe, gradient []float64
	jacobian        *core.Matrix
}

// NewVariation returns a Variation of zero.
func (f *Functions) NewVariation() *Variation {
	m, n := f.Size()
	return &Variation{Rows: make([]float64, m), f: f, probe: make([]float64, n), gradient: make([]float64, n)}
}

// Reset sets the variation to zero.
func (v *Variation) Reset() {
	v.Objective = 0
	clear(v.Rows)
}

// Include raises the variation to what these derivatives show. Fixed variables do not count.
func (v *Variation) Include(gradient []float64, jacobian *core.Matrix, sizes []float64) {
	for j, size := range sizes {
		if v.f.Lower[j] == v.f.Upper[j] {
			continue
		}
		if change := math.Abs(gradient[j]) * size; change > v.Objective && vector.IsFinite(change) {
			v.Objective = change
		}
		rows, values := jacobian.Column(j)
		for k, i := range rows {
			if change := math.Abs(values[k]) * size; change > v.Rows[i] && vector.IsFinite(change) {
				v.Rows[i] = change
			}
		}
	}
}

// Probe includes the derivatives at a point up to half the sizes away from x and
// within the bounds, or at a nearer one if they are not defined there.
func (v *Variation) Probe(x, sizes []float64) {
	if v.jacobian == nil {
		v.jacobian = v.f.NewJacobian()
	}
	for _, reach := range [...]float64{0.5, 1e-2, 1e-4} {
		v.f.Displace(v.probe, x, sizes, reach)
		v.f.Gradient(v.probe, v.gradient)
		v.f.Jacobian(v.probe, v.jacobian)
		v.Include(v.gradient, v.jacobian, sizes)
		if vector.AllFinite(v.gradient) && vector.AllFinite(v.jacobian.Value) {
			return
		}
	}
}

// Displace moves each variable from x towards its farther bound, by about the share reach of its size.
func (f *Functions) Displace(to, x, sizes []float64, reach float64) {
	for j, size := range sizes {
		up, down := min(f.Upper[j]-x[j], size), min(x[j]-f.Lower[j], size)
		if down > up {
			up = -down
		}
		to[j] = f.Clamp(j, x[j]+reach*Uneven(j)*up)
	}
}

// Uneven returns the j-th of a fixed sequence in [½, 1) that shares no symmetry with a model.
func Uneven(j int) float64 {
	const golden = 0x9e3779b97f4a7c15
	k := uint64(j+1) * golden
	return 0.5 + float64((k^k>>29)*golden>>12)/(1<<53)
}
