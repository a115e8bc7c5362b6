package order

import (
	"math/rand/v2"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// fromCliques returns the graph of AAᵀ, given the rows in each column of A.
func fromCliques(n int, cliques [][]int32) *Graph {
	below := make([][]int32, n)
	for _, clique := range cliques {
		for _, u := range clique {
			for _, v := range clique {
				if u >= v {
					below[v] = append(below[v], u)
				}
			}
		}
	}
	lower := core.NewMatrix(n, 0)
	for _, rows := range below {
		slices.Sort(rows)
		for _, i := range slices.Compact(rows) {
			lower.Append(i, 1)
		}
		lower.EndColumn()
	}
	return FromLower(lower)
}

// randomGraph has cliques of mixed sizes, and at times twins, a hub and several components.
func randomGraph(r *rand.Rand, n int) *Graph {
	if n == 0 {
		return fromCliques(0, nil)
	}
	cliques := make([][]int32, r.IntN(2*n+1))
	largest, reach, twins := 2+r.IntN(5), 1+r.IntN(n), r.IntN(3) == 0
	for c := range cliques {
		centre := r.IntN(n)
		for range 1 + r.IntN(largest) {
			v := int32((centre + r.IntN(reach)) % n)
			cliques[c] = append(cliques[c], v)
			if twins && int(v^1) < n {
				cliques[c] = append(cliques[c], v^1)
			}
		}
	}
	if r.IntN(3) == 0 {
		hub := r.Int32N(int32(n))
		for v := range int32(n) {
			cliques = append(cliques, []int32{hub, v})
		}
	}
	return fromCliques(n, cliques)
}

// grid returns the seven-point mesh of the given sides.
func grid(x, y, z int32) *Graph {
	var edges [][]int32
	for v := range x * y * z {
		if v%x > 0 {
			edges = append(edges, []int32{v, v - 1})
		}
		if v/x%y > 0 {
			edges = append(edges, []int32{v, v - x})
		}
		if v >= x*y {
			edges = append(edges, []int32{v, v - x*y})
		}
	}
	return fromCliques(int(x*y*z), edges)
}
