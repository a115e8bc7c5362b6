package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// disc minimises −x − y on x² + y² ≤ 2 with 0 ≤ x, y ≤ 3, in the given units. At the
// optimum x = y = 1, and the row's dual is −½.
func disc(t *testing.T, x, row, objective float64) (*dikin.Problem, *dikin.Solution) {
	m := model.New()
	v := m.Vars("x", 2, 0, 3*x)
	m.AtMost("disc", v[0].Square().Plus(v[1].Square()).Times(row/(x*x)), 2*row)
	m.Minimize(v[0].Plus(v[1]).Times(-objective / x))
	p, err := m.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p, &dikin.Solution{Status: dikin.Optimal, Values: []float64{x, x}, Duals: []float64{-0.5 * objective / row}, ReducedCosts: []float64{0, 0}}
}

func TestNonlinearFaultsAreFoundInAnyUnits(t *testing.T) {
	const off = 1e-5
	faults := []struct {
		reason string
		damage func(s *dikin.Solution)
	}{
		{"", func(*dikin.Solution) {}},
		{"primal", func(s *dikin.Solution) { s.Values[0] *= 1 + off }},
		{"primal", func(s *dikin.Solution) { s.Values[0] *= -1 }},
		{"primal", func(s *dikin.Solution) { s.Values[0] = math.NaN() }},
		{"dual", func(s *dikin.Solution) { s.Duals[0] *= 1 + off }},
		{"dual", func(s *dikin.Solution) { s.Duals[0] *= -1 }},
		{"dual", func(s *dikin.Solution) { s.Duals[0] = math.NaN() }},
		{"gap", func(s *dikin.Solution) {
			s.Values[0], s.Values[1], s.Duals[0] = s.Values[0]*(1-off), s.Values[1]*(1-off), s.Duals[0]/(1-off)
		}},
		{"is feasible", func(s *dikin.Solution) { s.Status = dikin.Infeasible }},
		{"could remove", func(s *dikin.Solution) { s.Status, s.Values[0] = dikin.Infeasible, 2*s.Values[0] }},
		{"run away", func(s *dikin.Solution) { s.Status, s.Ray = dikin.Unbounded, []float64{1, 1} }},
		{"claims nothing", func(s *dikin.Solution) { s.Status = dikin.Stalled }},
	}
	units := []float64{1e-9, 1, 1e9}
	for k := range 27 {
		x, row, objective := units[k%3], units[k/3%3], units[k/9]
		for number, fault := range faults {
			p, s := disc(t, x, row, objective)
			fault.damage(s)
			v, err := dikin.Verify(t.Context(), p, s)
			if err != nil || v.Holds != (fault.reason == "") || !strings.Contains(v.Reason, fault.reason) {
				t.Errorf("fault %d in units %g, %g, %g: %+v, %v; want %q", number, x, row, objective, v, err, fault.reason)
			}
		}
	}
}

func TestSmallGradientIsNoOptimum(t *testing.T) {
	m := model.New()
	m.Minimize(model.Cosh(m.Var("x", math.Inf(-1), math.Inf(1)).Minus(model.Const(1))).Times(1e-12))
	p, _ := m.Problem()
	for x, want := range map[float64]bool{0: false, 0.999: false, 1: true} {
		if v, err := dikin.Verify(t.Context(), p, &dikin.Solution{Status: dikin.Optimal, Values: []float64{x}}); err != nil || v.Holds != want {
			t.Errorf("at %v: %+v, %v", x, v, err)
		}
	}
}

func TestHugeMultipliersExcuseNothing(t *testing.T) {
	m := model.New()
	x, y := m.Var("x", math.Inf(-1), math.Inf(1)), m.Var("y", math.Inf(-1), math.Inf(1))
	m.Equal("once", x.Minus(y), 0)
	m.Equal("again", x.Minus(y), 0)
	m.Minimize(model.Exp(x))
	p, _ := m.Problem()
	s := &dikin.Solution{Status: dikin.Optimal, Values: []float64{0, 0}, Duals: []float64{1e18, -1e18}}
	if v, err := dikin.Verify(t.Context(), p, s); err != nil || v.Holds {
		t.Errorf("%+v, %v", v, err)
	}
}
