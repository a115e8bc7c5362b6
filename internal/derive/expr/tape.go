package expr

import (
	"math"
	"slices"
	"sync"

	"github.com/dikin-solver/dikin/internal/vector"
)

// tape evaluates the nonlinear parts of a problem. It does not change once it is
// made: each call borrows a workspace, so concurrent solves may share it.
type tape struct {
	program
	objective int32   // a step, or none
	rows      []int32 // likewise
	gradients gradientPlan
	hessian   *hessianPlan // nil without second derivatives

	mutex sync.Mutex
	idle  []*workspace
}

// workspace holds what is known at one point. Solvers ask for several things at
// each point, and only the first call pays for the steps.
type workspace struct {
	value    []float64 // by step, so it starts with x
	partial  []float64
	scale    []float64 // by step; see gradientPlan
	gradient []float64
	adjoint  []float64 // by step

	curvature []float64 // see hessianPlan
	row       []float64 // one row of the Hessian, by variable; zero between rows

	hasValues, hasGradients bool
}

// What is asked of a step.
const (
	evaluated    uint8 = 1 << iota // its value
	hasAdjoint                     // it lies on a differentiable path to a function
	withGradient                   // its gradient, for the Jacobian or the Hessian
)

func newTape(f *functions, withHessian bool, within *allowance) (*tape, error) {
	t := &tape{program: f.program, objective: f.nonlinear[0], rows: f.nonlinear[1:]}
	needs := f.findNeeds(withHessian)
	if !t.gradients.plan(&t.program, needs, within) || !within.spend(t.jacobianEntries()) {
		return nil, within.err
	}
	if withHessian {
		t.hessian = planHessian(&t.program, &t.gradients, needs, within)
	}
	if within.err != nil {
		return nil, within.err
	}
	return t, nil
}

// placePartials drops the steps that nothing reads, and gives the others their place in a workspace.
func (f *functions) placePartials() {
	for v, need := range f.findNeeds(false) {
		s := &f.steps[v]
		s.at = int32(f.partials)
		switch {
		case need == 0:
			s.op = unused
		case s.op.isUnary():
			f.partials += byAA + 1
		case s.op > product:
			f.partials += len(partials{})
		}
	}
}

func (f *functions) findNeeds(withHessian bool) []uint8 {
	needs := make([]uint8, len(f.steps))
	if f.nonlinear[0] != none {
		needs[f.nonlinear[0]] = evaluated | hasAdjoint
	}
	for _, v := range f.nonlinear[1:] {
		if v != none {
			needs[v] = evaluated | hasAdjoint | withGradient
		}
	}
	var buffer [2]int32
	for v := len(f.steps) - 1; v >= f.variables; v-- {
		s, need := &f.steps[v], needs[v]
		if need == 0 {
			continue
		}
		for _, a := range f.operands(s, &buffer) {
			needs[a] |= evaluated
		}
		if aa, ab, _ := s.op.curvature(); withHessian && need&hasAdjoint != 0 && (aa || ab) {
			need |= withGradient
		}
		for _, a := range f.smoothOperands(s, &buffer) {
			needs[a] |= need
		}
	}
	return needs
}

// acquire returns a workspace with the values at x.
func (t *tape) acquire(x []float64) *workspace {
	var w *workspace
	t.mutex.Lock()
	if last := len(t.idle) - 1; last >= 0 {
		w, t.idle = t.idle[last], t.idle[:last]
	}
	t.mutex.Unlock()
	if w == nil {
		w = t.newWorkspace()
	}
	if !w.hasValues || !slices.EqualFunc(x, w.value[:t.variables], sameBits) {
		copy(w.value[:t.variables], x)
		t.forward(w)
		w.hasValues, w.hasGradients = true, false
	}
	return w
}

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func (t *tape) release(w *workspace) {
	t.mutex.Lock()
	t.idle = append(t.idle, w)
	t.mutex.Unlock()
}

func (t *tape) newWorkspace() *workspace {
	steps := len(t.steps)
	w := &workspace{
		value:     make([]float64, steps),
		partial:   make([]float64, t.partials),
		scale:     vector.Filled(steps, 1.0),
		gradient:  vector.Filled(len(t.gradients.index), 1.0),
		adjoint:   make([]float64, steps),
		curvature: make([]float64, 2*steps),
		row:       make([]float64, t.variables),
	}
	t.propagate(w, t.gradients.affine)
	return w
}

// forward computes each step's value and partial derivatives.
func (t *tape) forward(w *workspace) {
	value := w.value
	for v := t.variables; v < len(t.steps); v++ {
		switch s := &t.steps[v]; {
		case s.op == sum:
			total := s.c
			operands, weights := t.terms(s)
			for k, a := range operands {
				total += weights[k] * value[a]
			}
			value[v] = total
		case s.op == product:
			if value[v] = value[s.a] * value[s.b]; math.IsNaN(value[v]) && (t.isZeroTimesLog(w, s.a, s.b) || t.isZeroTimesLog(w, s.b, s.a)) {
				value[v] = 0
			}
		case s.op == Square:
			a := value[s.a]
			value[v], w.partial[s.at+byA], w.partial[s.at+byAA] = a*a, 2*a, 2
		case s.op.isUnary():
			value[v], w.partial[s.at+byA], w.partial[s.at+byAA] = s.op.unary(value[s.a], s.c)
		case s.op != unused:
			value[v] = s.op.binary(value[s.a], value[s.b], (*partials)(w.partial[s.at:]))
		}
	}
}

// isZeroTimesLog reports the product whose limit is 0, as in the entropy of a species that is absent.
func (t *tape) isZeroTimesLog(w *workspace, a, b int32) bool {
	if w.value[a] != 0 || !math.IsInf(w.value[b], 0) {
		return false
	}
	terms := []int32{b}
	if s := &t.steps[b]; s.op == sum {
		terms, _ = t.terms(s)
	}
	return !slices.ContainsFunc(terms, func(v int32) bool { return math.IsInf(w.value[v], 0) && t.steps[v].op != Log && t.steps[v].op != Log10 })
}

// slopes returns φ_a and φ_b of a step with two smooth operands.
func (w *workspace) slopes(s *step) (a, b float64) {
	if s.op == product {
		return w.value[s.b], w.value[s.a]
	}
	return w.partial[s.at+byA], w.partial[s.at+byB]
}

// backward computes the derivative, by each step, of the weighted sum of the
// functions. A step whose adjoint is zero passes nothing on, even if it is undefined.
func (t *tape) backward(w *workspace, objectiveWeight float64, rowWeights []float64) {
	adjoint := w.adjoint
	clear(adjoint)
	if t.objective != none {
		adjoint[t.objective] = objectiveWeight
	}
	for i, weight := range rowWeights {
		if v := t.rows[i]; v != none {
			adjoint[v] += weight
		}
	}
	t.pullBack(w)
}

func (t *tape) pullBack(w *workspace) {
	adjoint := w.adjoint
	for v := len(t.steps) - 1; v >= t.variables; v-- {
		bar := adjoint[v]
		if bar == 0 {
			continue
		}
		switch s := &t.steps[v]; {
		case s.op == sum:
			operands, weights := t.terms(s)
			for k, a := range operands {
				adjoint[a] += bar * weights[k]
			}
		case s.op.isUnary() || s.op == gate:
			adjoint[s.a] += bar * w.partial[s.at+byA]
		case s.op <= Atan2:
			a, b := w.slopes(s)
			adjoint[s.a] += times(a, bar)
			adjoint[s.b] += times(b, bar)
		}
	}
}

func (t *tape) Objective(x []float64) float64 {
	if t.objective == none {
		return 0
	}
	w := t.acquire(x)
	defer t.release(w)
	return w.value[t.objective]
}

func (t *tape) Gradient(x, gradient []float64) {
	if t.objective == none {
		return
	}
	w := t.acquire(x)
	defer t.release(w)
	t.backward(w, 1, nil)
	copy(gradient, w.adjoint[:t.variables])
}

func (t *tape) Constraints(x, values []float64) {
	w := t.acquire(x)
	defer t.release(w)
	for i, v := range t.rows {
		if v != none {
			values[i] = w.value[v]
		}
	}
}
