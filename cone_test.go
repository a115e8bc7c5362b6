package dikin_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
	"github.com/dikin-solver/dikin/sparse"
)

var inf = math.Inf(1)

// nearestOfAPlane minimises t ≥ ‖(x, y)‖ with 3x + 4y = 10, in a cone of variables.
func nearestOfAPlane() *dikin.Problem {
	a, _ := sparse.FromRows([][]float64{{0, 3, 4}})
	return &dikin.Problem{Cost: []float64{1, 0, 0}, A: a, RowLower: []float64{10}, RowUpper: []float64{10},
		Cones: []dikin.Cone{{Kind: dikin.SecondOrder, Size: 3, OnVariables: true}}}
}

func provedAs(t *testing.T, p *dikin.Problem, want dikin.Status, options ...dikin.Option) *dikin.Solution {
	t.Helper()
	s, err := dikin.Solve(t.Context(), p, options...)
	if err != nil || s.Status != want || s.Local {
		t.Fatalf("got %+v and the error %v", s, err)
	}
	if found, err := dikin.Verify(t.Context(), p, s); err != nil || !found.Holds {
		t.Fatalf("Verify finds %+v and the error %v", found, err)
	}
	return s
}

func near(got, want []float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5*(1+math.Abs(b)) })
}

func TestConeOfVariablesHasItsDualInTheReducedCosts(t *testing.T) {
	p := nearestOfAPlane()
	s := provedAs(t, p, dikin.Optimal)
	if !near(s.Values, []float64{2, 1.2, 1.6}) || !near(s.Duals, []float64{0.2}) || !near(s.ReducedCosts, []float64{1, -0.6, -0.8}) {
		t.Errorf("%+v", s)
	}
	for name, forge := range map[string]func(s *dikin.Solution){
		"outside the cone": func(s *dikin.Solution) { s.Values[0], s.Duals[0] = 1.9, 0.19 },
		"outside the dual cone": func(s *dikin.Solution) {
			*s = dikin.Solution{Status: dikin.Optimal, Values: []float64{2.5, 0, 2.5}, Duals: []float64{0.25}, ReducedCosts: []float64{1, -0.75, -1}}
		},
		"a false ray":       func(s *dikin.Solution) { s.Status, s.Ray = dikin.Infeasible, []float64{1} },
		"a false direction": func(s *dikin.Solution) { s.Status, s.Ray = dikin.Unbounded, []float64{-1, 0, 0} },
	} {
		forged := provedAs(t, p, dikin.Optimal)
		forge(forged)
		if found, _ := dikin.Verify(t.Context(), p, forged); found.Holds {
			t.Errorf("%s passes", name)
		}
	}
}

func TestMalformedConesAreNamed(t *testing.T) {
	for want, c := range map[string]dikin.Cone{
		"there are 1 rows":              {Kind: dikin.SecondOrder, Size: 2},
		"is in cone 0 and in cone 1":    {Kind: dikin.Rotated, Size: 2, OnVariables: true},
		"cannot have the upper bound":   {Kind: dikin.SecondOrder, Size: 1},
		`cone 1 ("p") has the Exponent`: {Kind: dikin.Power, Size: 3, OnVariables: true, Name: "p"},
		"n(n+1)/2":                      {Kind: dikin.Semidefinite, Size: 2, OnVariables: true},
		"unknown Kind":                  {Size: 1},
	} {
		p := nearestOfAPlane()
		p.Cones = append(p.Cones, c)
		_, err := dikin.Solve(t.Context(), p)
		if _, is := errors.AsType[*dikin.InvalidError](err); !is || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// cutRelaxation is that of a random graph, with a matrix variable or as a matrix inequality.
func cutRelaxation(order, degree int, withMatrixVariable bool) *dikin.Problem {
	random, m := rand.New(rand.NewPCG(1, 2)), model.New()
	weights := make([][]float64, order)
	for i := range weights {
		weights[i] = make([]float64, i+1)
		for j := range i {
			if random.IntN(order) < degree {
				weights[i][j] = 1
			}
		}
	}
	var objective model.Expr
	matrix := make([][]model.Expr, order)
	if withMatrixVariable {
		matrix = m.SymmetricVars("X", order)
	}
	for i, row := range weights {
		if withMatrixVariable {
			m.Equal("", matrix[i][i], 1)
			objective = objective.Plus(model.Dot(row, matrix[i][:i+1]).Times(2))
			continue
		}
		for _, w := range row[:i] {
			matrix[i] = append(matrix[i], model.Const(w))
		}
		matrix[i] = append(matrix[i], m.Var("", -inf, inf))
		objective = objective.Minus(matrix[i][i])
	}
	if m.Semidefinite("", matrix); withMatrixVariable {
		m.Minimize(objective)
	} else {
		m.Maximize(objective)
	}
	p, _ := m.Problem()
	return p
}

func TestBothSidesOfACutAgreeOnAnyThreads(t *testing.T) {
	for _, size := range [][2]int{{70, 30}, {200, 1}} { // whole, and split
		inequality := provedAs(t, cutRelaxation(size[0], size[1], false), dikin.Optimal, dikin.WithThreads(1))
		one := provedAs(t, cutRelaxation(size[0], size[1], true), dikin.Optimal, dikin.WithThreads(1))
		two := provedAs(t, cutRelaxation(size[0], size[1], true), dikin.Optimal, dikin.WithThreads(2))
		if !near([]float64{one.Objective}, []float64{inequality.Objective}) || !slices.Equal(one.Values, two.Values) {
			t.Errorf("%v, %v and %v", inequality.Objective, one.Objective, two.Objective)
		}
	}
}

// manyCones fits a level to some numbers under a robust, a logistic and a long quadratic loss.
func manyCones(small, long int) *dikin.Problem {
	random, m := rand.New(rand.NewPCG(3, 4)), model.New()
	var loss model.Expr
	level := m.Vars("", small+1, -inf, inf)
	for k := range small {
		t := m.Var("", -inf, inf)
		m.Cone("", dikin.Exponential, t, model.Const(1), level[k])
		loss = model.Sum(loss, t, model.Norm(level[k].Minus(level[k+1]), level[k].Minus(model.Const(random.NormFloat64()))).Times(2))
	}
	errors := m.Vars("", long, 0, inf)
	for k := range errors {
		errors[k] = errors[k].Minus(model.Const(random.NormFloat64()))
	}
	m.Minimize(loss.Plus(model.Norm(errors...)))
	p, _ := m.Problem()
	return p
}

func TestConesGiveTheSameBitsOnAnyThreads(t *testing.T) {
	p := manyCones(1200, 500)
	if one, two := provedAs(t, p, dikin.Optimal, dikin.WithThreads(1)), provedAs(t, p, dikin.Optimal, dikin.WithThreads(2)); !slices.Equal(one.Values, two.Values) {
		t.Error("the values differ")
	}
}

func TestSolverGoesOnWithCones(t *testing.T) {
	p, solver, s := manyCones(30, 20), dikin.NewSolver(), new(dikin.Solution)
	for range 3 {
		p.Cost[0] += 0.01
		cold := provedAs(t, p, dikin.Optimal)
		first := s.Status == ""
		if err := solver.Solve(t.Context(), p, s); err != nil || !near([]float64{s.Objective}, []float64{cold.Objective}) || !first && s.Iterations >= cold.Iterations {
			t.Errorf("%v: %v in %d, and cold %v in %d", err, s.Objective, s.Iterations, cold.Objective, cold.Iterations)
		}
	}
	if p.Cost[0] = math.NaN(); solver.Solve(t.Context(), p, s) == nil || s.Status != "" {
		t.Errorf("after an error the status is %q", s.Status)
	}
}

// The entries of a partition's matrix sum to zero, so it has no interior.
func TestMatrixOnAFace(t *testing.T) {
	const order = 40
	random, m := rand.New(rand.NewPCG(5, 6)), model.New()
	x, cost, all := m.SymmetricVars("X", order), model.Expr{}, model.Expr{}
	for i, row := range x {
		m.Equal("", row[i], 1)
		cost, all = cost.Plus(row[random.IntN(order)]).Plus(row[random.IntN(order)]), all.Plus(model.Sum(row...))
	}
	m.Equal("halves", all, 0)
	m.Semidefinite("", x)
	m.Maximize(cost)
	p, _ := m.Problem()
	if s := provedAs(t, p, dikin.Optimal); s.Iterations > 20 {
		t.Errorf("%d iterations", s.Iterations)
	}
}

func TestQuadraticRowsGetAGlobalVerdict(t *testing.T) {
	for name, c := range map[string]struct {
		build     func(m *model.Model, x, y, t model.Expr)
		status    dikin.Status
		objective float64
	}{
		"an ellipse": {func(m *model.Model, x, y, _ model.Expr) {
			m.AtLeast("", model.Sum(x.Square(), x.Mul(y), y.Square()).Times(-1), -3)
			m.Maximize(x.Plus(y))
		}, dikin.Optimal, 2},
		"a cone": {func(m *model.Model, x, y, t model.Expr) {
			m.AtMost("", x.Square().Plus(y.Square()).Minus(t.Square()), 0)
			m.Equal("", x.Times(3).Plus(y.Times(4)), 10)
			m.Minimize(t)
		}, dikin.Optimal, 2},
		"its apex": {func(m *model.Model, x, y, t model.Expr) {
			m.AtMost("", x.Square().Plus(y.Square()).Minus(t.Square()), 0)
			m.Minimize(t.Plus(x.Times(0.5)))
		}, dikin.Optimal, 0},
		"a rotated cone": {func(m *model.Model, x, _, t model.Expr) {
			m.AtMost("", x.Square().Minus(t.Mul(m.Var("u", 0, 4))), 0)
			m.Minimize(t.Minus(x))
		}, dikin.Optimal, -1},
		"out of reach": {func(m *model.Model, x, y, _ model.Expr) {
			m.AtMost("", x.Square().Plus(y.Square()), 1)
			m.AtLeast("", x, 2)
		}, dikin.Infeasible, 0},
		"downhill": {func(m *model.Model, x, y, _ model.Expr) {
			m.AtMost("", x.Square().Minus(y), 1)
			m.Maximize(y)
		}, dikin.Unbounded, 0},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			c.build(m, m.Var("x", -inf, inf), m.Var("y", -inf, inf), m.Var("t", 0, inf))
			p, _ := m.Problem()
			s := provedAs(t, p, c.status)
			if c.status == dikin.Optimal && math.Abs(s.Objective-c.objective) > 1e-7 || c.status == dikin.Infeasible && len(s.Relaxations) == 0 {
				t.Errorf("%+v", s)
			}
			if s.Status, s.Values[0] = dikin.Optimal, s.Values[0]-0.1; c.status != dikin.Infeasible {
				if found, _ := dikin.Verify(t.Context(), p, s); found.Holds {
					t.Error("another point passes")
				}
			}
		})
	}
}

func TestErrorsAndJSONForGoPrograms(t *testing.T) {
	q, _ := sparse.FromRows([][]float64{{-1}})
	_, err := dikin.Solve(t.Context(), &dikin.Problem{Cost: []float64{0}, Q: q, VariableNames: []string{"x"}})
	if nonconvex, is := errors.AsType[*dikin.NonconvexError](err); !is || len(nonconvex.Variables) != 1 || !strings.Contains(err.Error(), "local optimum") {
		t.Error(err)
	}
	s := provedAs(t, &dikin.Problem{Cost: []float64{1}}, dikin.Unbounded)
	if status, is := errors.AsType[*dikin.StatusError](s.Err()); !is || status.Status != dikin.Unbounded {
		t.Error(s.Err())
	}
	s = provedAs(t, &dikin.Problem{Cost: []float64{1}, Lower: []float64{2}}, dikin.Optimal, dikin.WithRanges())
	s.Accuracy.Gap = math.NaN()
	var back dikin.Solution
	if text, err := json.Marshal(s); err != nil || json.Unmarshal(text, &back) != nil || s.Err() != nil || back.Values[0] != 2 || back.CostRanges[0].Upper != 1e30 {
		t.Errorf("%v: %s", err, text)
	}
}
