package order

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// By orders g by one method.
func By(ctx context.Context, g *Graph, method Method, threads int) (*Elimination, error) {
	switch method {
	case None:
		return Eliminate(ctx, g, nil)
	case MinimumDegree:
		return byScore(ctx, g, leastDegree)
	case Dissection:
		return dissect(ctx, g, threads)
	case MinimumFill:
		return byScore(ctx, g, leastMeanFill)
	}
	return nil, fmt.Errorf("unknown ordering %q", method)
}

// Best orders g by minimum degree, and improves on that if it is worth the time.
func Best(ctx context.Context, g *Graph, threads int) (*Elimination, error) {
	first, err := By(ctx, g, MinimumDegree, threads)
	if err != nil {
		return nil, err
	}
	return Improve(ctx, g, first, threads)
}

// Improve tries the dearer methods where the work of the first order would
// repay them, and returns the best order, which may be the first.
func Improve(ctx context.Context, g *Graph, first *Elimination, threads int) (*Elimination, error) {
	if first.cost() < 6*(cutPerEdge*float64(len(g.Index))+cutPerVertex*float64(g.size())) {
		return first, nil
	}
	e, err := By(ctx, g, Dissection, threads)
	if err != nil || e.cost() < first.cost() {
		return e, err
	}
	return first, nil
}

func byScore(ctx context.Context, g *Graph, s score) (*Elimination, error) {
	weight, dense := core.Filled[int32](g.size(), 1), denseVertices(g)
	for _, v := range dense {
		weight[v] = 0
	}
	m := greedy{watch: watch{ctx: ctx}}
	if m.run(task{Graph: g, inner: g.size(), weight: weight}, s); m.err != nil {
		return nil, m.err
	}
	e, err := Eliminate(ctx, g, append(m.order, dense...))
	if err != nil {
		return nil, err
	}
	if e.Method = MinimumFill; s == leastDegree {
		e.Method = MinimumDegree
	}
	return e, nil
}

// denseVertices returns those that are to go last, since most pivots would have
// to update them: above 10√n neighbours, and ten times the average.
func denseVertices(g *Graph) (dense []int32) {
	n := g.size()
	limit := 10 * max(int(math.Sqrt(float64(n))), len(g.Index)/max(n, 1))
	for v := range int32(n) {
		if g.degree(v) > limit {
			dense = append(dense, v)
		}
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return g.degree(u) - g.degree(v) })
	return dense
}
