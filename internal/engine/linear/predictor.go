package linear

import (
	"context"
	"math"
)

// predictAndCorrect finds the direction of one iteration.
func (s *step) predictAndCorrect(ctx context.Context) {
	s.predict(ctx)
	s.correct(ctx, s.centring())
	s.recentre(ctx)
}

// predict finds the affine-scaling direction, which aims at zero residuals and
// zero products: Δt/t + Δz/z = −1.
func (s *step) predict(ctx context.Context) {
	s.sweep((*step).aimAtOptimum)
	s.newton.solve(ctx, &s.direction, s.refinesAll)
	s.sweep((*step).recoverPredictor)
	s.gatherReach()
}

func (s *step) aimAtOptimum(b *block) {
	f, sign, z := s.newton.rhs, b.sides(s.sign), b.sides(s.point.z)
	bound, inverseT := b.sides(s.residuals.side), b.sides(s.newton.inverseT)
	copy(b.variables(f), b.variables(s.residuals.dual))
	for k, j := range b.at {
		f[j] += sign[k] * z[k] * (1 + bound[k]*inverseT[k])
	}
	s.newton.eliminateRows(b, s.residuals.primal)
}

func (s *step) recoverPredictor(b *block) {
	d := &s.direction
	s.newton.recoverRows(b, d)
	sign, bound, inverseT := b.sides(s.sign), b.sides(s.residuals.side), b.sides(s.newton.inverseT)
	dv, dt, dz := d.v, b.sides(d.t), b.sides(d.z)
	for k, j := range b.at {
		change := (sign[k]*dv[j] + bound[k]) * inverseT[k]
		dt[k], dz[k] = change, -1-change
	}
	s.measureReach(b)
}

// centring returns σ = (μ_aff/μ)⁴: little centring when the predictor went far.
// Mehrotra has the cube; the correctors make up for the bolder power.
func (s *step) centring() float64 {
	if len(s.at) == 0 {
		return 0
	}
	return math.Pow(min(1, s.longestGap()/s.residuals.gap), 4)
}
