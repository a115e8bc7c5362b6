// Correlation finds the correlation matrix nearest to an estimate that is none, in the Frobenius norm.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-solver/dikin/model"
)

func nearest(ctx context.Context, estimate [][]float64) ([][]float64, error) {
	m := model.New()
	x := m.SymmetricVars("X", len(estimate))
	var squares model.Expr
	for i, row := range estimate {
		m.Equal("", x[i][i], 1)
		for j, entry := range row {
			squares = squares.Plus(x[i][j].Minus(model.Const(entry)).Square())
		}
	}
	m.Semidefinite("X", x)
	m.Minimize(squares)
	s, err := m.Solve(ctx)
	if err != nil {
		return nil, err
	}
	found := make([][]float64, len(x))
	for i, row := range x {
		for _, entry := range row {
			found[i] = append(found[i], s.Value(entry))
		}
	}
	return found, s.Err()
}

func main() {
	found, err := nearest(context.Background(), [][]float64{{1, 0.9, 0.7}, {0.9, 1, -0.4}, {0.7, -0.4, 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range found {
		fmt.Printf("%7.4f\n", row)
	}
}
