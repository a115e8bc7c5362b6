package square

import (
	"math"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/vector"
)

// lanczos is the three-term recurrence, and the tridiagonal matrix that it builds.
type lanczos struct {
	previous, present, next, between, image []float64
	rows                                    []int32
	diagonal, beside                        []float64
}

// LeastEigenvalue estimates that of UᵀDU, for an upper triangular U, by Lanczos's method
// (Toh 2002). It is meant to about a hundredth of itself, or of the scale if that is larger.
func (w *Work) LeastEigenvalue(u, d Matrix, scale float64) float64 {
	const mostSteps, between, settled = 60, 3, 2e-3
	l, n := &w.lanczos, u.Order
	l.begin(n)
	last, beta := math.Inf(1), 0.0
	for step := 1; ; step++ {
		l.multiply(u, d)
		alpha := vector.Dot(l.next, l.present)
		vector.AddScaled(l.next, -alpha, l.present)
		vector.AddScaled(l.next, -beta, l.previous)
		l.diagonal, l.beside = append(l.diagonal, alpha), append(l.beside, beta)
		beta = math.Sqrt(vector.Dot(l.next, l.next))
		whole := step >= min(n, mostSteps) || !(beta > 1e-6*scale)
		if whole || step%between == 0 && step > between {
			least := l.least()
			if whole || last-least <= settled*max(scale, -least) {
				return least
			}
			last = least
		}
		l.previous, l.present, l.next = l.present, l.next, l.previous
		vector.SetScaled(l.present, 1/beta, l.present)
	}
}

func (l *lanczos) begin(n int) {
	for _, v := range [...]*[]float64{&l.previous, &l.present, &l.next, &l.between, &l.image} {
		*v = vector.Resize(*v, dense.Padded(n))
		clear(*v)
	}
	for i := len(l.rows); i < n; i++ {
		l.rows = append(l.rows, int32(i))
	}
	state := uint32(n)
	for i := range n {
		state = state*1664525 + 1013904223
		l.present[i] = float64(state)/(1<<32) - 0.5
	}
	vector.SetScaled(l.present, 1/math.Sqrt(vector.Dot(l.present, l.present)), l.present)
	l.diagonal, l.beside = l.diagonal[:0], l.beside[:0]
}

// multiply sets next = UᵀDU·present. Each kernel subtracts.
func (l *lanczos) multiply(u, d Matrix) {
	const band = 64
	n := u.Order
	clear(l.between)
	clear(l.image)
	clear(l.next)
	for i := 0; i < n; i += band {
		dense.ScatterProducts(l.between, l.rows[i:min(i+band, n)], u.From(i, i), l.present[i:])
	}
	dense.ScatterProducts(l.image, l.rows[:n], d.Block, l.between)
	for i := 0; i < n; i += band {
		dense.GatherProducts(l.image, l.rows[i:min(i+band, n)], u.From(i, i), l.next[i:])
	}
	vector.SetScaled(l.next, -1, l.next)
}

// least returns the tridiagonal matrix's least eigenvalue. Laguerre's iteration
// on its determinant rises to that from Gershgorin's bound, and never passes it.
func (l *lanczos) least() float64 {
	x, n := math.Inf(1), float64(len(l.diagonal))
	for k, a := range l.diagonal {
		if a -= l.beside[k]; k+1 < len(l.beside) {
			a -= l.beside[k+1]
		}
		x = min(x, a)
	}
	for range 50 {
		// Each pivot of T − xI, with its first and second derivatives over itself.
		var first, second, sum, squares float64
		inverse := 1.0
		for k, a := range l.diagonal {
			term := l.beside[k] * l.beside[k] * inverse
			pivot := a - x - term
			if !(pivot > 0) {
				return x
			}
			inverse = 1 / pivot
			first, second = (term*first-1)*inverse, term*(second-2*first*first)*inverse
			sum, squares = sum-first, squares+first*first-second
		}
		step := n / (sum + math.Sqrt(max(0, (n-1)*(n*squares-sum*sum))))
		if x += step; !(step > 1e-5*math.Abs(x)) {
			break
		}
	}
	return x
}
