package order

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// quotient is a graph in the course of elimination (George and Liu 1981). An
// eliminated vertex p becomes an element, whose list Lp is the clique that it
// leaves. The list of a variable, a vertex still to go, names its elements and
// then those neighbours that no element accounts for. Variables with the same
// neighbours are merged into one, of their joint weight.
type quotient struct {
	nodes []node
	lists []int32 // all lists: those that began as a variable's, then those of appended
	free  int     // where the unused end of lists begins

	appended []int32 // the elements with a list of their own, in the order of those

	// weight is the number of vertices in a variable. It is negated while the
	// variable is in the pivot's list. It is −|Le| for an element, and zero for
	// a node that is gone.
	weight []int32

	// mark[e] − stamp is |Le \ Lp| for an element e that meets the pivot's list.
	// It is negative for the others.
	mark  []int64
	stamp int64
}

type node struct {
	start    int
	length   int32
	elements int32 // how many of a variable's list are elements; or ownList
	degree   int32 // a variable's bound on its external degree
	member   int32 // the next in the ring of vertices merged into one variable
	halo     bool  // a variable that is never eliminated
}

const ownList = -1 // the element count of an appended element

// load sets up a task. The lists of the halo, and the element lists of all
// variables, are found by transposition.
func (q *quotient) load(t task, w *watch) {
	variables, cliques := len(t.weight), t.size()-t.inner
	q.nodes, q.mark = vector.Resize(q.nodes, variables+cliques), vector.Resize(q.mark, variables+cliques)
	q.weight = vector.Resize(q.weight, len(q.nodes))
	clear(q.weight[copy(q.weight, t.weight):])
	clear(q.mark)
	q.appended, q.stamp = vector.Resize(q.appended, t.inner)[:0], 1
	if q.layOut(t, w); w.err != nil {
		return
	}
	nodes, lists, weight := q.nodes, q.lists, q.weight
	add := func(v, x, degree int32) {
		n := &nodes[v]
		lists[n.start+int(n.length)] = x
		n.length++
		n.degree = int32(min(int64(n.degree)+int64(degree), math.MaxInt32))
	}
	for c := range int32(cliques) {
		e, clique := int32(variables)+c, t.neighbours(int32(t.inner)+c)
		for _, v := range clique {
			add(e, v, weight[v])
		}
		for _, v := range clique {
			add(v, e, nodes[e].degree-weight[v])
			nodes[v].elements++
		}
		if weight[e] = -nodes[e].degree; w.stopped(len(clique)) {
			return
		}
	}
	for v := range int32(t.inner) {
		if weight[v] == 0 {
			continue
		}
		n, degree := &nodes[v], int64(0)
		at := n.start + int(n.length)
		for _, u := range t.neighbours(v) {
			if weight[u] == 0 {
				continue
			}
			lists[at] = u
			at++
			degree += int64(weight[u])
			if int(u) >= t.inner {
				add(u, v, weight[v])
			}
		}
		n.length, n.degree = int32(at-n.start), int32(min(int64(n.degree)+degree, math.MaxInt32))
		if w.stopped(int(n.length)) {
			return
		}
	}
}

// layOut gives each node an empty list with room for what the task puts in it.
func (q *quotient) layOut(t task, w *watch) {
	nodes, variables := q.nodes, len(t.weight)
	clear(nodes)
	for v := range int32(t.size()) {
		own, firstTransposed := int(v), t.inner
		if own >= t.inner {
			own, firstTransposed = own-t.inner+variables, 0
		}
		nodes[own].start += t.degree(v)
		if firstTransposed == variables {
			continue
		}
		for _, u := range t.neighbours(v) {
			if int(u) >= firstTransposed {
				nodes[u].start++
			}
		}
		if w.stopped(t.degree(v)) {
			return
		}
	}
	q.free = 0
	for v := range nodes {
		n := &nodes[v]
		n.start, q.free = q.free, q.free+n.start
		n.member, n.halo = int32(v), v >= t.inner
	}
	// The lists in use never need more than this, so one more for each node is
	// enough to form an element; the rest makes compaction rare.
	q.lists = vector.Resize(q.lists, q.free+q.free/5+2*len(nodes))
}

func (q *quotient) list(v int32) []int32 {
	n := &q.nodes[v]
	return q.lists[n.start : n.start+int(n.length)]
}

// formElement turns variable p into an element, which absorbs p's elements.
// It returns Lp, whose weights it negates, and their sum.
func (q *quotient) formElement(p int32) (clique []int32, size int32) {
	pivot := &q.nodes[p]
	q.weight[p] = 0
	if pivot.elements == 0 {
		list := q.list(p)
		clique, size = q.gather(list[:0], list, 0)
	} else {
		if len(q.lists)-q.free < len(q.nodes) {
			q.compact()
		}
		list := q.list(p)
		clique = q.lists[q.free:q.free]
		for _, e := range list[:pivot.elements] {
			clique, size = q.gather(clique, q.list(e), size)
			q.absorb(e)
		}
		clique, size = q.gather(clique, list[pivot.elements:], size)
		pivot.start, pivot.elements = q.free, ownList
		q.free += len(clique)
		q.appended = append(q.appended, p)
	}
	pivot.length = int32(len(clique))
	return clique, size
}

// gather appends to the clique those variables that are not yet in it.
func (q *quotient) gather(clique, variables []int32, size int32) ([]int32, int32) {
	weight, k := q.weight, len(clique)
	clique = clique[:cap(clique)]
	for _, v := range variables {
		if w := weight[v]; w > 0 {
			weight[v] = -w
			size += w
			clique[k] = v
			k++
		}
	}
	return clique[:k], size
}

func (q *quotient) absorb(e int32) { q.weight[e], q.mark[e], q.nodes[e].length = 0, 0, 0 }

// merge makes variable u a part of v, but for its weight, which the caller places.
func (q *quotient) merge(v, u int32) {
	a, b := &q.nodes[v], &q.nodes[u]
	a.member, b.member = b.member, a.member
	q.weight[u], b.length = 0, 0
}

// compact closes the gaps between the lists.
func (q *quotient) compact() {
	q.free = 0
	move := func(v int32) {
		list := q.list(v)
		q.nodes[v].start = q.free
		q.free += copy(q.lists[q.free:], list)
	}
	for v := range q.nodes {
		if q.nodes[v].elements != ownList {
			move(int32(v))
		}
	}
	kept := q.appended[:0]
	for _, e := range q.appended {
		if q.nodes[e].length > 0 {
			move(e)
			kept = append(kept, e)
		}
	}
	q.appended = kept
}

// measureElements marks each element that meets the clique with |Le \ Lp|.
// It returns the number of steps taken.
func (q *quotient) measureElements(clique []int32) (steps int) {
	for _, v := range clique {
		n := &q.nodes[v]
		steps += int(n.length)
		q.discount(q.lists[n.start:n.start+int(n.elements)], int64(-q.weight[v]))
	}
	return steps
}

// discount takes a variable's weight off the marks of its elements. One that is
// absorbed has size zero, and so stays below the stamp.
//
//go:noinline
func (q *quotient) discount(elements []int32, variable int64) {
	mark, stamp := q.mark, q.stamp
	weight := q.weight[:len(mark)]
	for _, e := range elements {
		m, whole := mark[e], stamp-int64(weight[e])
		if m < stamp {
			m = whole
		}
		mark[e] = m - variable
	}
}

// pruneElements keeps those that reach outside Lp, at the head of the slice. It
// returns their number, Σ|Le \ Lp| and their sum. Those inside Lp are absorbed.
//
//go:noinline
func (q *quotient) pruneElements(elements []int32) (kept int, outside int64, sum uint32) {
	mark, stamp := q.mark, q.stamp
	for _, e := range elements {
		if beyond := mark[e] - stamp; beyond > 0 {
			outside += beyond
			sum += uint32(e)
			elements[kept] = e
			kept++
		} else if beyond == 0 {
			q.absorb(e)
		}
	}
	return kept, outside, sum
}

// pruneVariables moves those of list[from:] that are outside Lp to list[to:]. It
// returns where they end, their weight and their sum. Like the two above, it is
// kept out of line so that its loop has the registers to itself.
//
//go:noinline
func pruneVariables(list []int32, from, to int, weight []int32) (end int, outside int32, sum uint32) {
	for _, u := range list[from:] {
		if w := weight[u]; w > 0 {
			list[to] = u
			to++
			outside += w
			sum += uint32(u)
		}
	}
	return to, outside, sum
}

// sameList reports whether u's list holds only nodes that have the present stamp.
func (q *quotient) sameList(u int32) bool {
	for _, x := range q.list(u)[1:] {
		if q.mark[x] != q.stamp {
			return false
		}
	}
	return true
}

// stampList gives a new stamp to v's list, but for the pivot at its head.
func (q *quotient) stampList(v int32) {
	q.stamp++
	for _, x := range q.list(v)[1:] {
		q.mark[x] = q.stamp
	}
}
