package validate

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// asymmetryByRounding is the relative difference up to which Qᵢⱼ and Qⱼᵢ are the same number.
const asymmetryByRounding = 1e-9

// checkStructure reports the first fault that would make a unsafe to walk.
func checkStructure(name string, a *core.Matrix, m, n int) error {
	switch {
	case a.Rows != m || a.Columns != n || m < 0 || m > math.MaxInt32:
		return fmt.Errorf("%s is %d×%d, but Cost has length %d", name, a.Rows, a.Columns, n)
	case len(a.Start) != n+1:
		return fmt.Errorf("%s.Start has length %d, but %d columns need %d", name, len(a.Start), n, n+1)
	case len(a.Index) != len(a.Value):
		return fmt.Errorf("%s.Index has length %d, but %s.Value has %d", name, len(a.Index), name, len(a.Value))
	case a.Start[0] != 0 || a.Start[n] != len(a.Index):
		return fmt.Errorf("%s.Start runs from %d to %d, but must run from 0 to %d, the number of entries", name, a.Start[0], a.Start[n], len(a.Index))
	}
	for j := range n {
		if a.Start[j+1] < a.Start[j] || a.Start[j+1] > len(a.Index) {
			return fmt.Errorf("%s.Start gives column %d the entries from %d to %d, of %d", name, j, a.Start[j], a.Start[j+1], len(a.Index))
		}
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			if i < 0 || int(i) >= m {
				return fmt.Errorf("%s has an entry in row %d of column %d, but only %d rows", name, i, j, m)
			}
		}
	}
	return nil
}

// firstNonFinite returns the place of a's first entry that is not finite.
func firstNonFinite(a *core.Matrix) (i, j int, value float64, found bool) {
	for j := range a.Columns {
		rows, values := a.Column(j)
		for k, v := range values {
			if !vector.IsFinite(v) {
				return int(rows[k]), j, v, true
			}
		}
	}
	return 0, 0, 0, false
}

// empty makes a an m×n matrix without entries.
func empty(a *core.Matrix, m, n int) *core.Matrix {
	*a = core.Matrix{Rows: m, Columns: n, Start: vector.Resize(a.Start, n+1), Index: a.Index[:0], Value: a.Value[:0]}
	clear(a.Start)
	return a
}

// canonicalInto returns a if it is canonical, and otherwise makes into so.
func (w *Storage) canonicalInto(into, a *core.Matrix) *core.Matrix {
	if a.IsCanonical() {
		return a
	}
	a.TransposeInto(&w.scratch[0])
	w.scratch[0].TransposeInto(into)
	into.SumRepeated()
	return into
}

func (w *Storage) constraintMatrix(a *core.Matrix, m, n int) (*core.Matrix, error) {
	if a == nil {
		return empty(&w.a, m, n), nil
	}
	if err := checkStructure("A", a, m, n); err != nil {
		return nil, err
	}
	a = w.canonicalInto(&w.a, a)
	if i, j, v, found := firstNonFinite(a); found {
		return nil, fmt.Errorf("the entry of A in %s and %s is %v", row(&w.problem, i), variable(&w.problem, j), v)
	}
	return a, nil
}

// hessian returns the whole symmetric Q, as a copy.
func (w *Storage) hessian(q *core.Matrix, triangle bool, n int) (*core.Matrix, error) {
	whole := empty(&w.q, n, n)
	if q == nil {
		return whole, nil
	}
	if err := checkStructure("Q", q, n, n); err != nil {
		return nil, err
	}
	q = w.canonicalInto(&w.scratch[1], q)
	p := &w.problem
	if i, j, v, found := firstNonFinite(q); found {
		return nil, fmt.Errorf("the entry of Q for %s and %s is %v", variable(p, i), variable(p, j), v)
	}
	transpose := &w.scratch[0]
	q.TransposeInto(transpose)
	for j := range n {
		rows, values := q.Column(j)
		mirrorRows, mirrorValues := transpose.Column(j)
		for len(rows)+len(mirrorRows) > 0 {
			i := min(head(rows), head(mirrorRows))
			var v, mirror float64
			if head(rows) == i {
				v, rows, values = values[0], rows[1:], values[1:]
			}
			if head(mirrorRows) == i {
				mirror, mirrorRows, mirrorValues = mirrorValues[0], mirrorRows[1:], mirrorValues[1:]
			}
			switch {
			case int(i) == j:
			case triangle && v != 0 && mirror != 0:
				return nil, fmt.Errorf("QTriangle is set, but Q has both entries for %s and %s", variable(p, int(i)), variable(p, j))
			case triangle:
				v += mirror
			case differ(v, mirror, q, int(i), j):
				return nil, fmt.Errorf("the matrix Q is not symmetric: it has %v and %v for %s and %s; set QTriangle if only one triangle is given",
					v, mirror, variable(p, int(i)), variable(p, j))
			default:
				v = v/2 + mirror/2
			}
			whole.Append(i, v)
		}
		whole.Start[j+1] = len(whole.Index)
	}
	return whole, nil
}

func head(rows []int32) int32 {
	if len(rows) == 0 {
		return math.MaxInt32
	}
	return rows[0]
}

// differ reports whether Qᵢⱼ and Qⱼᵢ are further apart than rounding explains. An
// entry that cancelled carries the rounding of its diagonal entries.
func differ(v, mirror float64, q *core.Matrix, i, j int) bool {
	gap := math.Abs(v - mirror)
	if gap <= asymmetryByRounding*max(math.Abs(v), math.Abs(mirror)) {
		return false
	}
	return gap > 1e-13*math.Sqrt(math.Abs(q.Diagonal(i)*q.Diagonal(j)))
}
