package nonlinear

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// separable is the Newton system where W + Σ is a positive diagonal, as for a sum of convex
// functions of one variable each. That is a linear program's, with its normal equations and its blocks.
type separable struct {
	system                    *kkt.System
	n                         int
	diagonal, shift, solution []float64
}

// compute reports whether the system is such, and large enough.
func (s *separable) compute(f *factors, d *model) (bool, error) {
	if d.hessian.Nonzeros() > d.n || d.m == 0 || !d.linearRows || d.jacobian.Nonzeros() < staticWork {
		return false, nil
	}
	s.n, s.diagonal = d.n, vector.Resize(s.diagonal, d.n+d.m)
	for j := range s.diagonal {
		if s.diagonal[j] = f.lower.Value[f.lower.Start[j]]; j >= d.n {
			s.diagonal[j] = -s.diagonal[j]
		} else if !(s.diagonal[j] > 0) {
			return false, nil
		}
	}
	if s.system == nil {
		system, err := kkt.New(f.ctx, d.jacobian.Matrix, core.NewMatrix(d.n, d.n), kkt.Options{Threads: f.settings.Threads, MemoryLimit: f.settings.MemoryLimit})
		if err != nil {
			return false, err
		}
		s.system, s.shift, s.solution = system, make([]float64, d.n+d.m), make([]float64, d.n+d.m)
		for i, isEarly := range system.EarlyRows() {
			if isEarly {
				s.shift[d.n+i] = shift
			}
		}
	} else if !d.f.HasLinearRows() {
		s.system.Reload()
	}
	return true, s.system.Factor(f.ctx, s.diagonal, s.shift)
}

// Solve changes the signs of the variables and of the rows' equations, which is all that differs.
func (s *separable) Solve(x []float64) {
	vector.SetScaled(x[s.n:], -1, x[s.n:])
	s.system.Solve(s.solution, x)
	vector.SetScaled(x, -1, s.solution[:s.n])
	copy(x[s.n:], s.solution[s.n:])
}
