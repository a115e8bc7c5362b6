package quadcone

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/vector"
)

func scaled(a *core.Affine, factor float64) core.Affine {
	b := core.Affine{Index: a.Index, Value: make([]float64, len(a.Value)), Constant: factor * a.Constant}
	vector.SetScaled(b.Value, factor, a.Value)
	return b
}

// squares writes a convex sum of products as ‖members‖² + rest, or reports that it is not convex.
func squares(ctx context.Context, products []core.Product) (members []core.Affine, rest core.Affine, convex bool) {
	if !slices.ContainsFunc(products, func(t core.Product) bool { return t.Left != t.Right || t.Weight < 0 }) {
		for _, t := range products {
			members = append(members, scaled(t.Left, math.Sqrt(t.Weight)))
		}
		return members, rest, true
	}
	var variables []int32
	local := map[int32]int32{}
	q, rest := multiplyOut(products, func(j int32) int32 {
		if _, has := local[j]; !has {
			local[j], variables = int32(len(variables)), append(variables, j)
		}
		return local[j]
	})
	if q == nil {
		return nil, rest, false
	}
	if deficit, err := convexity.Check(ctx, &core.Problem{Q: q}); err != nil || deficit > 0 {
		return nil, rest, false
	}
	members, err := cholesky(ctx, q)
	for k := range members {
		members[k] = scaled(&members[k], math.Sqrt(0.5))
		for at, j := range members[k].Index {
			members[k].Index[at] = variables[j]
		}
	}
	return members, rest, err == nil
}

// multiplyOut writes the products as ½xᵀQx + rest, with Q's variables renumbered. Q is nil if it would be too large.
func multiplyOut(products []core.Product, number func(int32) int32) (q *core.Matrix, rest core.Affine) {
	const mostEntries = 20_000_000
	var columns [][]int32
	var values [][]float64
	entries := 0
	for _, t := range products {
		if entries += 2 * len(t.Left.Index) * len(t.Right.Index); entries > mostEntries {
			return nil, rest
		}
		rest.Constant += t.Weight * t.Left.Constant * t.Right.Constant
		for _, pair := range [2][2]*core.Affine{{t.Left, t.Right}, {t.Right, t.Left}} {
			for k, j := range pair[0].Index {
				weight := t.Weight * pair[0].Value[k]
				if pair[1].Constant != 0 {
					rest.Index, rest.Value = append(rest.Index, j), append(rest.Value, weight*pair[1].Constant)
				}
				for j = number(j); len(columns) <= int(j); {
					columns, values = append(columns, nil), append(values, nil)
				}
				for at, i := range pair[1].Index {
					columns[j], values[j] = append(columns[j], number(i)), append(values[j], weight*pair[1].Value[at])
				}
			}
		}
	}
	q = core.NewMatrix(len(columns), 0)
	for j := range columns {
		q.Index, q.Value = append(q.Index, columns[j]...), append(q.Value, values[j]...)
		q.EndColumn()
	}
	return q.Canonical(), rest
}

// cholesky returns the columns of a sparse L with Q = L·Lᵀ, for a semidefinite Q. A pivot that is only rounding has none.
func cholesky(ctx context.Context, q *core.Matrix) (columns []core.Affine, err error) {
	const rounding = 1e-13
	lower := core.NewMatrix(q.Rows, 0)
	for j := range q.Columns {
		rows, _ := q.Column(j)
		from, _ := slices.BinarySearch(rows, int32(j))
		lower.Index = append(lower.Index, rows[from:]...)
		lower.EndColumn()
	}
	e, err := order.By(ctx, order.FromLower(lower), order.MinimumDegree, 1)
	if err != nil {
		return nil, err
	}
	type crossing struct {
		column int
		value  float64
	}
	crossings, sum, seenBy, done := make([][]crossing, q.Rows), make([]float64, q.Rows), vector.Filled(q.Rows, int32(-1)), make([]bool, q.Rows)
	for _, j := range e.Order {
		column := core.Affine{Index: []int32{j}}
		seenBy[j], sum[j] = j, 0
		add := func(rows []int32, values []float64, factor float64) {
			for k, i := range rows {
				if seenBy[i] != j && !done[i] {
					seenBy[i], sum[i], column.Index = j, 0, append(column.Index, i)
				}
				sum[i] += factor * values[k]
			}
		}
		rows, values := q.Column(int(j))
		add(rows, values, 1)
		for _, c := range crossings[j] {
			add(columns[c.column].Index, columns[c.column].Value, -c.value)
		}
		if done[j] = true; sum[j] > rounding*q.Diagonal(int(j)) && ctx.Err() == nil {
			for _, i := range column.Index {
				value := sum[i] / math.Sqrt(sum[j])
				column.Value, crossings[i] = append(column.Value, value), append(crossings[i], crossing{len(columns), value})
			}
			columns = append(columns, column)
		}
	}
	return columns, ctx.Err()
}
