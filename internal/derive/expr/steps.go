package expr

import (
	"math"
	"slices"
)

// step is one instruction of a tape, and is named by its index. The first n are
// the variables. A sum is c + Σ weight[k]·operand[k] over a ≤ k < b; any other is op(a, b).
type step struct {
	op     Op
	degree uint8 // as a polynomial, from 1 to higher; only variables and sums have 1
	a, b   int32
	at     int32 // where its partials start in a workspace
	c      float64
}

// higher is the degree of whatever is not at most quadratic.
const higher = 3

// program is a list of steps in which operands come first.
type program struct {
	variables int
	steps     []step
	operand   []int32
	weight    []float64
	partials  int // how many a workspace holds
}

// terms returns the operands of a sum, in ascending order, and their weights.
func (p *program) terms(s *step) ([]int32, []float64) {
	return p.operand[s.a:s.b], p.weight[s.a:s.b]
}

// operands returns the steps that s reads, in buffer's storage unless s is a sum.
func (p *program) operands(s *step, buffer *[2]int32) []int32 {
	*buffer = [2]int32{s.a, s.b}
	switch {
	case s.op == unused:
		return nil
	case s.op == sum:
		return p.operand[s.a:s.b]
	case s.op.isUnary():
		return buffer[:1]
	}
	return buffer[:]
}

// smoothOperands returns those of its operands by which s is differentiated.
func (p *program) smoothOperands(s *step, buffer *[2]int32) []int32 {
	all := p.operands(s, buffer)
	if s.op == sum {
		return all
	}
	return all[:s.op.smoothOperands()]
}

func (p *program) degreeOf(s *step) (degree uint8) {
	switch s.op {
	case sum:
		for _, a := range p.operand[s.a:s.b] {
			degree = max(degree, p.steps[a].degree)
		}
		return max(degree, 1)
	case Square:
		return min(2*p.steps[s.a].degree, higher)
	case product:
		return min(p.steps[s.a].degree+p.steps[s.b].degree, higher)
	}
	return higher
}

// recorder appends steps to a program, unless it has them already.
type recorder struct {
	program
	table []int32 // open addressing; 0 is free, since step 0 is a variable
}

// newRecorder returns a recorder for at most the given number of steps.
func newRecorder(variables, steps int) recorder {
	size := 2
	for size <= steps+steps/4 {
		size *= 2
	}
	r := recorder{table: make([]int32, size)}
	// Without variables, a spare one keeps the index 0 out of the table.
	r.variables, r.steps = variables, make([]step, max(variables, 1), variables+steps+1)
	for j := range r.steps {
		r.steps[j] = step{op: unused, degree: 1}
	}
	return r
}

// record returns the index of s. A sum's terms must be the last of the program.
func (r *recorder) record(s step) int32 {
	mask := uint64(len(r.table) - 1)
	slot := r.hash(&s) & mask
	for ; r.table[slot] != 0; slot = (slot + 1) & mask {
		if v := r.table[slot]; r.equal(&r.steps[v], &s) {
			if s.op == sum {
				r.operand, r.weight = r.operand[:s.a], r.weight[:s.a]
			}
			return v
		}
	}
	s.degree = r.degreeOf(&s)
	r.table[slot] = int32(len(r.steps))
	r.steps = append(r.steps, s)
	return r.table[slot]
}

func (r *recorder) hash(s *step) uint64 {
	h := mix(uint64(s.op), math.Float64bits(s.c))
	if s.op != sum {
		return mix(mix(h, uint64(s.a)), uint64(s.b))
	}
	operands, weights := r.terms(s)
	for k, a := range operands {
		h = mix(mix(h, math.Float64bits(weights[k])), uint64(a))
	}
	return mix(h, 0)
}

// mix is a round of multiplicative hashing by 2⁶⁴ over the golden ratio.
func mix(h, v uint64) uint64 {
	h = (h ^ v ^ v>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}

func (r *recorder) equal(s, t *step) bool {
	if s.op != t.op || math.Float64bits(s.c) != math.Float64bits(t.c) {
		return false
	}
	if s.op != sum {
		return s.a == t.a && s.b == t.b
	}
	sOperands, sWeights := r.terms(s)
	tOperands, tWeights := r.terms(t)
	return slices.Equal(sOperands, tOperands) &&
		slices.EqualFunc(sWeights, tWeights, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) })
}
