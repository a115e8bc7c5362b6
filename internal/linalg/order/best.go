package order

import (
	"context"
	"fmt"
	"math"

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
		t, err := newTeam(ctx, g, kernel{Graph: g}, threads)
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

// Improvable reports whether the cost of the first order would repay the dearer methods.
func Improvable(g *Graph, first *Elimination) bool {
	// No order has fewer nonzeros than the matrix itself.
	unfilled := float64(len(g.Index)/2+g.size()) / float64(max(first.Nonzeros, 1))
	return (1-unfilled)*first.cost() > stakeToFill*(effortOf(g, first)+effortToStart)
}

func effortOf(g *Graph, first *Elimination) float64 {
	return max(first.effort, effortPerEdge*float64(len(g.Index))+effortPerPivot*float64(g.size()))
}

// Improve tries those methods if so, and returns the cheapest order, which may be the first.
func Improve(ctx context.Context, g *Graph, first *Elimination, threads int) (*Elimination, error) {
	if !Improvable(g, first) {
		return first, nil
	}
	t, err := newTeam(ctx, g, kernelOf(g, first), threads)
	if err != nil {
		return nil, err
	}
	cost := first.cost() - t.kernel.cost
	stake := cost / cutPrice(t.graph.size(), len(t.graph.Index), effortOf(g, first))
	method, best := Dissection, ordering{cost: cost}
	if stake > stakeToCut {
		best = t.byDissection(cost, stake)
	}
	// Minimum fill seldom gains what a good dissection does.
	if best.cost > goodDissection*cost {
		if filled := t.byFill(); best.first == nil || filled.cost < best.cost {
			method, best = MinimumFill, filled
		}
	}
	e, err := t.eliminate(method, best)
	if err != nil || e.cost() < first.cost() {
		return e, err
	}
	return first, nil
}

func byDegree(ctx context.Context, g *Graph) (*Elimination, error) {
	weight, dense := vector.Filled[int32](g.size(), 1), Hubs(g)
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
