package sparse_test

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/sparse"
)

func ExampleFromTriplets() {
	a, err := sparse.FromTriplets(2, 3, []int{1, 0, 1}, []int{2, 0, 2}, []float64{4, 1, 0.5})
	if err != nil {
		panic(err)
	}
	fmt.Println(mat.Formatted(a))
	// Output:
	// ⎡  1    0    0⎤
	// ⎣  0    0  4.5⎦
}

func ExampleFromRows() {
	a, err := sparse.FromRows([][]float64{{1, 0}, {2, 3}})
	if err != nil {
		panic(err)
	}
	fmt.Println(a.Start, a.Index, a.Value)
	// Output: [0 2 3] [0 1 1] [1 2 3]
}

func TestGonumMatrixComesAndGoes(t *testing.T) {
	d := mat.NewDense(2, 3, []float64{1, 0, 2, 0, 0, 3})
	if a := sparse.FromMatrix(d); len(a.Value) != 3 || !mat.Equal(a, d) || !mat.Equal(a.T(), d.T()) {
		t.Errorf("got %+v", a)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	second := func(_ *sparse.Matrix, err error) error { return err }
	for want, err := range map[string]error{
		"entry 1, at row 2 and column 0, is outside": second(sparse.FromTriplets(2, 2, []int{0, 2}, []int{0, 0}, []float64{1, 1})),
		"1 row indices, 0 column indices":            second(sparse.FromTriplets(2, 2, []int{0}, nil, []float64{1})),
		"cannot be -1×2":                             second(sparse.FromTriplets(-1, 2, nil, nil, nil)),
		"row 1 has 1 entries, but row 0 has 2":       second(sparse.FromRows([][]float64{{1, 2}, {3}})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
