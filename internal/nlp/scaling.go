package nlp

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/smooth"
)

// scales are powers of two, so that bounds carry over exactly. A variable is
// divided by its scale, and a function is multiplied by its own.
type scales struct {
	variable, row []float64
	objective     float64
	constant bool // the objective has shown no slope anywhere
}

func powerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

var kCommon, kOwn, kUp, kTo = knob("COMMON", 100), knob("OWN", 1000), knob("UP", 0.01), knob("TO", 100)

// variableScales turns estimates of the variables' sizes into scales. An estimate
// is rough, and a modeller's own units are often better. So the common size counts
// only if it is far from 1, and a variable's own only if it is far from that.
func variableScales(sizes, x []float64) []float64 {
	known := make([]float64, 0, len(sizes))
	for j, size := range sizes {
		if sizes[j] = max(size, math.Abs(x[j])); size > 0 {
			known = append(known, sizes[j])
		}
	}
	common := 1.0
	if len(known) > 0 {
		slices.Sort(known)
		common = unlessNear(1, known[len(known)/2], kCommon)
	}
	for j, size := range sizes {
		if sizes[j] = common; size > 0 {
			sizes[j] = unlessNear(common, size, kOwn)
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
func functionScales(f *smooth.Functions, x, gradient []float64, jacobian *core.Matrix, variable []float64) scales {
	variation := f.NewVariation()
	variation.Include(gradient, jacobian, variable)
	s := scales{variable: variable, row: slices.Clone(variation.Rows), objective: variation.Objective}
	if s.objective < kUp || len(s.row) > 0 && slices.Min(s.row) < kUp {
		variation.Probe(x, variable)
	}
	s.constant = variation.Objective == 0
	s.objective = functionScale(s.objective, variation.Objective)
	for i, here := range s.row {
		s.row[i] = functionScale(here, variation.Rows[i])
	}
	return s
}

func functionScale(here, nearby float64) float64 {
	switch {
	case here > kTo:
		return powerOfTwo(kTo / here)
	case nearby < kUp && nearby > 0:
		return powerOfTwo(1 / max(nearby, 1e-100))
	}
	return 1
}
