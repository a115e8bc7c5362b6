package crossover

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/stage/scale"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// mostGuesses bounds the factorisations. The first guess is usually right.
	mostGuesses = 150
	// The regularisation keeps a step short where the optimum or its duals are not
	// unique. It is lowered where it is all that keeps a guess from the tolerance.
	firstRegularisation, lowering, lastRegularisation = 1e-9, 1e-3, 1e-16
	// held is the diagonal that takes a variable or a row out of the system.
	held = 1e30
	// slack is how far a step may pass a limit without changing the guess, or
	// rounding times the largest value or dual if that is more.
	slack, rounding = 1e-11, 1e-15
)

// activeSet is a guess at the bounds that hold with equality at a quadratic
// program's optimum. Active variables are on their bounds, and the others have z = 0.
type activeSet struct {
	variables
	p       *core.Problem
	system  *kkt.System
	active  []bool
	guesses int

	valueSlack, dualSlack float64

	diagonal, regularisation, residual, rhs, step, weights []float64
}

// FindActiveSet returns an exact optimum of the quadratic program p, from an interior one.
//
// It guesses the active bounds, and steps towards the solution of the optimality
// conditions with those as equations. A bound that the step meets joins them, and
// one whose dual reaches zero leaves, as in a parametric method (Best 1996).
func FindActiveSet(ctx context.Context, p *core.Problem, interior *core.Point, options Options, judge Judge) (*Exact, error) {
	var scaling scale.Scaling
	if err := scaling.Fit(ctx, withoutFarBounds(p, interior.X)); err != nil {
		return nil, err
	}
	var scaled core.Point
	scaling.Do(interior, &scaled)
	a, err := newActiveSet(ctx, &scaling.Problem, &scaled, options)
	if err != nil {
		return nil, err
	}
	exact := new(Exact)
	for r := firstRegularisation; r >= lastRegularisation; r *= lowering {
		if err := a.settle(ctx, r); err != nil {
			return nil, err
		}
		exact.Status = a.statuses()
		a.store(&scaled)
		scaling.Undo(&scaled, &exact.Point)
		if exact.Verdict = judge(&exact.Point); exact.Verdict.Holds() {
			return exact, nil
		}
	}
	return nil, errors.New(exact.Verdict.Fault.String())
}

// settle ends at a guess whose whole step keeps all bounds and signs, or at the
// last one: at a degenerate optimum rounding can change the guess for ever.
func (a *activeSet) settle(ctx context.Context, regularisation float64) error {
	for j := range a.regularisation {
		a.regularisation[j] = regularisation
	}
	for ; a.guesses < mostGuesses; a.guesses++ {
		if err := a.factor(ctx); err != nil {
			return err
		}
		// One change at a time is safest, but a poor guess needs hundreds. So the
		// changes within a growing multiple of the first one's step are made together.
		const period = 32
		together := math.Exp2(1 + float64(a.guesses%period)/2)
		// A wrong guess may have no solution, so its first step stays regularised.
		changed := false
		for pass := 0; pass < 3 && !changed; pass++ {
			a.findStep(ctx, pass == 0)
			changed = a.advance(together)
		}
		if !changed {
			return ctx.Err()
		}
	}
	return nil
}

func newActiveSet(ctx context.Context, p *core.Problem, interior *core.Point, options Options) (*activeSet, error) {
	a := &activeSet{variables: newVariables(p), p: p}
	size := a.n + a.m
	a.setComplementary(p, interior)
	a.active = make([]bool, size)
	for j := range int32(size) {
		a.active[j] = a.freedomAt(j) != rises|falls
	}
	for _, v := range []*[]float64{&a.diagonal, &a.regularisation, &a.residual, &a.rhs, &a.step, &a.weights} {
		*v = make([]float64, size)
	}
	var err error
	a.system, err = kkt.New(ctx, p.A, p.Q, kkt.Options{Equations: a.active[a.n:], Threads: options.Threads, MemoryLimit: options.MemoryLimit})
	return a, err
}

// isUnknown reports whether the system solves for xⱼ, or for the dual of logical j.
func (a *activeSet) isUnknown(j int) bool { return a.active[j] == (j >= a.n) }

func (a *activeSet) factor(ctx context.Context) error {
	for j := range a.active {
		if a.diagonal[j], a.weights[j] = held, 0; a.isUnknown(j) {
			a.diagonal[j], a.weights[j] = 0, 1/noise
		}
	}
	return a.system.Factor(ctx, a.diagonal, a.regularisation)
}

// findStep sets step to the Newton step of each active variable's dual and each other's
// value. It is refined towards the regularised system's, or else the true one.
func (a *activeSet) findStep(ctx context.Context, regularised bool) {
	// The residuals are c + Qx − Aᵀy − z, and each logical less its row's Ax.
	for j, c := range a.p.Cost {
		a.residual[j] = c - a.z[j]
	}
	copy(a.residual[a.n:], a.x[a.n:])
	a.addProducts(a.residual, a.x[:a.n], a.z[a.n:])
	for j, r := range a.residual {
		if a.rhs[j] = 0; a.isUnknown(j) {
			if a.rhs[j], a.diagonal[j] = r, 0; regularised {
				a.diagonal[j] = a.regularisation[j]
			}
		}
	}
	a.system.Solve(a.step, a.rhs)
	a.system.Refine(ctx, a.step, a.rhs, a.weights)
	// The other equations each have a variable of their own to take up their residual.
	a.addProducts(a.residual, a.step[:a.n], a.step[a.n:])
	for j, r := range a.residual {
		if !a.isUnknown(j) {
			if a.step[j] = r; j >= a.n {
				a.step[j] = -r
			}
		}
	}
}

// addProducts adds Qx − Aᵀy and then −Ax to v.
func (a *activeSet) addProducts(v, x, y []float64) {
	a.p.Q.MulTransAdd(v, 1, x)
	a.p.A.MulTransAdd(v, -1, y)
	a.p.A.MulAdd(v[a.n:], -1, x)
}

// reach returns the share of the step at which a value meets its bound or a dual
// reaches zero, or +Inf if the whole step does not pass that.
func (a *activeSet) reach(j int32) float64 {
	step := a.step[j]
	if a.active[j] {
		if end := a.z[j] + step; math.Abs(end) > a.dualSlack && a.freedomAt(j).forbids(end) {
			return -a.z[j] / step
		}
	} else if end := a.x[j] + step; math.Abs(end-a.clamp(j, end)) > a.valueSlack {
		return (a.clamp(j, end) - a.x[j]) / step
	}
	return math.Inf(1)
}

// advance goes along the step to together times its first limit, changes the guess
// at each limit on the way, and reports whether there was one.
func (a *activeSet) advance(together float64) (changed bool) {
	// Regularisation alone makes an error of about its product with the step.
	least := max(slack, 10*vector.NormInf(a.regularisation)*vector.NormInf(a.step))
	a.valueSlack, a.dualSlack = max(least, rounding*vector.NormInf(a.x)), max(least, rounding*vector.NormInf(a.z))
	length := 1.0
	for j := range int32(len(a.step)) {
		length = min(length, together*positive(a.reach(j)))
	}
	for j := range int32(len(a.step)) {
		switch flips := a.reach(j) <= length; {
		case flips && a.active[j]:
			a.z[j], a.active[j], changed = 0, false, true
		case flips:
			a.x[j], a.active[j], changed = a.bound(j, a.step[j] > 0), true, true
		case a.active[j]:
			if a.z[j] += length * a.step[j]; a.freedomAt(j).forbids(a.z[j]) {
				a.z[j] = 0
			}
		default:
			a.x[j] = a.clamp(j, a.x[j]+length*a.step[j])
		}
	}
	return changed
}

func (a *activeSet) statuses() []core.BasisStatus {
	status := vector.Filled(len(a.active), core.Basic)
	for j, active := range a.active {
		if active {
			status[j] = a.restingStatus(int32(j))
		}
	}
	return status
}
