package expr

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A function of a sum of k variables has k² second derivatives. If one operand has longOperand
// variables, each with liftedOperand or more becomes a variable of its own, with an equation.
const longOperand, liftedOperand = 600, 48

// lifting is a tape whose long operands are variables.
type lifting struct {
	original *tape
	operands []int32 // the step that each new variable stands for
	parts    *functions
	tape     *tape
}

func newLifting(t *tape, within *allowance) (l *lifting, err error) {
	l = &lifting{original: t}
	g, nodes, patterns := NewGraph(), make([]Node, len(t.steps)), make([][]int32, len(t.steps))
	var equations []Node
	var buffer [2]int32
	for v := range t.steps {
		s := &t.steps[v]
		if v < t.variables {
			nodes[v], patterns[v] = Variable(v), []int32{int32(v)}
			continue
		}
		operands := t.smoothOperands(s, &buffer)
		for _, a := range operands {
			if aa, ab, _ := s.op.curvature(); (aa || ab) && len(patterns[a]) >= liftedOperand {
				j := t.variables + len(l.operands)
				equations, l.operands = append(equations, g.AddScaled(nodes[a], -1, Variable(j))), append(l.operands, a)
				nodes[a], patterns[a] = Variable(j), []int32{int32(j)}
			}
		}
		if nodes[v], patterns[v] = t.rebuild(g, s, nodes), union(operands, patterns); !within.spend(len(operands)) {
			return nil, within.err
		}
	}
	roots := make([]Node, 1+len(t.rows), 1+len(t.rows)+len(equations))
	for k, v := range append([]int32{t.objective}, t.rows...) {
		if v != none {
			roots[k] = nodes[v]
		}
	}
	if l.parts, err = split(g, t.variables+len(l.operands), append(roots, equations...)); err != nil {
		return nil, err
	}
	l.tape, err = newTape(l.parts, true, within)
	return l, err
}

// rebuild returns a step as a node of g, given those of its operands.
func (p *program) rebuild(g *Graph, s *step, nodes []Node) Node {
	switch {
	case s.op == unused:
		return Zero
	case s.op == sum:
		total := g.Constant(s.c)
		operands, weights := p.terms(s)
		for k, a := range operands {
			total = g.AddScaled(total, weights[k], nodes[a])
		}
		return total
	case s.op.isUnary():
		return g.add(node{op: s.op, a: nodes[s.a], c: s.c})
	}
	return g.add(node{op: s.op, a: nodes[s.a], b: nodes[s.b]})
}

// union returns the variables of some steps, or liftedOperand of them.
func union(operands []int32, patterns [][]int32) []int32 {
	if len(operands) == 1 {
		return patterns[operands[0]]
	}
	var all []int32
	for _, a := range operands {
		for _, j := range patterns[a] {
			if len(all) < liftedOperand && !slices.Contains(all, j) {
				all = append(all, j)
			}
		}
	}
	return all
}

// problem returns p with the new variables and equations last.
func (l *lifting) problem(p *core.Problem) *core.Problem {
	m, n := p.Size()
	count, own := len(l.operands), l.parts.rowMatrix()
	lifted := *p
	lifted.Nonlinear, lifted.Offset = secondOrder{l.tape}, p.Offset+p.Sense()*l.parts.constant[0]
	lifted.Cost = l.parts.cost()
	vector.SetScaled(lifted.Cost, p.Sense(), lifted.Cost)
	vector.AddScaled(lifted.Cost, 1, p.Cost)
	lifted.Lower, lifted.Upper = slices.Concat(p.Lower, vector.Filled(count, math.Inf(-1))), slices.Concat(p.Upper, vector.Filled(count, math.Inf(1)))
	lifted.RowLower, lifted.RowUpper = slices.Concat(p.RowLower, make([]float64, count)), slices.Concat(p.RowUpper, make([]float64, count))
	vector.AddScaled(lifted.RowLower, -1, l.parts.constant[1:])
	vector.AddScaled(lifted.RowUpper, -1, l.parts.constant[1:])
	lifted.Q = &core.Matrix{Rows: n + count, Columns: n + count, Index: p.Q.Index, Value: p.Q.Value,
		Start: slices.Concat(p.Q.Start, vector.Filled(count, p.Q.Nonzeros()))}
	a := core.NewMatrix(m+count, 0)
	for j := range n + count {
		for _, from := range [...]*core.Matrix{p.A, own} {
			if j < from.Columns {
				rows, values := from.Column(j)
				a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...)
			}
		}
		a.EndColumn()
	}
	lifted.A = a.Canonical()
	return &lifted
}

// complete gives the new variables the values that the others imply.
func (l *lifting) complete(x []float64) {
	t := l.original
	w := t.acquire(x[:t.variables])
	defer t.release(w)
	for k, v := range l.operands {
		x[t.variables+k] = w.value[v]
	}
}
