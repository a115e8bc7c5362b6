package conic

import "math"

// exponential is the cone s₁ ≥ s₂·exp(s₃/s₂), with F = −log ψ − log s₁ − log s₂ for ψ = s₂·log(s₁/s₂) − s₃.
type exponential struct{}

func (exponential) fixedPoint() triple {
	return triple{1.290927709856958, 0.805102001584795, -0.827838399065679}
}

func (exponential) contains(v triple, dual bool) bool {
	if dual {
		v = triple{v.a, -v.c, v.c - v.b}
	}
	return v.a > 0 && v.b > 0 && v.b*math.Log(v.a/v.b) > v.c
}

func (exponential) expand(s triple) expansion {
	log := math.Log(s.a / s.b)
	return expansion{count: 1, psi: [2]float64{s.b*log - s.c}, slope: [2]triple{{s.b / s.a, log - 1, -1}},
		bend: s.b, bendSlope: triple{0, 1, 0}, d1: 1, d2: 1}
}

// conjugate solves p + log(1 + p) = β for p = ψ/s₂, by Halley's method.
func (exponential) conjugate(z triple) triple {
	w := -z.c
	log := math.Log(z.a / w)
	beta := (w*log - (z.c - z.b)) / w
	p := beta / 2
	if beta > 3 {
		p = beta - math.Log1p(beta)
	}
	for range mostRootSteps {
		inverse := 1 / (1 + p)
		miss, slope := beta-p-math.Log1p(p), 1+inverse
		step := miss / (slope - miss*inverse*inverse/(2*slope))
		if p += step; !(math.Abs(step) > 1e-5*p) {
			break
		}
	}
	second := 1 / (w * p)
	return triple{(1 + 1/p) / z.a, second, second*(beta-p-log) - 1/w}
}

// mostRootSteps is far more than the root of a smooth monotone function needs.
const mostRootSteps = 30
