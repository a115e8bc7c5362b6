package conic

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// step is Mehrotra's predictor and corrector, and Gondzio's correctors, on the embedding.
//
// A direction of the embedding is δ·(x, s, z, 1) plus one with Δτ = 0. To remove a share η of the residuals, the
// second is newton's for a = η + δ and g − 2δz, and the equation of the gap becomes
//
//	δ·gap = g_κ + sᵀg + η·gap + ψ,   ψ = Δxᵀr_d + Δzᵀr_p.
//
// So δ comes from small numbers, where the usual elimination subtracts large ones.
type step struct {
	*newton
	feasibility, descent target    // a = 1 with g = 0, and a = 0 with g = −z
	aimed, spare         target    // of the direction, and of the trial
	psiOf                []float64 // see newton.sensitivity
	psiOfTau             float64   // the ψ for δ = 1

	direction, trial direction
	mismatch         []float64
	taken            lengths
	careful          bool // the last direction needed refinement, so every solve gets it
	softened         bool // the factor is that of soften
}

func (s *step) resize() {
	for _, t := range [...]*target{&s.feasibility, &s.descent, &s.aimed, &s.spare} {
		t.resize(s.newton)
	}
	s.direction.resize(s.form)
	s.trial.resize(s.form)
	s.psiOf, s.mismatch = vector.Resize(s.psiOf, len(s.diagonal)), vector.Resize(s.mismatch, s.form.n)
}

func (s *step) psi(t *target) float64 { return t.psi + vector.Dot(s.psiOf, t.solution) }

// begin factors, and solves the two systems that every direction of this iteration is made with.
func (s *step) begin(ctx context.Context) error {
	if err := s.factor(ctx); err != nil {
		return err
	}
	s.feasibility.a, s.softened = 1, false
	vector.SetScaled(s.descent.g, -1, s.point.z)
	for _, t := range [...]*target{&s.feasibility, &s.descent} {
		if s.solve(t, nil); s.careful {
			s.refine(ctx, t)
		}
	}
	s.sensitivity(s.psiOf, &s.feasibility)
	s.psiOfTau = s.psi(&s.feasibility) + 2*s.psi(&s.descent)
	if !(math.Abs(s.psiOfTau) < 1e6*s.residuals.gap) && len(s.matrices) > 0 && s.regularisation.damp() {
		return s.begin(ctx)
	}
	return nil
}

// embed completes a solved t with the share η of the residuals, −own·z in g, the g of κ, and the change of τ.
func (s *step) embed(t *target, eta, own, ofKappa float64) {
	v, gap := s.point, s.residuals.gap
	psi := s.psi(t) + eta*(s.psiOfTau-2*s.psi(&s.descent)) + own*s.psi(&s.descent)
	t.delta = (ofKappa + vector.Dot(v.s, t.g) + (eta-own)*gap + psi) / (gap - s.psiOfTau)
	t.kappa = ofKappa - v.kappa*(own+t.delta)
	t.add(eta+t.delta, &s.feasibility)
	t.add(own+2*t.delta, &s.descent)
	vector.AddScaled(t.g, -own-2*t.delta, v.z)
}

// expand sets d to the direction of an embedded target.
func (s *step) expand(ctx context.Context, t *target, d *direction, final bool) {
	if s.recover(t, d); final && len(s.matrices) > 0 {
		s.mendDuals(ctx, t.a, d)
	}
	vector.AddScaled(d.x, t.delta, s.point.x)
	vector.AddScaled(d.s, t.delta, s.point.s)
	vector.AddScaled(d.z, t.delta, s.point.z)
	d.delta, d.kappa = t.delta, t.kappa
}

// shortStep is one that the second-order term of the predictor says little about.
const shortStep = 0.1

// find finds the direction, and the lengths to go along it.
func (s *step) find(ctx context.Context) lengths {
	const leastSigma, centring = 1e-6, 0.8
	affine := s.predict(ctx)
	sigma, weight := max((1-affine)*(1-affine)*(1-affine), leastSigma), 1.0
	if affine < shortStep {
		weight = affine
	}
	by := s.correct(ctx, sigma, weight)
	if by.least() < shortStep && ctx.Err() == nil {
		by = s.correct(ctx, max(sigma, centring), 0)
	}
	return by
}

// predict finds the affine direction, and returns its longest step.
func (s *step) predict(ctx context.Context) float64 {
	t := &s.aimed
	s.harden(ctx)
	t.a, t.psi = 0, 0
	clear(t.g)
	clear(t.rhs)
	clear(t.solution)
	s.embed(t, 1, 1, 0)
	s.expand(ctx, t, &s.direction, false)
	most := s.longest(&s.direction, 1)
	return (most.primal + most.dual) / 2
}

// correct sets s.direction to one that aims at σμ, with the second-order term of the present one, and returns its lengths.
func (s *step) correct(ctx context.Context, sigma, weight float64) (by lengths) {
	t, d, mu := &s.aimed, &s.direction, sigma*s.residuals.mu
	s.harden(ctx)
	clear(s.form.equations.of(t.g))
	s.do(s.parts, func(p part) { p.aim(t.g, mu, weight, d) })
	t.a = 0
	s.solve(t, nil)
	s.embed(t, 1-sigma, 1, mu-weight*d.delta*d.kappa)
	s.careful = s.refine(ctx, t)
	s.expand(ctx, t, d, true)
	by = s.shortened(d)
	const correctors, longEnough, worthAnother = 2, 0.8, 0.1
	for k := 0; k < correctors && by.least() < longEnough && len(s.matrices) == 0 && ctx.Err() == nil; k++ {
		longer := s.centre(ctx, by.least(), sigma)
		if longer.least() <= by.least() {
			break
		}
		s.aimed, s.spare, s.direction, s.trial = s.spare, s.aimed, s.trial, s.direction
		gain := longer.least() - by.least()
		if by = longer; gain < worthAnother*(1-by.least()) {
			break
		}
	}
	return by
}

// centre sets s.trial to the direction with one more of Gondzio's correctors, which
// brings the products at the end of a longer step into a range around their mean.
func (s *step) centre(ctx context.Context, length, sigma float64) lengths {
	const stretch, further, low, high = 1.5, 0.15, 0.3, 10
	t, d := &s.spare, &s.direction
	length = min(1, stretch*length+further)
	mu := (1 - length*(1-sigma)) * s.residuals.mu
	aim := band{length, low * mu, high * mu}
	clear(t.g)
	s.do(s.parts, func(p part) { p.(centred).centre(t.g, d, aim) })
	t.a = 0
	s.solve(t, nil)
	s.embed(t, 0, 0, aim.correction((1+length*d.delta)*(s.point.kappa+length*d.kappa)))
	t.add(1, &s.aimed)
	vector.AddScaled(t.g, 1, s.aimed.g)
	if t.delta, t.kappa = t.delta+d.delta, t.kappa+d.kappa; s.careful {
		s.refine(ctx, t)
	}
	s.expand(ctx, t, &s.trial, false)
	return s.shortened(&s.trial)
}

// band is the range of products that are wanted after a step of some length.
type band struct{ length, low, high float64 }

func (b band) correction(product float64) float64 {
	if product < b.low {
		return b.low - product
	}
	return max(min(0, b.high-product), -b.high)
}

// centred is a part that stores the g of a corrector.
type centred interface {
	centre(g []float64, d *direction, aim band)
}
