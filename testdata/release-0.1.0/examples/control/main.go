// Control steers a bead that slides under gravity to a target in the least time:
// the brachistochrone, as an optimal control problem. The states are its position
// and speed, and the control is its angle θ from the vertical:
//
//	x′ = v sin θ,  y′ = v cos θ,  v′ = g cos θ,  with y downwards.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/model"
)

const gravity = 9.81

type point struct{ x, y float64 }

// slide returns the least time from rest at the origin, and the path, in equal steps of time.
func slide(ctx context.Context, target point, steps int) (float64, []point, error) {
	m, inf := model.New(), math.Inf(1)
	duration := m.Var("duration", 0, inf)
	x, y, v := m.Vars("x", steps+1, -inf, inf), m.Vars("y", steps+1, -inf, inf), m.Vars("v", steps+1, 0, inf)
	angle := m.Vars("angle", steps, 0, math.Pi)

	step := duration.Times(1 / float64(steps))
	for k := range steps { // the midpoint rule
		speed := v[k].Plus(v[k+1]).Times(0.5)
		advance := func(name string, state []model.Expr, rate model.Expr) {
			m.Equal(fmt.Sprintf("%s[%d]", name, k), state[k+1].Minus(state[k]).Minus(step.Mul(rate)), 0)
		}
		advance("across", x, speed.Mul(model.Sin(angle[k])))
		advance("down", y, speed.Mul(model.Cos(angle[k])))
		advance("faster", v, model.Cos(angle[k]).Times(gravity))
	}
	m.Equal("start x", x[0], 0)
	m.Equal("start y", y[0], 0)
	m.Equal("at rest", v[0], 0)
	m.Equal("end x", x[steps], target.x)
	m.Equal("end y", y[steps], target.y)
	m.Minimize(duration)

	// The problem is not convex, so start from a path that works: the straight ramp.
	length, topSpeed := math.Hypot(target.x, target.y), math.Sqrt(2*gravity*target.y)
	m.SetStart(duration, 2*length/topSpeed)
	for k := range steps {
		share := float64(k+1) / float64(steps)
		m.SetStart(x[k+1], share*share*target.x)
		m.SetStart(y[k+1], share*share*target.y)
		m.SetStart(v[k+1], share*topSpeed)
		m.SetStart(angle[k], math.Atan2(target.x, target.y))
	}

	s, err := m.Solve(ctx)
	if err != nil {
		return 0, nil, err
	}
	if s.Status != dikin.Optimal {
		return 0, nil, fmt.Errorf("no path was found: %s", s.Status)
	}
	path := make([]point, steps+1)
	for k := range path {
		path[k] = point{s.Value(x[k]), s.Value(y[k])}
	}
	return s.Objective, path, nil
}

func main() {
	duration, path, err := slide(context.Background(), point{10, 3}, 200)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the fastest slide takes %.4f s\n", duration)
	for k := 20; k < len(path); k += 20 {
		fmt.Printf("%6.2f m across, %5.2f m down\n", path[k].x, path[k].y)
	}
}
