package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Hubs returns the vertices with ten times the average number of neighbours, if they
// would take most of a greedy order's time: a pivot reads the whole list of each neighbour.
// Capacities that limit every hour are hubs, and so are rows that sum over all of them.
func Hubs(g *Graph) []int32 {
	const fewest, stepsPerEdge = 10, 20
	hubs, steps := verticesAbove(g, 10*max(fewest, len(g.Index)/max(g.size(), 1))), 0
	for _, v := range hubs {
		steps += g.degree(v) * g.degree(v)
	}
	if steps < stepsPerEdge*len(g.Index) {
		return denseVertices(g)
	}
	return hubs
}

// denseVertices returns those that go last in any order: above 10√n neighbours, and ten times the average.
func denseVertices(g *Graph) []int32 {
	n := g.size()
	return verticesAbove(g, 10*max(int(math.Sqrt(float64(n))), len(g.Index)/max(n, 1)))
}

func verticesAbove(g *Graph, degree int) (found []int32) {
	for v := range int32(g.size()) {
		if g.degree(v) > degree {
			found = append(found, v)
		}
	}
	return g.sortedByDegree(found)
}

func (g *Graph) sortedByDegree(vertices []int32) []int32 {
	slices.SortStableFunc(vertices, func(u, v int32) int { return cmp.Compare(g.degree(u), g.degree(v)) })
	return vertices
}

// Bordered is a graph as blocks, which no edge joins, and the border that ties them together.
type Bordered struct {
	Blocks [][]int32
	Border []int32
}

// FindBlocks joins the vertices into components, from the lowest degree up, and leaves
// for the border each that would make one of half the graph. Blocks that are really
// there stay far below that size. If there are none, the border is the hubs.
func FindBlocks(g *Graph) Bordered {
	n := g.size()
	vertices := g.ascendingDegrees()
	b := g.join(vertices, n/2)
	if len(b.Border) > n/4 || slices.ContainsFunc(b.Blocks, func(block []int32) bool { return len(block) > n/4 }) {
		return g.join(vertices[:n-len(Hubs(g))], n)
	}
	return b
}

// ascendingDegrees sorts all vertices, by counting.
func (g *Graph) ascendingDegrees() []int32 {
	n := int32(g.size())
	next, sorted := make([]int32, n+1), make([]int32, n)
	for v := range n {
		next[g.degree(v)+1]++
	}
	for d := range n {
		next[d+1] += next[d]
	}
	for v := range n {
		sorted[next[g.degree(v)]] = v
		next[g.degree(v)]++
	}
	return sorted
}

// join takes the given vertices in turn, while components stay within a size. All others are the border.
func (g *Graph) join(vertices []int32, most int) (b Bordered) {
	n := g.size()
	ancestor, size, seenBy := vector.Filled[int32](n, none), make([]int, n), vector.Filled[int32](n, none)
	var roots []int32
	for _, v := range vertices {
		roots, size[v] = roots[:0], 1
		for _, u := range g.neighbours(v) {
			if ancestor[u] == none {
				continue
			}
			if root := find(ancestor, u); seenBy[root] != v {
				if seenBy[root], roots, size[v] = v, append(roots, root), size[v]+size[root]; size[v] > most {
					break
				}
			}
		}
		if size[v] <= most {
			for _, root := range append(roots, v) {
				ancestor[root] = v
			}
		}
	}
	blockOf := seenBy
	vector.Fill(blockOf, none)
	for v := range int32(n) {
		if ancestor[v] == none {
			b.Border = append(b.Border, v)
			continue
		}
		root := find(ancestor, v)
		if blockOf[root] == none {
			blockOf[root], b.Blocks = int32(len(b.Blocks)), append(b.Blocks, make([]int32, 0, size[root]))
		}
		b.Blocks[blockOf[root]] = append(b.Blocks[blockOf[root]], v)
	}
	return b
}
