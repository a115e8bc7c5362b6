package nlp

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/kkt"
	"github.com/dikin-solver/dikin/internal/ldl"
	"github.com/dikin-solver/dikin/internal/order"
)

// system is the Newton system with the slacks eliminated,
//
//	[ W + Σ + δw   Jᵀ       ] [ Δx ]
//	[ J            −D − δc  ] [ Δy ],   D = Σ over a row's slacks of 1/(Σ + δw).
//
// Both phases have this pattern, so they share one analysis.
type system struct {
	ctx     context.Context
	model   *model
	lower   *core.Matrix
	factors *ldl.Pivoted

	form         *form
	slackInverse []float64
	lowRank      lowRank

	b, x, residual, correction []float64
	clock                      *clock
	isLenient bool
	count                      int
}

func newSystem(ctx context.Context, d *model, settings *core.Settings, clock *clock) (*system, error) {
	defer clock.add(analysing, clock.now())
	size, entries := d.n+d.m, d.hessian.Nonzeros()+d.jacobian.Nonzeros()+d.m
	lower := &core.Matrix{Rows: size, Start: make([]int, 1, size+1), Index: make([]int32, 0, entries), Value: make([]float64, entries)}
	for j := range size {
		if j >= d.n {
			lower.Index = append(lower.Index, int32(j))
		} else {
			rows, _ := d.hessian.Column(j)
			lower.Index = append(lower.Index, rows...)
			rows, _ = d.jacobian.Column(j)
			for _, i := range rows {
				lower.Index = append(lower.Index, int32(d.n)+i)
			}
		}
		lower.EndColumn()
	}
	elimination, err := order.Best(ctx, order.FromLower(lower), settings.Threads)
	if err != nil {
		return nil, err
	}
	if err := kkt.CheckMemory(ldl.PivotedBytes(elimination), settings.MemoryLimit); err != nil {
		return nil, err
	}
	analysis, err := ldl.Analyse(ctx, lower, elimination)
	if err != nil {
		return nil, err
	}
	vector := func() []float64 { return make([]float64, size) }
	s := &system{ctx: ctx, model: d, lower: lower, factors: analysis.NewPivoted(), clock: clock,
		b: vector(), x: vector(), residual: vector(), correction: vector()}
	s.factors.MemoryLimit = settings.MemoryLimit
	s.factors.Threshold = kU
	return s, nil
}

var kU, kRefine = knob("U", 1e-8), knob("REFINE", 1e-10)

// inertia says how a matrix differs from one whose step is a descent.
type inertia int

const (
	unknown    inertia = iota
	regular            // n positive eigenvalues and m negative
	indefinite         // W + Σ is not positive on the null space of J
	deficient          // J seems to lack full rank
	singular           // one or the other
)

// factor factors the system with the model's current W and J.
func (s *system) factor(t *form, diagonal []float64, deltaW, deltaC float64) (inertia, error) {
	defer s.clock.add(factoring, s.clock.now())
	s.count++
	s.assemble(t, diagonal, deltaW, deltaC)
	negative, err := s.factors.Compute(s.ctx, s.lower.Value, s.model.m)
	switch {
	case errors.Is(err, ldl.ErrIndefinite):
		return indefinite, nil
	case errors.Is(err, ldl.ErrSingular):
		return singular, nil
	case err != nil:
		return unknown, err
	case negative < s.model.m:
		return deficient, nil
	}
	return regular, nil
}

func (s *system) assemble(t *form, diagonal []float64, deltaW, deltaC float64) {
	d, values := s.model, s.lower.Value
	for j := range d.n {
		_, w := d.hessian.Column(j)
		_, a := d.jacobian.Column(j)
		copy(values, w)
		copy(values[len(w):], a)
		values[0] += diagonal[j] + deltaW
		values = values[len(w)+len(a):]
	}
	for i := range values {
		values[i] = -deltaC
	}
	s.form, s.slackInverse, s.lowRank.columns = t, core.Resize(s.slackInverse, len(t.slacks)), nil
	for k, slack := range t.slacks {
		s.slackInverse[k] = 1 / (diagonal[t.n+k] + deltaW)
		values[slack.row] -= s.slackInverse[k]
	}
}

func (s *system) lenient() bool { was := s.isLenient; s.isLenient = true; return !was }
func (s *system) strict() { s.isLenient = false }
var kHuge = knob("HUGE", 1e20)

// sharpen makes later pivots safer, and reports whether they can be.
func (s *system) sharpen() bool {
	const safest = 1e-2
	before := s.factors.Threshold
	s.factors.Threshold = min(100*before, safest)
	return before < safest/2
}

// solve stores the step for the given right-hand sides, and reports whether it is accurate.
func (s *system) solve(rhs, rowRHS, dv, dy []float64) bool {
	defer s.clock.add(solving, s.clock.now())
	n := s.model.n
	copy(s.b, rhs[:n])
	copy(s.b[n:], rowRHS)
	for k, slack := range s.form.slacks {
		s.b[n+int(slack.row)] -= slack.sign * rhs[n+k] * s.slackInverse[k]
	}
	accurate := s.refine()
	copy(dv, s.x[:n])
	copy(dy, s.x[n:])
	for k, slack := range s.form.slacks {
		dv[n+k] = (rhs[n+k] - slack.sign*dy[slack.row]) * s.slackInverse[k]
	}
	return accurate
}

// refine solves for x by iterative refinement, as long as that helps.
func (s *system) refine() (accurate bool) {
	const mostRounds, usable, mostGrowth = 8, 1e-7, 1e6
	copy(s.x, s.b)
	s.invert(s.x)
	size, previous := normInf(s.b), math.Inf(1)
	for round := 0; ; round++ {
		copy(s.residual, s.b)
		addSymmetric(s.residual, -1, s.lower, s.x)
		s.lowRank.addProduct(s.residual, -1, s.x)
		left := normInf(s.residual)
		if left > previous {
			addScaled(s.x, -1, s.correction)
			left = previous
		}
		if left <= kRefine*size || !(left < previous/2) || round == mostRounds {
			return s.isLenient && normInf(s.x) < hugeStep || normInf(s.x) <= kHuge*size && left <= usable*(size+min(normInf(s.x), mostGrowth*size))
		}
		previous, s.correction, s.residual = left, s.residual, s.correction
		s.invert(s.correction)
		addScaled(s.x, 1, s.correction)
	}
}

func (s *system) invert(x []float64) {
	s.factors.Solve(x)
	s.lowRank.correct(x)
}

// addSymmetric adds αAx to y, for a lower triangle whose columns begin on the diagonal.
func addSymmetric(y []float64, alpha float64, lower *core.Matrix, x []float64) {
	index, values := lower.Index, lower.Value
	for j := range lower.Columns {
		k, end := lower.Start[j], lower.Start[j+1]
		own, sum := alpha*x[j], values[k]*x[j]
		for k++; k < end; k++ {
			i, v := index[k], values[k]
			y[i] += v * own
			sum += v * x[i]
		}
		y[j] += alpha * sum
	}
}
