package expr

import "math"

// Evaluator finds the values of a graph's expressions at one point. It keeps
// them, so that all its calls together take time linear in the graph's size.
type Evaluator struct {
	graph  *Graph
	x      []float64
	values []float64
}

// At returns an Evaluator at x. Variables past the end of x are undefined.
func (g *Graph) At(x []float64) *Evaluator { return &Evaluator{graph: g, x: x} }

// Value returns the value of v.
func (e *Evaluator) Value(v Node) float64 {
	var ignored partials
	for len(e.values) <= int(v) {
		n := e.graph.nodes[len(e.values)]
		value := n.c
		switch {
		case n.op == sum:
			value = e.known(n.a) + n.c*e.known(n.b)
		case n.op.isUnary():
			value, _, _ = n.op.unary(e.known(n.a), n.c)
		case n.op != constant:
			value = n.op.binary(e.known(n.a), e.known(n.b), &ignored)
		}
		e.values = append(e.values, value)
	}
	return e.known(v)
}

func (e *Evaluator) known(v Node) float64 {
	j, isVariable := v.Index()
	switch {
	case !isVariable:
		return e.values[v]
	case j < len(e.x):
		return e.x[j]
	}
	return math.NaN()
}
