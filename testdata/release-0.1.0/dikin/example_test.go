package dikin_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// Maximise 3x + 2y subject to x + y ≤ 4, x + 3y ≤ 9, 0 ≤ x ≤ 3 and y ≥ 0.
func ExampleSolve() {
	a, err := sparse.FromRows([][]float64{{1, 1}, {1, 3}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := dikin.Solve(context.Background(), &dikin.Problem{
		Maximize: true,
		Cost:     []float64{3, 2},
		A:        a,
		RowUpper: []float64{4, 9},
		Lower:    []float64{0, 0},
		Upper:    []float64{3, math.Inf(1)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.4f at %.4f, with prices %.4f\n", s.Status, s.Objective, s.Values, s.Duals)
	// Output: optimal: 11.0000 at [3.0000 1.0000], with prices [2.0000 0.0000]
}

// An infeasible problem says which bounds have to give.
func ExampleRelaxation() {
	a, err := sparse.FromRows([][]float64{{1, 1}, {0.5, 0.25}})
	if err != nil {
		log.Fatal(err)
	}
	p := &dikin.Problem{
		Cost: []float64{1, 1}, Lower: []float64{0, 0},
		A: a, RowLower: []float64{100, 0}, RowUpper: []float64{100, 20},
		ConstraintNames: []string{"orders", "hours"},
	}
	s, err := dikin.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range s.Relaxations {
		fmt.Printf("%s: %s has to give by %.2f\n", s.Status, p.ConstraintNames[r.Index], r.By)
	}
	// Output: infeasible: hours has to give by 5.00
}

// An efficient frontier: the least variance for each wanted return.
func ExampleSolver() {
	covariance, _ := sparse.FromRows([][]float64{{0.02, 0.01}, {0.01, 0.18}})
	budgetAndReturn, _ := sparse.FromRows([][]float64{{1, 1}, {0.02, 0.10}})
	p := &dikin.Problem{
		Cost: []float64{0, 0}, Q: covariance, Lower: []float64{0, 0},
		A: budgetAndReturn, RowLower: []float64{1, 0}, RowUpper: []float64{1, math.Inf(1)},
	}
	solver := dikin.NewSolver()
	var s dikin.Solution
	for _, wanted := range []float64{0.04, 0.06, 0.08} {
		p.RowLower[1] = wanted
		if err := solver.Solve(context.Background(), p, &s); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("return %.2f: weights %.2f\n", wanted, s.Values)
	}
	// Output:
	// return 0.04: weights [0.75 0.25]
	// return 0.06: weights [0.50 0.50]
	// return 0.08: weights [0.25 0.75]
}

// Verify checks any solver's answer: here a point that is feasible, but not optimal.
func ExampleVerify() {
	p := &dikin.Problem{Cost: []float64{1}, Lower: []float64{2}}
	v, err := dikin.Verify(context.Background(), p, &dikin.Solution{Status: dikin.Optimal, Values: []float64{3}, ReducedCosts: []float64{1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Holds, v.Reason)
	// Output: false the gap is 0.25, above the tolerance of 1e-08
}
