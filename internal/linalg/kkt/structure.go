package kkt

import (
	"context"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// structure is the graph of K.
type structure struct {
	a, q   *core.Matrix
	n      int
	byRows core.Matrix // the pattern of Aᵀ
	origin []int32     // the index in A of each of its entries
}

func newStructure(a, q *core.Matrix) *structure {
	st := &structure{a: a, q: q, n: a.Columns, origin: make([]int32, a.Nonzeros())}
	next, index := make([]int, a.Rows+2), make([]int32, a.Nonzeros())
	for _, i := range a.Index {
		next[i+2]++
	}
	for i := range a.Rows {
		next[i+2] += next[i+1]
	}
	for j := range a.Columns {
		for at := a.Start[j]; at < a.Start[j+1]; at++ {
			place := &next[a.Index[at]+1]
			index[*place], st.origin[*place] = int32(j), int32(at)
			*place++
		}
	}
	st.byRows = core.Matrix{Rows: a.Columns, Columns: a.Rows, Start: next[:a.Rows+1], Index: index}
	return st
}

func (st *structure) vertices() int { return st.n + st.a.Rows }

// across returns a vertex's neighbours in A, which are numbered from offset.
func (st *structure) across(vertex int) (list []int32, offset int32) {
	if vertex < st.n {
		return st.a.Index[st.a.Start[vertex]:st.a.Start[vertex+1]], int32(st.n)
	}
	return st.byRows.Index[st.byRows.Start[vertex-st.n]:st.byRows.Start[vertex-st.n+1]], 0
}

// degree returns the number of a vertex's entries in A.
func (st *structure) degree(vertex int) int {
	list, _ := st.across(vertex)
	return len(list)
}

// isCoupled reports whether column j has an entry of Q off the diagonal.
func (st *structure) isCoupled(j int) bool {
	count := st.q.Count(j)
	return count > 1 || count == 1 && int(st.q.Index[st.q.Start[j]]) != j
}

// neighbours visits a vertex's entries of K off the diagonal. The origin is an
// index in A, or the complement of an index in Q.
func (st *structure) neighbours(vertex int, visit func(neighbour, origin int32)) {
	if i := vertex - st.n; i >= 0 {
		for at := st.byRows.Start[i]; at < st.byRows.Start[i+1]; at++ {
			visit(st.byRows.Index[at], st.origin[at])
		}
		return
	}
	for at := st.a.Start[vertex]; at < st.a.Start[vertex+1]; at++ {
		visit(int32(st.n)+st.a.Index[at], int32(at))
	}
	for at := st.q.Start[vertex]; at < st.q.Start[vertex+1]; at++ {
		if j := st.q.Index[at]; int(j) != vertex {
			visit(j, ^int32(at))
		}
	}
}

// reducedGraph returns the graph of the kept vertices, which number numbers from
// 0, after the elimination of those whose number is negative.
func (st *structure) reducedGraph(ctx context.Context, number []int32, kept int, limit int64) (*order.Graph, error) {
	g := &order.Graph{Start: make([]int, 1, kept+1)}
	index := make([]int32, 0, 2*st.a.Nonzeros()+st.q.Nonzeros())
	seenBy := vector.Filled(len(number), int32(-1))
	visited := 0
	for vertex, own := range number {
		if own < 0 {
			continue
		}
		seenBy[vertex] = own
		list, offset := st.across(vertex)
		for _, neighbour := range list {
			if len(index)-g.Start[own] == kept-1 {
				break // it has every neighbour that it can have
			}
			if other := number[neighbour+offset]; other >= 0 {
				index = append(index, other)
				continue
			}
			clique, base := st.across(int(neighbour + offset))
			seen := seenBy[base:]
			for _, member := range clique {
				if seen[member] != own {
					seen[member], index = own, append(index, number[member+base])
				}
			}
			visited += len(clique)
		}
		if vertex < st.n {
			for _, j := range st.q.Index[st.q.Start[vertex]:st.q.Start[vertex+1]] {
				if seenBy[j] != own {
					index = append(index, number[j])
				}
			}
		}
		g.Start = append(g.Start, len(index))
		if visited += len(list); visited > 1<<20 {
			visited = 0
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if err := memory.FitsFactor(ctx, memory.Factorisation, bytesPerEdge*int64(len(index)), limit); err != nil {
				return nil, err
			}
		}
	}
	g.Index = index
	return g, nil
}

// bytesPerEdge is what an edge of the graph, in one direction, costs at least:
// itself, and half an entry of the factor.
const bytesPerEdge = 8

// sampleEdges estimates the edges of that graph, each counted once, from a few of its vertices.
func (st *structure) sampleEdges(number []int32, kept int) float64 {
	const samples = 64
	seenBy, stride, found := vector.Filled(len(number), int32(-1)), max(1, kept/samples)|1, 0
	for vertex, own := range number {
		if own < 0 || int(own)%stride != stride/2 {
			continue
		}
		list, offset := st.across(vertex)
		for degree, k := 0, 0; k < len(list) && degree < kept; k++ {
			if number[list[k]+offset] >= 0 {
				degree, found = degree+1, found+1
				continue
			}
			clique, base := st.across(int(list[k] + offset))
			for _, member := range clique {
				if seenBy[member+base] != own {
					seenBy[member+base], degree, found = own, degree+1, found+1
				}
			}
		}
	}
	return float64(found) * float64(stride) / 2
}
