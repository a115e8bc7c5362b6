package expr

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/difference"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

type problem = core.Input[core.Nonlinear, core.Cone]

func blank(m, n int) *problem {
	return &problem{Lower: vector.Filled(n, -10.0), Upper: vector.Filled(n, 10.0), RowLower: make([]float64, m), RowUpper: make([]float64, m)}
}

func compiled(t testing.TB, g *Graph, n int, objective Node, rows ...Node) *core.Problem {
	t.Helper()
	in := blank(len(rows), n)
	if err := Compile(in, g, objective, rows); err != nil {
		t.Fatal(err)
	}
	p, err := validate.Problem(in)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// valuesOf returns the objective and the rows of a problem whose rows had the bounds 0.
func valuesOf(p *core.Problem, x []float64) []float64 {
	values := make([]float64, 1+len(p.RowLower))
	if p.Nonlinear != nil {
		values[0] = p.Nonlinear.Objective(x)
		p.Nonlinear.Constraints(x, values[1:])
	}
	values[0] += p.Objective(x)
	p.A.MulAdd(values[1:], 1, x)
	for i, bound := range p.RowLower {
		values[1+i] -= bound
	}
	return values
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-10*(1+math.Abs(b)) }

func total(g *Graph, count int, term func(k int) Node) (sum Node) {
	for k := range count {
		sum = g.Add(sum, term(k))
	}
	return sum
}

// randomNodes returns expressions that share their parts, and are of moderate size at x.
func randomNodes(random *rand.Rand, g *Graph, x []float64) []Node {
	nodes := []Node{g.Constant(0.7), g.Constant(-1.5), g.Constant(3)}
	for j := range x {
		nodes = append(nodes, Variable(j), Variable(j))
	}
	at := g.At(x)
	pick := func() Node { return nodes[random.IntN(len(nodes))] }
	for len(nodes) < 40 {
		a, b, v := pick(), pick(), Zero
		if math.Abs(math.Abs(at.Value(a))-1) < 0.05 { // near the end of a domain
			continue
		}
		switch random.IntN(11) {
		case 0, 1, 2:
			v = g.AddScaled(a, random.NormFloat64(), b)
		case 3, 4:
			v = g.Mul(a, b)
		case 5:
			v = g.Div(a, b)
		case 6:
			if _, isNumber := g.Number(b); isNumber || at.Value(a) > 0 {
				v = g.Pow(a, b)
			}
		case 7:
			v = g.Binary(Atan2, a, b)
		case 8:
			v = g.If(g.Binary(Less, Variable(0), g.Constant(1)), a, b)
		default:
			if op := Square + Op(random.IntN(int(Abs-Square)+1)); op != power {
				v = g.Unary(op, a)
			}
		}
		if size := math.Abs(at.Value(v)); size > 0.05 && size < 5 {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

func TestRandomGraphsKeepTheirValuesAndDerivatives(t *testing.T) {
	for seed := range uint64(1500) {
		random, g := rand.New(rand.NewPCG(seed, 1)), NewGraph()
		x := make([]float64, 1+random.IntN(5))
		for j := range x {
			x[j] = float64(random.IntN(2)) + 0.2 + 0.6*random.Float64()
		}
		nodes := randomNodes(random, g, x)
		roots := append(nodes[len(nodes)-4:], nodes[random.IntN(len(nodes))], nodes[len(nodes)-1])
		p := compiled(t, g, len(x), roots[0], roots[1:]...)
		for k, got := range valuesOf(p, x) {
			if want := g.At(x).Value(roots[k]); !near(got, want) {
				t.Fatalf("seed %d: function %d is %v, want %v", seed, k, got, want)
			}
		}
		if p.Nonlinear != nil {
			if err := difference.Check(context.Background(), p, x); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestFunctionsOfLongSums(t *testing.T) {
	const n = 30
	g := NewGraph()
	line := func(stride int) Node {
		return total(g, n/stride, func(k int) Node { return g.Scale(math.Sin(float64(k+stride))/4, Variable(k*stride)) })
	}
	p := compiled(t, g, n, g.Add(g.Unary(Exp, line(1)), g.Mul(line(2), line(3))), g.Div(line(1), g.Unary(Cosh, line(2))))
	if err := difference.Check(context.Background(), p, nil); err != nil {
		t.Error(err)
	}
}

func TestSharingAndDepthCostLinearTime(t *testing.T) {
	g := NewGraph()
	doubled, nested := g.Add(Variable(0), Variable(1)), g.Mul(Variable(0), Variable(1))
	for range 200_000 { // as a tree, each has 2^200000 leaves
		doubled = g.AddScaled(g.Scale(0.5, doubled), 0.5, doubled)
		nested = g.Div(g.Add(g.Mul(nested, nested), nested), g.Add(nested, One))
	}
	p, x := compiled(t, g, 2, nested, doubled), []float64{0.5, 2}
	hessian := make([]float64, 3)
	p.Nonlinear.(core.Hessian).Hessian(x, 1, []float64{0}, hessian)
	if got := append(valuesOf(p, x), hessian...); !slices.EqualFunc(got, []float64{1, 2.5, 0, 1, 0}, near) {
		t.Errorf("the objective, the row and the Hessian are %v", got)
	}
}

func TestRepeatedExpressionsAreOneStep(t *testing.T) {
	g := NewGraph()
	sine := func(int) Node { return g.Unary(Sin, total(g, 50, Variable)) }
	steps := compiled(t, g, 50, total(g, 100, sine)).Nonlinear.(*deferred).parts.steps
	if got := len(steps) - 50; got != 3 {
		t.Errorf("%d steps, want a sum, its sine and a multiple of that", got)
	}
}

func TestUndefinedPartsThatDoNotCountDoNotSpread(t *testing.T) {
	g, x, y := NewGraph(), Variable(0), Variable(1)
	root := g.Unary(Sqrt, g.Mul(x, y))
	choice := g.Unary(Square, g.If(g.Binary(Less, x, Zero), g.Mul(y, y), root))
	p, at := compiled(t, g, 2, choice, choice, root), []float64{-1, 2}
	gradient, jacobian, hessian := make([]float64, 2), make([]float64, 4), make([]float64, 3)
	p.Nonlinear.Gradient(at, gradient)
	p.Nonlinear.Jacobian(at, jacobian)
	p.Nonlinear.(core.Hessian).Hessian(at, 1, []float64{1, 0}, hessian)
	got := slices.Concat(valuesOf(p, at)[:2], gradient, jacobian[:2], hessian)
	if !slices.Equal(got, []float64{16, 16, 0, 32, 0, 32, 0, 0, 96}) || !math.IsNaN(valuesOf(p, at)[2]) {
		t.Errorf("got %v and the rows %v", got, valuesOf(p, at))
	}
}

func TestPowersAtZero(t *testing.T) {
	for exponent, want := range map[float64][3]float64{1: {0, 1, 0}, 1.5: {0, 0, math.Inf(1)}, 2: {0, 0, 2}, 2.5: {}, 3: {}, 20: {}} {
		if value, first, second := powerOf(0, exponent); [3]float64{value, first, second} != want {
			t.Errorf("0^%v gives %v, %v, %v, want %v", exponent, value, first, second, want)
		}
	}
}

func TestOnlyConvexQuadraticsLeaveTheTape(t *testing.T) {
	g, x, y := NewGraph(), Variable(0), Variable(1)
	square := func(v Node) Node { return g.Unary(Square, v) }
	form := func(mixed float64) Node { return g.AddScaled(g.Add(g.Mul(x, x), square(y)), mixed, g.Mul(x, y)) }
	for _, c := range []struct {
		name           string
		objective, row Node
		maximize, isQP bool
	}{
		{name: "squares", objective: g.Add(square(g.Add(x, g.Constant(3))), square(g.Add(x, y))), isQP: true},
		{name: "singular", objective: form(2), row: g.Add(x, One), isQP: true},
		{name: "concave maximum", objective: g.Scale(-1, form(1)), maximize: true, isQP: true},
		{name: "cancelled", objective: g.AddScaled(g.Unary(Sin, x), -1, g.Unary(Sin, x)), isQP: true},
		{name: "convex maximum", objective: square(x), maximize: true},
		{name: "slightly nonconvex", objective: form(2 + 1e-6)},
		{name: "quadratic row", objective: square(x), row: square(y)},
		{name: "quartic", objective: square(square(x))},
		{name: "large constants", objective: square(g.Add(x, g.Constant(1e8)))},
	} {
		p := blank(1, 2)
		p.Maximize = c.maximize
		if err := Compile(p, g, c.objective, []Node{c.row}); err != nil || (p.Nonlinear == nil) != c.isQP {
			t.Errorf("%s: Nonlinear is %T, and the error %v", c.name, p.Nonlinear, err)
		}
		at := []float64{0.3, -2}
		if got, want := valuesOf(compiled(t, g, 2, c.objective), at)[0], g.At(at).Value(c.objective); !near(got, want) {
			t.Errorf("%s: the objective is %v, want %v", c.name, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	g := NewGraph()
	if p := compiled(t, g, 1000, g.Unary(Square, total(g, 1000, Variable))); p.IsQuadratic() {
		t.Error("the square of a long sum was multiplied out")
	}
	const n = 11_000
	long := total(g, n, Variable)
	huge := compiled(t, g, n, Zero, vector.Filled(n, g.Unary(Exp, long))...)
	if _, err := huge.Nonlinear.(core.Preparer).Prepare(t.Context(), huge); err != errExpansion {
		t.Errorf("a huge Jacobian gives %v", err)
	}
	if err := Compile(blank(n, n), g, Zero, vector.Filled(n, long)); err != errExpansion {
		t.Errorf("a huge matrix gives %v", err)
	}
	err := Compile(blank(2, 1), g, Zero, []Node{Zero, g.Div(Variable(0), Zero)})
	if err == nil || !strings.Contains(err.Error(), `row "c1"`) {
		t.Errorf("a division by zero gives %v", err)
	}
}

func TestQuadraticRows(t *testing.T) {
	rows := QuadraticRows(3, 2, []QuadraticRow{
		{Row: 2, I: []int{0, 1, 1}, J: []int{1, 0, 1}, Value: []float64{1, 2, 5}},
		{Row: 0, I: []int{0}, J: []int{0}, Value: []float64{-1}},
	})
	values, hessian, x := make([]float64, 3), make([]float64, 3), []float64{2, 3}
	rows.Constraints(x, values)
	rows.(core.Hessian).Hessian(x, 1, []float64{1, 1, 10}, hessian)
	if got := append(values, hessian...); !slices.Equal(got, []float64{-4, 0, 63, -2, 30, 100}) {
		t.Errorf("the rows and the Hessian are %v", got)
	}
}

// evaluator returns a function that gives all of p's values and derivatives in one slice.
func evaluator(p *core.Problem) func(x []float64) []float64 {
	m, n := p.Size()
	entries, _ := p.Nonlinear.JacobianPattern()
	second, _ := p.Nonlinear.(core.Hessian).HessianPattern()
	all, weights := make([]float64, 1+m+n+len(entries)+len(second)), vector.Filled(m, 1.0)
	return func(x []float64) []float64 {
		all[0] = p.Nonlinear.Objective(x)
		p.Nonlinear.Constraints(x, all[1:1+m])
		p.Nonlinear.Gradient(x, all[1+m:1+m+n])
		p.Nonlinear.Jacobian(x, all[1+m+n:len(all)-len(second)])
		p.Nonlinear.(core.Hessian).Hessian(x, 1, weights, all[len(all)-len(second):])
		return all
	}
}

func rosenbrock(t testing.TB, n int) *core.Problem {
	g, rows := NewGraph(), make([]Node, n-1)
	objective := total(g, n-1, func(j int) Node {
		x, next := Variable(j), Variable(j+1)
		rows[j] = g.Mul(g.Unary(Sin, x), next)
		valley := g.Unary(Square, g.AddScaled(next, -1, g.Unary(Square, x)))
		return g.AddScaled(g.Unary(Square, g.AddScaled(One, -1, x)), 100, valley)
	})
	return compiled(t, g, n, objective, rows...)
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	evaluate, x := evaluator(rosenbrock(t, 20)), make([]float64, 20)
	if count := testing.AllocsPerRun(10, func() { x[3]++; evaluate(x) }); count != 0 {
		t.Errorf("%v allocations", count)
	}
}

func TestConcurrentEvaluationsAgree(t *testing.T) {
	p := rosenbrock(t, 200)
	var group sync.WaitGroup
	for k := range 4 {
		evaluate, x := evaluator(p), vector.Filled(200, float64(k))
		want := evaluator(rosenbrock(t, 200))(x)
		group.Go(func() {
			for range 300 {
				if !slices.Equal(evaluate(x), want) {
					t.Errorf("goroutine %d got another's results", k)
					return
				}
			}
		})
	}
	group.Wait()
}

func BenchmarkCompile(b *testing.B) {
	for b.Loop() {
		rosenbrock(b, 10_000)
	}
}

func BenchmarkEvaluate(b *testing.B) {
	evaluate, x := evaluator(rosenbrock(b, 10_000)), vector.Filled(10_000, 0.5)
	for b.Loop() {
		x[0] = -x[0]
		evaluate(x)
	}
}
