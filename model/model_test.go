package model_test

import (
	"context"
	"math"
	"regexp"
	"runtime"
	"sync"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

var inf = math.Inf(1)

func solve(t *testing.T, m *model.Model, options ...dikin.Option) *model.Solution {
	t.Helper()
	s, err := m.Solve(context.Background(), options...)
	if err != nil || s.Status != dikin.Optimal {
		t.Fatalf("got %+v and the error %v", s, err)
	}
	return s
}

func expect(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*(1+math.Abs(want))) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestMistakesNameTheirPlace(t *testing.T) {
	alien := model.New().Var("alien", 0, 1)
	for want, build := range map[string]func(m *model.Model, x model.Expr){
		`variable "x" and variable "alien" belong to different models, in constraint "c"`: func(m *model.Model, x model.Expr) {
			m.AtMost("c", model.Exp(model.Sum(x, alien)), 1)
		},
		`variable "alien" belongs to another model, in the objective`: func(m *model.Model, _ model.Expr) { m.Minimize(alien) },
		`the coefficient of variable "x" is NaN, in constraint 0`:     func(m *model.Model, x model.Expr) { m.Equal("", x.Times(math.NaN()), 0) },
		`Dot has 2 coefficients for 1 terms`:                          func(m *model.Model, x model.Expr) { m.Minimize(model.Dot([]float64{1, 2}, []model.Expr{x})) },
		`a constant is NaN`:                                           func(m *model.Model, x model.Expr) { m.Minimize(x.Plus(model.Log(model.Const(-1)))) },
		`variable "x" is divided by zero`:                             func(m *model.Model, x model.Expr) { m.Minimize(x.Div(model.Sum())) },
		`there is already a variable "x"`:                             func(m *model.Model, _ model.Expr) { m.Var("x", 0, 1) },
		`there is already a constraint "c"`:                           func(m *model.Model, x model.Expr) { m.AtMost("c", x, 1); m.AtLeast("c", x, 0) },
		`variable "y[0]" has the bounds`:                              func(m *model.Model, _ model.Expr) { m.Vars("y", 2, inf, inf) },
		`constraint "c" has the bounds`:                               func(m *model.Model, x model.Expr) { m.AtMost("c", x, math.NaN()) },
		`the number of variables "y" is -1`:                           func(m *model.Model, _ model.Expr) { m.Vars("y", -1, 0, 1) },
		`SetStart needs a variable`:                                   func(m *model.Model, x model.Expr) { m.SetStart(x.Times(2), 1) },
		`the start of variable "x" is +Inf`:                           func(m *model.Model, x model.Expr) { m.SetStart(x, inf) },
	} {
		m := model.New()
		build(m, m.Var("x", 0, 1))
		_, err := m.Solve(context.Background())
		if err == nil || !regexp.MustCompile(`^model_test.go:\d+: `+regexp.QuoteMeta(want)).MatchString(err.Error()) {
			t.Errorf("got %v, want the place and %s", err, want)
		}
	}
}

func TestExpressionsHaveTheirValues(t *testing.T) {
	const a = 0.4
	var m model.Model
	x := m.Var("x", a, a)
	s := solve(t, &m)
	for _, e := range []model.Expr{x, model.Const(a)} {
		for want, got := range map[float64]model.Expr{
			math.Sqrt(a): model.Sqrt(e), math.Exp(a): model.Exp(e), math.Log(a): model.Log(e),
			math.Sin(a): model.Sin(e), math.Cos(a): model.Cos(e), math.Tan(a): model.Tan(e),
			math.Asin(a): model.Asin(e), math.Acos(a): model.Acos(e), math.Atan(a): model.Atan(e),
			math.Sinh(a): model.Sinh(e), math.Cosh(a): model.Cosh(e), math.Tanh(a): model.Tanh(e),
			math.Pow(a, 1.5): e.Pow(1.5), (a - 3) / (a * a): e.Minus(model.Const(3)).Div(e.Mul(x)), 0: e.Times(0),
		} {
			expect(t, "a value", s.Value(got), want)
		}
	}
	other := model.New()
	alien := other.Var("x", 0, 1)
	for k, v := range []float64{s.Value(alien), s.Value(m.Var("later", 0, 1)), s.ReducedCost(alien), s.ReducedCost(x.Square()),
		s.Dual(other.AtMost("", alien, 1)), s.Dual(m.AtMost("later", x, 1)), s.Dual(model.Constraint{})} {
		if !math.IsNaN(v) {
			t.Errorf("question %d, about something else, has the answer %v", k, v)
		}
	}
}

func TestDualsMeanTheSameInEachEngine(t *testing.T) {
	for name, c := range map[string]struct {
		gain  func(model.Expr) model.Expr
		slope float64 // at 2
	}{
		"linear":    {func(x model.Expr) model.Expr { return x.Times(3) }, 3},
		"quadratic": {func(x model.Expr) model.Expr { return x.Mul(model.Const(10).Minus(x)) }, 6},
		"nonconvex": {model.Expr.Square, 4},
		"nonlinear": {model.Log, 0.5},
	} {
		for _, sense := range []float64{1, -1} {
			m := model.New()
			x, y := m.Var("x", 1, inf), m.Var("y", 1, 2)
			limit := m.AtMost("limit", x.Plus(model.Const(5)), 7)
			gain := c.gain(x).Plus(c.gain(y))
			if m.Maximize(gain); sense < 0 {
				m.Minimize(gain.Times(-1))
			}
			s := solve(t, m)
			expect(t, name+" objective", s.Objective, sense*s.Value(gain))
			expect(t, name+" x", s.Value(x), 2)
			expect(t, name+" dual", s.Dual(limit), sense*c.slope)
			expect(t, name+" reduced cost", s.ReducedCost(y), sense*c.slope)
		}
	}
}

func TestTheStartChoosesALocalOptimum(t *testing.T) {
	m := model.New()
	x := m.Var("x", -inf, inf)
	m.Minimize(x.Square().Minus(model.Const(1)).Square())
	for _, side := range []float64{1, -1} {
		m.SetStart(x, 2*side)
		expect(t, "x", solve(t, m).Value(x), side)
	}
	expect(t, "x from WithStart", solve(t, m, dikin.WithStart(&dikin.Solution{Values: []float64{3}})).Value(x), 1)
}

func TestAModelCanBeExtendedAndSolvedConcurrently(t *testing.T) {
	m := model.New()
	x := m.Var("x", 0, 9)
	m.Maximize(model.Sqrt(x))
	first := solve(t, m)
	m.AtMost("cap", x.Plus(model.Const(1)), 5)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			if s, err := m.Solve(context.Background()); err != nil {
				t.Error(err)
			} else {
				expect(t, "the second optimum", s.Objective, 2)
			}
			expect(t, "the first x", first.Value(x), 9)
		})
	}
	group.Wait()
}

func longSum(t testing.TB, terms int) {
	m := model.New()
	var total model.Expr
	for k, x := range m.Vars("", terms, 0, 1) {
		total = total.Plus(x.Times(float64(k)))
	}
	m.Minimize(total)
	m.AtMost("again", total, 1)
	p, err := m.Problem()
	if err != nil || p.Cost[terms-1] != float64(terms-1) || len(p.A.Value) != terms-1 {
		t.Fatalf("the sum of %d terms is wrong; the error is %v", terms, err)
	}
}

func TestALongSumTakesLinearMemory(t *testing.T) {
	bytesPerTerm := func(terms int) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		longSum(t, terms)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(terms)
	}
	if short, long := bytesPerTerm(10_000), bytesPerTerm(1_000_000); long > 2*short {
		t.Errorf("a term takes %.0f bytes among ten thousand, and %.0f among a million", short, long)
	}
}

func BenchmarkLongSum(b *testing.B) {
	for _, size := range []struct {
		name  string
		terms int
	}{{"1e5", 100_000}, {"1e6", 1_000_000}} {
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				longSum(b, size.terms)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*size.terms), "ns/term")
		})
	}
}
