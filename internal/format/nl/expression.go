package nl

import "github.com/dikin-solver/dikin/internal/derive/expr"

// operation is an operator whose operands are being read. One with a list of
// operands folds each into the first as it comes.
type operation struct {
	code, missing, count int32
	operands             [3]expr.Node
}

// maxDepth bounds the nesting of an expression, and so the memory of reading it.
const maxDepth = 10_000_000

// readExpression reads one expression, which is written in prefix order.
func (r *reader) readExpression() expr.Node {
	r.pending = r.pending[:0]
	for r.err == nil {
		key := r.lineKey()
		if key == 'o' {
			r.openOperation()
			continue
		}
		if value, complete := r.supply(r.readLeaf(key)); complete {
			return value
		}
	}
	return expr.Zero
}

func (r *reader) openOperation() {
	code := r.integer()
	if code < 0 || code >= len(operators) || operators[code].name == "" {
		r.fail("o%d is not an operator", code)
		return
	}
	op := &operators[code]
	count := op.operands
	switch {
	case op.apply == nil:
		r.fail("the operator %q (o%d) is not supported, because it is not smooth", op.name, code)
	case len(r.pending) == maxDepth:
		r.fail("an expression is nested deeper than the limit of %d", maxDepth)
	case count == list:
		r.nextLine()
		if count = r.length(); count == 0 {
			r.fail("%q has no operands", op.name)
		}
	}
	if op.hasKink {
		r.kink = op.name
	}
	r.pending = append(r.pending, operation{code: int32(code), missing: int32(count)})
}

// supply hands an operand to the innermost operation, and the result of each
// that this completes to the next.
func (r *reader) supply(value expr.Node) (result expr.Node, complete bool) {
	for last := len(r.pending) - 1; last >= 0; last-- {
		top := &r.pending[last]
		op := &operators[top.code]
		top.operands[top.count] = value
		top.count++
		top.missing--
		if op.operands == list && top.count == 2 || op.operands != list && top.missing == 0 {
			top.operands[0], top.count = op.apply(r.graph, top.operands[0], top.operands[1], top.operands[2]), 1
		}
		if top.missing > 0 {
			return expr.Zero, false
		}
		value, r.pending = top.operands[0], r.pending[:last]
	}
	return value, true
}

func (r *reader) readLeaf(key byte) expr.Node {
	switch key {
	case 'v':
		return r.readVariable()
	case 'n':
		return r.graph.Constant(r.real())
	case 's':
		return r.graph.Constant(float64(r.short()))
	case 'l':
		return r.graph.Constant(float64(r.integer()))
	case 'f':
		r.fail("imported functions are not supported")
	case 'h':
		r.fail("strings in expressions are not supported")
	default:
		r.fail("expected an operator, a number or a variable, found %q", []byte{key})
	}
	return expr.Zero
}

func (r *reader) readVariable() expr.Node {
	n := r.header.Variables
	j, ok := r.index(n+len(r.defined), "variable")
	switch {
	case !ok:
		return expr.Zero
	case j < n:
		return expr.Variable(j)
	case !r.isDefined[j-n]:
		r.fail("the defined variable %d is used before its V segment", j)
	}
	return r.defined[j-n]
}
