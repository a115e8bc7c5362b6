package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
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

// evaluatePrimal sets f(x) and r_b, and reports whether x is in the functions' domain.
func (f *form) evaluatePrimal(v *point) bool {
	v.objective = f.values(v.x, v.rb)
	floats.Sub(v.rb, f.b)
	return vector.IsFinite(v.objective + floats.Sum(v.rb))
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
	return vector.IsFinite(floats.Sum(v.rc))
}

// residuals returns ‖r_b‖/(1 + ‖b‖) and ‖r_c‖/(1 + ‖∇f‖).
func (f *form) residuals(v *point) (primal, dual float64) {
	return norm(v.rb) / (1 + norm(f.b)), norm(v.rc) / (1 + norm(v.gradient))
}

// terms returns |∇f| + |Aᵀ||y| and |A||x|, one after the other in storage.
func (f *form) terms(v *point, storage []float64) (ofColumns, ofRows []float64) {
	ofColumns, ofRows = storage[:f.a.Columns], storage[f.a.Columns:]
	clear(ofRows)
	for j, x := range v.x {
		ofColumns[j] = math.Abs(v.gradient[j])
		rows, values := f.a.Column(j)
		for k, i := range rows {
			ofColumns[j] += math.Abs(values[k] * v.y[i])
			ofRows[i] += math.Abs(values[k] * x)
		}
	}
	return ofColumns, ofRows
}

// settle gives the slacks of the curved rows their true values, which a Newton step
// finds only to first order. It does nothing, and returns false, if one would not be
// positive. v must have been evaluated.
func (f *form) settle(v *point) bool {
	for _, c := range f.curved {
		if !(v.x[c.slack] > c.sign*v.rb[c.row]) {
			return false
		}
	}
	for _, c := range f.curved {
		v.x[c.slack] -= c.sign * v.rb[c.row]
		v.rb[c.row] = 0
	}
	return true
}
