// Package krylov improves the solution of a linear system of which a nearby one is factored, by the
// generalised conjugate residual method (Eisenstat, Elman and Schultz 1983). Its first step is
// iterative refinement; the later ones also repair what refinement cannot, the few
// directions that regularisation has changed much.
package krylov

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// mostSteps is the most corrections that one solution gets.
const mostSteps = 12

// After a step that leaves more than this share of the residual, the same residual
// would give the same step. The next one starts from the last image instead
// (Jiránek and Rozložník 2010), which is what finds a nearly dependent row's part.
const stagnation = 0.7

// When two steps together leave more than this share, what is left is rounding.
const futility = 0.5

// Operator is a matrix K with an approximate inverse.
type Operator interface {
	Multiply(product, x []float64)
	Solve(x, rhs []float64)
}

// Refiner is the method's workspace. It grows as the steps need.
type Refiner struct {
	// Order is that of K, and Columns the number of its first equations that are not rows.
	Order, Columns int

	residual []float64
	steps    [mostSteps][]float64
	images   [mostSteps][]float64 // K times each step, orthonormal in the weighted norm
}

// Reserve allocates now what Refine would when it first needs it.
func (s *Refiner) Reserve() {
	for k := range mostSteps {
		s.reserve(&s.residual, &s.steps[k], &s.images[k])
	}
}

func (s *Refiner) reserve(vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vector.Resize(*v, s.Order)
	}
}

// Refinement is what Refine found and did. Errors are multiples of the allowance.
type Refinement struct {
	Before, After float64
	Steps         int
	// InRows says that the last error above 1 was in a row, and not in a column.
	InRows bool
}

// Refine improves x towards the solution of K·x = rhs,
// until no residual times its weight exceeds 1.
func (s *Refiner) Refine(ctx context.Context, k Operator, x, rhs, weights []float64) Refinement {
	s.reserve(&s.residual)
	residual := s.residual
	k.Multiply(residual, x)
	vector.SetScaled(residual, -1, residual)
	vector.AddScaled(residual, 1, rhs)
	worst, inRows, norm := s.measure(residual, weights)
	result := Refinement{Before: worst, After: worst, InRows: inRows}
	for source, previous := residual, math.Inf(1); result.After > 1 && result.Steps < mostSteps && ctx.Err() == nil; result.Steps++ {
		s.reserve(&s.steps[result.Steps], &s.images[result.Steps])
		step, image := s.steps[result.Steps], s.images[result.Steps]
		k.Solve(step, source)
		k.Multiply(image, step)
		for i := range result.Steps {
			overlap := vector.WeightedDot(image, s.images[i], weights)
			vector.AddScaled(image, -overlap, s.images[i])
			vector.AddScaled(step, -overlap, s.steps[i])
		}
		size := math.Sqrt(vector.WeightedDot(image, image, weights))
		if !(size > 0 && size <= math.MaxFloat64) {
			break
		}
		vector.SetScaled(image, 1/size, image)
		vector.SetScaled(step, 1/size, step)
		length := vector.WeightedDot(residual, image, weights)
		vector.AddScaled(x, length, step)
		vector.AddScaled(residual, -length, image)
		before, earlier := norm, previous
		source, previous = residual, norm
		if result.After, inRows, norm = s.measure(residual, weights); norm > stagnation*before {
			source = image
		}
		if result.After > 1 {
			result.InRows = inRows
		}
		if result.Steps > 1 && norm > futility*earlier {
			result.Steps++
			break
		}
	}
	return result
}

// measure returns the weighted maximum norm, whether a row has it, and the Euclidean norm.
func (s *Refiner) measure(v, weights []float64) (worst float64, inRows bool, norm float64) {
	columns, rows := vector.WeightedLargest(v[:s.Columns], weights), vector.WeightedLargest(v[s.Columns:], weights[s.Columns:])
	return max(columns, rows), rows > columns, math.Sqrt(vector.WeightedDot(v, v, weights))
}
