package expr

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// combination is a linear combination of steps that is being collected.
type combination struct {
	constant float64
	members  []int32
	weight   []float64 // by step
	isMember []bool
}

func (c *combination) add(v int32, weight float64) {
	if !c.isMember[v] {
		c.isMember[v], c.weight[v] = true, 0
		c.members = append(c.members, v)
	}
	c.weight[v] += weight
}

func (c *combination) reset() {
	for _, v := range c.members {
		c.isMember[v] = false
	}
	c.constant, c.members = 0, c.members[:0]
}

type weighted struct {
	node   Node
	weight float64
}

// flattener turns a graph into a program, in which each tree of the graph's
// two-term sums is one long sum. Such a tree ends at a sum that is used twice,
// so every node is visited once.
type flattener struct {
	recorder
	graph   *Graph
	stepOf  []int32 // by node; 0 for a sum that is part of its only user
	current combination
	pending []weighted
}

// maxInlinedTerms is the length up to which a shared sum is copied into its users.
const maxInlinedTerms = 1

// flatten records all that the roots need, except the sums at their tops.
func flatten(g *Graph, variables int, roots []Node) *flattener {
	uses := g.countUses(roots)
	steps := len(roots)
	for v, count := range uses {
		if op := g.nodes[v].op; count > 0 && op > sum {
			steps += 3 // itself, and a sum for each operand
		} else if count > 1 {
			steps++
		}
	}
	f := &flattener{recorder: newRecorder(variables, steps), graph: g, stepOf: make([]int32, len(g.nodes))}
	f.current.weight, f.current.isMember = make([]float64, len(f.steps)+steps), make([]bool, len(f.steps)+steps)
	for v, count := range uses {
		if n := &g.nodes[v]; count > 0 && n.op > sum {
			f.stepOf[v] = f.recordOperation(n)
		} else if count > 1 && n.op == sum {
			f.collect(Node(v))
			f.stepOf[v] = f.recordSum()
		}
	}
	return f
}

// countUses returns how often the roots' expressions use each node, up to 2.
func (g *Graph) countUses(roots []Node) []uint8 {
	uses := make([]uint8, len(g.nodes))
	use := func(v Node) {
		if v >= 0 && uses[v] < 2 {
			uses[v]++
		}
	}
	for _, root := range roots {
		use(root)
	}
	for v := len(uses) - 1; v >= 0; v-- {
		if uses[v] > 0 {
			use(g.nodes[v].a)
			use(g.nodes[v].b)
		}
	}
	return uses
}

func (f *flattener) recordOperation(n *node) int32 {
	s := step{op: n.op, a: f.recordOperand(n.a), c: n.c}
	if !n.op.isUnary() {
		s.b = f.recordOperand(n.b)
	}
	if s.op == product {
		s.a, s.b = min(s.a, s.b), max(s.a, s.b)
		if s.a == s.b {
			s.op, s.b = Square, 0
		}
	}
	return f.record(s)
}

func (f *flattener) recordOperand(v Node) int32 {
	if j, isVariable := v.Index(); isVariable {
		return int32(j)
	}
	if f.stepOf[v] != 0 {
		return f.stepOf[v]
	}
	f.collect(v)
	if c := &f.current; c.constant == 0 && len(c.members) == 1 && c.weight[c.members[0]] == 1 {
		return c.members[0]
	}
	return f.recordSum()
}

// collect makes root the current combination.
func (f *flattener) collect(root Node) {
	c := &f.current
	c.reset()
	f.pending = append(f.pending[:0], weighted{root, 1})
	for len(f.pending) > 0 {
		last := len(f.pending) - 1
		v, weight := f.pending[last].node, f.pending[last].weight
		f.pending = f.pending[:last]
		if j, isVariable := v.Index(); isVariable {
			c.add(int32(j), weight)
		} else if at := f.stepOf[v]; at != 0 {
			f.addStep(at, weight)
		} else if n := &f.graph.nodes[v]; n.op == constant {
			c.constant += times(n.c, weight)
		} else {
			f.pending = append(f.pending, weighted{n.a, weight}, weighted{n.b, weight * n.c})
		}
	}
}

func (f *flattener) addStep(v int32, weight float64) {
	if s := &f.steps[v]; s.op == sum && s.b-s.a <= maxInlinedTerms {
		f.addTerms(s, weight)
	} else {
		f.current.add(v, weight)
	}
}

// addTerms adds a multiple of the sum s to the current combination.
func (f *flattener) addTerms(s *step, weight float64) {
	f.current.constant += times(s.c, weight)
	operands, weights := f.terms(s)
	for k, a := range operands {
		f.current.add(a, weight*weights[k])
	}
}

// recordSum records the current combination, without its zero terms.
func (f *flattener) recordSum() int32 {
	c := &f.current
	slices.Reverse(c.members) // they were met from the last term to the first
	slices.Sort(c.members)
	first := len(f.operand)
	f.operand, f.weight = vector.Grow(f.operand, len(c.members)), vector.Grow(f.weight, len(c.members))
	for _, v := range c.members {
		if weight := c.weight[v]; weight != 0 {
			f.operand, f.weight = append(f.operand, v), append(f.weight, weight)
		}
	}
	return f.record(step{op: sum, a: int32(first), b: int32(len(f.operand)), c: c.constant})
}

// openSums replaces the shared sums in the current combination by their terms,
// and returns how many terms that took. Later steps are opened first, so that
// each sum has its whole weight by then, and is opened once.
func (f *flattener) openSums() (work int) {
	c := &f.current
	var sums []int32
	for k := 0; k < len(c.members); k++ {
		if s := &f.steps[c.members[k]]; s.op == sum {
			sums = append(sums, c.members[k])
			work += int(s.b - s.a)
			for _, a := range f.operand[s.a:s.b] {
				c.add(a, 0)
			}
		}
	}
	slices.Sort(sums)
	for _, v := range slices.Backward(sums) {
		f.addTerms(&f.steps[v], c.weight[v])
		c.weight[v] = 0
	}
	return work
}

// opensWithin reports whether the roots' shared sums open into at most budget
// terms. It stores none of them, so a refusal takes no memory.
func (f *flattener) opensWithin(budget int, roots []Node) bool {
	if len(f.operand) <= budget/len(roots) {
		return true
	}
	for _, root := range roots {
		f.collect(root)
		if budget -= f.openSums(); budget < 0 {
			return false
		}
	}
	return true
}
