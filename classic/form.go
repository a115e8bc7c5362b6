package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/core"
)

// form is a problem in standard form: minimise f(x) subject to G(x) = b and
// x[:n] ≥ 0. G(x) is Ax, except in the curved rows.
type form struct {
	functions
	// a is the Jacobian of G, and q the Hessian of the Lagrangian with both its
	// triangles, at the last point where each was asked for.
	a, q   *core.Matrix
	b      []float64
	n      int
	curved []curve
}

// functions are f and G. Matrices are given as the values of the form's a and q.
type functions interface {
	// values returns f(x), and stores G(x).
	values(x, rows []float64) float64
	derivatives(x, gradient, jacobian []float64)
	// curvature stores weight·∇²f(x) − Σ y[i]·∇²Gᵢ(x).
	curvature(x []float64, weight float64, y, hessian []float64)
}

// curve is a nonlinear inequality: a row in which a slack has the coefficient sign.
type curve struct {
	row, slack int
	sign       float64
}

// polynomial is f(x) = offset + cᵀx + ½xᵀQx and G(x) = Ax.
type polynomial struct {
	offset float64
	c      []float64
	a, q   *core.Matrix
}

func (p *polynomial) values(x, rows []float64) float64 {
	clear(rows)
	p.a.MulAdd(rows, 1, x)
	sum := p.offset
	for j, c := range p.c {
		sum += x[j] * (c + p.q.Dot(j, x)/2)
	}
	return sum
}

func (p *polynomial) derivatives(x, gradient, jacobian []float64) {
	copy(gradient, p.c)
	p.q.MulAdd(gradient, 1, x)
	copy(jacobian, p.a.Value)
}

func (p *polynomial) curvature(_ []float64, weight float64, _, hessian []float64) {
	floats.ScaleTo(hessian, weight, p.q.Value)
}

// withLinearCost returns the form of a problem with linear rows, with cᵀx for its objective.
func (f *form) withLinearCost(c []float64) *form {
	q := core.NewMatrix(len(c), len(c))
	return &form{functions: &polynomial{c: c, a: f.a, q: q}, a: f.a, q: q, b: f.b, n: f.n}
}

// isLinear reports whether primal and dual steps may differ: otherwise r_c depends on x.
func (f *form) isLinear() bool { return f.q.Nonzeros() == 0 && len(f.curved) == 0 }

// direction is (Δx, Δy, Δs).
type direction struct{ x, y, s []float64 }

func (f *form) newDirection() *direction {
	return &direction{make([]float64, f.a.Columns), make([]float64, f.a.Rows), make([]float64, f.n)}
}

// point is an iterate (x, y, s), with what evaluate found there.
type point struct {
	direction
	primalStep, dualStep float64 // that led here

	objective        float64
	gradient, rb, rc []float64
}

// newPoint returns the point with the given value in all of x[:n] and s, and 0 elsewhere.
func (f *form) newPoint(value float64) *point {
	v := &point{direction: *f.newDirection(),
		gradient: make([]float64, f.a.Columns), rb: make([]float64, f.a.Rows), rc: make([]float64, f.a.Columns)}
	for j := range v.s {
		v.x[j], v.s[j] = value, value
	}
	return v
}

// evaluatePrimal sets f(x) and r_b, and reports whether x is in the functions' domain.
func (f *form) evaluatePrimal(v *point) bool {
	v.objective = f.values(v.x, v.rb)
	floats.Sub(v.rb, f.b)
	return core.IsFinite(v.objective + floats.Sum(v.rb))
}

// evaluate also sets ∇f(x) and r_c, and reports whether all is finite.
func (f *form) evaluate(v *point) bool {
	if !f.evaluatePrimal(v) {
		return false
	}
	f.derivatives(v.x, v.gradient, f.a.Value)
	floats.ScaleTo(v.rc, -1, v.gradient)
	f.a.MulTransAdd(v.rc, 1, v.y)
	floats.Add(v.rc[:f.n], v.s)
	return core.IsFinite(floats.Sum(v.rc))
}

// residuals returns ‖r_b‖/(1 + ‖b‖) and ‖r_c‖/(1 + ‖∇f‖).
func (f *form) residuals(v *point) (primal, dual float64) {
	return norm(v.rb) / (1 + norm(f.b)), norm(v.rc) / (1 + norm(v.gradient))
}

// settle moves the slacks of the curved rows so that their residuals are share·rb.
// Newton's step gives that only to first order. v must have been evaluated.
func (f *form) settle(v *point, share float64, rb []float64) {
	for _, c := range f.curved {
		want := share * rb[c.row]
		v.x[c.slack] += c.sign * (want - v.rb[c.row])
		v.rb[c.row] = want
	}
}

// signed returns the part of x that has to be positive.
func (v *direction) signed() []float64 { return v.x[:len(v.s)] }

// gap returns xᵀs.
func (v *point) gap() float64 { return floats.Dot(v.signed(), v.s) }

func (v *point) mu() float64 { return v.gap() / float64(max(len(v.s), 1)) }

// dualObjective returns Wolfe's, which is bᵀy − ½xᵀQx for a quadratic program.
func (v *point) dualObjective() float64 {
	return v.objective - floats.Dot(v.y, v.rb) - v.gap() + floats.Dot(v.x, v.rc)
}

// moveFrom sets v to from + (αₚΔx, α_dΔy, α_dΔs).
func (v *point) moveFrom(from *point, d *direction, primal, dual float64) {
	floats.AddScaledTo(v.x, from.x, primal, d.x)
	floats.AddScaledTo(v.y, from.y, dual, d.y)
	floats.AddScaledTo(v.s, from.s, dual, d.s)
	v.primalStep, v.dualStep = primal, dual
}

func (v *point) move(d *direction, primal, dual float64) { v.moveFrom(v, d, primal, dual) }

// largestSteps returns the steps along d at which x and s reach their boundaries.
func (v *point) largestSteps(d *direction) (primal, dual float64) {
	return largestStep(v.signed(), d.x), largestStep(v.s, d.s)
}

// largestStep returns the ratio test's max{α : v + αd ≥ 0}, which may be +Inf.
func largestStep(v, d []float64) float64 {
	step := math.Inf(1)
	for j, vj := range v {
		if vj < -step*d[j] && d[j] < 0 {
			step = -vj / d[j]
		}
	}
	return step
}

// reciprocal sets into[j] = tau/v[j], the partner of v[j] on the central path.
func reciprocal(into []float64, tau float64, v []float64) {
	for j := range into {
		into[j] = tau / v[j]
	}
}

func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// least returns the smallest entry, or +Inf if there is none.
func least(v []float64) float64 {
	smallest := math.Inf(1)
	for _, e := range v {
		smallest = min(smallest, e)
	}
	return smallest
}

// meanSize returns the mean magnitude of the entries, or 0 if there is none.
func meanSize(v []float64) float64 { return floats.Norm(v, 1) / float64(max(len(v), 1)) }

// termSize returns the mean of |xⱼ·∂f/∂xⱼ|, or 1 if that vanishes: a first idea of μ.
func (v *point) termSize() float64 {
	sum := 0.0
	for j, g := range v.gradient {
		sum += math.Abs(g * v.x[j])
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(len(v.x))
}
