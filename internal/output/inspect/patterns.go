package inspect

import (
	"cmp"
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/sparse"
)

// Patterns returns A and Q, with the places of a nonlinear problem's derivatives added.
// A Hessian that a solve would not form is left out.
func Patterns(ctx context.Context, p *core.Problem) (a, q *core.Matrix, err error) {
	a, q = p.A, p.Q
	nonlinear := p.Nonlinear
	if preparer, ok := nonlinear.(core.Preparer); ok {
		prepared, err := preparer.Prepare(ctx, p)
		if err != nil {
			return nil, nil, err
		}
		nonlinear = prepared.Own
	}
	if nonlinear != nil {
		rows, columns := nonlinear.JacobianPattern()
		a = union(a, rows, columns)
	}
	if second, ok := nonlinear.(core.Hessian); ok {
		rows, columns := second.HessianPattern()
		q = union(q, slices.Concat(rows, columns), slices.Concat(columns, rows))
	}
	return a, q, nil
}

// union returns a pattern with the places of a and the given ones.
func union(a *core.Matrix, rows, columns []int) *core.Matrix {
	rows, columns = slices.Clone(rows), slices.Clone(columns)
	for j := range a.Columns {
		own, _ := a.Column(j)
		for _, i := range own {
			rows, columns = append(rows, int(i)), append(columns, j)
		}
	}
	both, err := sparse.FromTriplets(a.Rows, a.Columns, rows, columns, make([]float64, len(rows)))
	if err != nil { // a place outside the matrix, which a solve reports
		return a
	}
	return (*core.Matrix)(both).Canonical()
}

// DenseColumns are those that the Newton system may keep out of the normal equations.
type DenseColumns struct {
	From    int           `json:"from"` // the entries that make a column dense
	Count   int           `json:"count"`
	Densest []DenseColumn `json:"densest"`
}

// DenseColumn is a variable with many entries.
type DenseColumn struct {
	Name     display.String `json:"name"`
	Nonzeros int            `json:"nonzeros"`
}

func denseColumns(p *core.Problem, a *core.Matrix) DenseColumns {
	const listed = 5
	from := kkt.DenseFrom(a)
	var dense []int
	for j := range a.Columns {
		if a.Count(j) >= from {
			dense = append(dense, j)
		}
	}
	slices.SortStableFunc(dense, func(j, k int) int { return cmp.Compare(a.Count(k), a.Count(j)) })
	found := DenseColumns{From: from, Count: len(dense), Densest: []DenseColumn{}}
	for _, j := range dense[:min(listed, len(dense))] {
		found.Densest = append(found.Densest, DenseColumn{display.String(p.VariableName(j)), a.Count(j)})
	}
	return found
}
