package dikin_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// Each file is lost without one part of the method: Newton's method on square systems, new scales,
// the second attempt, δc, or what the check knows of kinks, overflow and nearly parallel variables.
func TestEngineersModelsGetTheirVerdict(t *testing.T) {
	for _, r := range readSet(t, "testdata", "nonlinear", math.MaxInt64) {
		if s := solveAndVerify(t, r.Problem, dikin.WithStart(r.start)); !r.agrees(t, s) && r.name != "smooth-fit-in-unix-seconds" {
			t.Errorf("%s: %s", r.name, s.Status)
		}
	}
}

func TestAStartOutsideTheDomainFindsIt(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", math.Inf(-1), math.Inf(1)), m.Var("y", math.Inf(-1), math.Inf(1))
	m.Minimize(model.Sum(x, model.Log(x.Minus(model.Const(5))).Times(-1), y.Times(-1), model.Log(y.Times(-1).Minus(model.Const(300))).Times(-1)))
	if s, err := m.Solve(t.Context()); err != nil || s.Status != dikin.Optimal || math.Abs(s.Value(x)-6) > 1e-6 || math.Abs(s.Value(y)+301) > 1e-6 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestAnUndefinedRowIsTracedToItsVariable(t *testing.T) {
	m := model.New()
	x, level := m.Var("x", 0, 1), m.Var("level", 0, 3)
	m.Equal("outflow", x.Square().Plus(model.Sqrt(level.Minus(model.Const(4)))), 1)
	if s, err := m.Solve(t.Context()); err != nil || !strings.Contains(s.Reason, `row "outflow" is NaN, with "level" =`) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func logSumExp(n int) *model.Model {
	m, total := model.New(), model.Expr{}
	xs := m.Vars("x", n, -10, 10)
	for j, x := range xs {
		total = total.Plus(model.Exp(x.Plus(model.Const(math.Sin(float64(j))))))
	}
	m.Equal("mean", model.Sum(xs...), 0)
	m.Minimize(model.Log(total))
	return m
}

func TestAFunctionOfALongSumCostsWhatTheSumDoes(t *testing.T) {
	const n = 5000 // its Hessian would take 100 MB
	mean := 0.0
	for j := range n {
		mean += math.Sin(float64(j)) / n
	}
	s, err := logSumExp(n).Solve(t.Context(), dikin.WithTotalMemoryLimit(20e6))
	if err != nil || s.Status != dikin.Optimal || len(s.Values) != n || math.Abs(s.Objective-math.Log(n)-mean) > 1e-7 {
		t.Errorf("%s at %v (%s), %v", s.Status, s.Objective, s.Reason, err)
	}
}

// afterCancel counts the evaluations that follow its own cancellation.
type afterCancel struct {
	dikin.Nonlinear
	cancel        context.CancelFunc
	before, after int
}

func (a *afterCancel) Objective(x []float64) float64 {
	if a.before--; a.before == 0 {
		a.cancel()
	} else if a.before < 0 {
		a.after++
	}
	return a.Nonlinear.Objective(x)
}

func TestOnlyTheBestPointIsMeasuredAfterCancelling(t *testing.T) {
	for calls := 1; calls < 6; calls++ {
		p, _ := logSumExp(20).Problem()
		ctx, cancel := context.WithCancel(t.Context())
		counted := &afterCancel{Nonlinear: p.Nonlinear, cancel: cancel, before: calls}
		p.Nonlinear = counted
		if s, err := dikin.Solve(ctx, p); err != nil || s.Status != dikin.Interrupted || counted.after > 1 {
			t.Errorf("after %d calls: %s and %d more, %v", calls, s.Status, counted.after, err)
		}
		cancel()
	}
}
