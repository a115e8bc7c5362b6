package nonlinear

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// scales are powers of two, so that bounds carry over exactly. A variable is
// divided by its scale, and a function is multiplied by its own.
type scales struct {
	variable, row []float64
	objective     float64
	constant      bool // the objective has shown no slope anywhere
}

func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

const (
	// Sizes within these factors of 1, and of the common size, are left alone.
	commonRange, ownRange = 100, 1000
	// A function whose largest derivative lies between these is left alone.
	leastSlope, mostSlope = 0.01, 100
	// mostScale keeps the squares of scaled values within the range of a float64.
	mostScale = 1e100
)

// unit is the size below which the scaled objective counts as small.
func (s *scales) unit() float64 { return min(1, s.objective) }

// variableScales turns estimates of the variables' sizes into scales. An estimate
// is rough, and a modeller's own units are often better. So the common size counts
// only if it is far from 1, and a variable's own only if it is far from that.
func variableScales(sizes, x []float64) []float64 {
	for j, size := range sizes {
		sizes[j] = max(size, math.Abs(x[j]))
	}
	common := unlessNear(1, smooth.Common(sizes), commonRange)
	for j, size := range sizes {
		if sizes[j] = common; size > 0 {
			sizes[j] = unlessNear(common, size, ownRange)
		}
	}
	return sizes
}

// unlessNear returns usual if size is within the given factor of it.
func unlessNear(usual, size, factor float64) float64 {
	if size <= usual*factor && size >= usual/factor {
		return usual
	}
	return powerOfTwo(size)
}

// functionScales brings each function's largest scaled derivative into a moderate range.
// Derivatives that are small at x may merely vanish there, so those get a second look.
func functionScales(f *smooth.Functions, x, gradient, rows []float64, jacobian *core.Matrix, variable []float64) scales {
	variation := f.NewVariation()
	variation.Include(gradient, jacobian, variable)
	s := scales{variable: variable, row: slices.Clone(variation.Rows), objective: variation.Objective}
	if s.objective < leastSlope || len(s.row) > 0 && slices.Min(s.row) < leastSlope {
		variation.Probe(x, variable)
	}
	s.constant = variation.Objective == 0
	s.objective = functionScale(s.objective, variation.Objective)
	for i, here := range s.row {
		// A row that is far from its bounds is not small, however flat it is here.
		nearby := variation.Rows[i]
		if distance := distanceFromBounds(f, i, rows[i]); vector.IsFinite(distance) {
			nearby = max(nearby, distance/mostSlope)
		}
		s.row[i] = functionScale(here, nearby)
	}
	return s
}

// distanceFromBounds returns how far a value of row i is from its nearer bound.
func distanceFromBounds(f *smooth.Functions, i int, value float64) float64 {
	return min(math.Abs(value-f.RowLower[i]), math.Abs(value-f.RowUpper[i]))
}

func functionScale(here, nearby float64) float64 {
	switch {
	case here > mostSlope:
		return powerOfTwo(mostSlope / here)
	case nearby < leastSlope && nearby > 0:
		return powerOfTwo(min(1/nearby, mostScale))
	}
	return 1
}
