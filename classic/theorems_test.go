package classic

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// sample is the set of linear programs on which the theorems are tested.
func sample() []*dikin.Problem {
	return []*dikin.Problem{randomLP(1, 10, 25), randomLP(2, 20, 50), randomLP(3, 30, 60), randomLP(4, 40, 120)}
}

func products(v *point) []float64 { return floats.MulTo(make([]float64, len(v.s)), v.signed(), v.s) }

func wantStrictlyFeasible(t *testing.T, k int, v *point) {
	t.Helper()
	if !(least(v.signed()) > 0 && least(v.s) > 0 && norm(v.rb) < 1e-9 && norm(v.rc) < 1e-9) {
		t.Fatalf("iterate %d is not strictly feasible: x ≥ %g, s ≥ %g, residuals %g and %g", k, least(v.signed()), least(v.s), norm(v.rb), norm(v.rc))
	}
}

func TestDampedNewtonIsSlowerThanLongStep(t *testing.T) {
	for seed := range uint64(6) {
		p := randomLP(seed, 60, 150)
		damped, long := solve(t, p, "damped-newton"), solve(t, p, "long-step", "start=10")
		wantVerdict(t, seed, p, long, dikin.Optimal)
		if damped.Status == dikin.Optimal && damped.Iterations <= long.Iterations {
			t.Errorf("problem %d: %d iterations against long-step's %d", seed, damped.Iterations, long.Iterations)
		}
	}
}

func TestShortStepStaysNearThePathAndKeepsItsRate(t *testing.T) {
	for _, p := range sample() {
		iterates := trace(t, p, "short-step")
		sigma := 1 - 0.4/math.Sqrt(float64(len(p.Cost)))
		for k, v := range iterates {
			wantStrictlyFeasible(t, k, v)
			off := products(v)
			if floats.AddConst(-v.mu(), off); norm(off) > 0.4*v.mu() {
				t.Fatalf("iterate %d is %g μ from the path", k, norm(off)/v.mu())
			}
			if k > 0 && (v.primalStep != 1 || !near(v.mu()/iterates[k-1].mu(), sigma, 1e-7)) {
				t.Fatalf("iterate %d: a step of %g multiplied μ by %.10f, want %.10f", k, v.primalStep, v.mu()/iterates[k-1].mu(), sigma)
			}
		}
	}
}

func TestLongStepStaysInTheWideNeighbourhood(t *testing.T) {
	const gamma = 0.5
	isOutside := func(v *point) bool { return least(products(v)) < gamma*v.mu()*(1-1e-12) }
	for k, p := range sample() {
		for _, start := range []string{"start=100", "start=least-squares"} {
			if slices.ContainsFunc(trace(t, p, "long-step", start, "gamma=0.5", "sigma-max=0.6"), isOutside) {
				t.Errorf("problem %d, %s: an iterate is outside N₋∞(γ)", k, start)
			}
		}
		if !slices.ContainsFunc(trace(t, p, "long-step"), isOutside) {
			t.Errorf("problem %d stays inside without gamma, so it shows nothing", k)
		}
	}
}

func TestMehrotraNeedsFewerIterationsThanLongStep(t *testing.T) {
	for k, p := range sample() {
		if second, first := len(trace(t, p, "mehrotra")), len(trace(t, p, "long-step", "start=least-squares")); second >= first {
			t.Errorf("problem %d: %d iterates against %d", k, second, first)
		}
	}
}

func TestAffineScalingFallsStrictly(t *testing.T) {
	for _, p := range sample() {
		iterates := trace(t, p, "affine-scaling")
		for k, v := range iterates[1:] {
			if !(v.objective < iterates[k].objective && least(v.x) > 0 && norm(v.rb) < 1e-9) {
				t.Fatalf("iterate %d: the objective goes from %v to %v, with the residual %g", k+1, iterates[k].objective, v.objective, norm(v.rb))
			}
		}
	}
}

// At the optimum (0, 0, 0, 1) the dual face is y₁ = 0, −1 ≤ y₂ ≤ 1, and s = (1 − y₂,
// 1 − y₂, 1 + y₂, 0). Tsuchiya and Muramatsu proved that the limit is its analytic centre.
func TestAffineScalingDualsConvergeOnADegenerateProblem(t *testing.T) {
	p := equations([]float64{1, 1, 1, 0}, []float64{1, 0}, []float64{1, 2, 3, 1}, []float64{1, 1, -1, 0})
	start := dikin.WithStart(&dikin.Solution{Values: []float64{0.01, 0.1, 0.11, 0.46}})
	s := must(must(New("affine-scaling", fmt.Sprint("alpha=", 2.0/3))).Solve(t.Context(), p, start, dikin.WithTolerance(1e-12)))
	wantOptimum(t, "affine-scaling", p, s, 0)
	if !floats.EqualApprox(s.Duals, []float64{0, -1.0 / 3}, 1e-3) {
		t.Errorf("the duals are %v", s.Duals)
	}
}

func TestAffineScalingSeesUnboundedness(t *testing.T) {
	p := inequalities([]float64{-1, -1, 1}, []float64{1, 4}, []float64{1, -1, 0}, []float64{-2, 1, 1})
	wantVerdict(t, "affine-scaling", p, solve(t, p, "affine-scaling"), dikin.Unbounded)
}

func TestKarmarkarsPotentialFallsByAConstant(t *testing.T) {
	for _, p := range sample() {
		optimum := trace(t, p, "mehrotra")
		iterates, b, tested := trace(t, p, "karmarkar"), p.RowLower, 0
		for k, v := range iterates[:len(iterates)-1] {
			if least(v.s) < -1e-9 {
				continue // there is no bound yet
			}
			z, next := floats.Dot(b, v.y), iterates[k+1]
			potential := func(v *point) float64 { return float64(len(v.x)+1)*math.Log(v.objective-z) - logSum(v.x) }
			if fall := potential(v) - potential(next); !(fall >= 1-math.Ln2) {
				t.Errorf("iterate %d: the potential falls by %g", k, fall)
			}
			if raised := floats.Dot(b, next.y); raised < z || z > optimum[len(optimum)-1].objective+1e-9 {
				t.Errorf("iterate %d: the bound goes from %v to %v", k, z, raised)
			}
			tested++
		}
		if tested < 5 {
			t.Errorf("only %d iterates had a bound", tested)
		}
	}
}

func TestPotentialFallsByAQuarter(t *testing.T) {
	for _, p := range sample() {
		n := float64(len(p.Cost))
		for k, parameters := range map[float64][]string{math.Sqrt(n): nil, 0.999 * n: {"k=0.999m", "tau=1.95"}} {
			potential := func(v *point) float64 { return (n+k)*math.Log(v.gap()) - logSum(v.x) - logSum(v.s) }
			iterates := trace(t, p, "potential", parameters...)
			for at, v := range iterates[1:] {
				wantStrictlyFeasible(t, at+1, v)
				if fall := potential(iterates[at]) - potential(v); !(fall >= 0.25) {
					t.Fatalf("k = %g, iterate %d: the potential falls by %g", k, at, fall)
				}
			}
		}
	}
}

// wantGap checks that v is feasible for a linear program and its dual, with the gap n/t.
func wantGap(t *testing.T, r *run, v *point, at float64) {
	t.Helper()
	r.evaluate(v)
	wantStrictlyFeasible(t, r.iterations, v)
	if gap := v.objective - floats.Dot(r.b, v.y); !near(gap*at/float64(r.n), 1, 1e-4) {
		t.Errorf("the gap at t = %g is %g, want %g", at, gap, float64(r.n)/at)
	}
}

func TestDualPathHasTheGapOfItsT(t *testing.T) {
	for _, p := range sample() {
		r := started(t, p)
		v, left := r.uniformStart(1), infeasibility{dual: 1}
		for at := 1.0; at < 1e6; at *= 10 {
			if !(dualPath{}).centre(r, v, at, &left) {
				t.Fatalf("t = %g: %s", at, r.end.Reason)
			}
			wantGap(t, r, v, at)
		}
	}
}

func TestBarrierHasTheGapOfItsT(t *testing.T) {
	for _, p := range sample() {
		r := started(t, p)
		v, _ := r.phaseOne(LeastMaximum)
		c := r.newCentring(v)
		for at := 1.0; at < 1e6; at *= 10 {
			if !c.centre(v, at) {
				t.Fatalf("t = %g: %s", at, r.end.Reason)
			}
			wantGap(t, r, v, at)
		}
	}
}

func TestBarriersStepsBarelyDependOnMu(t *testing.T) {
	p := randomLP(5, 50, 100)
	var steps []int
	for _, mu := range []string{"mu=3", "mu=10", "mu=30", "mu=100"} {
		steps = append(steps, len(trace(t, p, "barrier", mu)))
	}
	// The centrings differ more than fourfold over that range.
	if slow := len(trace(t, p, "barrier", "mu=1.2")); slices.Max(steps) > 2*slices.Min(steps) || slow < 2*slices.Max(steps) {
		t.Errorf("the Newton steps are %v, and %d for mu = 1.2", steps, slow)
	}
}

func TestPrimalDualHasTheBarriersDirectionOnThePath(t *testing.T) {
	const at, mu = 2.0, 10
	p := randomLP(6, 8, 20)
	r := started(t, p)
	v, _ := r.phaseOne(LeastMaximum)
	c, d := r.newCentring(v), r.newDirection()
	for range 3 { // each step squares the distance to the path
		c.centre(v, at)
	}
	r.evaluate(v)
	r.direct(d, v, v.mu()/mu)
	// For the next t the barrier's Hessian is 1/μ of the primal-dual one, and no more differs.
	c.newtonStep(clone(v), mu*at)
	if floats.Scale(mu, d.x); norm(d.x) < 1 || !floats.EqualApprox(d.x, c.d.x, 1e-8) {
		t.Errorf("on the path: %v, but the barrier's is %v", d.x, c.d.x)
	}
}

// Wherever −λᵢfᵢ = 1/t, both directions solve Betcke's H_bar·Δx = −t∇f − ∇φ.
func TestPrimalDualAndBarrierAgreeWithBetckesFormula(t *testing.T) {
	const at, x, y = 3.0, 5.3, 4.6
	r := started(t, disc(), dikin.WithStart(&dikin.Solution{Values: []float64{x, y, 2}}))
	v, d := r.mehrotraStart(), r.newDirection()
	reciprocal(v.s, 1/at, v.x)
	r.evaluate(v)
	r.direct(d, v, 1/at)
	c := r.newCentring(v)
	c.newtonStep(v, at)

	hessian, gradient := mat.NewSymDense(2, nil), mat.NewVecDense(2, []float64{-at, -at})
	add := func(f, fx, fy, fxx, fyy float64) {
		g := mat.NewVecDense(2, []float64{fx, fy})
		gradient.AddScaledVec(gradient, -1/f, g)
		hessian.SymRankOne(hessian, 1/(f*f), g)
		hessian.AddSym(hessian, mat.NewSymDense(2, []float64{-fxx / f, 0, 0, -fyy / f}))
	}
	add((x-5)*(x-5)+(y-5)*(y-5)-1, 2*(x-5), 2*(y-5), 2, 2)
	add(1-math.Log(y), 0, -1/y, 0, 1/(y*y))
	add(-y, 0, -1, 0, 0)
	add(y-20, 0, 1, 0, 0)
	var minus mat.VecDense
	if err := minus.SolveVec(hessian, gradient); err != nil {
		t.Fatal(err)
	}
	want := []float64{-minus.AtVec(0), -minus.AtVec(1), 0}
	for name, d := range map[string]*direction{"primal-dual": d, "barrier": c.d} {
		if got := r.standard.userDirection(d.x); !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestTheThreeSystemsGiveTheSameDirection(t *testing.T) {
	mixed, _ := everyKind(2, true)
	for k, p := range []*dikin.Problem{castro(), randomLP(7, 20, 50), mixed} {
		for _, kind := range []system{full, augmented, normal} {
			r := started(t, p)
			r.system = kind
			v, d := r.mehrotraStart(), r.newDirection()
			r.evaluate(v)
			r.direct(d, v, v.mu()/10)
			if got, want := slices.Concat(d.x, d.y, d.s), denseDirection(r, v); !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("problem %d, %s: off by %g", k, kind, floats.Distance(got, want, 2))
			}
		}
	}
}

// denseDirection solves Castro's unsymmetric system as he writes it.
func denseDirection(r *run, v *point) []float64 {
	a, q, n, m := (*sparse.Matrix)(r.a), (*sparse.Matrix)(r.q), r.a.Columns, r.a.Rows
	k := mat.NewDense(n+m+r.n, n+m+r.n, nil)
	block := func(i, j, rows, columns int) *mat.Dense { return k.Slice(i, i+rows, j, j+columns).(*mat.Dense) }
	block(0, 0, n, n).Scale(-1, q)
	block(0, n, n, m).Copy(a.T())
	block(n, 0, m, n).Copy(a)
	for j, s := range v.s {
		k.Set(j, n+m+j, 1)
		k.Set(n+m+j, j, s)
		k.Set(n+m+j, n+m+j, v.x[j])
	}
	rhs := slices.Concat(v.rc, v.rb, products(v))
	floats.AddConst(-v.mu()/10, rhs[n+m:])
	floats.Scale(-1, rhs)
	var d mat.VecDense
	if err := d.SolveVec(k, mat.NewVecDense(len(rhs), rhs)); err != nil {
		panic(err)
	}
	return d.RawVector().Data
}
