package smooth

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// listed has constant derivatives at the listed places, which serve as both patterns.
type listed struct {
	rows, columns []int
	values        []float64
}

func (l listed) JacobianPattern() (rows, columns []int) { return l.rows, l.columns }
func (l listed) HessianPattern() (rows, columns []int)  { return l.rows, l.columns }
func (l listed) Objective([]float64) float64            { return 0 }
func (l listed) Gradient(_, _ []float64)                {}
func (l listed) Constraints(_, _ []float64)             {}
func (l listed) Jacobian(_, values []float64)           { copy(values, l.values) }
func (l listed) Hessian(_ []float64, weight float64, _, values []float64) {
	for k, v := range l.values {
		values[k] = weight * v
	}
}

// square returns a problem with n free variables and n equations.
func square(n int, l listed) *core.Problem {
	return &core.Problem{Cost: make([]float64, n), A: core.NewMatrix(n, n), Q: core.NewMatrix(n, n), Nonlinear: l,
		Lower: vector.Filled(n, math.Inf(-1)), Upper: vector.Filled(n, math.Inf(1)), RowLower: make([]float64, n), RowUpper: make([]float64, n)}
}

func denseOf(a *core.Matrix) []float64 {
	entries := make([]float64, a.Rows*a.Columns)
	for j := range a.Columns {
		rows, values := a.Column(j)
		for k, i := range rows {
			entries[int(i)*a.Columns+j] += values[k]
		}
	}
	return entries
}

func TestRepeatedPlacesAreSummedWithAAndQ(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n, l := 1+r.IntN(6), listed{}
		own := make([]float64, n*n)
		for range r.IntN(20) {
			i := r.IntN(n)
			j, v := r.IntN(i+1), float64(r.IntN(9))
			l.rows, l.columns, l.values = append(l.rows, i), append(l.columns, j), append(l.values, v)
			own[i*n+j] += v
		}
		p := square(n, l)
		p.A = core.NewMatrix(n, 0)
		for j := range n {
			for i := range n {
				if (i+j)%3 == 0 {
					p.A.Append(int32(i), float64(1+i+j))
				}
			}
			p.A.EndColumn()
		}
		p.Q, p.Maximize = p.A, r.IntN(2) == 0
		f, err := New(p)
		if err != nil {
			t.Fatal(err)
		}
		jacobian, hessian, x := f.NewJacobian(), f.NewHessian(), make([]float64, n)
		f.Jacobian(x, jacobian)
		f.Hessian(x, 2, x, hessian)
		wantJacobian, wantHessian := denseOf(p.A), denseOf(lowerTriangle(p.Q))
		for k, v := range own {
			wantJacobian[k], wantHessian[k] = wantJacobian[k]+v, 2*(wantHessian[k]+p.Sense()*v)
		}
		if !jacobian.IsCanonical() || !hessian.IsCanonical() || !slices.Equal(denseOf(jacobian), wantJacobian) || !slices.Equal(denseOf(hessian), wantHessian) {
			t.Fatalf("%+v gives %+v and %+v", l, jacobian, hessian)
		}
	}
}

func TestBadPatternsSayWhere(t *testing.T) {
	for want, l := range map[string]listed{
		"JacobianPattern: there are 2 rows but 1 columns":          {rows: []int{0, 1}, columns: []int{0}},
		"JacobianPattern: entry 1 is at row 2, column 0, outside":  {rows: []int{0, 2}, columns: []int{0, 0}},
		"JacobianPattern: entry 0 is at row 0, column -1, outside": {rows: []int{0}, columns: []int{-1}},
		"HessianPattern: entry 0 is at row 0, column 1, above":     {rows: []int{0}, columns: []int{1}},
	} {
		if _, err := New(square(2, l)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
