// Lyapunov looks for one function xᵀPx that falls along every system ẋ = Ax of a family. That
// proves the family stable, however fast it switches between its members.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-solver/dikin/model"
)

// common returns the P ⪰ I of least trace with AᵀP + PA ⪯ −I for each A.
func common(ctx context.Context, systems ...[][]float64) ([][]float64, error) {
	m, n := model.New(), len(systems[0])
	p := m.SymmetricVars("P", n)
	atLeastIdentity := func(name string, entry func(i, j int) model.Expr) {
		lower := make([][]model.Expr, n)
		for i := range n {
			for j := range i {
				lower[i] = append(lower[i], entry(i, j))
			}
			lower[i] = append(lower[i], entry(i, i).Minus(model.Const(1)))
		}
		m.Semidefinite(name, lower)
	}
	atLeastIdentity("positive", func(i, j int) model.Expr { return p[i][j] })
	for k, a := range systems {
		atLeastIdentity(fmt.Sprintf("falls[%d]", k), func(i, j int) (sum model.Expr) {
			for l := range n {
				sum = sum.Minus(p[l][j].Times(a[l][i])).Minus(p[i][l].Times(a[l][j]))
			}
			return sum
		})
	}
	for i := range n {
		m.SetCost(p[i][i], 1)
	}
	s, err := m.Solve(ctx)
	if err != nil {
		return nil, err
	}
	found := make([][]float64, n)
	for i, row := range p {
		for _, entry := range row {
			found[i] = append(found[i], s.Value(entry))
		}
	}
	return found, s.Err()
}

// spring is a damped one of the given stiffness.
func spring(stiffness float64) [][]float64 { return [][]float64{{0, 1}, {-stiffness, -1}} }

func main() {
	p, err := common(context.Background(), spring(1), spring(3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("P = %.4f\n", p)
}
