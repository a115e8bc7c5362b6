package conic

import "math"

// triple is a point of a cone of three dimensions.
type triple struct{ a, b, c float64 }

func tripleOf(v []float64) triple { return triple{v[0], v[1], v[2]} }

func (u triple) store(v []float64)      { v[0], v[1], v[2] = u.a, u.b, u.c }
func (u triple) dot(v triple) float64   { return u.a*v.a + u.b*v.b + u.c*v.c }
func (u triple) times(t float64) triple { return triple{t * u.a, t * u.b, t * u.c} }
func (u triple) plus(t float64, v triple) triple {
	return triple{u.a + t*v.a, u.b + t*v.b, u.c + t*v.c}
}
func (u triple) withLength(length float64) triple { return u.times(length / math.Sqrt(u.dot(u))) }

func (u triple) cross(v triple) triple {
	return triple{u.b*v.c - u.c*v.b, u.c*v.a - u.a*v.c, u.a*v.b - u.b*v.a}
}

// barrier is that of a nonsymmetric cone, of degree 3.
type barrier interface {
	// fixedPoint returns the s with −∇F(s) = s.
	fixedPoint() triple
	// contains reports whether v is inside the cone, or inside its dual.
	contains(v triple, dual bool) bool
	// expand returns the derivatives at s.
	expand(s triple) expansion
	// conjugate returns the s̃ with −∇F(s̃) = z.
	conjugate(z triple) triple
}

// expansion is a barrier F = −Σ log ψₖ − d₁·log s₁ − d₂·log s₂ around a point. It has
// one or two concave ψ, each with the Hessian −bend·qqᵀ for q = (1/s₁, −1/s₂, 0).
type expansion struct {
	count     int
	psi       [2]float64
	slope     [2]triple // ∇ψ
	bend      float64
	bendSlope triple
	d1, d2    float64
}

// shadow returns z̃ = −∇F(s).
func (e *expansion) shadow(s triple) triple {
	z := triple{e.d1 / s.a, e.d2 / s.b, 0}
	for k := range e.count {
		z = z.plus(1/e.psi[k], e.slope[k])
	}
	return z
}

// third returns ∇³F(s)[u, v].
func (e *expansion) third(s, u, v triple) triple {
	q := triple{1 / s.a, -1 / s.b, 0}
	qu, qv := q.dot(u), q.dot(v)
	sum := triple{-2 * e.d1 * u.a * v.a * q.a * q.a * q.a, 2 * e.d2 * u.b * v.b * q.b * q.b * q.b, 0}
	turn := triple{-q.a * q.a * (u.a*qv + v.a*qu), q.b * q.b * (u.b*qv + v.b*qu), 0}
	ofPsi := e.bendSlope.times(qu*qv).plus(e.bend, turn) // −∇³ψ[u, v]
	for k := range e.count {
		inverse := 1 / e.psi[k]
		p := e.slope[k].times(inverse)
		pu, pv, bend := p.dot(u), p.dot(v), e.bend*inverse
		sum = sum.plus(inverse, ofPsi).plus(-bend*(qu*pv+qv*pu), q).plus(-bend*qu*qv-2*pu*pv, p)
	}
	return sum
}

// factor is an R with ∇²F = RᵀR, and the rows (r₁₁, r₁₂, 0), (0, r₂₂, 0) and last.
type factor struct {
	r11, r12, r22 float64
	last          triple
}

// factor is found from the Hessian's terms, all positive, since their sum would lose the small eigenvalues.
func (e *expansion) factor(s triple) factor {
	last, rest, k := e.slope[0].times(1/e.psi[0]), triple{}, e.bend/e.psi[0]
	if e.count == 2 {
		other := e.slope[1].times(1 / e.psi[1])
		norm := math.Sqrt(last.c*last.c + other.c*other.c)
		cos, sin := last.c/norm, other.c/norm
		last, rest, k = last.times(cos).plus(sin, other), other.times(cos).plus(-sin, last), k+e.bend/e.psi[1]
	}
	a, b := rest.a*s.a, rest.b*s.b
	first := a*a + k + e.d1
	determinant := k*(a+b)*(a+b) + e.d1*(b*b+k) + e.d2*(a*a+k) + e.d1*e.d2
	root := math.Sqrt(first)
	return factor{root / s.a, (a*b - k) / (root * s.b), math.Sqrt(determinant/first) / s.b, last}
}

func (r *factor) times(v triple) triple {
	return triple{r.r11*v.a + r.r12*v.b, r.r22 * v.b, r.last.dot(v)}
}

func (r *factor) transposeTimes(v triple) triple {
	return triple{r.r11 * v.a, r.r12*v.a + r.r22*v.b, 0}.plus(v.c, r.last)
}

func (r *factor) solve(v triple) triple {
	b := v.b / r.r22
	a := (v.a - r.r12*b) / r.r11
	return triple{a, b, (v.c - r.last.a*a - r.last.b*b) / r.last.c}
}

func (r *factor) transposeSolve(v triple) triple {
	c := v.c / r.last.c
	a := (v.a - c*r.last.a) / r.r11
	return triple{a, (v.b - c*r.last.b - r.r12*a) / r.r22, c}
}

// nonsymmetric is an exponential or a power cone, with Dahl and Andersen's scaling and corrector (2022).
type nonsymmetric struct {
	barrier
	at   expansion
	r    factor
	rows [3]triple // of the root of H
}

func (c *nonsymmetric) unit(e []float64) { c.fixedPoint().store(e) }

// scale makes H the BFGS update of μ∇²F that has H·s = z and H·s̃ = z̃. It works where the Hessian is I.
func (c *nonsymmetric) scale(sv, zv []float64) bool {
	s, z := tripleOf(sv), tripleOf(zv)
	if !c.contains(s, false) || !c.contains(z, true) {
		return false
	}
	c.at = c.expand(s)
	c.r = c.at.factor(s)
	shadow := c.r.times(c.conjugate(z))
	s, z = c.r.times(s), c.r.transposeSolve(z)
	product := s.dot(z)
	mu := product / s.dot(s)
	ds, dz := s.plus(-mu, shadow), z.plus(-mu, s)
	ds = ds.plus(-ds.dot(z)/product, s)
	const central = 1e-7 // the second condition is then lost in rounding
	if curvature := ds.dot(dz); curvature > central*mu {
		c.rows[1], c.rows[2] = dz.times(1/math.Sqrt(curvature)), s.cross(ds).withLength(math.Sqrt(mu))
	} else {
		axis := triple{1, 0, 0}
		if math.Abs(s.a) > 1 { // ‖s‖² is 3
			axis = triple{0, 1, 0}
		}
		c.rows[1] = s.cross(axis).withLength(math.Sqrt(mu))
		c.rows[2] = s.cross(c.rows[1]).withLength(math.Sqrt(mu))
	}
	c.rows[0] = z.times(1 / math.Sqrt(product))
	return product > 0
}

func (c *nonsymmetric) root(f []float64) {
	for k, row := range c.rows {
		c.r.transposeTimes(row).store(f[3*k:])
	}
}

// aim stores g = μ·z̃ + weight·½∇³F(s)[Δs, ∇²F(s)⁻¹Δz].
func (c *nonsymmetric) aim(g, sv, _, ds, dz, _ []float64, mu, weight float64) {
	s := tripleOf(sv)
	second := c.at.third(s, tripleOf(ds), c.r.solve(c.r.transposeSolve(tripleOf(dz))))
	c.at.shadow(s).times(mu).plus(weight/2, second).store(g)
}

// centre has no eigenvalues to go by. It pushes inwards a cone that the step would leave.
func (c *nonsymmetric) centre(g, sv, zv, ds, dz, _ []float64, aim band) {
	s, z := tripleOf(sv).plus(aim.length, tripleOf(ds)), tripleOf(zv).plus(aim.length, tripleOf(dz))
	if !c.contains(s, false) || !c.contains(z, true) {
		c.at.shadow(tripleOf(sv)).times(aim.low + tripleOf(sv).dot(tripleOf(zv))/6).store(g)
	}
}

func (c *nonsymmetric) longest(s, z, ds, dz []float64, limit lengths) lengths {
	step := c.backtrack(tripleOf(s), tripleOf(ds), false, limit.least())
	step = c.backtrack(tripleOf(z), tripleOf(dz), true, step)
	return lengths{step, step}
}

// backtrack bisects, to a small share of the step and of what it leaves of a full one.
func (c *nonsymmetric) backtrack(v, d triple, dual bool, high float64) float64 {
	const share, mostHalvings = 0.02, 40
	if c.contains(v.plus(high, d), dual) {
		return high
	}
	low := 0.0
	for k := 0; k < mostHalvings && high-low > share*min(low, max(math.Abs(1-low), share)); k++ {
		if middle := (low + high) / 2; c.contains(v.plus(middle, d), dual) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
