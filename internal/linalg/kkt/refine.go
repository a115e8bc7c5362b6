package kkt

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// krylovSteps is the most corrections that one solution gets.
const krylovSteps = 12

// After a step that leaves more than this share of the residual, the same residual
// would give the same step. The next one starts from the last image instead
// (Jiránek and Rozložník 2010), which is what finds a nearly dependent row's part.
const stagnation = 0.7

// refiner is the workspace of the generalised conjugate residual method
// (Eisenstat, Elman and Schultz 1983), with the factor as its preconditioner.
// Its first step is iterative refinement; the later ones also repair what
// refinement cannot, the few directions that regularisation has changed much.
type refiner struct {
	residual []float64
	steps    [krylovSteps][]float64
	images   [krylovSteps][]float64 // K times each step, orthonormal in the weighted norm
}

func newRefiner(size int) refiner {
	storage := make([]float64, (2*krylovSteps+1)*size)
	next := func() []float64 {
		v := storage[:size:size]
		storage = storage[size:]
		return v
	}
	r := refiner{residual: next()}
	for k := range krylovSteps {
		r.steps[k], r.images[k] = next(), next()
	}
	return r
}

// Refinement is what Refine found and did. Errors are multiples of the allowance.
type Refinement struct {
	Before, After float64
	Steps         int
	// InRows says that the last error above 1 was in a row, and not in a column.
	InRows bool
}

// Refine improves x towards the solution of K·x = rhs without regularisation,
// until no residual times its weight exceeds 1.
func (s *System) Refine(ctx context.Context, x, rhs, weights []float64) Refinement {
	residual := s.residual
	s.multiply(residual, x)
	for i, b := range rhs {
		residual[i] = b - residual[i]
	}
	worst, at, norm := measure(residual, weights)
	result := Refinement{Before: worst, After: worst, InRows: at >= s.n}
	for source := residual; result.After > 1 && result.Steps < krylovSteps && ctx.Err() == nil; result.Steps++ {
		step, image := s.steps[result.Steps], s.images[result.Steps]
		s.Solve(step, source)
		s.multiply(image, step)
		for k := range result.Steps {
			overlap := weightedDot(image, s.images[k], weights)
			vector.AddScaled(image, -overlap, s.images[k])
			vector.AddScaled(step, -overlap, s.steps[k])
		}
		size := math.Sqrt(weightedDot(image, image, weights))
		if !(size > 0 && size <= math.MaxFloat64) {
			break
		}
		for i := range image {
			image[i], step[i] = image[i]/size, step[i]/size
		}
		length := weightedDot(residual, image, weights)
		vector.AddScaled(x, length, step)
		vector.AddScaled(residual, -length, image)
		before := norm
		source = residual
		if result.After, at, norm = measure(residual, weights); norm > stagnation*before {
			source = image
		}
		if result.After > 1 {
			result.InRows = at >= s.n
		}
	}
	return result
}

// measure returns the weighted maximum norm, its place, and the Euclidean norm.
func measure(v, weights []float64) (worst float64, at int, norm float64) {
	for i, w := range weights[:len(v)] {
		e := math.Abs(v[i] * w)
		if e > worst {
			worst, at = e, i
		}
		norm += e * e
	}
	return worst, at, math.Sqrt(norm)
}

func weightedDot(u, v, weights []float64) float64 {
	sum := 0.0
	for i, w := range weights[:len(u)] {
		sum += (u[i] * w) * (v[i] * w)
	}
	return sum
}
