package kkt

import (
	"errors"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// randomColumns gives each column the number of entries that count says.
func randomColumns(r *rand.Rand, m, n int, count func(j int) int) *core.Matrix {
	a := core.NewMatrix(m, 0)
	for j := range n {
		for range count(j) {
			a.Append(int32(r.IntN(m)), r.NormFloat64())
		}
		a.EndColumn()
	}
	return a.Canonical()
}

func TestEveryFormSolvesTheSameSystem(t *testing.T) {
	const m, n = 40, 70
	r := rand.New(rand.NewPCG(1, 1))
	a := randomColumns(r, m, n, func(j int) int { return map[bool]int{false: 3, true: 2 * m}[j == 5] })
	q := &core.Matrix{Rows: n, Columns: n, Start: append([]int{0, 2, 4}, vector.Filled(n-2, 5)...),
		Index: []int32{0, 1, 0, 1, 2}, Value: []float64{2, 1, 1, 2, 3}}
	equations, diagonal, want := make([]bool, m), make([]float64, n+m), make([]float64, n+m)
	for v := range diagonal {
		if diagonal[v], want[v] = 0.1+r.Float64(), r.NormFloat64(); v >= n && v%3 == 0 {
			equations[v-n], diagonal[v] = true, 0
		}
	}
	for _, form := range []Form{Automatic, Normal, Split, Augmented, Tall} {
		s, err := New(t.Context(), a, q, Options{Form: form, Equations: equations})
		if err != nil {
			t.Fatal(err)
		}
		floats.Scale(1.5, a.Value)
		s.Reload()
		if err := s.Factor(t.Context(), diagonal, vector.Filled(n+m, 1e-6)); err != nil {
			t.Fatal(err)
		}
		var rhs mat.VecDense
		rhs.MulVec(whole(a, q, diagonal), mat.NewVecDense(n+m, want))
		x := make([]float64, n+m)
		s.Solve(x, rhs.RawVector().Data)
		result := s.Refine(t.Context(), x, rhs.RawVector().Data, vector.Filled(n+m, 1e11))
		if result.Before <= 1 || result.After > 1 || !floats.EqualApprox(x, want, 1e-9) {
			t.Errorf("%q: %+v, and an error of %g", form, result, floats.Distance(x, want, 2))
		}
	}
}

// whole writes K out.
func whole(a, q *core.Matrix, diagonal []float64) *mat.SymDense {
	n, k := a.Columns, mat.NewSymDense(len(diagonal), nil)
	for j := range n {
		for at := a.Start[j]; at < a.Start[j+1]; at++ {
			k.SetSym(n+int(a.Index[at]), j, a.Value[at])
		}
		for at := q.Start[j]; at < q.Start[j+1]; at++ {
			k.SetSym(int(q.Index[at]), j, -q.Value[at])
		}
		k.SetSym(j, j, k.At(j, j)-diagonal[j])
	}
	for v := n; v < len(diagonal); v++ {
		k.SetSym(v, v, diagonal[v])
	}
	return k
}

func TestFormFollowsTheShape(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	two := func(int) int { return 2 }
	for want, a := range map[Form]*core.Matrix{
		Normal: randomColumns(r, 300, 900, two),
		Split:  randomColumns(r, 2000, 2000, func(j int) int { return map[bool]int{false: 1, true: 1500}[j < 3] }),
		Tall:   randomColumns(r, 30, 3000, two).Transpose(),
	} {
		options := Options{}
		if want == Tall {
			options.Equations = make([]bool, a.Rows)
		}
		if plan, err := NewPlan(t.Context(), a, core.NewMatrix(a.Columns, a.Columns), options); err != nil || plan.Form != want {
			t.Errorf("want %q, got %v, %+v", want, err, plan.Form)
		}
	}
}

func TestFactorThatDoesNotFitIsRefusedWithItsSize(t *testing.T) {
	a := randomColumns(rand.New(rand.NewPCG(3, 3)), 2000, 8000, func(int) int { return 4 })
	q := core.NewMatrix(a.Columns, a.Columns)
	var refusal *memory.Error
	if _, err := New(t.Context(), a, q, Options{MemoryLimit: 1e6}); !errors.As(err, &refusal) {
		t.Fatalf("error %v", err)
	}
	if _, err := New(t.Context(), a, q, Options{MemoryLimit: refusal.Needed}); err != nil {
		t.Errorf("with the %d bytes that it asked for: %v", refusal.Needed, err)
	}
}
