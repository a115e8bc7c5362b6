package order

import "github.com/dikin-solver/dikin/internal/vector"

// shortColumn is the number of entries up to which any order would take a column early.
const shortColumn = 8

// kernel is what is left of a graph when the short columns at the bottom of an elimination
// tree are gone. The dearer methods work on that, which is often a third of the graph.
type kernel struct {
	*Graph
	first    []int32 // the vertices that are gone, in order
	vertices []int32 // the others, by their number in the kernel; nil if nothing is gone
	cost     float64 // of the columns that are gone
}

func kernelOf(g *Graph, e *Elimination) kernel {
	n := g.size()
	stays, number := make([]bool, n), vector.Filled[int32](n, none)
	var k kernel
	for place, v := range e.Order {
		if stays[place] = stays[place] || e.Count[place] > shortColumn; !stays[place] {
			k.first, k.cost = append(k.first, v), k.cost+blockCost(1, e.Count[place]-1)
		} else if number[v] = 0; e.Parent[place] != none {
			stays[e.Parent[place]] = true
		}
	}
	if len(k.first) < n/8 {
		return kernel{Graph: g}
	}
	k.vertices = make([]int32, 0, n-len(k.first))
	for v := range int32(n) {
		if number[v] != none {
			number[v], k.vertices = int32(len(k.vertices)), append(k.vertices, v)
		}
	}
	// Each subtree that is gone leaves a clique of its neighbours.
	cliques, cliqueOf, seenBy := Graph{Start: []int{0}}, make([]int32, n), vector.Filled[int32](n, none)
	for place, v := range e.Order {
		if stays[place] {
			continue
		}
		clique := int32(cliques.size())
		cliqueOf[v] = clique
		for _, u := range g.neighbours(v) {
			if number[u] != none && seenBy[u] != clique {
				seenBy[u], cliques.Index = clique, append(cliques.Index, u)
			}
		}
		if parent := e.Parent[place]; parent == none || stays[parent] {
			cliques.Start = append(cliques.Start, len(cliques.Index))
		}
	}
	k.Graph = &Graph{Start: make([]int, 1, len(k.vertices)+1), Index: make([]int32, 0, len(g.Index))}
	vector.Fill(seenBy, none)
	for _, v := range k.vertices {
		seenBy[v] = v
		for at, u := range g.neighbours(v) {
			reached := g.neighbours(v)[at : at+1]
			if number[u] == none {
				reached = cliques.neighbours(cliqueOf[u])
			}
			for _, w := range reached {
				if seenBy[w] != v {
					seenBy[w], k.Index = v, append(k.Index, number[w])
				}
			}
		}
		k.Start = append(k.Start, len(k.Index))
	}
	return k
}

// expand turns an order of the kernel into one of the whole graph.
func (k *kernel) expand(order []int32) []int32 {
	if k.vertices == nil {
		return order
	}
	whole := append(make([]int32, 0, len(k.first)+len(order)), k.first...)
	for _, v := range order {
		whole = append(whole, k.vertices[v])
	}
	return whole
}
