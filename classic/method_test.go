package classic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// variants returns each method with its defaults, and with the parameters that change its course.
func variants() (all [][]string) {
	for _, name := range Names() {
		all = append(all, []string{name}, []string{name, "system=full"}, []string{name, "system=augmented"})
	}
	for _, phase := range phases[1:] {
		all = append(all, []string{"barrier", "phase1=" + string(phase)})
	}
	return append(all, []string{"barrier", "t0=0.1"}, []string{"barrier", "gap=100"}, []string{"primal-dual", "start=feasible"},
		[]string{"potential", "start=infeasible"}, []string{"potential", "start=infeasible", "k=0.999m", "tau=1.95"},
		[]string{"long-step", "start=least-squares"}, []string{"long-step", "gamma=0.01"})
}

// forEachVariant checks the solutions of those that apply to p, and returns their number.
func forEachVariant(t *testing.T, p *dikin.Problem, check func(v []string, s *dikin.Solution), options ...dikin.Option) (count int) {
	t.Helper()
	for _, v := range variants() {
		s, err := must(New(v[0], v[1:]...)).Solve(t.Context(), p, options...)
		if err == nil {
			check(v, s)
			count++
		} else if !errors.Is(err, ErrNotApplicable) {
			t.Fatalf("%v: %v", v, err)
		}
	}
	return count
}

func TestEveryKindOfBound(t *testing.T) {
	for seed := range uint64(8) {
		p, optimum := everyKind(seed, seed >= 4)
		count := forEachVariant(t, p, func(v []string, s *dikin.Solution) {
			if v[0] != "damped-newton" || s.Status != dikin.Stalled {
				wantOptimum(t, fmt.Sprint(seed, v), p, s, optimum)
			}
		})
		if seed < 4 && count != len(variants()) || count == 0 {
			t.Errorf("problem %d: %d variants apply", seed, count)
		}
	}
}

func TestConvexProblems(t *testing.T) {
	distribution, leastEntropy := entropy(40)
	for _, c := range []struct {
		p        *dikin.Problem
		optimum  float64
		variants int
	}{{distribution, leastEntropy, 17}, {disc(), 12 + math.Sqrt2, 12}} {
		count := forEachVariant(t, c.p, func(v []string, s *dikin.Solution) { wantOptimum(t, v, c.p, s, c.optimum) })
		if count != c.variants {
			t.Errorf("%d variants apply, want %d", count, c.variants)
		}
	}
}

func TestProblemsWithLittleInThem(t *testing.T) {
	one := []float64{1}
	for name, c := range map[string]struct {
		p       *dikin.Problem
		optimum float64
	}{
		"nothing":          {&dikin.Problem{Offset: 2}, 2},
		"all fixed":        {&dikin.Problem{Cost: one, Lower: one, Upper: one, A: matrix(one), RowUpper: one}, 1},
		"no rows":          {&dikin.Problem{Cost: []float64{1, -1}, Lower: []float64{1, 0}, Upper: []float64{inf, 3}}, -2},
		"no inequalities":  {&dikin.Problem{Cost: []float64{2, 2}, A: matrix([]float64{1, 1}), RowLower: one, RowUpper: one}, 2},
		"no objective":     {equations([]float64{0, 0}, one, []float64{1, 2}), 0},
		"one point":        {equations([]float64{1, 2}, []float64{2, 0}, []float64{1, 1}, []float64{1, -1}), 3},
		"dependent rows":   {equations([]float64{1, 2}, []float64{1, 2}, []float64{1, 1}, []float64{2, 2}), 1},
		"zero right sides": {equations([]float64{1, 2}, []float64{0}, []float64{1, -1}), 0},
		"free quadratic":   {&dikin.Problem{Cost: []float64{-2}, Q: matrix([]float64{2})}, -1},
	} {
		forEachVariant(t, c.p, func(v []string, s *dikin.Solution) { wantOptimum(t, fmt.Sprint(name, v), c.p, s, c.optimum) })
	}
}

func TestProblemsWithoutAnOptimum(t *testing.T) {
	inconsistent := equations(make([]float64, 3), []float64{4, 5, 10}, []float64{1, 2, 0}, []float64{0, 1, 3}, []float64{1, 3, 3})
	inconsistent.Lower = nil
	for name, c := range map[string]struct {
		p       *dikin.Problem
		status  dikin.Status
		provers string
	}{
		"infeasible": {inequalities([]float64{1, 1}, []float64{1, -3}, []float64{1, 1}, []float64{-1, -2}), dikin.Infeasible, "mehrotra long-step barrier karmarkar"},
		"unbounded":  {inequalities([]float64{-1, 0}, []float64{1}, []float64{1, -1}), dikin.Unbounded, "mehrotra long-step affine-scaling karmarkar"},
		"both":       {equations([]float64{-1, -1}, []float64{1, 2}, []float64{1, -1}, []float64{1, -1}), dikin.Infeasible, ""},
		// Iterates run away here until rounding hides the conflict.
		"both, by inequalities": {inequalities([]float64{-2, -1}, []float64{-3, 1}, []float64{-1, 1}, []float64{1, -1}), dikin.Infeasible, ""},
		"inconsistent":          {inconsistent, dikin.Infeasible, ""},
		"crossed":               {&dikin.Problem{Cost: []float64{1}, Lower: []float64{2}, Upper: []float64{1}}, dikin.Infeasible, strings.Join(Names(), " ")},
	} {
		forEachVariant(t, c.p, func(v []string, s *dikin.Solution) {
			mustProve := len(v) == 1 && strings.Contains(c.provers, v[0])
			saysWhy := s.Status == dikin.Stalled && s.Reason != "" || s.Status == dikin.IterationLimit
			if mustProve || !saysWhy {
				wantVerdict(t, fmt.Sprint(name, v), c.p, s, c.status)
			}
		})
	}
}

func TestAProblemWithoutAnInteriorIsSaidToHaveNone(t *testing.T) {
	p := equations([]float64{1, 1, 1, 2}, []float64{0, 1}, []float64{1, 1, 0, 0}, []float64{1, 0, 1, 1})
	for _, name := range []string{"short-step", "affine-scaling", "karmarkar", "potential", "barrier"} {
		if s := solve(t, p, name); s.Status != dikin.Stalled || !strings.Contains(s.Reason, "no interior") {
			t.Errorf("%s: %s, %q", name, s.Status, s.Reason)
		}
	}
	wantOptimum(t, "mehrotra", p, solve(t, p, "mehrotra"), 1)
}

func TestNoFunctionIsEvaluatedBetweenCrossedBounds(t *testing.T) {
	p, _ := entropy(3)
	p.Lower, p.Upper = []float64{-1, 0, 0}, []float64{-2, 1, 1}
	forEachVariant(t, p, func(v []string, s *dikin.Solution) { wantVerdict(t, v, p, s, dikin.Infeasible) })
	if _, interior, err := PhaseOne(t.Context(), p, LeastSum); interior || err != nil {
		t.Errorf("phase I: %v, %v", interior, err)
	}
}

func TestAMaximumIsNotCalledOptimal(t *testing.T) {
	m := model.New()
	x := m.Var("x", -inf, inf)
	m.Minimize(x.Square().Plus(model.Const(-1)).Square())
	forEachVariant(t, must(m.Problem()), func(v []string, s *dikin.Solution) {
		if s.Status != dikin.Stalled || !strings.Contains(s.Reason, "not convex") {
			t.Errorf("%v: %s at %v, %q", v, s.Status, s.Values, s.Reason)
		}
	})
}

// No probe lies between 2.2 and 2.6, where both functions have values.
func TestAPointInTheDomainIsFound(t *testing.T) {
	m := model.New()
	x := m.Var("x", -inf, inf)
	m.Minimize(x.Times(10).Minus(model.Log(x.Plus(model.Const(-2.2)))))
	m.AtLeast("room", model.Log(model.Const(2.6).Minus(x)), -5)
	p := must(m.Problem())
	forEachVariant(t, p, func(v []string, s *dikin.Solution) { wantOptimum(t, v, p, s, 23+math.Ln10) })
}

func TestLimits(t *testing.T) {
	p := randomLP(1, 20, 50)
	for status, option := range map[dikin.Status]dikin.Option{
		dikin.IterationLimit: dikin.WithIterationLimit(2), dikin.TimeLimit: dikin.WithTimeLimit(time.Nanosecond), dikin.MemoryLimit: dikin.WithMemoryLimit(100),
	} {
		forEachVariant(t, p, func(v []string, s *dikin.Solution) {
			if s.Status != status || s.Iterations > 2 || len(s.Values) != 50 || !(s.Accuracy.Gap >= 0) {
				t.Errorf("%v: %s after %d iterations with the accuracy %v, want %s", v, s.Status, s.Iterations, s.Accuracy, status)
			}
		}, option)
	}
	for _, name := range Names() {
		ctx, cancel := context.WithCancel(t.Context())
		s := must(must(New(name)).Solve(ctx, p, dikin.WithProgress(func(it dikin.Iteration) {
			if it.Number == 3 {
				cancel()
			}
		})))
		if cancel(); s.Status != dikin.Interrupted || s.Iterations != 3 {
			t.Errorf("%s: %s after %d iterations", name, s.Status, s.Iterations)
		}
	}
}

func TestTheHistoryIsCompleteAndTheProblemUntouched(t *testing.T) {
	p, _ := everyKind(1, false)
	forEachVariant(t, p, func(v []string, s *dikin.Solution) {
		if len(s.History) != s.Iterations+1 {
			t.Fatalf("%v: %d iterates for %d iterations", v, len(s.History), s.Iterations)
		}
		last := s.History[s.Iterations]
		if s.Status == dikin.Optimal && !(reflect.DeepEqual(last.Values, s.Values) && near(last.PrimalObjective, s.Objective, 1e-12) && near(last.DualObjective, s.Objective, 1e-6)) {
			t.Errorf("%v: the history ends at %+v, but the objective is %v", v, last, s.Objective)
		}
	}, dikin.WithIterates())
	if fresh, _ := everyKind(1, false); !reflect.DeepEqual(p, fresh) {
		t.Error("the problem was changed")
	}
}

func TestAStartMayBeOnTheBoundaryOrPartlyUnknown(t *testing.T) {
	p, optimum := castro(), -5.5
	for _, start := range []*dikin.Solution{
		{Values: []float64{1.5, 0.5, 0, 5.5, 0}, ReducedCosts: []float64{0, 0, 1.0 / 6, 0, 7.0 / 3}},
		{Values: []float64{math.NaN(), -4, inf, 1, 1}, Duals: []float64{math.NaN(), 1, 0}},
	} {
		forEachVariant(t, p, func(v []string, s *dikin.Solution) { wantOptimum(t, v, p, s, optimum) }, dikin.WithStart(start))
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for call, want := range map[string]string{
		"simplex":                     `no method "simplex"; the methods are damped-newton,`,
		"long-step sigm=0.2":          `no parameter "sigm"; the parameters are sigma, sigma-max, rho, gamma, start, mu-ratio, system`,
		"long-step sigma":             `"sigma" is not of the form key=value`,
		"long-step sigma=1":           `sigma must be a number above 0 and below 1, not "1"`,
		"long-step sigma-max=0.01":    "sigma-max must be at least sigma",
		"long-step start=cold":        "start must be least-squares or a number above 0",
		"barrier mu=NaN":              "mu must be a number above 1",
		"barrier mu=Inf":              "mu must be a number above 1",
		"barrier t0=1 gap=1":          "give only one",
		"potential k=-1m":             "k must be a number above 0, or a multiple of m",
		"karmarkar system=cholesky":   "system must be one of automatic, normal, augmented, full",
		"affine-scaling mu-ratio=0.1": `no parameter "mu-ratio"`,
	} {
		words := strings.Fields(call)
		if _, err := New(words[0], words[1:]...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", call, err, want)
		}
	}
}

func TestProblemsThatAreRefused(t *testing.T) {
	firstOrder, _ := entropy(3)
	firstOrder.Nonlinear = struct{ dikin.Nonlinear }{firstOrder.Nonlinear}
	circle := disc()
	circle.RowLower[0] = 1
	for _, c := range []struct {
		name   string
		p      *dikin.Problem
		option dikin.Option
		want   string
	}{
		{name: "karmarkar", p: &dikin.Problem{Cost: []float64{1}, Q: matrix([]float64{1})}, want: "karmarkar is not applicable to a problem with a quadratic objective"},
		{name: "long-step", p: disc(), want: "with nonlinear rows"},
		{name: "barrier", p: firstOrder, want: "no Hessian"},
		{name: "barrier", p: circle, want: `bounded on both sides, and so not convex: "disc"`},
		{name: "mehrotra", p: &dikin.Problem{Cost: []float64{1}, Q: matrix([]float64{-1})}, want: "not convex"},
		{name: "mehrotra", want: "nil"},
		{"mehrotra", castro(), dikin.WithVertex(), "no vertex"},
		{"mehrotra", castro(), dikin.WithStart(&dikin.Solution{Values: []float64{1}}), "the start has 1 Values"},
	} {
		if _, err := must(New(c.name)).Solve(t.Context(), c.p, c.option); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %s", c.name, err, c.want)
		}
	}
	if _, err := new(Method).Solve(t.Context(), castro()); err == nil {
		t.Error("the zero Method solves")
	}
}
