package result

import (
	"math"
	"strconv"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Objective words the objective. That of an optimum has only the digits that its proof settles.
func (r *Result) Objective() string {
	objective := r.Solution.Objective
	if r.Solution.Status != dikin.Optimal {
		return display.Number(objective, objectiveDigits)
	}
	doubt, isSharp := r.objectiveDoubt()
	for digits := objectiveDigits; digits > 0; digits-- {
		if low := rounded(objective-doubt, digits); low == rounded(objective+doubt, digits) {
			if math.Abs(low) >= math.Pow10(digits) { // no zeros in the place of unknown digits
				return strconv.FormatFloat(low, 'g', digits, 64)
			}
			return display.Number(low, digits)
		}
	}
	if isSharp && math.Abs(objective) <= doubt && doubt <= 2*core.DefaultTolerance {
		return "0"
	}
	return "about " + display.Number(objective, 2)
}

// objectiveDoubt returns how far the optimum may lie from the objective, and whether
// that was measured, or only bounded by the relative gap.
func (r *Result) objectiveDoubt() (doubt float64, isSharp bool) {
	s := r.Solution
	p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(r.Problem))
	if err != nil || p.Nonlinear != nil || len(s.Values) != len(p.Cost) || len(s.ReducedCosts) != len(p.Cost) || len(s.Duals) != p.GivenRows() {
		return max(s.Accuracy.Gap, math.Pow10(-objectiveDigits)) * (1 + math.Abs(s.Objective)), false
	}
	v := core.NewPoint(p.GivenRows(), len(p.Cost))
	copy(v.X, s.Values)
	vector.AddScaled(v.Y, p.Sense(), s.Duals)
	vector.AddScaled(v.Z, p.Sense(), s.ReducedCosts)
	p.Extend(v)
	optimum := verify.New(p).ObjectiveRange(v, 0)
	return (optimum.Upper - optimum.Lower) / 2, true
}

func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // it was written as a number
	return v
}

// outwards returns a short decimal for v that is not short of it in the direction ±1,
// but for rounding, and is beyond it by no more than the excess.
func outwards(v, direction, excess float64) string {
	const allDigits, rounding = 17, 1e-14
	digits := valueDigits
	for ; digits < allDigits; digits++ {
		short := rounded(v, digits)
		if direction*(v-short) > rounding*math.Abs(v) {
			short = rounded(short+direction*math.Pow10(int(math.Floor(math.Log10(math.Abs(v))))+1-digits), digits)
		}
		if math.Abs(short-v) <= excess {
			return display.Number(short, digits)
		}
	}
	return display.Number(v, digits)
}
