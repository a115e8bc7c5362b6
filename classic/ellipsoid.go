package classic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// Ellipsoid is the set of x with
//
//	‖Shape·(x − Centre)‖ ≤ Radius  and  Equations·(x − Centre) = 0.
//
// A nil Shape is the identity, which makes a ball. Equations may be nil too.
type Ellipsoid struct {
	Centre           []float64
	Radius           float64
	Shape, Equations *sparse.Matrix
}

// DikinEllipsoid returns the unit ball of the logarithmic barrier's Hessian at x,
// which must be strictly within p's inequalities. The rows must be linear. If x meets
// p's equations, the whole ellipsoid is feasible. At the analytic centre it holds
// the whole feasible set once its Radius is the number of inequalities.
func DikinEllipsoid(p *dikin.Problem, x []float64) (*Ellipsoid, error) {
	problem, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(withoutObjective(p)))
	switch {
	case err != nil:
		return nil, err
	case problem.Nonlinear != nil:
		return nil, fmt.Errorf("the Dikin ellipsoid is %w to a problem with %v", ErrNotApplicable, convex)
	case len(x) != len(problem.Cost):
		return nil, fmt.Errorf("the point has %d values, but the problem has %d variables", len(x), len(problem.Cost))
	}
	// Each row or variable is one column of these, until they are transposed.
	shape, equations := core.NewMatrix(len(x), 0), core.NewMatrix(len(x), 0)
	add := func(name string, index []int32, entries []float64, value, lower, upper float64) error {
		into, weight := shape, math.Hypot(1/(value-lower), 1/(upper-value))
		if lower == upper && vector.IsFinite(value) {
			into, weight = equations, 1
		} else if !(lower < value && value < upper) {
			return fmt.Errorf("%q is %v at the point, which is not strictly between %v and %v", name, value, lower, upper)
		}
		for k, j := range index {
			into.Append(j, weight*entries[k])
		}
		into.EndColumn()
		return nil
	}
	for j, value := range x {
		if err := add(problem.VariableName(j), []int32{int32(j)}, []float64{1}, value, problem.Lower[j], problem.Upper[j]); err != nil {
			return nil, err
		}
	}
	byRows := problem.A.Transpose()
	for i := range byRows.Columns {
		index, entries := byRows.Column(i)
		if len(index) == 0 {
			continue
		}
		if err := add(problem.ConstraintName(i), index, entries, byRows.Dot(i, x), problem.RowLower[i], problem.RowUpper[i]); err != nil {
			return nil, err
		}
	}
	return &Ellipsoid{slices.Clone(x), 1, (*sparse.Matrix)(shape.Transpose()), (*sparse.Matrix)(equations.Transpose())}, nil
}

// Minimize returns the point of the ellipsoid at which costᵀx is least, by Murty's
// formula: the step to the boundary against the projected cost. If the cost is the
// same everywhere, that is the centre. A Shape that leaves a falling direction
// unbounded is an error. Of the options, the limits on time, memory and threads apply.
func (e *Ellipsoid) Minimize(ctx context.Context, cost []float64, options ...dikin.Option) ([]float64, error) {
	settings, err := core.Gather(options)
	switch {
	case err != nil:
		return nil, err
	case ctx == nil || e == nil:
		return nil, errors.New("the context and the ellipsoid must not be nil")
	case len(cost) != len(e.Centre):
		return nil, fmt.Errorf("the cost has %d entries, but the centre has %d", len(cost), len(e.Centre))
	case !(e.Radius >= 0 && vector.IsFinite(e.Radius)):
		return nil, fmt.Errorf("the radius is %v", e.Radius)
	}
	if j := slices.IndexFunc(e.Centre, func(v float64) bool { return !vector.IsFinite(v) }); j >= 0 {
		return nil, fmt.Errorf("entry %d of the centre is %v", j, e.Centre[j])
	}
	shape, err := checked("Shape", e.Shape, cost)
	if err != nil {
		return nil, err
	}
	equations, err := checked("Equations", e.Equations, cost)
	if err != nil {
		return nil, err
	}
	if e.Shape == nil {
		shape = withIdentityBelow(shape, len(cost))
	}
	ctx, cancel := settings.Context(ctx)
	defer cancel()
	d, err := steepest(ctx, shape, equations, cost, kkt.Options{Threads: settings.Threads, MemoryLimit: settings.MemoryLimit})
	if err != nil {
		return nil, err
	}
	return floats.AddScaledTo(d, e.Centre, e.Radius, d), nil
}

// checked validates a user's matrix and the cost, as if they were a problem's.
func checked(name string, a *sparse.Matrix, cost []float64) (*core.Matrix, error) {
	in := &core.Input[dikin.Nonlinear, dikin.Cone]{Cost: cost, A: a}
	if a != nil && a.Rows <= math.MaxInt32 {
		in.RowLower = make([]float64, max(a.Rows, 0))
	}
	p, err := validate.Problem(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return p.A, nil
}
