package nonlinear_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

func (want planted) compare(t *testing.T, s *dikin.Solution) {
	t.Helper()
	near(t, "the objective's ratio", s.Objective/want.objective, 1, 1e-7)
	for j, x := range want.x {
		near(t, fmt.Sprint("the ratio of variable ", j), s.Values[j]/x, 1, 1e-4)
	}
	for i, y := range want.y {
		if y != 0 {
			near(t, fmt.Sprint("the ratio of dual ", i), s.Duals[i]/y, 1, 1e-3)
		}
	}
}

func TestPlantedOptimumIsFound(t *testing.T) {
	bothWays(t, func(t *testing.T, exact bool) {
		for seed := range uint64(60) {
			want := plant(seed, plainUnits)
			s := solve(t, problemOf(t, want.Model, exact), dikin.Optimal)
			if want.compare(t, s); !s.Local {
				t.Error("the optimum is not marked as local")
			}
		}
	})
}

func TestUnitsDoNotChangeTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for name, unit := range map[string]func() float64{
		"large": func() float64 { return 1e8 },
		"small": func() float64 { return 1e-8 },
		"mixed": func() float64 { return math.Pow(10, 8*r.Float64()-4) },
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(40) {
				want := plant(seed, unit)
				want.compare(t, solve(t, problemOf(t, want.Model, true), dikin.Optimal))
			}
		})
	}
}

func TestRoutingTakesFewIterationsInAnyUnit(t *testing.T) {
	for _, load := range []float64{0.5, 2, 2.6} {
		want := solve(t, problemOf(t, routing(12, load, 1), true), dikin.Optimal)
		for _, unit := range []float64{1, 1e-6, 1e3, 1e9} {
			s := solve(t, problemOf(t, routing(12, load, unit), true), dikin.Optimal)
			if near(t, "the delay", s.Objective, want.Objective, 1e-7*want.Objective); s.Iterations > 40 {
				t.Errorf("load %v in units of %v takes %d iterations", load, unit, s.Iterations)
			}
		}
	}
}

func TestThreadsDoNotChangeTheBits(t *testing.T) {
	p := problemOf(t, routing(40, 0.5, 1), true)
	one, two := solve(t, p, dikin.Optimal, dikin.WithThreads(1)), solve(t, p, dikin.Optimal, dikin.WithThreads(2))
	if !reflect.DeepEqual(one.Values, two.Values) || !reflect.DeepEqual(one.Duals, two.Duals) {
		t.Error("one thread and two give different points")
	}
}

func TestDualsAreDerivativesInTheModelsOwnSense(t *testing.T) {
	// Maximise log x + log y + 3w with x + 2y + w ≤ 5, x ≤ 1 and w = 1: x = 1, y = 1.5.
	m := model.New()
	x, y, w := m.Var("x", 0, 1), m.Var("y", 0, inf), m.Var("w", 1, 1)
	m.AtMost("budget", model.Sum(x, y.Times(2), w), 5)
	m.Between("free", x.Mul(y), -inf, inf)
	m.Maximize(model.Sum(model.Log(x), model.Log(y), w.Times(3)))
	s := solve(t, problemOf(t, m, true), dikin.Optimal)
	near(t, "the objective", s.Objective, math.Log(1.5)+3, 1e-7)
	near(t, "the budget's dual", s.Duals[0], 1.0/3, 1e-7)
	near(t, "the free row", s.RowValues[1], 1.5, 1e-7)
	for j, want := range []float64{2.0 / 3, 0, 3 - 1.0/3} {
		near(t, fmt.Sprint("reduced cost ", j), s.ReducedCosts[j], want, 1e-7)
	}
}

// hardCase is a small problem that stands for a kind of trouble.
type hardCase struct {
	build     func(m *model.Model, x, y model.Expr)
	lower     float64 // of both variables
	start     []float64
	objective float64
}

var one = model.Const(1)

var hardCases = map[string]hardCase{
	"a maximum at the start": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(x.Square().Minus(one).Square().Plus(y.Square()))
	}, -inf, []float64{0, 0}, 0},
	"a step that lands on a saddle": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(model.Sum(x.Minus(one).Square(), y.Square().Mul(one.Minus(x.Times(2))), y.Pow(4).Times(2)))
	}, -inf, []float64{0, 0}, -0.25},
	"a maximum along a row": {func(m *model.Model, x, y model.Expr) {
		m.Equal("circle", x.Square().Plus(y.Square()), 1)
		m.Minimize(x)
	}, -inf, []float64{1, 0}, -1},
	"a start of greatest violation": {func(m *model.Model, x, y model.Expr) {
		m.Equal("circle", x.Square().Plus(y.Square()), 4)
		m.Minimize(x.Square().Plus(y.Square().Times(2)))
	}, -inf, []float64{0, 0}, 4},
	"a step out of the domain": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(model.Sum(x, model.Log(x).Times(-1), y.Square()))
	}, -inf, []float64{50, 1}, 1},
	"a start on a singularity": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(model.Sum(x, model.Log(x).Times(-1), y.Square()))
	}, -inf, nil, 1},
	"an infinite slope at a bound": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(model.Sum(x.Mul(model.Log(x)), x.Times(20), y.Pow(1.5), y))
	}, 0, nil, -math.Exp(-21)},
	"a curved valley": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(y.Minus(x.Square()).Square().Times(1e4).Plus(x.Minus(one).Square()))
	}, -inf, []float64{-1.2, 1}, 0},
	"the Maratos effect": {func(m *model.Model, x, y model.Expr) {
		m.Equal("circle", x.Square().Plus(y.Square()), 1)
		m.Minimize(x.Square().Plus(y.Square()).Minus(one).Times(2).Minus(x))
	}, -inf, []float64{math.Cos(0.1), math.Sin(0.1)}, -1},
	"linearisations that jam against the bounds": {func(m *model.Model, x, y model.Expr) {
		free := m.Var("free", -inf, inf) // Wächter and Biegler (2000)
		m.Equal("parabola", free.Square().Minus(x), 1)
		m.Equal("line", free.Minus(y).Times(3), 1.5)
		m.Minimize(free)
	}, 0, []float64{1, 1, -2}, 1},
	"rows given twice": {func(m *model.Model, x, y model.Expr) {
		m.Equal("once", x.Mul(y), 1)
		m.Equal("twice", x.Mul(y).Times(2), 2)
		m.Minimize(x.Plus(y.Times(4)))
	}, 0, []float64{1, 3}, 4},
	"no interior": {func(m *model.Model, x, y model.Expr) {
		m.AtMost("either", x.Mul(y), 0)
		m.Minimize(x.Minus(one).Square().Plus(y.Plus(one).Square()))
	}, 0, []float64{2, 1}, 1},
	"no objective": {func(m *model.Model, x, y model.Expr) {
		m.Equal("product", x.Mul(y), 6)
		m.AtLeast("order", x.Minus(y), 1)
	}, 0, []float64{1, 1}, 0},
	"a flat minimum": {func(m *model.Model, x, y model.Expr) {
		m.Minimize(x.Minus(one).Pow(4).Plus(x.Minus(y).Pow(6)))
	}, -inf, []float64{3, -1}, 0},
}

func TestHardCases(t *testing.T) {
	for name, c := range hardCases {
		t.Run(name, func(t *testing.T) {
			bothWays(t, func(t *testing.T, exact bool) {
				m := model.New()
				c.build(m, m.Var("x", c.lower, inf), m.Var("y", c.lower, inf))
				s := solve(t, problemOf(t, m, exact), dikin.Optimal, from(c.start...))
				near(t, "the objective", s.Objective, c.objective, 1e-7)
			})
		})
	}
}

func TestDoubleWellIsLeftInAnyUnitAndBox(t *testing.T) {
	bothWays(t, func(t *testing.T, exact bool) {
		for _, unit := range []float64{1e-9, 1, 1e9} {
			for _, reach := range []float64{2, 1e6, inf} {
				m := model.New()
				m.Minimize(m.Var("x", -reach, reach).Square().Minus(one).Square().Times(unit))
				s := solve(t, problemOf(t, m, exact), dikin.Optimal, from(0))
				near(t, fmt.Sprintf("|x| in units of %g within ±%g", unit, reach), math.Abs(s.Values[0]), 1, 1e-6)
			}
		}
	})
}

func TestFarBoundsChangeNothing(t *testing.T) {
	for _, far := range []float64{1e6, 1e10, 1e20} {
		for seed := range uint64(15) {
			want := plant(seed, plainUnits)
			p := problemOf(t, want.Model, true)
			for _, bounds := range [][]float64{p.Lower, p.Upper, p.RowLower, p.RowUpper} {
				for k, bound := range bounds {
					bounds[k] = max(-far, min(bound, far))
				}
			}
			want.compare(t, solve(t, p, dikin.Optimal))
		}
	}
}

func TestStartsSaveIterations(t *testing.T) {
	cold, warm := 0, 0
	for _, load := range []float64{0.5, 1, 2} {
		old := solve(t, problemOf(t, routing(10, load, 1), true), dikin.Optimal)
		p := problemOf(t, routing(10, 1.01*load, 1), true)
		want, got := solve(t, p, dikin.Optimal), solve(t, p, dikin.Optimal, dikin.WithStart(old))
		near(t, "the warm objective", got.Objective, want.Objective, 1e-7*want.Objective)
		cold, warm = cold+want.Iterations, warm+got.Iterations
		old.Values[0], old.Values[1], old.Values[2], old.Duals[0] = math.NaN(), -5, inf, math.NaN()
		near(t, "the objective from a damaged start", solve(t, p, dikin.Optimal, dikin.WithStart(old)).Objective, want.Objective, 1e-7*want.Objective)
	}
	if 10*warm > 7*cold {
		t.Errorf("%d warm iterations against %d cold", warm, cold)
	}
}

func TestHugeOptimumIsNotUnbounded(t *testing.T) {
	m := model.New()
	x := m.Var("x", -inf, inf)
	m.AtMost("limit", x.Square(), 1e4)
	m.Maximize(model.Exp(x))
	near(t, "x", solve(t, problemOf(t, m, true), dikin.Optimal, from(90)).Values[0], 100, 1e-6)
}

func TestStartChoosesTheLocalMinimum(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cos(m.Var("x", -20, 20)))
	for _, k := range []float64{-5, -1, 3} {
		s := solve(t, problemOf(t, m, true), dikin.Optimal, from(k*math.Pi+0.5))
		near(t, "x", s.Values[0], k*math.Pi, 1e-6)
	}
}

// No multipliers exist at the tip, so the check is met only by ones beyond 1e14.
func TestTheTipOfACuspIsReached(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", 0, inf), m.Var("y", 0, inf)
	m.AtLeast("cusp", model.Const(3).Minus(x).Pow(3).Minus(y.Times(2)), 0)
	m.Maximize(x)
	s := solve(t, problemOf(t, m, true), dikin.Optimal)
	if near(t, "x", s.Values[0], 3, 1e-6); s.Iterations > 100 {
		t.Errorf("it takes %d iterations", s.Iterations)
	}
}
