package linear

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// point is an iterate.
type point struct{ v, y, t, z []float64 }

func (it *point) resize(f *form) {
	resize(f.n+f.m, &it.v)
	resize(f.m, &it.y)
	resize(len(f.at), &it.t, &it.z)
}

// export stores the point with x within its bounds, and each dual of a sign that its bounds allow.
func (it *point) export(f *form, into *core.Point) {
	p, n := f.problem, f.n
	resize(n, &into.X, &into.Z)
	resize(f.m, &into.Y)
	for j, x := range it.v[:n] {
		into.X[j] = vector.Smaller(vector.Larger(x, p.Lower[j]), p.Upper[j])
	}
	clear(into.Y)
	clear(into.Z)
	for k, j := range f.at {
		if i := int(j) - n; i >= 0 {
			into.Y[i] += f.sign[k] * it.z[k]
		} else {
			into.Z[j] += f.sign[k] * it.z[k]
		}
	}
	for _, j := range slices.Backward(f.fixed) {
		if i := int(j) - n; i >= 0 {
			into.Y[i] = it.y[i]
		} else {
			into.Z[j] = p.Cost[j] + p.Q.Dot(int(j), into.X) - p.A.Dot(int(j), into.Y)
		}
	}
}
