package chordal

import (
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
)

// banded returns a matrix inequality with that many diagonals, each of whose entries has all the variables.
func banded(order, diagonals, variables int) *core.Problem {
	m := core.Triangle(order)
	a := core.NewMatrix(m, 0)
	for range variables {
		for j := range order {
			for i := j; i < min(j+diagonals, order); i++ {
				a.Append(int32(core.InTriangle(order, i, j)), 1)
			}
		}
		a.EndColumn()
	}
	byRow, byVariable := make([]float64, m), make([]float64, variables)
	return &core.Problem{A: a, Q: core.NewMatrix(variables, variables), Cost: byVariable, Lower: byVariable, Upper: byVariable,
		RowLower: byRow, RowUpper: byRow, Apex: byRow, Cones: []core.Cone{{Kind: core.Semidefinite, Size: m}}}
}

// The Schur complement of a whole matrix has the order of its variables, however many entries those have.
func TestAMatrixIsSplitOnlyIfItsOverlapsAreSmall(t *testing.T) {
	for diagonals, want := range map[int]bool{2: true, 28: false} {
		if split, err := New(t.Context(), banded(300, diagonals, 2), false); err != nil || (split != nil) != want {
			t.Errorf("with %d diagonals: split %v, %v", diagonals, split != nil, err)
		}
	}
}
