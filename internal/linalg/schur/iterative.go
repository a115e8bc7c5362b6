package schur

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// iterative solves with S by conjugate gradients. With D the diagonal of C, and P = I − D⁻¹S,
// S⁻¹ = (I + P + P² + …)·D⁻¹, and the preconditioner is the first term of that series
// (Castro 2000): a further term costs as much as a step, and gains less than one.
// P's spectrum nears 1 as the border's rows come to bind, so the factor takes over for good.
type iterative struct {
	inUse        bool
	budget, left int // of steps, between two factorisations

	x, residual, scaled, direction, image []float64
}

const (
	// reduction is how far the residual falls, in the norm of D⁻¹. Refinement does any more that a step needs.
	reduction = 1e-4
	// The steps grow from one factorisation to the next, so this share of the budget is the last.
	lastShare = 0.6
)

func (it *iterative) prepare(signs []float64, budget int) {
	it.budget, it.left = budget, budget
	isDefinite := !slices.Contains(signs, 1) || !slices.Contains(signs, -1)
	if it.inUse = budget > 0 && isDefinite; it.inUse {
		for _, v := range []*[]float64{&it.x, &it.residual, &it.scaled, &it.direction, &it.image} {
			*v = make([]float64, len(signs))
		}
	}
}

func (it *iterative) begin() {
	it.inUse = it.inUse && float64(it.budget-it.left) <= lastShare*float64(it.budget)
	it.left = it.budget
}

// solve overwrites r with S⁻¹r, or leaves it as it is, goes out of use and reports false.
func (it *iterative) solve(f *Factor, r []float64) bool {
	precondition := func() float64 {
		for k, residual := range it.residual {
			it.scaled[k] = residual / f.corner.Value[f.corner.Start[k]]
		}
		return vector.Dot(it.scaled, it.residual)
	}
	clear(it.x)
	copy(it.residual, r)
	rho := precondition()
	copy(it.direction, it.scaled)
	for goal := reduction * reduction * math.Abs(rho); !(math.Abs(rho) <= goal); it.left-- {
		if it.left == 0 || f.ctx.Err() != nil {
			it.inUse = false
			return false
		}
		f.multiply(it.image, it.direction)
		alpha, before := rho/vector.Dot(it.direction, it.image), rho
		vector.AddScaled(it.x, alpha, it.direction)
		vector.AddScaled(it.residual, -alpha, it.image)
		rho = precondition()
		vector.SetScaled(it.direction, rho/before, it.direction)
		vector.AddScaled(it.direction, 1, it.scaled)
	}
	copy(r, it.x)
	return true
}

// Restart lets conjugate gradients try again, for a solve from a new start.
func (f *Factor) Restart() {
	it := &f.iterative
	it.inUse, it.left = it.x != nil, it.budget
}
