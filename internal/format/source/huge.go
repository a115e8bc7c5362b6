package source

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
)

// huge is the magnitude from which CPLEX, Gurobi and HiGHS take a bound in a file as none.
const huge = 1e20

// KeepsHuge, as its first line, makes an MPS file mean by a bound what a Problem does.
const KeepsHuge = "* dikin: infinity is 1e30"

// visitHuge visits the finite bounds that a file takes as infinite, and describes them, or returns "".
func visitHuge(p *dikin.Problem, visit func(bound *float64)) string {
	count, first := 0, ""
	find := func(kind, prefix string, names []string, lower, upper []float64) {
		for side, bounds := range [2][]float64{lower, upper} {
			for i, bound := range bounds {
				outwards, width := float64(2*side-1)*bound, math.Inf(1)
				if len(lower) == len(upper) {
					width = upper[i] - lower[i]
				}
				// A huge range leaves a side that is a little less.
				isRange := outwards > 0.99*huge && width >= huge && width <= core.Infinity
				if (outwards >= huge && width > 0 || isRange) && outwards < core.Infinity {
					count++
					if first == "" {
						first = fmt.Sprintf("the bound %g of %s %s", bound, kind, Quote(core.Name(names, prefix, i)))
					}
					visit(&bounds[i])
				}
			}
		}
	}
	find("row", "c", p.ConstraintNames, p.RowLower, p.RowUpper)
	find("variable", "x", p.VariableNames, p.Lower, p.Upper)
	if count > 1 {
		first += fmt.Sprintf(" (and %d more like it)", count-1)
	}
	return first
}

// DropHugeBounds makes infinite each bound of 1e20 or more that this loosens, with one warning.
func (f *File) DropHugeBounds() {
	if which := visitHuge(f.Problem, func(bound *float64) { *bound = math.Copysign(math.Inf(1), *bound) }); which != "" {
		f.Warnings = append(f.Warnings, which+" is taken as infinite, like any of 1e20 or more")
	}
}

// HugeBoundsWarning returns the warning that a file will not mean what p does, or "".
func HugeBoundsWarning(p *dikin.Problem) string {
	if which := visitHuge(p, func(*float64) {}); which != "" {
		return which + " will be read as infinite, like any of 1e20 or more"
	}
	return ""
}
