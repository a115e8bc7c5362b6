package order

import (
	"math"
	"math/bits"

	"github.com/dikin-solver/dikin/internal/core"
)

// halo is the stage of vertices that count as neighbours but are not ordered.
const halo = math.MaxInt32

// greedy eliminates the variable of least score, again and again. Its storage
// serves one graph after another.
type greedy struct {
	quotient
	watch
	score     score
	queue     queue
	stage     int32 // the one being eliminated
	remaining int32 // the weight of all variables
	largest   int32 // the size of the largest element so far

	updates []update // by place in the pivot's list
	buckets []int32  // by hash, a place in that list plus one; zero between pivots

	order []int32
	work  float64 // Σ count² of the columns in order
}

// update is what a pivot teaches about one variable in its list.
type update struct {
	hash   uint32 // of the variable's list
	next   int32  // the next place in its bucket, plus one
	joined int64  // twice the pairs of its neighbours that older elements join
}

// task is a graph to be ordered.
type task struct {
	*Graph
	weight []int32 // by vertex; nil for all ones; zero leaves a vertex out
	stage  []int32 // by vertex, from 0 up without gaps, or halo; nil for all zeros
}

// run orders a task. It leaves the result in m.order and m.work, or sets m.err.
func (m *greedy) run(t task, s score) {
	n := t.size()
	m.weight = core.Resize(m.weight, n)
	if copy(m.weight, t.weight) == 0 {
		fill(m.weight, 1)
	}
	if m.load(t.Graph, &m.watch); m.err != nil {
		return
	}
	last := int32(0)
	for v, stage := range t.stage {
		if m.nodes[v].stage = stage; stage != halo {
			last = max(last, stage)
		}
	}
	m.remaining, m.largest = 0, 0
	for _, w := range m.weight {
		m.remaining += w
	}
	m.score, m.order, m.work = s, core.Resize(m.order, n)[:0], 0
	m.queue.reset(n, s.keys(m.remaining))
	for m.stage = 0; m.stage <= last && m.err == nil; m.stage++ {
		m.enqueueStage()
		for p := m.queue.pop(); p != none && m.err == nil; p = m.queue.pop() {
			m.eliminate(p)
		}
	}
}

func (m *greedy) enqueueStage() {
	for v := range int32(len(m.nodes)) {
		n, weight := &m.nodes[v], m.weight[v]
		if weight == 0 || n.stage != m.stage {
			continue
		}
		clique := int32(0)
		if n.elements > 0 {
			clique = m.nodes[m.lists[n.start]].degree - weight
		}
		m.queue.push(v, m.score.key(max(n.degree, clique), clique, weight, 0))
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
	m.largest = max(m.largest, size)
	m.stamp += int64(m.largest) + 1
	m.mergeTwins(clique)
	m.stamp++
	m.rescore(p, clique, size)

	for v := p; ; {
		m.order = append(m.order, v)
		if v = m.nodes[v].member; v == p {
			break
		}
	}
	m.work += blockWork(pivots, size)
	m.stopped(steps)
}

// blockWork returns Σ count² for a dense block of columns with some rows below it.
func blockWork(columns, below int32) float64 {
	// The conversions forbid fused operations, which would make orders differ by machine.
	c, b := float64(columns), float64(below)
	return float64(c * (float64(b*(b+c+1)) + (c+1)*(c+c+1)/6))
}

// updateLists puts the new element p in the lists of its variables, drops what
// p makes redundant, and bounds their degrees outside Lp. A variable with no
// neighbour outside goes with p; the weight of those is returned.
func (m *greedy) updateLists(p int32, clique []int32) (enclosed int32) {
	nodes, mark, weight, stamp := m.nodes, m.mark, m.weight, m.stamp
	for place, v := range clique {
		m.queue.remove(v)
		n := &nodes[v]
		list := m.lists[n.start : n.start+int(n.length)]
		var outside, joined int64
		var hash uint32
		kept := 0
		for _, e := range list[:n.elements] {
			if beyond := mark[e] - stamp; beyond > 0 {
				outside += beyond
				if m.score != leastDegree {
					joined += beyond * (2*int64(nodes[e].degree) - beyond - 1)
				}
				hash += uint32(e)
				list[kept] = e
				kept++
			} else if beyond == 0 {
				m.absorb(e)
			}
		}
		elements, direct := kept, int32(0)
		for _, u := range list[n.elements:] {
			if w := weight[u]; w > 0 {
				direct += w
				hash += uint32(u)
				list[kept] = u
				kept++
			}
		}
		if kept == 0 && n.stage == m.stage {
			enclosed -= weight[v]
			m.merge(p, v)
			continue
		}
		// There is room, since the list has lost p or one of p's elements.
		list[kept] = list[elements]
		list[elements] = list[0]
		list[0] = p
		n.length, n.elements = int32(kept+1), int32(elements+1)
		n.degree = int32(min(int64(n.degree), outside+int64(direct)))
		m.updates[place] = update{hash: hash, joined: joined - 2*int64(weight[v])*int64(direct)}
	}
	return enclosed
}

// mergeTwins merges the variables of the clique that now have equal lists.
func (m *greedy) mergeTwins(clique []int32) {
	if len(clique) < 2 {
		return
	}
	const golden = 0x9e3779b1 // 2³²/φ, Knuth's multiplier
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
			if a.length != b.length || a.elements != b.elements || a.stage != b.stage {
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
	for place, v := range clique {
		weight := -m.weight[v]
		if weight == 0 {
			continue
		}
		m.weight[v] = weight
		clique[kept] = v
		kept++
		n := &m.nodes[v]
		n.degree = min(n.degree, m.remaining-size) + size - weight
		if n.stage == m.stage {
			m.queue.push(v, m.score.key(n.degree, size-weight, weight, m.updates[place].joined))
		}
	}
	pivot := &m.nodes[p]
	if pivot.elements == ownList {
		m.free = pivot.start + kept
	}
	pivot.length, pivot.degree = int32(kept), size
}
