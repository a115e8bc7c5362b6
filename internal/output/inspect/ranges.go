package inspect

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// Range is the extent of the finite, nonzero magnitudes in one part of a problem.
type Range struct {
	Part     string  `json:"part"`
	Smallest Extreme `json:"smallest"`
	Largest  Extreme `json:"largest"`
}

// Extreme is a magnitude, and the names of where it stands.
type Extreme struct {
	Value      float64        `json:"value"`
	Constraint display.String `json:"constraint,omitempty"`
	Variable   display.String `json:"variable,omitempty"`
	Other      display.String `json:"other_variable,omitempty"` // in Q
}

// Ranges returns the range of each part that has numbers.
func Ranges(p *core.Problem) []Range {
	variable := func(j int) display.String { return display.String(p.VariableName(j)) }
	constraint := func(i int) display.String { return display.String(p.ConstraintName(i)) }
	ranges := []Range{}
	// Entry k of any of a part's vectors stands at place(k).
	add := func(part string, place func(k int) Extreme, vectors ...[]float64) {
		if low, high := extremes(vectors); high.value > 0 {
			r := Range{part, place(low.index), place(high.index)}
			r.Smallest.Value, r.Largest.Value = low.value, high.value
			ranges = append(ranges, r)
		}
	}
	add("matrix", func(k int) Extreme {
		return Extreme{Constraint: constraint(int(p.A.Index[k])), Variable: variable(columnOf(p.A, k))}
	}, p.A.Value)
	add("costs", func(j int) Extreme { return Extreme{Variable: variable(j)} }, p.Cost)
	add("quadratic costs", func(k int) Extreme {
		return Extreme{Variable: variable(columnOf(p.Q, k)), Other: variable(int(p.Q.Index[k]))}
	}, p.Q.Value)
	add("right-hand sides", func(i int) Extreme { return Extreme{Constraint: constraint(i)} }, p.RowLower, p.RowUpper)
	add("bounds", func(j int) Extreme { return Extreme{Variable: variable(j)} }, p.Lower, p.Upper)
	return ranges
}

type indexed struct {
	index int
	value float64
}

func extremes(vectors [][]float64) (low, high indexed) {
	low.value = math.Inf(1)
	for _, vector := range vectors {
		for k, v := range vector {
			if v = math.Abs(v); v == 0 || math.IsInf(v, 1) {
				continue
			}
			if v < low.value {
				low = indexed{k, v}
			}
			if v > high.value {
				high = indexed{k, v}
			}
		}
	}
	return low, high
}

// columnOf returns the column that holds entry k.
func columnOf(a *core.Matrix, k int) (j int) {
	for a.Start[j+1] <= k {
		j++
	}
	return j
}
