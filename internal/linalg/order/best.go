package order

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// By orders g by one method, on at most the given number of threads.
func By(ctx context.Context, g *Graph, method Method, threads int) (*Elimination, error) {
	switch method {
	case None:
		return Eliminate(ctx, g, nil)
	case MinimumDegree:
		return byDegree(ctx, g)
	case MinimumFill, Dissection:
		t, err := newTeam(ctx, g, threads)
		if err != nil {
			return nil, err
		}
		if method == MinimumFill {
			return t.eliminate(method, t.byFill())
		}
		whole := t.order(leastFill)
		stake := whole.cost / cutPrice(t.graph.size(), len(t.graph.Index), whole.effort)
		// A graph without a separator is one leaf.
		if o := t.byDissection(math.Inf(1), thorough*stake); o.first != nil {
			whole = o
		}
		return t.eliminate(method, whole)
	}
	return nil, fmt.Errorf("unknown ordering %q", method)
}

// Best orders g by minimum degree, and improves on that if it is worth the time.
func Best(ctx context.Context, g *Graph, threads int) (*Elimination, error) {
	first, err := byDegree(ctx, g)
	if err != nil {
		return nil, err
	}
	return Improve(ctx, g, first, threads)
}

// Improve tries the dearer methods where the cost of the first order would
// repay them, and returns the cheapest order, which may be the first.
func Improve(ctx context.Context, g *Graph, first *Elimination, threads int) (*Elimination, error) {
	effort := max(first.effort, effortPerEdge*float64(len(g.Index))+effortPerPivot*float64(g.size()))
	// No order has fewer nonzeros than the matrix itself.
	unfilled := float64(len(g.Index)/2+g.size()) / float64(max(first.Nonzeros, 1))
	if (1-unfilled)*first.cost() <= stakeToFill*(effort+effortToStart) {
		return first, nil
	}
	t, err := newTeam(ctx, g, threads)
	if err != nil {
		return nil, err
	}
	var filled, dissected ordering
	t.each(2, func(i int) {
		if i == 0 {
			filled = t.byFill()
		} else if stake := first.cost() / cutPrice(t.graph.size(), len(t.graph.Index), effort); stake > stakeToCut {
			dissected = t.byDissection(first.cost(), stake)
		}
	})
	method, best := MinimumFill, filled
	if dissected.first != nil && dissected.cost < filled.cost {
		method, best = Dissection, dissected
	}
	e, err := t.eliminate(method, best)
	if err != nil || e.cost() < first.cost() {
		return e, err
	}
	return first, nil
}

func byDegree(ctx context.Context, g *Graph) (*Elimination, error) {
	weight, dense := vector.Filled[int32](g.size(), 1), denseVertices(g)
	for _, v := range dense {
		weight[v] = 0
	}
	m := greedy{watch: watch{ctx: ctx}}
	if m.run(task{Graph: g, inner: g.size(), weight: weight}, leastDegree); m.err != nil {
		return nil, m.err
	}
	e, err := Eliminate(ctx, g, append(m.order, dense...))
	if err != nil {
		return nil, err
	}
	e.Method, e.effort = MinimumDegree, m.effort
	return e, nil
}

// byFill returns the better of the two minimum fill orders; neither is so on all graphs.
func (t *team) byFill() ordering {
	scores := [...]score{leastFill, leastMeanFill}
	var orders [len(scores)]ordering
	t.each(len(scores), func(i int) { orders[i] = t.order(scores[i]) })
	if orders[1].cost < orders[0].cost {
		return orders[1]
	}
	return orders[0]
}

// byDissection returns an order that costs less than limit, or one without pieces.
func (t *team) byDissection(limit, stake float64) ordering {
	root := t.whole()
	if root.best.cost = limit; len(root.vertices) > 0 {
		t.dissect(root, stake)
	}
	return root.best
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
