package classic

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/verify"
	"github.com/dikin-solver/dikin/sparse"
)

func times(a *sparse.Matrix, x []float64) []float64 {
	product := make([]float64, a.Rows)
	(*core.Matrix)(a).MulAdd(product, 1, x)
	return product
}

func TestAnalyticCentre(t *testing.T) {
	// Each term of the row, and its slack, takes a quarter of it.
	p := inequalities([]float64{5, 6, 7}, []float64{12}, []float64{1, 2, 3})
	if x := must(AnalyticCentre(t.Context(), p)); !floats.EqualApprox(x, []float64{3, 1.5, 1}, 1e-7) {
		t.Errorf("the centre is %v", x)
	}
	for name, p := range map[string]*dikin.Problem{
		"unbounded":   inequalities([]float64{1, 1}, []float64{1}, []float64{1, -1}),
		"empty":       inequalities([]float64{1, 1}, []float64{-1}, []float64{1, 1}),
		"no interior": inequalities([]float64{1, 1}, []float64{0}, []float64{1, 1}),
	} {
		if x, err := AnalyticCentre(t.Context(), p); err == nil {
			t.Errorf("%s: the centre is %v", name, x)
		}
	}
}

func TestCentralPoint(t *testing.T) {
	p := randomLP(1, 10, 25)
	for _, tau := range []float64{1e4, 1, 1e-5} {
		x, y, err := CentralPoint(t.Context(), p, tau)
		if err != nil || !floats.EqualApprox(times(p.A, x), p.RowLower, 1e-9) {
			t.Fatalf("τ = %g: %v, %v", tau, x, err)
		}
		for j, c := range p.Cost {
			if product := x[j] * (c - (*core.Matrix)(p.A).Dot(j, y)); !near(product/tau, 1, 1e-7) {
				t.Errorf("τ = %g: product %d is %g", tau, j, product)
			}
		}
	}
	// Castro's problem without a path: min 0 over x ≥ 0.
	if _, _, err := CentralPoint(t.Context(), &dikin.Problem{Cost: []float64{0}, Lower: []float64{0}}, 1); err == nil || !strings.Contains(err.Error(), "no interior") {
		t.Errorf("without a path: %v", err)
	}
	if _, _, err := CentralPoint(t.Context(), p, 0); err == nil {
		t.Error("τ = 0 is accepted")
	}
}

func TestDikinEllipsoidsLieInsideAndScaledAround(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	p, _ := everyKind(0, false)
	checker := verify.New(must(validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(p))))
	offCentre, _, err := CentralPoint(t.Context(), p, 0.01)
	if err != nil {
		t.Fatal(err)
	}
	central, other := must(DikinEllipsoid(p, must(AnalyticCentre(t.Context(), p)))), must(DikinEllipsoid(p, offCentre))
	inequalities := float64(started(t, p).n)
	for range 20 {
		for j := range p.Cost {
			p.Cost[j] = random.NormFloat64()
		}
		for _, e := range []*Ellipsoid{central, other} {
			x := must(e.Minimize(t.Context(), p.Cost))
			if by := checker.Violations(x, 1e-9); by != nil {
				t.Errorf("a point of the ellipsoid is infeasible by %v", by)
			}
			if floats.Sub(x, e.Centre); !near(norm(times(e.Shape, x)), 1, 1e-9) {
				t.Errorf("the minimum is at the distance %g", norm(times(e.Shape, x)))
			}
		}
		vertex := solve(t, p, "mehrotra").Values
		if floats.Sub(vertex, central.Centre); norm(times(central.Shape, vertex)) > inequalities {
			t.Errorf("a vertex is at the distance %g", norm(times(central.Shape, vertex)))
		}
	}
	if _, err := DikinEllipsoid(castro(), []float64{1, 0, 1, 1, 1}); err == nil || !strings.Contains(err.Error(), `"x1" is 0`) {
		t.Errorf("on the boundary: %v", err)
	}
}

func TestMurtysMinima(t *testing.T) {
	centre, plane := []float64{1, 2, 4}, matrix([]float64{1, 1, 1})
	inverseD := matrix([]float64{1, 0, 0}, []float64{0, 0.5, 0}, []float64{0, 0, 0.25})
	for name, c := range map[string]struct {
		e          Ellipsoid
		cost, want []float64
	}{
		"ball":          {Ellipsoid{Centre: centre, Radius: 3}, []float64{2, -1, 2}, []float64{-1, 3, 2}},
		"no cost":       {Ellipsoid{Centre: centre, Radius: 3}, []float64{0, 0, 0}, centre},
		"ellipsoid":     {Ellipsoid{Centre: centre, Radius: 3, Shape: inverseD}, []float64{2, 1, 0.25}, []float64{-1, -2, 0}},
		"in a plane":    {Ellipsoid{Centre: centre, Radius: math.Sqrt2, Equations: plane}, []float64{1, 2, 3}, []float64{2, 2, 3}},
		"a normal cost": {Ellipsoid{Centre: centre, Radius: 1, Equations: plane}, []float64{7, 7, 7}, centre},
		"tiny units":    {Ellipsoid{Centre: centre, Radius: 3e-30, Shape: matrix([]float64{1e-30, 0, 0}, []float64{0, 1e-30, 0}, []float64{0, 0, 1e-30})}, []float64{2e20, -1e20, 2e20}, []float64{-1, 3, 2}},
	} {
		if x, err := c.e.Minimize(t.Context(), c.cost); err != nil || !floats.EqualApprox(x, c.want, 1e-10) {
			t.Errorf("%s: %v, %v, want %v", name, x, err, c.want)
		}
	}
	for want, e := range map[string]*Ellipsoid{
		"unbounded": {Centre: centre, Radius: 1, Shape: plane},
		"radius":    {Centre: centre, Radius: -1},
		"Shape":     {Centre: centre, Shape: matrix([]float64{1, 1})},
		"centre":    {Centre: centre[:2]},
	} {
		if x, err := e.Minimize(t.Context(), []float64{1, 2, 3}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, %v, want an error with %q", x, err, want)
		}
	}
}

func TestPhaseOneFindsTheInterior(t *testing.T) {
	linear, _ := everyKind(3, false)
	for _, phase := range phases {
		for _, p := range []*dikin.Problem{linear, randomLP(2, 20, 50)} {
			x, interior, err := PhaseOne(t.Context(), p, phase)
			if _, outside := DikinEllipsoid(p, x); err != nil || !interior || outside != nil {
				t.Fatalf("%s: %v, %v, %v", phase, interior, err, outside)
			}
			if v := must(dikin.Verify(t.Context(), p, &dikin.Solution{Values: x})); v.Accuracy.Primal > 1e-10 {
				t.Errorf("%s: the equations are off by %g", phase, v.Accuracy.Primal)
			}
		}
		if x, interior, err := PhaseOne(t.Context(), disc(), phase); err != nil || !interior || math.Hypot(x[0]-5, x[1]-5) >= 1 {
			t.Errorf("%s: %v, %v, %v", phase, x, interior, err)
		}
	}
	if _, _, err := PhaseOne(t.Context(), linear, LeastSum, dikin.WithIterationLimit(0)); err == nil {
		t.Error("a limit is no error")
	}
}

// Three rows ask for x ≤ 1 and one for x ≥ 3. The least maximum violates all four, the least sum one.
func TestPhaseOneFindsTheLeastViolation(t *testing.T) {
	one := []float64{1}
	p := &dikin.Problem{Cost: one, A: matrix(one, one, one, []float64{-1}), RowUpper: []float64{1, 1, 1, -3}}
	for phase, want := range map[Phase]float64{LeastMaximum: 2, LeastSum: 1} {
		if x, interior, err := PhaseOne(t.Context(), p, phase); err != nil || interior || !near(x[0], want, 1e-6) {
			t.Errorf("%s: %v, %v, %v, want %v", phase, x, interior, err, want)
		}
	}
}

func TestPhaseOneEndsNearThePath(t *testing.T) {
	for k, p := range sample() {
		r := started(t, p)
		v, at := r.phaseOne(NearPath)
		if decrement := r.newCentring(v).newtonStep(v, at); !(decrement < quadraticPhase) {
			t.Errorf("problem %d: the squared decrement is %g", k, decrement)
		}
	}
}
