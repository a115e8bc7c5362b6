package crossover

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// variables are the n columns and then the m logicals, with their values and duals.
type variables struct {
	m, n         int
	lower, upper []float64
	x, z         []float64
}

func newVariables(p *core.Problem) variables {
	m, n := p.Size()
	return variables{m: m, n: n, x: make([]float64, n+m), z: make([]float64, n+m),
		lower: slices.Concat(p.Lower, p.RowLower), upper: slices.Concat(p.Upper, p.RowUpper)}
}

// setComplementary takes an interior optimum, and makes zero the smaller of each
// dual and its variable's distance from the bound that it names.
func (v *variables) setComplementary(p *core.Problem, interior *core.Point) {
	copy(v.x, interior.X)
	clear(v.x[v.n:])
	p.A.MulAdd(v.x[v.n:], 1, interior.X)
	copy(v.z, interior.Z)
	copy(v.z[v.n:], interior.Y)
	for j, z := range v.z {
		v.x[j] = v.clamp(int32(j), v.x[j])
		if bound := v.bound(int32(j), z < 0); math.Abs(v.x[j]-bound) <= math.Abs(z) {
			v.x[j] = bound
		} else {
			v.z[j] = 0
		}
	}
}

func (v *variables) bound(j int32, upper bool) float64 {
	if upper {
		return v.upper[j]
	}
	return v.lower[j]
}

// clamp returns the value within the bounds of j that is nearest to x.
func (v *variables) clamp(j int32, x float64) float64 {
	return vector.Clamp(x, v.lower[j], v.upper[j])
}

// home returns where a variable would rest outside the basis: at its nearer
// bound, or at zero if it has none.
func (v *variables) home(j int32) float64 {
	if bound := v.bound(j, v.upper[j]-v.x[j] < v.x[j]-v.lower[j]); vector.IsFinite(bound) {
		return bound
	}
	return 0
}

// restingStatus returns the status of a variable that is at home. Of two equal
// bounds it names the one that the dual rests on.
func (v *variables) restingStatus(j int32) core.BasisStatus {
	switch {
	case v.x[j] == v.upper[j] && (v.x[j] != v.lower[j] || v.z[j] < 0):
		return core.AtUpper
	case v.x[j] == v.lower[j]:
		return core.AtLower
	}
	return core.AtZero
}

// freedom says which ways a variable can move.
type freedom uint8

const (
	rises freedom = 1 << iota // so its dual must not be negative
	falls                     // so its dual must not be positive
)

func (v *variables) freedomAt(j int32) (f freedom) {
	if v.x[j] < v.upper[j] {
		f |= rises
	}
	if v.x[j] > v.lower[j] {
		f |= falls
	}
	return f
}

// forbids reports whether a variable with this freedom must not have a dual of z's sign.
func (f freedom) forbids(z float64) bool { return z < 0 && f&rises != 0 || z > 0 && f&falls != 0 }

// store copies the variables to a point, with each value within its bounds and
// each dual of a sign that its value allows.
func (v *variables) store(point *core.Point) {
	for j := range int32(v.n + v.m) {
		x, z := v.clamp(j, v.x[j]), v.z[j]
		if v.freedomAt(j).forbids(z) {
			z = 0
		}
		if int(j) < v.n {
			point.X[j], point.Z[j] = x, z
		} else {
			point.Y[int(j)-v.n] = z
		}
	}
}
