package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/model"
)

// recipe is a model's numbers, from which it can be built afresh.
type recipe struct {
	engine       int
	target       float64
	costs, upper []float64
	rows         [][]float64 // each ends in its limit; nil once removed
}

func (r *recipe) build(m *model.Model) (x []model.Expr, rows []model.Constraint, target model.Expr) {
	for _, upper := range r.upper {
		x = append(x, m.Var("", 0, upper))
	}
	for _, row := range r.rows {
		if rows = append(rows, model.Constraint{}); row != nil {
			rows[len(rows)-1] = m.AtMost("", model.Dot(row[1:], x), row[0])
		}
	}
	target = m.Param("target", r.target)
	miss := x[0].Minus(target)
	m.Minimize(model.Dot(r.costs, x).Plus([]model.Expr{model.Abs(miss), miss.Square(), model.Norm(miss, x[1]), model.Cosh(miss)}[r.engine]))
	return x, rows, target
}

func TestChangesAgreeWithModelsBuiltAfresh(t *testing.T) {
	for seed := range uint64(40) {
		random, m := rand.New(rand.NewPCG(seed, 20)), model.New()
		r := &recipe{int(seed % 4), 1, []float64{-1, -2, -1}, []float64{3, 3, 3}, [][]float64{{4, 1, 1, 1}}}
		x, rows, target := r.build(m)
		solver := model.NewSolver(m)
		var first *model.Solution
		var firstValue float64
		for step := range 25 {
			i, j, v := random.IntN(len(rows)), random.IntN(len(x)), 0.2+3*random.Float64()
			switch change := random.IntN(8); {
			case change == 0:
				r.target = v
				m.Set(target, v)
			case change == 1:
				r.upper[j] = v
				m.SetBounds(x[j], 0, v)
			case change == 2:
				r.costs[j] = -v
				m.SetCost(x[j], -v)
			case change == 3:
				x, r.costs, r.upper = append(x, m.Var("", 0, v)), append(r.costs, -1), append(r.upper, v)
				m.SetCost(x[len(x)-1], -1)
				for k, row := range r.rows {
					if row != nil {
						r.rows[k] = append(row, v)
						m.SetCoefficient(rows[k], x[len(x)-1], v)
					}
				}
			case change == 4 || r.rows[i] == nil:
				row := make([]float64, 1+len(x))
				row[0], row[1], row[1+j] = v, 1, 2
				r.rows, rows = append(r.rows, row), append(rows, m.AtMost("", model.Dot(row[1:], x), v))
			case change == 5:
				r.rows[i][0] = v
				m.SetLimits(rows[i], -inf, v)
			case change == 6:
				r.rows[i][1+j] = v
				m.SetCoefficient(rows[i], x[j], v)
			default:
				r.rows[i] = nil
				m.Remove(rows[i])
			}
			got, err := solver.Solve(t.Context())
			if err != nil || got.Err() != nil {
				t.Fatalf("seed %d, step %d: %v, %+v", seed, step, err, got)
			}
			afresh := model.New()
			r.build(afresh)
			if expect(t, fmt.Sprint("seed ", seed, ", step ", step), got.Objective, solve(t, afresh).Objective); first == nil {
				first, firstValue = got, got.Value(x[0].Plus(target))
			}
		}
		expect(t, "an earlier solution", first.Value(x[0].Plus(target)), firstValue)
	}
}

func TestMistakesInChangesAndConesNameTheirPlace(t *testing.T) {
	for want, build := range map[string]func(m *model.Model, x model.Expr){
		"has been removed": func(m *model.Model, x model.Expr) {
			c := m.AtMost("c", x, 1)
			m.Remove(c)
			m.AtMost("c", x, 2)
			m.SetLimits(c, 0, 1)
		},
		"needs a constraint of this":    func(m *model.Model, _ model.Expr) { m.Remove(model.Constraint{}) },
		"Set needs a parameter":         func(m *model.Model, x model.Expr) { m.Set(x, 1) },
		`this Abs is not used convexly`: func(m *model.Model, x model.Expr) { m.Maximize(model.Abs(x)) },
		`convexly in constraint "far"`:  func(m *model.Model, x model.Expr) { m.AtLeast("far", model.Norm(x, x), 1) },
		"this Max is not":               func(m *model.Model, x model.Expr) { m.Minimize(model.Max(x, x).Mul(m.Param("", -1))) },
		"this Norm is not":              func(m *model.Model, x model.Expr) { m.Minimize(model.Abs(model.Norm(x, x).Minus(model.Const(1)))) },
		"needs linear members":          func(m *model.Model, x model.Expr) { m.Cone("", dikin.SecondOrder, x, x.Square()) },
		"linear or convex quadratic":    func(m *model.Model, x model.Expr) { m.Minimize(model.Norm(x, x).Plus(model.Sin(x))) },
		`cone "e" has the Size 1`:       func(m *model.Model, x model.Expr) { m.Cone("e", dikin.Exponential, x) },
	} {
		m := model.New()
		build(m, m.Var("x", -1, 1))
		if _, err := m.Solve(t.Context()); err == nil || !regexp.MustCompile(`^change_test.go:\d+: .*`+regexp.QuoteMeta(want)).MatchString(err.Error()) {
			t.Errorf("got %v, want the place and %s", err, want)
		}
	}
}

func TestAtomsNestAndMixWithQuadraticRows(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", -inf, inf), m.Var("y", -inf, inf)
	disc := m.AtMost("disc", x.Square().Plus(y.Square()), 1)
	distance := model.Norm(x.Minus(model.Const(3)), y.Minus(model.Const(4)))
	m.Maximize(model.Max(distance.Square(), model.Abs(x)).Times(-1))
	s := solve(t, m)
	expect(t, "the objective", s.Objective, -16)
	expect(t, "the distance", s.Value(distance), 4)
	expect(t, "the price", math.Round(1e3*s.Dual(disc))/1e3, 4)
}

func TestExpressionsPrintAsFormulas(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", 0, 1), m.Var("y", 0, 1)
	e := x.Times(3).Minus(y.Plus(model.Const(-2)).Mul(m.Param("p", 1))).Plus(model.Exp(x.Div(x.Mul(y))).Square()).Minus(model.Max(x, y).Plus(y))
	if got, want := fmt.Sprint(e), "3*x - (y - 2)*p + exp(x/(x*y))^2 - (max(x, y) + y)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// battery schedules 96 steps. Its prices are parameters.
func battery() (m *model.Model, tick func(k int, noise float64)) {
	const steps = 96
	m = model.New()
	charge, discharge, level := m.Vars("charge", steps, 0, 2), m.Vars("discharge", steps, 0, 2), m.Vars("level", steps, 0, 10)
	for k := range steps {
		m.Equal(fmt.Sprintf("balance[%d]", k), level[k].Minus(level[(k+steps-1)%steps]).Minus(charge[k].Times(0.23)).Plus(discharge[k].Times(0.27)), 0)
	}
	random := rand.New(rand.NewPCG(1, 1))
	return m, func(k int, noise float64) {
		var cost model.Expr
		for at := range steps {
			cost = cost.Plus(charge[at].Minus(discharge[at]).Times((50 + 30*math.Sin(float64(at+k)/7)) * (1 + noise*random.NormFloat64())))
		}
		m.Minimize(cost)
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestHeapStaysFlatUnderNewObjectives(t *testing.T) {
	m, tick := battery()
	solver, before := model.NewSolver(m), 0.0
	for k := range 20_000 {
		if tick(k, 0.1); k%200 == 0 {
			if s, err := solver.Solve(t.Context()); err != nil || s.Err() != nil {
				t.Fatal(err, s)
			}
		}
		if k == 2000 {
			before = liveHeap()
		}
	}
	if after := liveHeap(); after > before+200e3 {
		t.Errorf("the heap grew from %v to %v", before, after)
	}
	runtime.KeepAlive(solver)
}

// warmShare returns the iterations of a Solver over those of cold solves, along a run of changes.
func warmShare(t *testing.T, m *model.Model, steps int, change func(k int, last *model.Solution)) float64 {
	solver, warm, cold := model.NewSolver(m), 0, 0
	var last *model.Solution
	for k := range steps {
		change(k, last)
		s, err := solver.Solve(t.Context())
		if err != nil || s.Err() != nil {
			t.Fatal(k, err, s)
		}
		afresh := solve(t, m)
		if expect(t, "the objective", s.Objective, afresh.Objective); k > 0 {
			warm, cold = warm+s.Iterations, cold+afresh.Iterations
		}
		last = s
	}
	return float64(warm) / float64(cold)
}

// packing has a budget among its limits.
func packing(random *rand.Rand) (m *model.Model, x []model.Expr, rows []model.Constraint) {
	m = model.New()
	x = m.Vars("x", 80, 0, 5)
	for range 40 {
		var use model.Expr
		for range 10 {
			use = use.Plus(x[random.IntN(len(x))].Times(random.Float64()))
		}
		rows = append(rows, m.AtMost("", use, 10))
	}
	for _, v := range x {
		m.SetCost(v, -1-random.Float64())
	}
	return m, x, append(rows, m.AtMost("budget", model.Sum(x...), 100))
}

func TestWarmStartsNeverCostMuchMore(t *testing.T) {
	for _, size := range []float64{0.001, 0.01, 0.1, 0.3, 1} {
		m, tick := battery()
		shares := []float64{warmShare(t, m, 20, func(int, *model.Solution) { tick(0, size) })}
		for _, way := range []float64{1, -1} {
			m, _, rows := packing(rand.New(rand.NewPCG(2, 2)))
			shares = append(shares, warmShare(t, m, 12, func(k int, _ *model.Solution) {
				m.SetLimits(rows[len(rows)-1], -inf, 100*math.Pow(1+size, way*float64(k%4)))
			}))
		}
		if t.Logf("changes of %v: prices, loosening, tightening take %.2f", size, shares); max(shares[0], shares[1], shares[2]) > 1.1 {
			t.Error("that is too many")
		}
	}
}

func TestWarmStartsCarryAcrossRowsColumnsAndTime(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	m, x, _ := packing(random)
	cuts := warmShare(t, m, 20, func(_ int, last *model.Solution) {
		if last != nil {
			cut := model.Sum(x[random.IntN(40):][:40]...)
			m.AtMost("", cut, 0.98*last.Value(cut))
		}
	})
	m, _, rows := packing(random)
	columns := warmShare(t, m, 20, func(int, *model.Solution) {
		v := m.Var("", 0, inf)
		m.SetCost(v, -3)
		for range 6 {
			m.SetCoefficient(rows[random.IntN(len(rows))], v, 0.5+random.Float64())
		}
	})
	m = model.New()
	angle, speed, torque := m.Vars("angle", 31, -inf, inf), m.Vars("speed", 31, -inf, inf), m.Vars("torque", 30, -2, 2)
	state, cost := []model.Expr{m.Param("", 1), m.Param("", 0)}, model.Expr{}
	m.Equal("", angle[0].Minus(state[0]), 0)
	m.Equal("", speed[0].Minus(state[1]), 0)
	for k, u := range torque {
		m.Equal("", angle[k+1].Minus(angle[k]).Minus(speed[k].Times(0.1)), 0)
		m.Equal("", speed[k+1].Minus(speed[k]).Minus(model.Sin(angle[k]).Plus(u).Times(0.1)), 0)
		cost = model.Sum(cost, angle[k+1].Square(), u.Square().Times(0.01))
	}
	m.Minimize(cost)
	control := warmShare(t, m, 30, func(_ int, last *model.Solution) {
		if last != nil {
			m.Set(state[0], last.Value(angle[1]))
			m.Set(state[1], last.Value(speed[1]))
		}
	})
	if t.Logf("cuts %.2f, columns %.2f, control %.2f", cuts, columns, control); cuts > 0.7 || columns > 0.8 || control > 0.5 {
		t.Error("that is too many")
	}
}

// BenchmarkBattery reports a tick through a model over one on matrices.
func BenchmarkBattery(b *testing.B) {
	m, tick := battery()
	solver, onMatrices, s := model.NewSolver(m), dikin.NewSolver(), new(dikin.Solution)
	var times [2]time.Duration
	for k := 0; b.Loop(); k++ {
		tick(k, 0.1)
		p, _ := m.Problem()
		began := time.Now()
		_, err := solver.Solve(b.Context())
		between := time.Now()
		if err = errors.Join(err, onMatrices.Solve(b.Context(), p, s)); err != nil {
			b.Fatal(err)
		}
		times[0], times[1] = times[0]+between.Sub(began), times[1]+time.Since(between)
	}
	b.ReportMetric(float64(times[0])/float64(times[1]), "of-matrices")
}

func TestRepairsAreSteered(t *testing.T) {
	m := model.New()
	coal := m.Vars("coal", 24, 40, 100)
	m.AtMost("emissions", model.Sum(coal...).Times(3), 2000)
	for want, options := range map[string][]dikin.Option{
		`[raise the upper bound of constraint "emissions" by 880]`: {dikin.WithRepair("emis*", 1)},
		`bound of variable "coal[`:                                 {dikin.WithRepair("*", 5), dikin.WithRepair("coal", 1), dikin.WithVertex()},
		`[] [no repair was found`:                                  {dikin.WithRepair("gas", 1)},
	} {
		s, err := m.Solve(t.Context(), options...)
		if got := fmt.Sprint(s.Relaxations, s.Warnings); err != nil || s.Status != dikin.Infeasible || !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
		if len(options) == 3 && !strings.Contains(fmt.Sprint(s.NamedConflict), `the upper bound of constraint "emissions"`) {
			t.Error(s.NamedConflict)
		}
	}
}

func TestModelsReadBackTheSame(t *testing.T) {
	for extension, loss := range map[string]func(x []model.Expr) model.Expr{
		".lp":  func(x []model.Expr) model.Expr { return x[0].Minus(model.Const(3)).Square() },
		".mps": func(x []model.Expr) model.Expr { return x[0].Minus(x[1]).Square() },
		".nl": func(x []model.Expr) model.Expr {
			shared := model.Exp(x[0].Plus(x[1].Times(2)))
			return shared.Plus(model.Const(1).Div(shared)).Plus(x[0].Div(x[1].Plus(model.Const(9))).Pow(4))
		},
	} {
		m := model.New()
		x := m.Vars("x", 2, -5, 5)
		m.AtMost("disc[a]", model.Sum(x[0].Plus(model.Const(1)).Square(), x[0].Mul(x[1]), x[1].Square()), 4)
		m.Maximize(x[1].Plus(model.Const(7)).Minus(loss(x)))
		p, _ := m.Problem()
		path := filepath.Join(t.TempDir(), "m"+extension)
		if err := format.WriteFile(path, &format.File{Problem: p}); err != nil {
			t.Fatal(err)
		}
		f, err := format.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s, err := dikin.Solve(t.Context(), f.Problem)
		if text, _ := os.ReadFile(path); err != nil || f.Problem.VariableNames[1] != "x[1]" || f.Problem.ConstraintNames[0] != "disc[a]" || strings.Contains(string(text), "written as") {
			t.Fatalf("%v in\n%s", err, text)
		}
		expect(t, extension, s.Objective, solve(t, m).Objective)
	}
}

// Yesterday's holdings, most of them traces of 1e-28, are today's right-hand sides.
func TestBacktestIsSolvedOnEveryDay(t *testing.T) {
	const assets = 100
	random, m := rand.New(rand.NewPCG(4, 4)), model.New()
	x, returns, held := m.Vars("x", assets, 0, inf), make([]float64, assets), make([]model.Expr, assets)
	var cost model.Expr
	for j, v := range x {
		returns[j], held[j] = 0.01*(1+random.NormFloat64()), m.Param("", 1.0/assets)
		cost = model.Sum(cost, v.Square().Times(0.01+0.2*random.Float64()), model.Abs(v.Minus(held[j])).Times(0.002))
	}
	m.Equal("", model.Sum(x...), 1)
	share := warmShare(t, m, 12, func(_ int, last *model.Solution) {
		for j, v := range x {
			if returns[j] = 0.9*returns[j] + 0.001 + 0.003*random.NormFloat64(); last != nil {
				m.Set(held[j], last.Value(v))
			}
		}
		m.Minimize(cost.Minus(model.Dot(returns, x)))
	})
	if t.Logf("%.2f of the cold iterations", share); share > 1.2 {
		t.Error("that is too many")
	}
}
