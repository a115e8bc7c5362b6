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
	s.settle()
}

// predict finds the affine-scaling direction, which aims at zero residuals and
// zero products: Δt/t + Δz/z = −1.
func (s *step) predict(ctx context.Context) {
	s.weight = lengths{}
	s.sweep((*step).aimAtOptimum)
	s.newton.solve(ctx, &s.direction, s.refinesAll)
	s.sweep((*step).recoverPredictor)
	s.gatherReach()
}

func (s *step) aimAtOptimum(b *block) {
	affineTarget(b.sides(s.point.z), b.sides(s.residuals.side), b.sides(s.newton.inverseT), b.scratch)
	copy(b.variables(s.newton.rhs), b.variables(s.residuals.dual))
	b.scatter(s.newton.rhs, 1, b.scratch)
	s.newton.eliminateRows(b, s.residuals.primal)
}

func (s *step) recoverPredictor(b *block) {
	d := &s.direction
	s.newton.recoverRows(b, d)
	affineChanges(b.gather(b.sides(d.t), d.v), b.sides(d.z), b.sides(s.residuals.side), b.sides(s.newton.inverseT))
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
