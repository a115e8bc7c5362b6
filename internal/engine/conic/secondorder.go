package conic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// secondOrder is the cone v₀ ≥ ‖v̄‖, with Nesterov and Todd's scaling: H = W⁻², where
//
//	W = η·⎡ w₀   w̄ᵀ                ⎤   and   W·z = W⁻¹s = λ.
//	      ⎣ w̄    I + w̄w̄ᵀ/(1 + w₀) ⎦
type secondOrder struct {
	w            []float64
	eta          float64
	rootS, rootZ float64 // of the determinants v₀² − ‖v̄‖²
}

// dot spares short vectors the call of a kernel.
func dot(u, v []float64) (sum float64) {
	if len(u) > largestSmall {
		return vector.Dot(u, v)
	}
	for k, entry := range u {
		sum += entry * v[k]
	}
	return sum
}

func rootOfDeterminant(v []float64) float64 {
	norm := math.Sqrt(dot(v[1:], v[1:]))
	if v[0] <= norm {
		return 0
	}
	return math.Sqrt((v[0] - norm) * (v[0] + norm))
}

func (c *secondOrder) unit(e []float64) { e[0] = 1 }

func (c *secondOrder) scale(s, z []float64) bool {
	if c.rootS, c.rootZ = rootOfDeterminant(s), rootOfDeterminant(z); !(c.rootS > 0 && c.rootZ > 0) {
		return false
	}
	twoGamma := math.Sqrt(2 * (1 + max(1, dot(s, z)/(c.rootS*c.rootZ))))
	byS, byZ, w := 1/(twoGamma*c.rootS), 1/(twoGamma*c.rootZ), c.w
	for k := 1; k < len(w); k++ {
		w[k] = byS*s[k] - byZ*z[k]
	}
	w[0], c.eta = math.Sqrt(1+dot(w[1:], w[1:])), math.Sqrt(c.rootS/c.rootZ)
	return true
}

func (c *secondOrder) root(f []float64) {
	w, n := c.w, len(c.w)
	inverse := 1 / c.eta
	bend := inverse / (1 + w[0])
	f[0] = inverse * w[0]
	for i := 1; i < n; i++ {
		f[i], f[i*n] = -inverse*w[i], -inverse*w[i]
		for j := 1; j < n; j++ {
			f[i*n+j] = bend * w[i] * w[j]
		}
		f[i*n+i] += inverse
	}
}

// turn sets into = W·v/η for the sign +1, and η·W⁻¹v for −1.
func (c *secondOrder) turn(into, v []float64, sign float64) {
	w := c.w
	along := sign * dot(w[1:], v[1:])
	factor := sign * (v[0] + along/(1+w[0]))
	into[0] = w[0]*v[0] + along
	for k := 1; k < len(w); k++ {
		into[k] = v[k] + factor*w[k]
	}
}

// aim stores g = μ·s⁻¹ − weight·W⁻¹(λ \ (W⁻¹Δs ∘ WΔz)), in the Jordan algebra.
func (c *secondOrder) aim(g, s, z, ds, dz, work []float64, mu, weight float64) {
	c.scaledProduct(g, ds, dz, work)
	c.divide(g, z, work)
	centre := mu / (c.rootS * c.rootS)
	g[0] = centre*s[0] - weight*g[0]
	for k := 1; k < len(g); k++ {
		g[k] = -centre*s[k] - weight*g[k]
	}
}

// centre corrects the two eigenvalues of the product.
func (c *secondOrder) centre(g, s, z, ds, dz, work []float64, aim band) {
	p, q := work[:len(g)], work[len(g):2*len(g)]
	for k := range g {
		p[k], q[k] = s[k]+aim.length*ds[k], z[k]+aim.length*dz[k]
	}
	c.scaledProduct(g, p, q, work)
	norm := math.Sqrt(dot(g[1:], g[1:]))
	larger, smaller := aim.correction(g[0]+norm), aim.correction(g[0]-norm)
	if larger == 0 && smaller == 0 {
		clear(g)
		return
	}
	g[0] = (larger + smaller) / 2
	for k := 1; k < len(g) && norm > 0; k++ {
		g[k] *= (larger - smaller) / (2 * norm)
	}
	c.divide(g, z, work)
}

// scaledProduct stores W⁻¹s ∘ Wz.
func (c *secondOrder) scaledProduct(into, s, z, work []float64) {
	p, q := work[:len(into)], work[len(into):2*len(into)]
	c.turn(p, s, -1)
	c.turn(q, z, 1)
	into[0] = dot(p, q)
	for k := 1; k < len(into); k++ {
		into[k] = p[0]*q[k] + q[0]*p[k]
	}
}

// divide overwrites g with W⁻¹(λ \ g).
func (c *secondOrder) divide(g, z, work []float64) {
	p, byEta := work[:len(g)], 1/(c.eta*c.eta)
	c.turn(p, z, 1) // λ/η
	first := (p[0]*g[0] - dot(p[1:], g[1:])) / (c.rootZ * c.rootZ)
	g[0] = first * byEta
	for k, inverse := 1, byEta/p[0]; k < len(g); k++ {
		g[k] = (g[k] - first*p[k]) * inverse
	}
	c.turn(g, g, -1)
}

func (c *secondOrder) longest(s, z, ds, dz []float64, limit lengths) lengths {
	return lengths{longestInCone(s, ds, c.rootS, limit.primal), longestInCone(z, dz, c.rootZ, limit.dual)}
}

// longestInCone takes v to the axis by an automorphism, where the step is the inverse of an eigenvalue of d.
func longestInCone(v, d []float64, root, limit float64) float64 {
	inverse := 1 / root
	height := (v[0]*d[0] - dot(v[1:], d[1:])) * inverse
	factor, squares := (height+d[0])/(v[0]+root), 0.0
	for k := 1; k < len(v); k++ {
		across := d[k] - factor*v[k]
		squares += across * across
	}
	if fall := (math.Sqrt(squares) - height) * inverse; fall*limit > 1 {
		return 1 / fall
	}
	return limit
}
