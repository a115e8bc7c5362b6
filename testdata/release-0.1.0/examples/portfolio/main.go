// Portfolio traces Markowitz's efficient frontier: for each expected return, the
// holdings of least variance, without short sales.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

// Invented yearly figures.
var (
	assets     = []string{"bonds", "property", "shares", "ventures"}
	returns    = []float64{0.03, 0.05, 0.08, 0.12}
	covariance = [][]float64{
		{0.0025, 0.0005, 0.0004, 0},
		{0.0005, 0.0100, 0.0048, 0.0060},
		{0.0004, 0.0048, 0.0256, 0.0240},
		{0, 0.0060, 0.0240, 0.0900},
	}
)

type portfolio struct {
	holdings []float64
	variance float64
	price    float64 // the variance that a unit more of return would add
}

func invest(ctx context.Context, target float64) (portfolio, error) {
	m := model.New()
	var x []model.Expr
	for _, asset := range assets {
		x = append(x, m.Var(asset, 0, math.Inf(1)))
	}
	m.Equal("budget", model.Sum(x...), 1)
	goal := m.AtLeast("return", model.Dot(returns, x), target)
	var variance model.Expr
	for i, row := range covariance {
		variance = variance.Plus(x[i].Mul(model.Dot(row, x)))
	}
	m.Minimize(variance)

	s, err := m.Solve(ctx)
	if err != nil {
		return portfolio{}, err
	}
	if s.Status != dikin.Optimal {
		return portfolio{}, fmt.Errorf("no portfolio returns %v: %s %v", target, s.Status, s.Relaxations)
	}
	return portfolio{s.Values, s.Objective, s.Dual(goal)}, nil
}

func main() {
	fmt.Printf("return    risk  %8s\n", assets)
	for percent := 4.0; percent <= 11; percent++ {
		p, err := invest(context.Background(), percent/100)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%5.0f%%  %5.1f%%  %8.3f\n", percent, 100*math.Sqrt(p.variance), p.holdings)
	}
}
