// Package convexity decides whether a quadratic form is convex, by its diagonal
// where that tells, and otherwise by a Cholesky factorisation.
package convexity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Q is taken as convex if Q + share·diag(Q) is positive definite for one of these
// shares. Arithmetic alone explains the first, and covariances that were rounded
// for a file need up to the last.
var shares = [...]float64{1e-10, 1e-8, 1e-6, 1e-4}

// Error names variables along which the objective curves the wrong way.
type Error struct {
	Variables []string
	Maximize  bool
}

func (e *Error) Error() string {
	shape, way := "convex", "downwards"
	if e.Maximize {
		shape, way = "concave, as a maximisation needs", "upwards"
	}
	return fmt.Sprintf("the quadratic objective is not %s: it curves %s along %s; correct its terms or the sense, or for a local optimum give it as a nonlinear objective", shape, way, strings.Join(e.Variables, ", "))
}

// Check returns a *Error unless p's Q is semidefinite, or nearly so.
// The deficit is the share of its diagonal that it lacks, or 0 if rounding explains that.
// Its other errors are the context's and *memory.Error.
func Check(ctx context.Context, p *core.Problem) (deficit float64, err error) {
	return new(Test).Run(ctx, p, 1, 0)
}

// Test keeps its analysis for further problems with the same pattern of Q.
type Test struct {
	q       core.Matrix // the last one that passed
	passed  bool
	deficit float64
	lower   *core.Matrix
	factor  *ldl.Factor
}

// Run is Check, within the given limits.
func (t *Test) Run(ctx context.Context, p *core.Problem, threads int, memoryLimit int64) (deficit float64, err error) {
	q := p.Q
	if q.Nonzeros() == 0 {
		return 0, nil
	}
	if !slices.Equal(t.q.Start, q.Start) || !slices.Equal(t.q.Index, q.Index) {
		*t = Test{q: core.Matrix{Start: slices.Clone(q.Start), Index: slices.Clone(q.Index)}}
	}
	if t.passed && slices.Equal(t.q.Value, q.Value) {
		return t.deficit, nil
	}
	t.q.Value = append(t.q.Value[:0], q.Value...)
	t.deficit, err = t.decide(ctx, p, threads, memoryLimit)
	t.passed = err == nil
	return t.deficit, err
}

func (t *Test) decide(ctx context.Context, p *core.Problem, threads int, memoryLimit int64) (float64, error) {
	dominant, err := checkDiagonal(p)
	if dominant || err != nil {
		return 0, err
	}
	if t.factor == nil {
		if err := t.analyse(ctx, p.Q, threads, memoryLimit); err != nil {
			return 0, err
		}
	}
	for k, share := range shares {
		if definite, err := t.isDefinite(ctx, p.Q, share); definite && k > 0 {
			return share, err
		} else if definite || err != nil {
			return 0, err
		}
	}
	return 0, nonconvex(p, t.culprits(p.Q)...)
}

// checkDiagonal finds what the diagonal alone shows: a dominant one proves
// convexity, and a negative entry, or a zero with others in its column, refutes it.
func checkDiagonal(p *core.Problem) (dominant bool, err error) {
	dominant = true
	for j := range p.Q.Columns {
		diagonal, sum := p.Q.Diagonal(j), 0.0
		if diagonal < 0 {
			return false, nonconvex(p, j)
		}
		rows, values := p.Q.Column(j)
		for k, v := range values {
			if diagonal == 0 && v != 0 {
				return false, nonconvex(p, j, int(rows[k]))
			}
			sum += math.Abs(v)
		}
		dominant = dominant && sum <= 2*diagonal
	}
	return dominant, nil
}

func (t *Test) analyse(ctx context.Context, q *core.Matrix, threads int, memoryLimit int64) error {
	t.lower = core.NewMatrix(q.Rows, 0)
	for j := range q.Columns {
		t.lower.Append(int32(j), 0)
		rows, _ := q.Column(j)
		for _, i := range rows {
			if int(i) > j {
				t.lower.Append(i, 0)
			}
		}
		t.lower.EndColumn()
	}
	elimination, err := order.By(ctx, order.FromLower(t.lower), order.MinimumDegree, threads)
	if err != nil {
		return err
	}
	if err := memory.Check(ldl.Bytes(elimination), memoryLimit); err != nil {
		return err
	}
	if err := memory.Hold(ctx, "the test of convexity", ldl.Bytes(elimination)); err != nil {
		return err
	}
	analysis, err := ldl.Analyse(ctx, t.lower, elimination)
	if err != nil {
		return err
	}
	t.factor, err = analysis.NewFactor(ctx, vector.Filled(q.Rows, 1.0), pool.New(ctx, threads))
	return err
}

// isDefinite factors Q + share·diag(Q), with 1 on the diagonal of an empty column.
func (t *Test) isDefinite(ctx context.Context, q *core.Matrix, share float64) (bool, error) {
	for j := range q.Columns {
		_, given := q.Column(j)
		_, values := t.lower.Column(j)
		copy(values[1:], given[len(given)-(len(values)-1):])
		if values[0] = (1 + share) * q.Diagonal(j); values[0] == 0 {
			values[0] = 1
		}
	}
	err := t.factor.ComputeValues(ctx, t.lower.Value)
	return t.factor.Replaced() == 0, err
}

// culprits returns the variables that weigh most in a direction of negative curvature.
func (t *Test) culprits(q *core.Matrix) []int {
	direction, position := t.factor.FirstReplacedDirection(), t.factor.Position()
	weight := func(j int) float64 { return math.Abs(direction[position[j]]) * math.Sqrt(q.Diagonal(j)) }
	var found []int
	for j := range position {
		if weight(j) > 0 {
			found = append(found, j)
		}
	}
	slices.SortStableFunc(found, func(i, j int) int { return cmp.Compare(weight(j), weight(i)) })
	return found
}

func nonconvex(p *core.Problem, variables ...int) error {
	const mostNamed = 6
	e := &Error{Maximize: p.Maximize}
	for _, j := range variables[:min(len(variables), mostNamed)] {
		e.Variables = append(e.Variables, strconv.Quote(p.VariableName(j)))
	}
	if more := len(variables) - mostNamed; more > 0 {
		e.Variables = append(e.Variables, fmt.Sprintf("and %d more", more))
	}
	return e
}
