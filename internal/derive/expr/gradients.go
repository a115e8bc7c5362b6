package expr

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// gradientPlan lays out the steps' sparse gradients. A step that depends on x
// through a single other step, as exp(2·u + 1) does through u, has no vector of
// its own: ∇v = scale[v]·∇base[v].
type gradientPlan struct {
	base  []int32 // by step
	start []int32 // by step: a base's entries lie from start[v] to start[v+1]
	index []int32 // each entry's variable, ascending within a base

	affine, varying chainRule // the gradients that are computed once, and at each point
}

// chainRule lists steps to differentiate.
type chainRule struct {
	steps []int32
	// target has, for each entry of each operand of each base among the steps,
	// the entry to which it adds.
	target []int32
}

// pattern returns the variables of ∇v.
func (g *gradientPlan) pattern(v int32) []int32 {
	base := g.base[v]
	return g.index[g.start[base]:g.start[base+1]]
}

// plan reports whether the gradients fit the allowance.
func (g *gradientPlan) plan(p *program, needs []uint8, within *allowance) bool {
	g.base, g.start = make([]int32, len(p.steps)), make([]int32, len(p.steps)+1)
	g.index = make([]int32, p.variables, p.variables+len(p.operand))
	entryOf := make([]int32, p.variables) // a variable's latest entry
	for j := range int32(p.variables) {
		g.base[j], g.start[j+1], g.index[j] = j, j+1, j
	}
	var buffer [2]int32
	for v := int32(p.variables); int(v) < len(p.steps); v++ {
		g.base[v] = v
		s := &p.steps[v]
		operands := p.smoothOperands(s, &buffer)
		if aa, ab, _ := s.op.curvature(); (aa || ab) && slices.ContainsFunc(operands, func(a int32) bool { return len(g.pattern(a)) >= within.longest }) {
			within.err = errLong
			return false
		}
		if needs[v]&withGradient != 0 {
			rule := &g.varying
			if s.degree <= 1 {
				rule = &g.affine
			}
			rule.steps = append(vector.Grow(rule.steps, 1), v)
			if g.shareBase(operands) {
				g.base[v] = g.base[operands[0]]
			} else if within.spend(g.entries(operands)) {
				g.merge(operands, rule, entryOf)
			} else {
				return false
			}
		}
		g.start[v+1] = int32(len(g.index))
	}
	return true
}

func (g *gradientPlan) shareBase(operands []int32) bool {
	for _, a := range operands {
		if g.base[a] != g.base[operands[0]] {
			return false
		}
	}
	return len(operands) > 0
}

func (g *gradientPlan) entries(operands []int32) (count int) {
	for _, a := range operands {
		count += len(g.pattern(a))
	}
	return count
}

// merge appends the union of the operands' patterns, and their targets in it.
func (g *gradientPlan) merge(operands []int32, rule *chainRule, entryOf []int32) {
	first, most := int32(len(g.index)), g.entries(operands)
	g.index, rule.target = vector.Grow(g.index, most), vector.Grow(rule.target, most)
	for _, a := range operands {
		for _, j := range g.pattern(a) {
			if entryOf[j] < first {
				entryOf[j] = first
				g.index = append(g.index, j)
			}
		}
	}
	slices.Sort(g.index[first:])
	for k, j := range g.index[first:] {
		entryOf[j] = first + int32(k)
	}
	for _, a := range operands {
		for _, j := range g.pattern(a) {
			rule.target = append(rule.target, entryOf[j])
		}
	}
}

// differentiate brings w's gradients up to date with its values.
func (t *tape) differentiate(w *workspace) {
	if !w.hasGradients {
		t.propagate(w, t.gradients.varying)
		w.hasGradients = true
	}
}

// propagate computes ∇v = Σ φ_a·∇a, over the operands a, for each step of the rule.
func (t *tape) propagate(w *workspace, rule chainRule) {
	g, scale, gradient, target := &t.gradients, w.scale, w.gradient, rule.target
	var pair [2]int32
	var pairSlopes [2]float64
	for _, v := range rule.steps {
		s := &t.steps[v]
		var operands []int32
		var slopes []float64
		switch {
		case s.op.isUnary():
			scale[v] = w.partial[s.at+byA] * scale[s.a]
			continue
		case s.op == gate:
			scale[v] = times(w.partial[s.at+byA], scale[s.a])
			continue
		case s.op == sum:
			operands, slopes = t.terms(s)
		case s.op <= Atan2:
			pair[0], pair[1] = s.a, s.b
			pairSlopes[0], pairSlopes[1] = w.slopes(s)
			operands, slopes = pair[:], pairSlopes[:]
		}
		if g.base[v] != v {
			total := 0.0
			for k, a := range operands {
				total += slopes[k] * scale[a]
			}
			scale[v] = total
			continue
		}
		clear(gradient[g.start[v]:g.start[v+1]])
		for k, a := range operands {
			base := g.base[a]
			from := gradient[g.start[base]:g.start[base+1]]
			if factor := slopes[k] * scale[a]; factor != 0 {
				for e, to := range target[:len(from)] {
					gradient[to] += times(from[e], factor)
				}
			}
			target = target[len(from):]
		}
	}
}

func (t *tape) jacobianEntries() (count int) {
	for _, v := range t.rows {
		if v != none {
			count += len(t.gradients.pattern(v))
		}
	}
	return count
}

func (t *tape) JacobianPattern() (rows, columns []int) {
	count := t.jacobianEntries()
	rows, columns = make([]int, 0, count), make([]int, 0, count)
	for i, v := range t.rows {
		if v != none {
			for _, j := range t.gradients.pattern(v) {
				rows, columns = append(rows, i), append(columns, int(j))
			}
		}
	}
	return rows, columns
}

func (t *tape) Jacobian(x, values []float64) {
	w := t.acquire(x)
	defer t.release(w)
	t.differentiate(w)
	g, at := &t.gradients, 0
	for _, v := range t.rows {
		if v != none {
			base, scale := g.base[v], w.scale[v]
			for _, slope := range w.gradient[g.start[base]:g.start[base+1]] {
				values[at] = times(scale, slope)
				at++
			}
		}
	}
}
