package classic

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// nonlinear is the user's functions in the variables of the standard form.
type nonlinear struct {
	st *standard
	// withoutObjective takes f as 0.
	withoutObjective bool

	// In the user's terms, at the last point.
	x, y, rows, gradient []float64
	jacobian, hessian    *core.Matrix

	// constant is the part of A that holds the slacks and the rows x + w.
	constant *core.Matrix
	// Each entry of A and Q is sign times the user's entry origin, if it has one.
	aOrigins, qOrigins []int
	qSigns             []float64
}

// curvedRows reports for each of the user's rows whether it has a nonlinear part.
func curvedRows(p *core.Problem) []bool {
	curved := make([]bool, len(p.RowLower))
	rows, _ := p.Nonlinear.JacobianPattern()
	for _, i := range rows {
		curved[i] = true
	}
	return curved
}

func (st *standard) takeNonlinear(aOrigins []int) {
	m, n := st.problem.Size()
	constant := *st.a
	constant.Value = slices.Clone(constant.Value)
	for at, origin := range aOrigins {
		if origin != absent {
			constant.Value[at] = 0
		}
	}
	f := &nonlinear{st: st, x: make([]float64, n), y: make([]float64, m), rows: make([]float64, m), gradient: make([]float64, n),
		jacobian: st.smooth.NewJacobian(), hessian: st.smooth.NewHessian(), constant: &constant, aOrigins: aOrigins}
	st.q, f.qOrigins, f.qSigns = st.hessianMatrix(f.hessian)
	st.functions = f
	for i, curved := range curvedRows(st.problem) {
		if q := st.quantities[n+i]; curved && q.column != absent {
			st.curved = append(st.curved, curve{st.rowOf[i], q.column, -q.sign})
		}
	}
}

// place sets the user's x. Rounding must not carry it past a bound.
func (f *nonlinear) place(x []float64) {
	f.st.userValues(x, f.x)
	for j, value := range f.x {
		f.x[j] = f.st.smooth.Clamp(j, value)
	}
}

func (f *nonlinear) values(x, rows []float64) float64 {
	f.place(x)
	f.st.smooth.Rows(f.x, f.rows)
	clear(rows)
	f.constant.MulAdd(rows, 1, x)
	for i, row := range f.st.rowOf {
		if row != absent {
			rows[row] += f.rows[i]
		}
	}
	if f.withoutObjective {
		return 0
	}
	return f.st.smooth.Objective(f.x)
}

func (f *nonlinear) derivatives(x, gradient, jacobian []float64) {
	f.place(x)
	if !f.withoutObjective {
		f.st.smooth.Gradient(f.x, f.gradient)
	}
	f.st.smooth.Jacobian(f.x, f.jacobian)
	clear(gradient)
	copy(jacobian, f.constant.Value)
	for j, q := range f.st.quantities[:len(f.x)] {
		if q.column == absent {
			continue
		}
		gradient[q.column] = q.sign * f.gradient[j]
		for at := f.constant.Start[q.column]; at < f.constant.Start[q.column+1]; at++ {
			if origin := f.aOrigins[at]; origin != absent {
				jacobian[at] = q.sign * f.jacobian.Value[origin]
			}
		}
	}
}

func (f *nonlinear) curvature(x []float64, weight float64, y, hessian []float64) {
	f.place(x)
	f.st.userDuals(y, f.y)
	f.storeCurvature(weight, hessian)
}

// restingCurvature is curvature at a point of the user's, without the duals that
// have no bound to rest on.
func (f *nonlinear) restingCurvature(v *core.Point, weight float64, hessian []float64) {
	p := f.st.problem
	for j, value := range v.X {
		f.x[j] = f.st.smooth.Clamp(j, value)
	}
	for i, y := range v.Y {
		if f.y[i] = 0; y > 0 && vector.IsFinite(p.RowLower[i]) || y < 0 && vector.IsFinite(p.RowUpper[i]) {
			f.y[i] = y
		}
	}
	f.storeCurvature(weight, hessian)
}

func (f *nonlinear) storeCurvature(weight float64, hessian []float64) {
	if f.withoutObjective {
		weight = 0
	}
	f.st.smooth.Hessian(f.x, weight, f.y, f.hessian)
	for at, origin := range f.qOrigins {
		hessian[at] = f.qSigns[at] * f.hessian.Value[origin]
	}
}

// refreshCurvature sets q to the Hessian of the Lagrangian at v. A curved row's
// multiplier is taken from its slack's dual, whose sign is always right.
func (f *form) refreshCurvature(v *point) {
	multipliers := v.y
	if len(f.curved) > 0 {
		multipliers = make([]float64, len(v.y))
		for _, c := range f.curved {
			multipliers[c.row] = -c.sign * v.s[c.slack]
		}
	}
	f.curvature(v.x, 1, multipliers, f.q.Value)
}
