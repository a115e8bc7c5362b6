package report

import (
	"context"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/output/result"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

func solved(t *testing.T, lp string) *result.Result {
	t.Helper()
	file, err := format.Read(strings.NewReader(lp+"\nEnd\n"), "model.lp")
	if err != nil {
		t.Fatal(err)
	}
	s, err := dikin.Solve(t.Context(), file.Problem, Options(file.Problem)...)
	if err != nil {
		t.Fatal(err)
	}
	return &result.Result{Problem: file.Problem, Solution: s, File: "model.lp", Tolerance: 1e-8}
}

func pageOf(t *testing.T, ctx context.Context, results ...*result.Result) string {
	t.Helper()
	var page strings.Builder
	if err := Write(ctx, &page, results...); err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`base64,[^"]*`).ReplaceAllString(page.String(), "")
	if bad := regexp.MustCompile(`NaN|[+-]Inf|ZgotmplZ|(src|href)="(?:[^d])`).FindString(text); bad != "" {
		t.Errorf("the page has %q", bad)
	}
	return page.String()
}

const triangle = "Maximize\n 2 x + y\nSubject To\n room: x + y <= 4\n balance: x - y <= 1"

func TestEachKindOfModelShowsItsParts(t *testing.T) {
	for lp, parts := range map[string][]string{
		triangle: {"Optimal: objective 6.5", "Binding constraints", "feasible region", "central path", "Dikin ellipses", ">room</text>",
			"Step lengths", "Time by stage", "Coefficient ranges", "The constraint matrix", "The factor"},
		castro:                           {"two degrees of freedom", ">x5 = 0</text>", "level curves", "5 times as large", "analytic centre"},
		triangle + "\n more: x + y >= 5": {"Infeasible", "The least change", ">more</text>"},
		"Maximize\n x + y\nSubject To\n r: x - y <= 1":                    {"Unbounded", "run away", "feasible region"},
		"Minimize\n x + 2 y\nSubject To\n line: x + y = 1":                {"Optimal", ">line</text>"},
		"Minimize\n 0 x + 0 y\nBounds\n x free\n y free":                  {"Optimal", "iterates"},
		"Minimize\n x + y\nBounds\n 3 <= x <= 1":                          {"Infeasible", "lies above"},
		"Minimize\n - x + [ 2 x ^ 2 + 2 y ^ 2 ] / 2\nBounds\n y <= 1e20":  {"Optimal", "The quadratic costs"},
		"Maximize\n x + y\nSubject To\n disc: [ x ^ 2 + y ^ 2 ] <= 2":     {"ptimal: objective", "feasible region", "central path", "equal barrier", "The Jacobian"},
		"Minimize\n x + y + z\nSubject To\n r: 1e-30 x + 1e20 y + z >= 0": {"Coefficient ranges"},
	} {
		page := pageOf(t, t.Context(), solved(t, lp))
		for _, part := range parts {
			if !strings.Contains(page, part) {
				t.Errorf("no %q for\n%s", part, lp)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const markup = `"><script>`
	r := solved(t, triangle)
	r.Problem.VariableNames, r.Problem.ConstraintNames = []string{markup, "\xff\x00" + markup}, []string{markup, "</svg>" + markup}
	r.File, r.Notes = markup, []string{markup}
	if page := pageOf(t, t.Context(), r); strings.Contains(page, "<script") || strings.Count(page, "&lt;script&gt;") < 10 || strings.ContainsAny(page, "\x00\ufffd") {
		t.Errorf("got\n%s", page)
	}
}

func TestMethodsAreOverlaidUnderAVerdict(t *testing.T) {
	stalled, done := solved(t, triangle), solved(t, triangle)
	stalled.Method, stalled.Solution.Status = "slow-method", dikin.Stalled
	if page := pageOf(t, t.Context(), stalled, done); !strings.Contains(page, "<h1>Optimal") || strings.Count(page, "</i>slow-method") != 4 {
		t.Errorf("got\n%s", page)
	}
}

func TestAnInterruptedSolveStillHasAPage(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := solved(t, triangle)
	r.Solution = &dikin.Solution{Status: dikin.Interrupted}
	if page := pageOf(t, ctx, r); !strings.Contains(page, "<h1>Interrupted") || !strings.Contains(page, "The constraint matrix") {
		t.Errorf("got\n%s", page)
	}
}

func TestAMillionColumnsFitInTwoMegabytes(t *testing.T) {
	const m, n = 1000, 1_000_000
	random, a := rand.New(rand.NewPCG(1, 2)), core.NewMatrix(m, 0)
	for range n {
		a.Append(random.Int32N(m), 1)
		a.EndColumn()
	}
	long, ones := strings.Repeat("<", 10_000), vector.Filled(n, 1.0)
	s := &dikin.Solution{Status: dikin.Optimal, Values: ones, ReducedCosts: ones, RowValues: ones[:m], Duals: ones[:m], Warnings: vector.Filled(m, long)}
	for k := range 100_000 {
		s.History = append(s.History, dikin.Iteration{Number: k, Mu: random.Float64()})
	}
	p := &dikin.Problem{A: (*sparse.Matrix)(a), Cost: ones, RowLower: ones[:m], VariableNames: append(vector.Filled(m, long), make([]string, n-m)...)}
	if size := len(pageOf(t, t.Context(), &result.Result{Problem: p, Solution: s})); size > 2e6 {
		t.Errorf("the page has %d bytes", size)
	}
}

var unitSquare = polyhedron{{normal: point{-1, 0}}, {normal: point{0, -1}}, {normal: point{1, 0}, limit: 1}, {normal: point{0, 1}, limit: 1}}

func TestADikinEllipseIsTheUnitBallOfTheHessian(t *testing.T) {
	sides, centre := append(slices.Clone(unitSquare), halfPlane{normal: point{1, 2}, limit: 2}), point{0.7, 0.6}
	hessian, _ := sides.curvature(centre)
	outline := sides.dikinEllipse(centre)
	for _, v := range outline {
		d := v.plus(-1, centre)
		if _, inside := sides.curvature(v); !inside || math.Abs(hessian.xx*d.x*d.x+2*hessian.xy*d.x*d.y+hessian.yy*d.y*d.y-1) > 1e-12 {
			t.Errorf("%v is not on the ellipse, or not inside", v)
		}
	}
	if len(outline) == 0 || sides.dikinEllipse(point{2, 2}) != nil {
		t.Error("an ellipse belongs to each point inside, and to no other")
	}
}

// On the unit square the path has 1/x − 1/(1−x) = t·c in each coordinate.
func TestTheCentralPathLeadsFromTheCentreToTheOptimum(t *testing.T) {
	path := flatten(&dikin.Problem{Cost: []float64{1, -3}, Lower: []float64{0, 0}, Upper: []float64{1, 1}}).centralPath(t.Context(), 4)
	pull := func(x float64) float64 { return 1/x - 1/(1-x) }
	for _, v := range path {
		if math.Abs(pull(v.y)+3*pull(v.x)) > 1e-3*(1+pull(v.x)) {
			t.Errorf("%v is not on the path", v)
		}
	}
	if first, last := path[0], path[len(path)-1]; math.Hypot(first.x-0.5, first.y-0.5) > 1e-2 || math.Hypot(last.x, last.y-1) > 1e-3 {
		t.Errorf("it leads from %v to %v", first, last)
	}
}

// castro is in standard form, with five variables and three equations.
const castro = "Minimize\n - 3 x1 - 2 x2\nSubject To\n c1: 4 x1 - 2 x2 + x3 = 5\n c2: 3 x1 + 4 x2 - x4 = 1\n c3: x1 + x2 + x5 = 2"

func TestTwoDegreesOfFreedomAreDrawnInTheirPlane(t *testing.T) {
	p := solved(t, castro+"\n twice: 2 x1 + 2 x2 + 2 x5 = 4\n cap: x3 + x4 <= 7").Problem
	p.Q, _ = sparse.FromRows([][]float64{{1, 0, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 2, 1, 0}, {0, 0, 1, 2, 0}, {0, 0, 0, 0, 0}})
	f := flatten(p)
	whole, err := dikin.Solve(t.Context(), p)
	if f == nil || err != nil {
		t.Fatal(f, err)
	}
	want, _ := f.place(whole.Values)
	if s, err := dikin.Solve(t.Context(), f.given); err != nil || f.axes != [2]int{0, 1} || math.Hypot(s.Values[0]-want.x, s.Values[1]-want.y) > 1e-6 {
		t.Errorf("on the axes %v the optimum is %v, not %v (%v)", f.axes, s.Values, want, err)
	}
	for _, other := range []string{"\n more: x1 = 1", "\n never: x1 + x2 + x5 = 3", "\n wider: x6 + x1 <= 9"} {
		if flatten(solved(t, castro+other).Problem) != nil {
			t.Errorf("with %q the problem is no plane", other)
		}
	}
}

func TestTheProductsAreInAWedgeWhenTheyAreInItsNeighbourhood(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 3000 {
		g := productPlane{n: 2 + trial%4, theta: 0.4, gamma: 0.3}
		products, mu, square := make([]float64, g.n), 0.0, 0.0
		for j := range products {
			products[j] = math.Exp(random.NormFloat64() * 0.6)
			mu += products[j] / float64(g.n)
		}
		for _, v := range products {
			square += (v - mu) * (v - mu)
		}
		v := projectProducts(products)
		narrow, wide := g.edges()
		within := func(slopes [2]float64) bool { return slopes[0] <= v.y/v.x && v.y/v.x <= slopes[1] }
		inNarrow := math.Sqrt(square) <= g.theta*mu
		if within(wide) != (slices.Min(products) >= g.gamma*mu) || within(narrow) != inNarrow && (inNarrow || g.n == 2) {
			t.Fatalf("%v is drawn at %v, with the edges %v and %v", products, v, narrow, wide)
		}
	}
}
