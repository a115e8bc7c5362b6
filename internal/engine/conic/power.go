package conic

import "math"

// power is the cone φ = s₁^α·s₂^(1−α) ≥ |s₃|, with Chares's barrier (2009):
// F = −log(φ − s₃) − log(φ + s₃) − (1 − α)·log s₁ − α·log s₂.
type power struct{ alpha float64 }

func (c power) fixedPoint() triple { return triple{math.Sqrt(1 + c.alpha), math.Sqrt(2 - c.alpha), 0} }

func (c power) mean(a, b float64) float64 { return b * math.Exp(c.alpha*math.Log(a/b)) }

func (c power) contains(v triple, dual bool) bool {
	if dual {
		v.a, v.b = v.a/c.alpha, v.b/(1-c.alpha)
	}
	return v.a > 0 && v.b > 0 && c.mean(v.a, v.b) > math.Abs(v.c)
}

func (c power) expand(s triple) expansion {
	alpha, rest, phi := c.alpha, 1-c.alpha, c.mean(s.a, s.b)
	a, b := alpha*phi/s.a, rest*phi/s.b
	return expansion{count: 2, psi: [2]float64{phi - s.c, phi + s.c}, slope: [2]triple{{a, b, -1}, {a, b, 1}},
		bend: alpha * rest * phi, bendSlope: triple{alpha * rest * a, alpha * rest * b, 0}, d1: rest, d2: alpha}
}

// conjugate finds t = (φ² − s₃²)/s₃² by Newton's method in y = log(1 + t), from
//
//	2α·log(1 + At) + 2(1 − α)·log(1 + Bt) − y = 2β,
//
// where β is the logarithm of z's own ratio of the two sides.
func (c power) conjugate(z triple) triple {
	const onAxis = 40
	alpha, rest := c.alpha, 1-c.alpha
	side := math.Abs(z.c)
	beta := math.Log1p((c.mean(z.a/alpha, z.b/rest) - side) / side)
	if beta > onAxis {
		s := triple{(1 + alpha) / z.a, (1 + rest) / z.b, 0}
		phi := c.mean(s.a, s.b)
		s.c = -z.c * phi * phi / 2
		return s
	}
	a, b, y := (1+alpha)/(2*alpha), (1+rest)/(2*rest), beta
	t := math.Expm1(y)
	for range mostRootSteps {
		miss := 2*beta + y - 2*alpha*math.Log1p(a*t) - 2*rest*math.Log1p(b*t)
		step := miss / ((1+t)*((1+alpha)/(1+a*t)+(1+rest)/(1+b*t)) - 1)
		y += step
		if t = math.Expm1(y); !(math.Abs(step) > 1e-6*y) {
			break
		}
	}
	return triple{(2*alpha/t + 1 + alpha) / z.a, (2*rest/t + 1 + rest) / z.b, -2 / (t * z.c)}
}
