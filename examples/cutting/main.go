// Cutting cuts ordered widths from the fewest rolls, as a linear program, by column generation (Gilmore and Gomory 1961).
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin/model"
)

type order struct {
	width int
	count float64
}

// dearest returns the pattern whose pieces are worth most at these prices, and its worth.
func dearest(roll int, orders []order, prices []float64) (pattern []float64, worth float64) {
	best, last := make([]float64, roll+1), make([]int, roll+1)
	for room := range best {
		last[room] = -1
		for k, o := range orders {
			if o.width <= room && best[room-o.width]+prices[k] > best[room] {
				best[room], last[room] = best[room-o.width]+prices[k], k
			}
		}
	}
	pattern = make([]float64, len(orders))
	for room := roll; last[room] >= 0; room -= orders[last[room]].width {
		pattern[last[room]]++
	}
	return pattern, best[roll]
}

func fewestRolls(ctx context.Context, roll int, orders []order) (rolls float64, err error) {
	m := model.New()
	var demands []model.Constraint
	for _, o := range orders {
		x := m.Var("", 0, math.Inf(1))
		m.SetCost(x, 1)
		demands = append(demands, m.AtLeast("", x.Times(float64(roll/o.width)), o.count))
	}
	for solver, prices := model.NewSolver(m), make([]float64, len(orders)); ; {
		s, err := solver.Solve(ctx)
		if err != nil {
			return 0, err
		}
		for k, demand := range demands {
			prices[k] = s.Dual(demand)
		}
		pattern, worth := dearest(roll, orders, prices)
		if s.Err() != nil || worth <= 1+1e-6 {
			return s.Objective, s.Err()
		}
		x := m.Var("", 0, math.Inf(1))
		m.SetCost(x, 1)
		for k, pieces := range pattern {
			m.SetCoefficient(demands[k], x, pieces)
		}
	}
}

func main() {
	rolls, err := fewestRolls(context.Background(), 100, []order{{45, 97}, {36, 610}, {31, 395}, {14, 211}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f rolls\n", rolls)
}
