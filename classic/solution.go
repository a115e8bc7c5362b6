package classic

import (
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// solution returns the result, with the best point in the user's sense.
func (j *journal) solution() *dikin.Solution {
	j.enter("")
	p, s, v := j.standard.problem, new(dikin.Solution), j.best
	*s = j.result // a copy, which does not hold on to the run
	if j.nonlinear != nil && s.Relaxations != nil {
		// No point lies within crossed bounds, so no function may be evaluated.
		unknown := math.NaN()
		s.Objective, s.Accuracy = unknown, dikin.Accuracy{Primal: unknown, Dual: unknown, Gap: unknown}
		s.Values, s.Duals, s.ReducedCosts, s.RowValues = v.X, v.Y, v.Z, vector.Filled(len(v.Y), unknown)
		return s
	}
	if math.IsNaN(j.accuracy.Gap) {
		for k := range v.X {
			v.X[k] = min(max(0, p.Lower[k]), p.Upper[k])
		}
		j.accuracy = j.optimality(v)
	}
	s.Iterations, s.Accuracy = j.iterations, dikin.Accuracy(j.accuracy)
	s.RowValues = make([]float64, len(v.Y))
	if j.nonlinear != nil {
		j.nonlinear.Optimality(v)
		j.nonlinear.CompleteDuals(core.Status(s.Status), v)
		s.Objective, s.Local = j.nonlinear.Objective, core.Status(s.Status).IsVerdict()
		copy(s.RowValues, j.nonlinear.Rows)
	} else {
		s.Objective = p.Objective(v.X)
		p.A.MulAdd(s.RowValues, 1, v.X)
	}
	s.Values, s.Duals, s.ReducedCosts = v.X, inSense(v.Y, p.Sense()), inSense(v.Z, p.Sense())
	s.Objective = p.Sense()*s.Objective + 0 // adding 0 turns −0 into 0
	return s
}

func inSense(duals []float64, sense float64) []float64 {
	for k, dual := range duals {
		duals[k] = sense*dual + 0
	}
	return duals
}
