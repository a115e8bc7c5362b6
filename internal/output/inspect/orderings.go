package inspect

import (
	"context"
	"fmt"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Ordering is the Cholesky factor of AAᵀ under one ordering.
type Ordering struct {
	Name           string  `json:"name"`
	FactorNonzeros int64   `json:"factor_nonzeros"` // of L, with its diagonal
	Work           float64 `json:"work"`            // Σ (entries of a column of L)², about the flops
	Seconds        float64 `json:"seconds"`         // to find the ordering

	graph       *order.Graph
	elimination *order.Elimination
}

// Order returns the number of rows of AAᵀ.
func (o Ordering) Order() int { return len(o.elimination.Order) }

// MatrixNonzeros counts the entries of AAᵀ, with a whole diagonal.
func (o Ordering) MatrixNonzeros() int64 { return int64(len(o.graph.Index) + o.Order()) }

// MatrixRows yields the columns of each row of the ordered AAᵀ.
func (o Ordering) MatrixRows(yield func(row int, columns []int32) bool) {
	position := make([]int32, o.Order())
	for k, vertex := range o.elimination.Order {
		position[vertex] = int32(k)
	}
	var columns []int32
	for k, vertex := range o.elimination.Order {
		columns = append(columns[:0], int32(k))
		for _, neighbour := range o.graph.Index[o.graph.Start[vertex]:o.graph.Start[vertex+1]] {
			columns = append(columns, position[neighbour])
		}
		if !yield(k, columns) {
			return
		}
	}
}

// FactorRows does the same for L, whose row k is the union of the paths in the
// elimination tree from that row's entries of AAᵀ up to k.
func (o Ordering) FactorRows(yield func(row int, columns []int32) bool) {
	reachedBy := make([]int, o.Order())
	var filled []int32
	for k, columns := range o.MatrixRows {
		filled, reachedBy[k] = append(filled[:0], int32(k)), k
		for _, j := range columns {
			for ; int(j) < k && reachedBy[j] != k; j = o.elimination.Parent[j] {
				filled, reachedBy[j] = append(filled, j), k
			}
		}
		if !yield(k, filled) {
			return
		}
	}
}

// Past these AAᵀ takes gigabytes or minutes to order, and no solve would use it.
const (
	mostEntries  = 100_000_000
	mostProducts = 2e10
)

// orderings tries each method on AAᵀ, or says why not.
func orderings(ctx context.Context, a *core.Matrix, threads int) (found []Ordering, skipped string, err error) {
	found = []Ordering{}
	g, skipped := normalGraph(a)
	if g == nil {
		return found, skipped, nil
	}
	for _, method := range []order.Method{order.None, order.MinimumDegree, order.MinimumFill, order.Dissection} {
		began := time.Now()
		e, err := order.By(ctx, g, method, threads)
		if err != nil {
			return nil, "", err
		}
		found = append(found, Ordering{string(method), e.Nonzeros, e.Work, time.Since(began).Seconds(), g, e})
	}
	return found, "", nil
}

// normalGraph returns the graph of AAᵀ. It counts the entries before it stores any.
func normalGraph(a *core.Matrix) (g *order.Graph, skipped string) {
	tooDense := fmt.Sprintf("AAᵀ has more than %s entries", display.Integer(mostEntries))
	products := 0.0
	for j := range a.Columns {
		square := float64(a.Count(j)) * float64(a.Count(j))
		if products += square; square > mostEntries {
			return nil, tooDense
		}
	}
	if products > mostProducts {
		return nil, fmt.Sprintf("AAᵀ takes %.2g products to form", products)
	}
	byRows, entries := a.Transpose(), 0
	eachRow(a, byRows, func(neighbours []int32) bool {
		entries += len(neighbours)
		return entries <= mostEntries
	})
	if entries > mostEntries {
		return nil, tooDense
	}
	g = &order.Graph{Start: make([]int, 1, a.Rows+1), Index: make([]int32, 0, entries)}
	eachRow(a, byRows, func(neighbours []int32) bool {
		g.Index = append(g.Index, neighbours...)
		g.Start = append(g.Start, len(g.Index))
		return true
	})
	return g, ""
}

// eachRow yields, for each row of a in turn, the other rows that share a column with it.
func eachRow(a, byRows *core.Matrix, yield func([]int32) bool) {
	seenBy := vector.Filled(a.Rows, -1)
	var neighbours []int32
	for i := range a.Rows {
		seenBy[i], neighbours = i, neighbours[:0]
		columns, _ := byRows.Column(i)
		for _, j := range columns {
			rows, _ := a.Column(int(j))
			for _, other := range rows {
				if seenBy[other] != i {
					seenBy[other], neighbours = i, append(neighbours, other)
				}
			}
		}
		if !yield(neighbours) {
			return
		}
	}
}
