package order

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Method names a way to order.
type Method string

// The methods.
const (
	None          Method = "none"
	MinimumDegree Method = "amd"
	MinimumFill   Method = "min-fill"
	Dissection    Method = "dissection"
)

// Elimination is an order with the shape of the factor that it gives. It is a
// postorder of its tree, in which the last child has the longest column.
type Elimination struct {
	Method   Method
	Order    []int32 // Order[k] is the vertex eliminated k-th
	Parent   []int32 // by k; −1 for a root
	Count    []int32 // by k, the entries in that column of L, with its diagonal
	Nonzeros int64   // ΣCount
	Work     float64 // ΣCount², the flops of a factorisation

	effort float64 // the time that a greedy order takes, if known
}

// Eliminate returns the elimination tree and column counts of the given order,
// rearranged into a postorder, which has the same fill. A nil order stands for
// the natural one. The time is nearly linear in the size of g, not of L.
func Eliminate(ctx context.Context, g *Graph, order []int32) (*Elimination, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	n := g.size()
	if order == nil {
		order = identity(n)
	}
	space := make(block, 8*n)
	t := tree{
		watch: watch{ctx: ctx}, graph: g, order: order,
		position: space.take(n), parent: space.take(n), ancestor: space.take(n),
		post: space.take(n), size: space.take(n), count: space.take(n),
		lastSeen: space.take(n), lastLeaf: space.take(n),
	}
	if err := t.invert(); err != nil {
		return nil, err
	}
	if t.link(); t.err != nil {
		return nil, t.err
	}
	t.postorder(nil)
	if t.countColumns(); t.err != nil {
		return nil, t.err
	}
	return t.result(), nil
}

// tree is an elimination tree. Its nodes are positions in the given order.
type tree struct {
	watch
	graph    *Graph
	order    []int32
	position []int32 // the inverse of order
	parent   []int32
	ancestor []int32 // a shortcut towards the root
	post     []int32 // a node's place in the postorder
	size     []int32 // of its subtree
	count    []int32
	lastSeen []int32 // by row, the place of its latest entry
	lastLeaf []int32 // by row, the latest leaf of its subtree
}

func (t *tree) invert() error {
	n := len(t.position)
	if len(t.order) != n {
		return fmt.Errorf("an order of %d vertices for a graph of %d", len(t.order), n)
	}
	vector.Fill(t.position, none)
	for k, v := range t.order {
		if v < 0 || int(v) >= n || t.position[v] != none {
			return fmt.Errorf("vertex %d, at place %d of the order, is repeated or out of range", v, k)
		}
		t.position[v] = int32(k)
	}
	return nil
}

// link finds each node's parent (Liu 1986).
func (t *tree) link() {
	position, parent, ancestor := t.position, t.parent, t.ancestor
	for place, v := range t.order {
		k := int32(place)
		parent[k], ancestor[k] = none, k
		neighbours := t.graph.neighbours(v)
		for _, u := range neighbours {
			for i := position[u]; i < k; {
				next := ancestor[i]
				ancestor[i] = k
				if next == i {
					parent[i] = k
					break
				}
				i = next
			}
		}
		if t.stopped(len(neighbours)) {
			return
		}
	}
}

// postorder sets post and size. Siblings keep their order, but that node k's
// child last[k], if last is given, comes after the others.
func (t *tree) postorder(last []int32) {
	parent, post, size := t.parent, t.post, t.size
	vector.Fill(size, 1)
	for k, p := range parent {
		if p != none {
			size[p] += size[k]
		}
	}
	// Subtrees are laid out from the top down; free[k] is the highest place left under k.
	free, freeForRoots := t.ancestor, int32(len(parent)-1)
	for k := len(parent) - 1; k >= 0; k-- {
		switch p := parent[k]; {
		case p == none:
			post[k] = freeForRoots
			freeForRoots -= size[k]
		case last != nil && last[p] == int32(k):
			post[k] = post[p] - 1
		default:
			post[k] = free[p]
			free[p] -= size[k]
		}
		free[k] = post[k] - 1
		if last != nil && last[k] != none {
			free[k] -= size[last[k]]
		}
	}
}

// countColumns counts the row subtrees that hold each node (Gilbert, Ng and
// Peyton 1994). A row's subtree puts +1 on each of its leaves, −1 where
// consecutive leaves meet, and −1 above its root; a count is the sum of those
// marks over the node's own subtree.
func (t *tree) countColumns() {
	position, parent, ancestor, count := t.position, t.parent, t.ancestor, t.count
	lastSeen, lastLeaf := t.lastSeen, t.lastLeaf
	node := t.post // inverted in place, by way of lastSeen
	copy(lastSeen, t.post)
	for k, place := range lastSeen {
		node[place], ancestor[k] = int32(k), int32(k)
	}
	vector.Fill(lastSeen, none)
	vector.Fill(lastLeaf, none)
	for place, j := range node {
		first := int32(place) - t.size[j] + 1
		if t.size[j] == 1 {
			count[j]++
		}
		neighbours := t.graph.neighbours(t.order[j])
		for _, u := range neighbours {
			i := position[u]
			if i <= j {
				continue
			}
			if lastSeen[i] < first {
				count[j]++
				if leaf := lastLeaf[i]; leaf != none {
					count[find(ancestor, leaf)]--
				}
				lastLeaf[i] = j
			}
			lastSeen[i] = int32(place)
		}
		if p := parent[j]; p != none {
			ancestor[j] = p
			count[p] += count[j] - 1
		}
		if t.stopped(len(neighbours)) {
			return
		}
	}
}

// find returns the root of i's set, and halves the path to it.
func find(ancestor []int32, i int32) int32 {
	for ancestor[i] != i {
		ancestor[i] = ancestor[ancestor[i]]
		i = ancestor[i]
	}
	return i
}

// result renumbers the tree in the postorder that puts the longest column last
// among siblings, next to the parent with which it may form a supernode.
func (t *tree) result() *Elimination {
	longest := t.lastLeaf
	vector.Fill(longest, none)
	for k, p := range t.parent {
		if p != none && (longest[p] == none || t.count[k] >= t.count[longest[p]]) {
			longest[p] = int32(k)
		}
	}
	t.postorder(longest)
	n := len(t.order)
	space := make(block, 3*n)
	e := &Elimination{Method: None, Order: space.take(n), Parent: space.take(n), Count: space.take(n)}
	for k, place := range t.post {
		count := t.count[k]
		e.Order[place], e.Parent[place], e.Count[place] = t.order[k], none, count
		if p := t.parent[k]; p != none {
			e.Parent[place] = t.post[p]
		}
		e.Nonzeros += int64(count)
		e.Work += float64(int64(count) * int64(count))
	}
	return e
}
