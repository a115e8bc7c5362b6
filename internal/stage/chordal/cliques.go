package chordal

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
)

// clique is a node of the clique tree. Its members are places in the order of elimination,
// ascending: first its own, and then the separator that it shares with its parent.
type clique struct {
	members []int32
	own     int
	parent  int     // −1 for a root
	load    float64 // the variables in its own columns, and in its children's separators
	first   int     // its first row in the split problem
}

func (c *clique) separator() []int32 { return c.members[c.own:] }

// work predicts the nanoseconds that a matrix takes in an iteration, by its order and its variables.
func work(order int, variables float64) float64 {
	n := float64(order)
	return 20_000 + n*n*(150+0.5*n) + variables*variables*(12+0.01*variables)
}

func (c *clique) work() float64 {
	return work(len(c.members), c.load+float64(core.Triangle(len(c.separator()))))
}

// tree is a chordal extension of one matrix's pattern. Children come before their parents.
type tree struct {
	cone     core.Cone
	vertices []int32 // by place
	cliques  []clique
}

// newTree returns nil if the whole matrix, in which so many variables have entries, is the cheaper.
func newTree(ctx context.Context, c core.Cone, entries []int32, variables int, apex []float64, always bool) (*tree, error) {
	const repays, mostDense = 0.5, 0.2
	n := c.Order()
	pattern, loads := core.NewMatrix(n, 0), []int32{}
	for j, row := 0, c.First; j < n; j++ {
		for i := j; i < n; i, row = i+1, row+1 {
			if i == j || entries[row] > 0 || apex[row] != 0 {
				pattern.Index, loads = append(pattern.Index, int32(i)), append(loads, entries[row])
			}
		}
		pattern.EndColumn()
	}
	if !always && float64(len(loads)) > mostDense*float64(c.Size) {
		return nil, nil
	}
	graph := order.FromLower(pattern)
	e, err := order.By(ctx, graph, order.MinimumFill, 1)
	if err != nil {
		return nil, err
	}
	t := &tree{cone: c, vertices: e.Order}
	place := t.places()
	columns := columnsOfFactor(graph, e, place)
	for j := range n {
		for at := pattern.Start[j]; at < pattern.Start[j+1]; at++ {
			columns[min(place[j], place[pattern.Index[at]])].load += float64(loads[at])
		}
	}
	split := math.Inf(1)
	for _, growth := range [...]int{0, 1, 2, 4, 8, 16} {
		cliques, sum := merged(slices.Clone(columns), growth), 0.0
		for k := range cliques {
			sum += cliques[k].work()
		}
		if sum < split && (growth == 0 || !always) {
			t.cliques, split = cliques, sum
		}
	}
	if !always && split > repays*work(n, float64(variables)) {
		return nil, nil
	}
	return t, nil
}

func (t *tree) places() []int32 {
	place := make([]int32, len(t.vertices))
	for k, vertex := range t.vertices {
		place[vertex] = int32(k)
	}
	return place
}

// columnsOfFactor returns a clique for each vertex: itself, and its neighbours when it is eliminated.
func columnsOfFactor(g *order.Graph, e *order.Elimination, place []int32) []clique {
	columns := make([]clique, len(place))
	for k, vertex := range e.Order {
		c := &columns[k]
		c.own, c.parent, c.members = 1, int(e.Parent[k]), append(c.members, int32(k))
		for _, neighbour := range g.Index[g.Start[vertex]:g.Start[vertex+1]] {
			if int(place[neighbour]) > k {
				c.members = append(c.members, place[neighbour])
			}
		}
		slices.Sort(c.members)
		if c.members = slices.Compact(c.members); c.parent >= 0 {
			parent := &columns[c.parent]
			parent.members, parent.load = append(parent.members, c.separator()...), parent.load+float64(core.Triangle(len(c.separator())))
		}
	}
	return columns
}

// merged joins each clique to its parent if it holds all of that, or if this saves work. A clique could
// so grow for ever, a member at a time, and stops when it has growth times as many of its own as it shares.
func merged(columns []clique, growth int) (cliques []clique) {
	const smallSeparator = 4
	number := make([]int, len(columns))
	for k := range columns {
		c := &columns[k]
		if c.parent >= 0 {
			parent := &columns[c.parent]
			joined := clique{members: slices.Concat(c.members[:c.own], parent.members), own: c.own + parent.own, parent: parent.parent,
				load: c.load + parent.load - float64(core.Triangle(len(c.separator())))}
			if len(joined.members) == len(c.members) || c.own < growth*max(len(c.separator()), smallSeparator) && joined.work() < c.work()+parent.work() {
				slices.Sort(joined.members)
				*parent, number[k] = joined, -1
				continue
			}
		}
		number[k], cliques = len(cliques), append(cliques, *c)
	}
	for k, c := range slices.Backward(columns) {
		if number[k] < 0 {
			number[k] = number[c.parent]
		} else if c.parent >= 0 {
			cliques[number[k]].parent = number[c.parent]
		}
	}
	return cliques
}
