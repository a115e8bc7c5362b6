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
	linearRows    bool // the Jacobian was the same at two points, which guides the method and proves nothing
	constant      bool // the objective has shown no slope anywhere
}

func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

const (
	// Sizes and slopes within this factor of 1 are left alone.
	nearOne = 100.0
	// So is a variable within this factor of the common size.
	ownRange = 1000.0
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
	common := unlessNear(1, median(sizes), nearOne)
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
	if s.objective < 1/nearOne || len(s.row) > 0 && slices.Min(s.row) < 1/nearOne {
		variation.Probe(x, variable)
	}
	s.constant = variation.Objective == 0
	s.objective = functionScale(s.objective, variation.Objective)
	for i, here := range s.row {
		// A row that is far from its bounds is not small, however flat it is here.
		nearby := variation.Rows[i]
		if distance := distanceFromBounds(f, i, rows[i]); vector.IsFinite(distance) {
			nearby = max(nearby, distance/nearOne)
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
	case here > nearOne:
		return powerOfTwo(nearOne / here)
	case nearby < 1/nearOne && nearby > 0:
		return powerOfTwo(min(1/nearby, mostScale))
	}
	return 1
}

// userUnits stands for variables as they are, with the functions scaled by their gradients.
var userUnits core.Factors

// givenScales returns the powers of two nearest to the user's factors, or to their inverses for a power of −1.
func givenScales(factors []float64, count int, power float64) []float64 {
	scales := vector.Filled(count, 1.0)
	for k := range scales {
		if factor := known(factors, k); factor > 0 {
			scales[k] = powerOfTwo(math.Pow(min(max(factor, 1/mostScale), mostScale), power))
		}
	}
	return scales
}

// areStale reports whether a row that was scaled down for its steepness has since become flat.
func (d *model) areStale(slopes []float64) bool {
	if d.m == 0 || slices.Min(d.row) >= 1/ownRange {
		return false
	}
	slopes = slopes[:d.m]
	clear(slopes)
	for at, i := range d.jacobian.Index {
		slopes[i] = vector.Larger(slopes[i], math.Abs(d.jacobian.Value[at]))
	}
	for k, i := range d.rows {
		if d.row[i] < 1/ownRange && slopes[k] < 1/ownRange {
			return true
		}
	}
	return false
}
