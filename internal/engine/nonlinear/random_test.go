package nonlinear_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// wild returns a model of arbitrary functions, bounds and scales, which may be
// infeasible, unbounded, or undefined almost everywhere.
func wild(r *rand.Rand) *model.Model {
	m := model.New()
	number := func() float64 { return float64(r.IntN(7)-3) * math.Pow(10, float64(r.IntN(3)*r.IntN(3)*(r.IntN(3)-1))) }
	bounds := func() (lower, upper float64) {
		lower = number()
		upper = lower + math.Abs(number())
		return []float64{lower, -inf}[r.IntN(2)], []float64{upper, inf}[r.IntN(2)]
	}
	variables := make([]model.Expr, 1+r.IntN(5))
	for j := range variables {
		lower, upper := bounds()
		variables[j] = m.Var(fmt.Sprint("x", j), lower, upper)
	}
	functions := []func(model.Expr) model.Expr{model.Exp, model.Log, model.Sqrt, model.Sin, model.Atan, model.Expr.Square, one.Div}
	var term func(depth int) model.Expr
	term = func(depth int) model.Expr {
		if depth == 0 {
			return variables[r.IntN(len(variables))]
		}
		a, b := term(depth-1), term(r.IntN(depth))
		return []model.Expr{a.Plus(b.Times(number())), a.Mul(b), functions[r.IntN(len(functions))](a)}[r.IntN(3)]
	}
	for i := range r.IntN(5) {
		lower, upper := bounds()
		m.Between(fmt.Sprint("c", i), term(r.IntN(3)), lower, upper)
	}
	m.Minimize(term(1 + r.IntN(3)).Plus(model.Cosh(m.Var("last", -1, 1))))
	return m
}

// gainNearby returns the most that a small move of one variable lowers the objective.
func gainNearby(p *dikin.Problem, x []float64) (gain float64) {
	objective := func() float64 {
		sum := p.Nonlinear.Objective(x)
		for j, c := range p.Cost {
			sum += c * x[j]
		}
		return sum
	}
	before := objective()
	for j, v := range x {
		for _, share := range []float64{-1e-5, 1e-5} {
			x[j] = min(max(v+share*math.Abs(v), p.Lower[j]), p.Upper[j])
			if after := objective(); before-after > gain {
				gain = before - after
			}
		}
		x[j] = v
	}
	return gain
}

func TestWildProblemsEndWithinTheirBoundsAndClaimNothingFalse(t *testing.T) {
	endings := map[dikin.Status]int{}
	for seed := range uint64(1000) {
		p := problemOf(t, wild(rand.New(rand.NewPCG(seed, 9))), seed%3 > 0)
		s, err := dikin.Solve(t.Context(), p, dikin.WithIterationLimit(200))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		endings[s.Status]++
		verdict := s.Status == dikin.Optimal || s.Status == dikin.Infeasible || s.Status == dikin.Unbounded
		if v, err := dikin.Verify(t.Context(), p, s); err != nil || v.Holds != verdict || s.Status == dikin.Stalled && s.Reason == "" {
			t.Errorf("seed %d: %s (%s), but Verify gives %+v, %v", seed, s.Status, s.Reason, v, err)
		}
		if s.Status == dikin.Optimal && len(p.RowLower) == 0 && p.Q == nil {
			if gain := gainNearby(p, s.Values); gain > 1e-6*(1+math.Abs(s.Objective)) {
				t.Errorf("seed %d: a point near %v is better by %g", seed, s.Values, gain)
			}
		}
		if s.Status == dikin.Infeasible && !s.Local {
			rows := *p
			rows.Nonlinear, rows.Q, rows.Cost = nil, nil, make([]float64, len(p.Cost))
			if linear, err := dikin.Solve(t.Context(), &rows); err != nil || linear.Status == dikin.Optimal {
				t.Errorf("seed %d: the linear rows are feasible (%v)", seed, err)
			}
		}
	}
	t.Log(endings)
	if endings[dikin.Optimal] == 0 || endings[dikin.Infeasible] == 0 || endings[dikin.Unbounded] == 0 || endings[dikin.Stalled] == 0 {
		t.Errorf("not every ending was met: %v", endings)
	}
}

// Each list holds wild problems that end without a verdict when the safeguard is taken
// out. Their paths depend on rounding, so one in each list may be lost on another processor.
func TestSafeguardsEarnTheirVerdicts(t *testing.T) {
	for safeguard, seeds := range map[string][]uint64{
		"retry":      {556, 2349, 2703, 1347},
		"lowerError": {2608, 2068},
	} {
		var lost []uint64
		for _, seed := range seeds {
			p := problemOf(t, wild(rand.New(rand.NewPCG(seed, 9))), true)
			s, err := dikin.Solve(t.Context(), p, dikin.WithIterationLimit(200))
			if err != nil || s.Status != dikin.Optimal && s.Status != dikin.Infeasible {
				lost = append(lost, seed)
			}
		}
		if len(lost) > 1 {
			t.Errorf("%s no longer saves the seeds %v", safeguard, lost)
		}
	}
}
