package nonlinear_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

func TestLocalInfeasibilityNamesItsRow(t *testing.T) {
	bothWays(t, func(t *testing.T, exact bool) {
		m := model.New()
		x, y := m.Var("x", 2, inf), m.Var("y", -inf, inf)
		m.AtLeast("harmless", x.Plus(y), 1)
		m.AtMost("disc", x.Square().Plus(y.Square()), 1)
		m.Minimize(x.Plus(y))
		s := solve(t, problemOf(t, m, exact), dikin.Infeasible)
		if len(s.Relaxations) != 1 || s.Relaxations[0].Bound != (dikin.Bound{Row: true, Index: 1, Upper: true}) || !s.Local {
			t.Fatalf("relaxations %+v, local %v", s.Relaxations, s.Local)
		}
		near(t, "the amount", s.Relaxations[0].By, 3, 1e-5)
	})
}

func TestOverloadedNetworkIsRepairedByItsRelaxations(t *testing.T) {
	for _, unit := range []float64{1e-6, 1, 1e9} {
		p := problemOf(t, routing(10, 6, unit), true)
		s := solve(t, p, dikin.Infeasible)
		if s.Local || s.Iterations > 100 {
			t.Errorf("linear rows are infeasible after %d iterations, local %v", s.Iterations, s.Local)
		}
		for _, r := range s.Relaxations {
			if r.Upper {
				p.RowUpper[r.Index] += 1.1 * r.By
			} else {
				p.RowLower[r.Index] -= 1.1 * r.By
			}
		}
		solve(t, p, dikin.Optimal)
	}
}

func TestContradictoryEquationsAreInfeasible(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", -inf, inf), m.Var("y", -inf, inf)
	m.Equal("one", x.Plus(y), 1)
	m.Equal("two", x.Plus(y), 2)
	m.Minimize(model.Exp(x).Plus(model.Exp(y)))
	total := 0.0
	for _, r := range solve(t, problemOf(t, m, true), dikin.Infeasible).Relaxations {
		total += r.By
	}
	near(t, "the sum of the relaxations", total, 1, 1e-6)
}

func TestAllVariablesFixed(t *testing.T) {
	for value, want := range map[float64]dikin.Status{4: dikin.Optimal, 5: dikin.Infeasible} {
		for _, upper := range []float64{value, inf} {
			m := model.New()
			x := m.Var("x", 2, 2)
			m.Between("square", x.Square(), value, upper)
			m.Minimize(model.Exp(x))
			near(t, "the objective", solve(t, problemOf(t, m, true), want).Objective, math.Exp(2), 0)
		}
	}
	m := model.New()
	m.Minimize(model.Exp(m.Var("x", 2, 2)))
	near(t, "the reduced cost", solve(t, problemOf(t, m, true), dikin.Optimal).ReducedCosts[0], math.Exp(2), 0)
}

func TestCrossedBoundsAreNeverEvaluated(t *testing.T) {
	m := model.New()
	m.Minimize(model.Exp(m.Var("x", 0, 1)))
	p := problemOf(t, m, true)
	p.Lower[0] = 3
	if s := solve(t, p, dikin.Infeasible); len(s.Relaxations) != 1 || s.Relaxations[0].By != 2 || s.Local {
		t.Errorf("relaxations %+v, local %v", s.Relaxations, s.Local)
	}
}

func TestUnboundedComesWithItsRay(t *testing.T) {
	bothWays(t, func(t *testing.T, exact bool) {
		m := model.New()
		x, y := m.Var("x", 0, inf), m.Var("y", 0, 3)
		m.AtLeast("curve", x.Plus(y.Square()), 1)
		m.Maximize(x.Plus(model.Sin(y)))
		if s := solve(t, problemOf(t, m, exact), dikin.Unbounded); s.Ray[0] != 1 || s.Ray[1] != 0 || !s.Local {
			t.Errorf("ray %v, local %v", s.Ray, s.Local)
		}
	})
}

func TestANaNIsTracedToItsVariable(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", 1, inf), m.Var("y", 1, inf)
	m.Minimize(x.Plus(model.Log(y.Times(-1))))
	p, _ := m.Problem()
	if s := solve(t, p, dikin.Stalled); !strings.Contains(s.Reason, `objective is NaN, with "y"`) {
		t.Error(s.Reason)
	}
}

func TestStallsSayWhy(t *testing.T) {
	for reason, build := range map[string]func(m *model.Model, x model.Expr){
		`may be unbounded: "x"`: func(m *model.Model, x model.Expr) { m.Maximize(model.Log(x)) },
		`objective is NaN`:      func(m *model.Model, x model.Expr) { m.Minimize(model.Log(x.Times(-1))) },
		`row "root" is NaN`:     func(m *model.Model, x model.Expr) { m.Equal("root", model.Sqrt(x.Times(-1)), 1) },
	} {
		m := model.New()
		build(m, m.Var("x", 1, inf))
		if s := solve(t, problemOf(t, m, true), dikin.Stalled); !strings.Contains(s.Reason, reason) {
			t.Errorf("the reason %q lacks %q", s.Reason, reason)
		}
	}
}

type wrongGradient struct{ dikin.Nonlinear }

func (w wrongGradient) Gradient(x, g []float64) { g[0] = 1 }

func TestWrongGradientStalls(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cosh(m.Var("x", -inf, inf)))
	p := problemOf(t, m, false)
	p.Nonlinear = wrongGradient{p.Nonlinear}
	if s := solve(t, p, dikin.Stalled); !strings.Contains(s.Reason, "derivatives") {
		t.Errorf("the reason is %q", s.Reason)
	}
}

func TestLimitsReturnTheBestPoint(t *testing.T) {
	p := problemOf(t, routing(8, 2, 1), true)
	previous := math.Inf(1)
	for limit := range 4 {
		s := solve(t, p, dikin.IterationLimit, dikin.WithIterationLimit(limit))
		if s.Iterations != limit || len(s.History) != limit+1 || !(s.Accuracy.Primal < previous || s.Accuracy.Primal < 1e-8) {
			t.Errorf("limit %d: %d iterations, %d in the history, %+v", limit, s.Iterations, len(s.History), s.Accuracy)
		}
		previous = s.Accuracy.Primal
	}
	solve(t, p, dikin.TimeLimit, dikin.WithTimeLimit(time.Nanosecond))
	if s := solve(t, p, dikin.MemoryLimit, dikin.WithMemoryLimit(1000)); !strings.Contains(s.Reason, "needs") {
		t.Errorf("the reason is %q", s.Reason)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := dikin.Solve(ctx, p, dikin.WithProgress(func(it dikin.Iteration) {
		if it.Number == 2 {
			cancel()
		}
	}))
	if err != nil || s.Status != dikin.Interrupted || s.Iterations != 2 {
		t.Errorf("cancelling gave %+v, %v", s, err)
	}
}

func TestHistoryHasEveryIterateOnce(t *testing.T) {
	for name, c := range hardCases {
		m := model.New()
		c.build(m, m.Var("x", c.lower, inf), m.Var("y", c.lower, inf))
		reported := 0
		s := solve(t, problemOf(t, m, true), dikin.Optimal, from(c.start...), dikin.WithIterates(),
			dikin.WithProgress(func(dikin.Iteration) { reported++ }))
		if len(s.History) != s.Iterations+1 || reported != len(s.History) || len(s.Stages) == 0 {
			t.Fatalf("%s: %d iterations, %d in the history, %d reported", name, s.Iterations, len(s.History), reported)
		}
		for k, it := range s.History {
			if it.Number != k {
				t.Fatalf("%s: entry %d has the number %d", name, k, it.Number)
			}
		}
		last := s.History[s.Iterations]
		near(t, name+": the last x", last.Values[0], s.Values[0], 0)
		near(t, name+": the last objective", last.PrimalObjective, s.Objective, 0)
	}
}

func TestToleranceIsKept(t *testing.T) {
	p := problemOf(t, plant(1, plainUnits).Model, true)
	iterations := 0
	for _, tolerance := range []float64{1e-3, 1e-8, 1e-12} {
		s, err := dikin.Solve(t.Context(), p, dikin.WithTolerance(tolerance))
		if err != nil || s.Status != dikin.Optimal || max(s.Accuracy.Primal, s.Accuracy.Dual, s.Accuracy.Gap) > tolerance || s.Iterations < iterations {
			t.Fatalf("tolerance %g: %+v, %v", tolerance, s, err)
		}
		iterations = s.Iterations
	}
}
