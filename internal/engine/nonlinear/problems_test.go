package nonlinear_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

var inf = math.Inf(1)

// fenced fails the test when a function is asked for a point outside the bounds.
type fenced struct {
	dikin.Nonlinear
	t *testing.T
	p *dikin.Problem
}

func (f fenced) check(x []float64) []float64 {
	for j, v := range x {
		if !(v >= f.p.Lower[j] && v <= f.p.Upper[j]) || math.IsInf(v, 0) {
			f.t.Fatalf("variable %d is evaluated at %v, outside [%v, %v]", j, v, f.p.Lower[j], f.p.Upper[j])
		}
	}
	return x
}

func (f fenced) Objective(x []float64) float64 { return f.Nonlinear.Objective(f.check(x)) }
func (f fenced) Gradient(x, g []float64)       { f.Nonlinear.Gradient(f.check(x), g) }
func (f fenced) Constraints(x, g []float64)    { f.Nonlinear.Constraints(f.check(x), g) }
func (f fenced) Jacobian(x, g []float64)       { f.Nonlinear.Jacobian(f.check(x), g) }

type fencedWithHessian struct {
	fenced
	second dikin.Hessian
}

func (f fencedWithHessian) HessianPattern() (rows, columns []int) { return f.second.HessianPattern() }
func (f fencedWithHessian) Hessian(x []float64, weight float64, y, values []float64) {
	f.second.Hessian(f.check(x), weight, y, values)
}

// problemOf returns the model's problem within a fence, with or without its Hessian.
func problemOf(t *testing.T, m *model.Model, exact bool) *dikin.Problem {
	t.Helper()
	p, err := m.Problem()
	if err != nil || p.Nonlinear == nil {
		t.Fatalf("the model is not nonlinear: %v", err)
	}
	copied, fence := *p, fenced{p.Nonlinear, t, p}
	if copied.Nonlinear = fence; exact {
		copied.Nonlinear = fencedWithHessian{fence, p.Nonlinear.(dikin.Hessian)}
	}
	return &copied
}

// bothWays runs a test with exact second derivatives and with approximate ones.
func bothWays(t *testing.T, test func(t *testing.T, exact bool)) {
	t.Run("exact", func(t *testing.T) { test(t, true) })
	t.Run("secant", func(t *testing.T) { test(t, false) })
}

func from(x ...float64) dikin.Option { return dikin.WithStart(&dikin.Solution{Values: x}) }

// solve wants the given status, and that Verify agrees with it.
func solve(t *testing.T, p *dikin.Problem, want dikin.Status, options ...dikin.Option) *dikin.Solution {
	t.Helper()
	s, err := dikin.Solve(t.Context(), p, options...)
	if err != nil {
		t.Fatal(err)
	}
	if s.Status != want {
		t.Fatalf("%s (%s) after %d iterations at %+v, want %s", s.Status, s.Reason, s.Iterations, s.Accuracy, want)
	}
	verdict := want == dikin.Optimal || want == dikin.Infeasible || want == dikin.Unbounded
	if v, err := dikin.Verify(t.Context(), p, s); err != nil || v.Holds != verdict {
		t.Fatalf("Verify gives %+v, %v for the status %s", v, err, s.Status)
	}
	return s
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

// planted is a strictly convex problem that was built around its optimum.
type planted struct {
	*model.Model
	x, y      []float64
	objective float64
}

// plant has free, bounded and fixed variables, equations, and curved rows, some of
// them active. unit gives the unit of each variable and row, and of the objective.
func plant(seed uint64, unit func() float64) planted {
	r := rand.New(rand.NewPCG(seed, 7))
	n := 6 + r.IntN(12)
	p := planted{Model: model.New()}
	variables, slope := make([]model.Expr, n), make([]float64, n)
	var terms []model.Expr
	for j := range n {
		x, u := 0.5+r.Float64(), unit()
		lower, upper := -inf, inf
		switch j % 6 {
		case 1:
			lower, slope[j] = x, 0.5+r.Float64()
		case 2:
			lower, upper = 0, 3
		case 3:
			lower, upper, slope[j] = 0, x, -0.5-r.Float64()
		case 5:
			lower, upper, slope[j] = x, x, r.NormFloat64()
		}
		variables[j] = p.Var(fmt.Sprint("x", j), lower*u, upper*u).Times(1 / u)
		p.x = append(p.x, x*u)
		terms = append(terms, model.Cosh(variables[j].Minus(model.Const(x))))
		variables[j] = variables[j].Minus(model.Const(x)) // from here on, the distance from the optimum
	}
	objectiveUnit := unit()
	for i := range n / 3 {
		a, u, y := make([]float64, n), unit(), -0.5-r.Float64()
		for j := range a {
			a[j] = r.NormFloat64()
		}
		row, name := model.Dot(a, variables), fmt.Sprint("c", i)
		curved := row.Plus(variables[r.IntN(n)].Square())
		switch i % 3 {
		case 0:
			p.Equal(name, row.Times(u), 0)
		case 1:
			p.AtMost(name, curved.Times(u), 0)
		case 2:
			y = 0
			p.AtMost(name, curved.Times(u), u)
		}
		for j := range a {
			slope[j] += y * a[j]
		}
		p.y = append(p.y, y*objectiveUnit/u)
	}
	p.Minimize(model.Sum(terms...).Plus(model.Dot(slope, variables)).Times(objectiveUnit))
	p.objective = float64(n) * objectiveUnit
	return p
}

func plainUnits() float64 { return 1 }

// routing sends demands round a ring with chords, under Kleinrock's delay, which has a
// pole at each link's capacity. The balances are linearly dependent.
func routing(nodes int, load, unit float64) *model.Model {
	r, m := rand.New(rand.NewPCG(3, 4)), model.New()
	steps := []int{1, 3}
	carried := make([][]model.Expr, nodes*len(steps))
	for source := range nodes {
		balance := make([][]model.Expr, nodes)
		for link := range carried {
			tail, head := link%nodes, (link%nodes+steps[link/nodes])%nodes
			flow := m.Vars(fmt.Sprint("flow", source, "_", link), 2, 0, inf)
			carried[link] = append(carried[link], flow...)
			balance[tail], balance[head] = append(balance[tail], flow[0].Minus(flow[1])), append(balance[head], flow[1].Minus(flow[0]))
		}
		sink, demand := (source+1+r.IntN(nodes-1))%nodes, load*unit*(1+r.Float64())
		for node, terms := range balance {
			m.Equal(fmt.Sprint("balance", source, "_", node), model.Sum(terms...), map[int]float64{source: demand, sink: -demand}[node])
		}
	}
	var delays []model.Expr
	for link, flows := range carried {
		capacity := unit * (4 + 4*r.Float64())
		total := m.Var(fmt.Sprint("load", link), 0, capacity)
		m.Equal(fmt.Sprint("total", link), model.Sum(flows...).Minus(total), 0)
		delays = append(delays, total.Div(model.Const(capacity).Minus(total)))
	}
	m.Minimize(model.Sum(delays...))
	return m
}
