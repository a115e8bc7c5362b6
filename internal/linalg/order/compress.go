package order

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// compressed is a graph in which vertices with the same closed neighbourhood
// are one, of their joint weight (Ashcraft 1995), and the dense are left out.
type compressed struct {
	Graph
	weight []int32
	first  []int32 // by vertex, one of the original vertices in it
	next   []int32 // by original vertex, the next in the same vertex, or none
	dense  []int32
}

func compress(g *Graph, w *watch) *compressed {
	n := g.size()
	c := &compressed{next: make([]int32, n)}
	vector.Fill(c.next, none)
	c.dense = denseVertices(g)
	const unseen, dropped = -2, none
	number := make([]int32, n) // in c, for the first of each set of twins
	vector.Fill(number, unseen)
	for _, v := range c.dense {
		number[v] = dropped
	}
	hash := neighbourhoodHashes(g, w)
	seenBy, edges := slices.Clone(c.next), 0
	for v := range int32(n) {
		if w.stopped(g.degree(v)) {
			return nil
		}
		if number[v] != unseen {
			continue
		}
		weight := int32(1)
		for _, u := range g.neighbours(v) {
			if hash[u] != hash[v] || number[u] != unseen {
				continue
			}
			if areTwins(g, v, u, seenBy) {
				number[u], c.next[u], c.next[v] = dropped, c.next[v], u
				weight++
			}
			w.stopped(g.degree(u))
		}
		number[v] = int32(len(c.first))
		c.first, c.weight = append(c.first, v), append(c.weight, weight)
		edges += g.degree(v)
	}
	if len(c.first) == n {
		c.Graph = *g
		return c
	}
	c.Start, c.Index = make([]int, 1, len(c.first)+1), make([]int32, 0, edges)
	for _, v := range c.first {
		for _, u := range g.neighbours(v) {
			if number[u] != dropped {
				c.Index = append(c.Index, number[u])
			}
		}
		c.Start = append(c.Start, len(c.Index))
		if w.stopped(g.degree(v)) {
			return nil
		}
	}
	return c
}

func neighbourhoodHashes(g *Graph, w *watch) []uint32 {
	hash := make([]uint32, g.size())
	for v := range int32(len(hash)) {
		sum := scramble(v)
		for _, u := range g.neighbours(v) {
			sum += scramble(u)
		}
		if hash[v] = sum; w.stopped(g.degree(v)) {
			break
		}
	}
	return hash
}

func scramble(v int32) uint32 {
	x := uint32(v+1) * golden
	return x ^ x>>15
}

// areTwins compares the closed neighbourhoods of adjacent u and v. It sets
// seenBy to v all over v's.
func areTwins(g *Graph, v, u int32, seenBy []int32) bool {
	if seenBy[v] != v {
		seenBy[v] = v
		for _, x := range g.neighbours(v) {
			seenBy[x] = v
		}
	}
	for _, x := range g.neighbours(u) {
		if seenBy[x] != v {
			return false
		}
	}
	return g.degree(u) == g.degree(v)
}

// expand turns an order of c into one of the original graph.
func (c *compressed) expand(order []int32) []int32 {
	full := make([]int32, 0, len(c.next))
	for _, v := range order {
		for u := c.first[v]; u != none; u = c.next[u] {
			full = append(full, u)
		}
	}
	return append(full, c.dense...)
}
