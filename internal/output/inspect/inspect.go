// Package inspect describes a problem without solving it: its sizes, the ranges
// of its numbers, what presolve removes, and what its factorisation will cost.
package inspect

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/internal/stage/validate"
)

// Inspection is what "dikin inspect" finds. Its JSON form is the command's.
type Inspection struct {
	Name              display.String `json:"name"`
	Kind              string         `json:"kind"`
	Maximize          bool           `json:"maximize"`
	Variables         Census         `json:"variables"`
	Constraints       Census         `json:"constraints"`
	Cones             map[string]int `json:"cones,omitempty"` // by kind; their members count as free
	Integers          int            `json:"integers"`
	Nonzeros          int            `json:"nonzeros"`           // of A, or of the Jacobian
	QuadraticNonzeros int            `json:"quadratic_nonzeros"` // of Q, or of the Hessian, in both triangles
	Ranges            []Range        `json:"ranges"`
	DenseColumns      DenseColumns   `json:"dense_columns"`
	Forecast
	Orderings        []Ordering `json:"orderings"`
	OrderingsSkipped string     `json:"orderings_skipped,omitempty"` // why there are none
}

// Census counts variables or constraints by their bounds.
type Census struct {
	Count     int `json:"count"`
	Free      int `json:"free"`
	LowerOnly int `json:"lower_only"`
	UpperOnly int `json:"upper_only"`
	Both      int `json:"both"`
	Equal     int `json:"equal"`
}

// Prepare returns the stages' view of a problem, which the other functions take.
func Prepare(problem *dikin.Problem) (*core.Problem, error) {
	return validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(problem))
}

// Inspect describes a problem, of whose variables the file declares some to be integers.
func Inspect(ctx context.Context, problem *dikin.Problem, integers, threads int) (*Inspection, error) {
	p, err := Prepare(problem)
	if err != nil {
		return nil, err
	}
	a, q, err := Patterns(ctx, p)
	if err != nil {
		return nil, err
	}
	in := &Inspection{
		Name: display.String(problem.Name), Kind: result.Kind(problem), Maximize: p.Maximize,
		Variables: census(p.Lower, p.Upper), Constraints: census(p.RowLower[:p.GivenRows()], p.RowUpper), Integers: integers,
		Nonzeros: a.Nonzeros() - len(p.Repeated), Cones: map[string]int{}, QuadraticNonzeros: q.Nonzeros(),
		Ranges: Ranges(p), DenseColumns: denseColumns(p, a),
	}
	for _, c := range p.Cones {
		in.Cones[string(c.Kind)]++
	}
	if in.Forecast, err = Predict(ctx, p, core.Settings{Threads: threads}); err != nil {
		return nil, err
	}
	if p.Cones != nil {
		in.Orderings, in.OrderingsSkipped = []Ordering{}, "with cones the normal equations are not those of A"
		return in, nil
	}
	in.Orderings, in.OrderingsSkipped, err = orderings(ctx, a, threads)
	return in, err
}

func census(lower, upper []float64) Census {
	c := Census{Count: len(lower)}
	for i, l := range lower {
		switch hasLower, hasUpper := !math.IsInf(l, -1), !math.IsInf(upper[i], 1); {
		case l == upper[i]:
			c.Equal++
		case hasLower && hasUpper:
			c.Both++
		case hasLower:
			c.LowerOnly++
		case hasUpper:
			c.UpperOnly++
		default:
			c.Free++
		}
	}
	return c
}
