package order

import (
	"math/bits"

	"github.com/dikin-solver/dikin/internal/vector"
)

const golden = 0x9e3779b1 // 2³²/φ, Knuth's multiplier for hashing

// greedy eliminates the variable of least score, again and again. Its storage
// serves one graph after another.
type greedy struct {
	quotient
	watch
	score     score
	queue     queue
	remaining int32 // the weight of all variables

	updates []update // by place in the pivot's list
	buckets []int32  // by hash, a place in that list plus one; zero between pivots

	order  []int32
	cost   float64 // of the columns in order
	effort float64 // the time that it took to find them, predicted from counts
}

// update is what a pivot teaches about one variable in its list.
type update struct {
	hash uint32 // of the variable's list
	next int32  // the next place in its bucket, plus one
}

// task is a graph to be ordered. Its first vertices are the inner ones; the
// others are a halo, which counts as neighbours but is not ordered. Graph has
// the lists of the inner vertices, and after them any cliques that earlier
// eliminations have left.
type task struct {
	*Graph
	inner  int
	weight []int32 // by vertex; zero leaves an inner vertex out
}

// run orders a task. It leaves the result in m.order and m.cost, or sets m.err.
func (m *greedy) run(t task, s score) {
	if m.load(t, &m.watch); m.err != nil {
		return
	}
	m.remaining = 0
	for _, w := range t.weight {
		m.remaining += w
	}
	m.score, m.order, m.cost = s, vector.Resize(m.order, t.inner)[:0], 0
	m.effort = effortPerEdge * float64(len(t.Index))
	m.queue.reset(len(t.weight), s.keys(m.remaining))
	for v, weight := range t.weight[:t.inner] {
		if weight == 0 {
			continue
		}
		n, clique := &m.nodes[v], int32(0)
		for _, e := range m.list(int32(v))[:n.elements] {
			clique = max(clique, -m.weight[e]-weight)
		}
		n.degree = min(n.degree, m.remaining-weight)
		m.queue.push(int32(v), s.key(n.degree, clique, weight))
	}
	for p := m.queue.pop(); p != none && m.err == nil; p = m.queue.pop() {
		m.eliminate(p)
	}
}

// eliminate takes one step of Amestoy, Davis and Duff's Algorithm 1.
func (m *greedy) eliminate(p int32) {
	pivots := m.weight[p]
	clique, size := m.formElement(p)
	if len(clique) > len(m.updates) {
		m.updates = make([]update, 2*len(clique)+64)
		m.buckets = make([]int32, 4*len(m.updates))
	}
	steps := m.measureElements(clique)
	enclosed := m.updateLists(p, clique)
	pivots, size = pivots+enclosed, size-enclosed
	m.remaining -= pivots
	m.stamp += int64(m.remaining) + 1 // past every |Le \ Lp|
	m.mergeTwins(clique)
	m.stamp++
	m.rescore(p, clique, size)

	for v := p; ; {
		m.order = append(m.order, v)
		if v = m.nodes[v].member; v == p {
			break
		}
	}
	m.cost += blockCost(pivots, size)
	m.effort += float64(effortPerPivot + effortPerUpdate*len(clique) + effortPerStep*steps)
	m.stopped(steps)
}

// updateLists puts the new element p in the lists of its variables, drops what
// p makes redundant, and bounds their degrees outside Lp. A variable with no
// neighbour outside goes with p; the weight of those is returned.
func (m *greedy) updateLists(p int32, clique []int32) (enclosed int32) {
	for place, v := range clique {
		m.queue.remove(v)
		n := &m.nodes[v]
		list := m.lists[n.start : n.start+int(n.length)]
		elements, outside, hash := m.pruneElements(list[:n.elements])
		kept, direct := elements, int32(0)
		if n.elements < n.length {
			var sum uint32
			kept, direct, sum = pruneVariables(list, int(n.elements), elements, m.weight)
			hash += sum
		}
		if kept == 0 && !n.halo {
			enclosed -= m.weight[v]
			m.merge(p, v)
			continue
		}
		// There is room, since the list has lost p or one of p's elements.
		list[kept] = list[elements]
		list[elements] = list[0]
		list[0] = p
		n.length, n.elements = int32(kept+1), int32(elements+1)
		n.degree = int32(min(int64(n.degree), outside+int64(direct)))
		m.updates[place].hash = hash
	}
	return enclosed
}

// mergeTwins merges the variables of the clique that now have equal lists.
func (m *greedy) mergeTwins(clique []int32) {
	if len(clique) < 2 {
		return
	}
	width := bits.Len(uint(len(clique))) + 1
	buckets, updates := m.buckets[:1<<width], m.updates
	for place, v := range clique {
		if m.weight[v] == 0 {
			continue
		}
		hash, a := updates[place].hash, &m.nodes[v]
		bucket := &buckets[hash*golden>>(32-width)]
		stamped := false
		for other := *bucket; other != 0; other = updates[other-1].next {
			if updates[other-1].hash != hash {
				continue
			}
			u := clique[other-1]
			b := &m.nodes[u]
			if a.length != b.length || a.elements != b.elements || a.halo != b.halo {
				continue
			}
			if !stamped {
				m.stampList(v)
				stamped = true
			}
			if m.sameList(u) {
				m.weight[u] += m.weight[v]
				m.merge(u, v)
				break
			}
		}
		if m.weight[v] != 0 {
			updates[place].next, *bucket = *bucket, int32(place+1)
		}
	}
	clear(buckets)
}

// rescore completes the degrees of p's variables, and queues them again.
func (m *greedy) rescore(p int32, clique []int32, size int32) {
	kept := 0
	for _, v := range clique {
		weight := -m.weight[v]
		if weight == 0 {
			continue
		}
		m.weight[v] = weight
		clique[kept] = v
		kept++
		n := &m.nodes[v]
		n.degree = min(n.degree, m.remaining-size) + size - weight
		if !n.halo {
			m.queue.push(v, m.score.key(n.degree, size-weight, weight))
		}
	}
	pivot := &m.nodes[p]
	if pivot.elements == ownList {
		m.free = pivot.start + kept
	}
	pivot.length, m.weight[p] = int32(kept), -size
}
