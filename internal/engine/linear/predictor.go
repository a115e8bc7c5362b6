package linear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// stepper builds one step's direction from a predictor and correctors.
type stepper struct {
	direction, corrector direction
	reach                reach   // of direction
	primal, dual         float64 // the longest steps along it, at most 1

	centre                   float64 // σμ, the product that the step aims at
	correctors               int     // the most centrality correctors in a step
	primalWeight, dualWeight float64 // of the corrector being added
	blockers                 []blocker
}

func (s *stepper) resizeDirections(variables, rows, sides int) {
	s.direction.resize(variables, rows, sides)
	s.corrector.resize(variables, rows, sides)
	s.blockers = vector.Resize(s.blockers, 2*sides)
}

// predict finds the affine-scaling direction, which aims at zero residuals and
// zero products: Δt/t + Δz/z = −1.
func (e *Engine) predict(ctx context.Context) {
	e.sweep((*Engine).aimAtOptimum)
	e.solveSystem(ctx, &e.direction, e.newton.careful)
	e.sweep((*Engine).recoverPredictor)
	e.gatherReach()
}

func (e *Engine) aimAtOptimum(b *block) {
	f, sign, z := e.newton.rhs, b.sides(e.sign), b.sides(e.point.z)
	bound, inverseT := b.sides(e.residuals.bound), b.sides(e.newton.inverseT)
	copy(b.variables(f), b.variables(e.residuals.dual))
	for k, j := range b.at {
		f[j] += sign[k] * z[k] * (1 + bound[k]*inverseT[k])
	}
	e.eliminateRows(b, e.residuals.primal)
}

func (e *Engine) recoverPredictor(b *block) {
	d := &e.direction
	e.recoverRows(b, d)
	sign, bound, inverseT := b.sides(e.sign), b.sides(e.residuals.bound), b.sides(e.newton.inverseT)
	dv, dt, dz := d.v, b.sides(d.t), b.sides(d.z)
	for k, j := range b.at {
		change := (sign[k]*dv[j] + bound[k]) * inverseT[k]
		dt[k], dz[k] = change, -1-change
	}
	e.measureReach(b)
}

// centring returns σ = (μ_aff/μ)⁴: little centring when the predictor went far.
// Mehrotra has the cube; the correctors make up for the bolder power.
func (e *Engine) centring() float64 {
	if len(e.at) == 0 {
		return 0
	}
	return math.Pow(min(1, e.gapAfter(e.primal, e.dual)/e.measures.Gap), 4)
}
