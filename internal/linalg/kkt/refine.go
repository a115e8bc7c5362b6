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

// When two steps together leave more than this share, what is left is rounding.
const futility = 0.5

// refiner is the workspace of the generalised conjugate residual method
// (Eisenstat, Elman and Schultz 1983), with the factor as its preconditioner.
// Its first step is iterative refinement; the later ones also repair what
// refinement cannot, the few directions that regularisation has changed much.
type refiner struct {
	residual []float64
	steps    [krylovSteps][]float64
	images   [krylovSteps][]float64 // K times each step, orthonormal in the weighted norm
}

// Reserve allocates now what Refine would when it first needs it.
func (s *System) Reserve() {
	for k := range krylovSteps {
		s.reserve(&s.residual, &s.steps[k], &s.images[k])
	}
}

func (s *System) reserve(vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vector.Resize(*v, s.n+s.a.Rows)
	}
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
	s.reserve(&s.residual)
	residual := s.residual
	s.multiply(residual, x)
	vector.SetScaled(residual, -1, residual)
	vector.AddScaled(residual, 1, rhs)
	worst, inRows, norm := s.measure(residual, weights)
	result := Refinement{Before: worst, After: worst, InRows: inRows}
	for source, previous := residual, math.Inf(1); result.After > 1 && result.Steps < krylovSteps && ctx.Err() == nil; result.Steps++ {
		s.reserve(&s.steps[result.Steps], &s.images[result.Steps])
		step, image := s.steps[result.Steps], s.images[result.Steps]
		s.Solve(step, source)
		s.multiply(image, step)
		for k := range result.Steps {
			overlap := vector.WeightedDot(image, s.images[k], weights)
			vector.AddScaled(image, -overlap, s.images[k])
			vector.AddScaled(step, -overlap, s.steps[k])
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
func (s *System) measure(v, weights []float64) (worst float64, inRows bool, norm float64) {
	columns, rows := vector.WeightedLargest(v[:s.n], weights), vector.WeightedLargest(v[s.n:], weights[s.n:])
	return max(columns, rows), rows > columns, math.Sqrt(vector.WeightedDot(v, v, weights))
}
