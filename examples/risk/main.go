// Risk finds the holdings of greatest expected return whose standard deviation stays within a limit.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin/model"
)

// Invented yearly figures. Each row of exposures is one independent source of risk.
var (
	returns   = []float64{0.03, 0.05, 0.08, 0.12}
	exposures = [][]float64{{0.05, 0.01, 0.01, 0}, {0, 0.10, 0.05, 0.06}, {0, 0, 0.15, 0.14}, {0, 0, 0, 0.26}}
)

// invest also returns the return that a unit more of risk would bring.
func invest(ctx context.Context, limit float64) (s *model.Solution, price float64, err error) {
	m := model.New()
	x := m.Vars("holding", len(returns), 0, math.Inf(1))
	var risks []model.Expr
	for _, row := range exposures {
		risks = append(risks, model.Dot(row, x))
	}
	m.Equal("budget", model.Sum(x...), 1)
	risk := m.AtMost("risk", model.Norm(risks...), limit)
	m.Maximize(model.Dot(returns, x))
	if s, err = m.Solve(ctx); err != nil {
		return nil, 0, err
	}
	return s, s.Dual(risk), s.Err()
}

func main() {
	for _, limit := range []float64{0.05, 0.1, 0.2} {
		s, price, err := invest(context.Background(), limit)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("risk %.2f: return %.4f, at the margin %.2f, from %.3f\n", limit, s.Objective, price, s.Values[:len(returns)])
	}
}
