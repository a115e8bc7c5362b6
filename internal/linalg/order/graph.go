// Package order chooses the order in which a sparse symmetric matrix is
// factored, so that the factor L stays sparse.
//
// It has two families of method. The greedy ones eliminate, on a quotient
// graph, the vertex of least approximate degree (Amestoy, Davis and Duff 1996)
// or least approximate fill (Rothberg and Eisenstat 1998). Nested dissection
// cuts the graph by small separators, found on a hierarchy of coarser graphs
// (Karypis and Kumar 1998), and leaves the pieces to a greedy method. Best
// tries the cheapest first, and the others where they are likely to repay
// their time. No result depends on the number of threads.
package order

import "github.com/dikin-solver/dikin/internal/core"

// none stands for no vertex.
const none = -1

// Graph is the pattern of a symmetric matrix without its diagonal. Each edge
// is listed once from each end, in any order.
type Graph struct {
	Start []int
	Index []int32
}

// FromLower returns the graph of the symmetric matrix with the given lower
// triangle, which has no repeated entries. The values are not read.
func FromLower(lower *core.Matrix) *Graph {
	n := lower.Columns
	// next[v+1] moves from the start of v's list to its end.
	next := make([]int, n+2)
	for j := range n {
		for _, i := range lower.Index[lower.Start[j]:lower.Start[j+1]] {
			if int(i) > j {
				next[i+2]++
				next[j+2]++
			}
		}
	}
	for v := range n {
		next[v+2] += next[v+1]
	}
	index := make([]int32, next[n+1])
	for j := range n {
		at := next[j+1]
		for _, i := range lower.Index[lower.Start[j]:lower.Start[j+1]] {
			if int(i) > j {
				index[at], index[next[i+1]] = i, int32(j)
				at++
				next[i+1]++
			}
		}
		next[j+1] = at
	}
	return &Graph{Start: next[:n+1], Index: index}
}

// Induced returns the graph of some vertices. Each has its place among them in
// number, and any neighbour that is not among them a negative number.
func (g *Graph) Induced(vertices, number []int32) *Graph {
	sub := &Graph{Start: make([]int, 1, len(vertices)+1)}
	for _, v := range vertices {
		for _, u := range g.neighbours(v) {
			if number[u] >= 0 {
				sub.Index = append(sub.Index, number[u])
			}
		}
		sub.Start = append(sub.Start, len(sub.Index))
	}
	return sub
}

func (g *Graph) size() int { return max(len(g.Start)-1, 0) }

func (g *Graph) neighbours(v int32) []int32 { return g.Index[g.Start[v]:g.Start[v+1]] }

func (g *Graph) degree(v int32) int { return g.Start[v+1] - g.Start[v] }

// identity returns 0, 1, …, n−1.
func identity(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// block hands out zeroed slices of one allocation.
type block []int32

func (b *block) take(n int) []int32 {
	s := (*b)[:n:n]
	*b = (*b)[n:]
	return s
}
