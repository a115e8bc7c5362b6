package dikin_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// update makes one of the changes that users make between solves.
func update(r *rand.Rand, p *dikin.Problem) {
	i, j := r.IntN(len(p.RowLower)), r.IntN(len(p.Cost))
	switch r.IntN(9) {
	case 0:
		p.Lower[j], p.Upper[j] = math.Inf(-1), math.Inf(1)
	case 1:
		p.Lower[j] = float64(r.IntN(9) - 4)
		p.Upper[j] = p.Lower[j] + float64(r.IntN(5)-1) // a box, fixed, or crossed
	case 2:
		p.RowLower[i] = float64(r.IntN(21) - 10)
		p.RowUpper[i] = p.RowLower[i]
	case 3:
		p.RowLower[i], p.RowUpper[i] = math.Inf(-1), []float64{20, math.Inf(1)}[r.IntN(2)]
	case 4:
		if k := p.A.Start[j]; k < p.A.Start[j+1] {
			p.A.Value[k] = float64(r.IntN(3)) * r.NormFloat64() // to zero, or from it
		}
	case 5:
		rows := make([][]float64, p.A.Rows)
		for row := range rows {
			for column := range p.Cost {
				rows[row] = append(rows[row], p.A.At(row, column))
			}
		}
		rows[i][j] = r.NormFloat64()
		p.A = matrixOf(rows, len(p.Cost))
	case 6:
		factor := []float64{1e-4, 1e4}[r.IntN(2)]
		if scaleAll(p.Cost, factor); p.Q != nil {
			scaleAll(p.Q.Value, factor)
		}
	default:
		disturb(r, p)
	}
}

func TestSolverAnswersAsAFreshSolveAfterAnyUpdate(t *testing.T) {
	for seed := range uint64(trials / 10) {
		r := rand.New(rand.NewPCG(seed, 4))
		base := plant(r, 1+r.IntN(12), 2+r.IntN(15), seed%2 == 1).Problem
		solver, p := dikin.NewSolver(), cloneProblem(base)
		var got dikin.Solution
		for step := range 20 {
			if update(r, p); r.IntN(3) == 0 {
				p = cloneProblem(base)
			}
			if err := solver.Solve(t.Context(), p, &got); err != nil {
				t.Fatal(err)
			}
			want := solveAndVerify(t, p)
			if got.Status != want.Status || want.Status == dikin.Optimal && !sameObjective(got.Objective, want.Objective) {
				t.Errorf("seed %d, step %d: %s at %v, but afresh %s at %v", seed, step, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	}
}

func TestSolverOutlivesAnErrorAndItsLimitsAreForEachSolve(t *testing.T) {
	c := newController()
	solver := dikin.NewSolver(dikin.WithIterationLimit(20), dikin.WithTimeLimit(time.Minute))
	var s dikin.Solution
	total := 0
	for range 30 {
		if solver.Solve(t.Context(), &dikin.Problem{Cost: []float64{math.NaN()}}, &s) == nil {
			t.Fatal("a NaN passed")
		}
		if err := solver.Solve(t.Context(), c.problem, &s); err != nil || s.Status != dikin.Optimal {
			t.Fatalf("%v, %s", err, s.Status)
		}
		total += s.Iterations
		c.advance(&s)
	}
	if total <= 20 {
		t.Errorf("%d iterations in all would fit the limit anyway", total)
	}
}

// controller is model predictive control of six masses on springs, four of them driven.
// Its variables are the inputs and then the states of each step.
type controller struct {
	problem *dikin.Problem
	step    [states][states + inputs]float64 // the next state from this one and the inputs
	noise   *rand.Rand
}

const states, inputs, horizon = 12, 4, 20

func newController() *controller {
	const masses, dt, width = states / 2, 0.25, states + inputs
	c := &controller{noise: rand.New(rand.NewPCG(10, 10))}
	for k := range masses {
		position, speed := &c.step[k], &c.step[masses+k]
		speed[masses+k], speed[k] = 1-0.02*dt, -2*dt
		for _, neighbour := range []int{k - 1, k + 1} {
			if neighbour >= 0 && neighbour < masses {
				speed[neighbour] = dt
			}
		}
		if input := []int{0, 1, -1, -1, 2, 3}[k]; input >= 0 {
			speed[states+input] = dt
		}
		for j := range position {
			position[j] = dt * speed[j]
		}
		position[k]++
	}
	p := &dikin.Problem{Cost: make([]float64, horizon*width), RowLower: make([]float64, horizon*states), RowUpper: make([]float64, horizon*states)}
	a, q := make([][]float64, horizon*states), &sparse.Matrix{Rows: len(p.Cost), Columns: len(p.Cost), Start: []int{0}}
	for j := range p.Cost {
		limit, weight := 4.0, 1.0
		if j%width < inputs {
			limit, weight = 0.5, 0.1
		}
		p.Lower, p.Upper = append(p.Lower, -limit), append(p.Upper, limit)
		q.Start, q.Index, q.Value = append(q.Start, j+1), append(q.Index, int32(j)), append(q.Value, weight)
	}
	for i := range a {
		at, law := i/states*width, c.step[i%states]
		a[i] = make([]float64, len(p.Cost))
		a[i][at+inputs+i%states] = -1
		copy(a[i][at:], law[states:])
		if at > 0 {
			copy(a[i][at-states:], law[:states])
		}
	}
	p.A, p.Q, c.problem = matrixOf(a, len(p.Cost)), q, p
	c.setState([]float64{1, -1, 0.5, 0, 1, -0.5, 0, 0, 0, 0, 0, 0})
	return c
}

func (c *controller) setState(x []float64) {
	for i := range states {
		b := -inner(x, c.step[i][:])
		c.problem.RowLower[i], c.problem.RowUpper[i] = b, b
	}
}

// advance applies the plan's first inputs, and a push that keeps their limits in play.
func (c *controller) advance(s *dikin.Solution) {
	next := [states]float64(s.Values[inputs:])
	for k := states / 2; k < states; k++ {
		next[k] += 0.1 * c.noise.NormFloat64()
	}
	c.setState(next[:])
}

func TestSolvingAgainAllocatesNothing(t *testing.T) {
	c, solver, ctx := newController(), dikin.NewSolver(), t.Context()
	var s dikin.Solution
	iterations := 0
	allocations := testing.AllocsPerRun(50, func() {
		if err := solver.Solve(ctx, c.problem, &s); err != nil || s.Status != dikin.Optimal {
			t.Fatalf("%v, %s", err, s.Status)
		}
		iterations += s.Iterations
		c.advance(&s)
	})
	if allocations != 0 || iterations < 100 {
		t.Errorf("%v allocations a solve, over %d iterations in all", allocations, iterations)
	}
}

func TestIterationsAllocateNothing(t *testing.T) {
	p := largeProblem()
	allocations := func(iterations int) float64 {
		solver := dikin.NewSolver(dikin.WithIterationLimit(iterations), dikin.WithThreads(1))
		var s dikin.Solution
		return testing.AllocsPerRun(2, func() {
			if err := solver.Solve(t.Context(), p, &s); err != nil || s.Iterations != iterations {
				t.Fatalf("%v, %d iterations", err, s.Iterations)
			}
		})
	}
	if none, some := allocations(0), allocations(4); some != none {
		t.Errorf("%v allocations without iterations, and %v with four", none, some)
	}
}

// BenchmarkControlLoop solves each step of a closed loop again, and beside that afresh.
func BenchmarkControlLoop(b *testing.B) {
	c, solver, ctx := newController(), dikin.NewSolver(), b.Context()
	var s dikin.Solution
	var again, afresh time.Duration
	iterations := 0
	for b.Loop() {
		began := time.Now()
		if err := solver.Solve(ctx, c.problem, &s); err != nil || s.Status != dikin.Optimal {
			b.Fatalf("%v, %s", err, s.Status)
		}
		again, iterations = again+time.Since(began), iterations+s.Iterations
		b.StopTimer() // so that the allocations shown are the re-solve's
		began = time.Now()
		if _, err := dikin.Solve(ctx, c.problem); err != nil {
			b.Fatal(err)
		}
		afresh += time.Since(began)
		c.advance(&s)
		b.StartTimer()
	}
	b.ReportMetric(float64(afresh.Nanoseconds())/float64(b.N), "cold-ns/op")
	b.ReportMetric(float64(again)/float64(afresh), "of-cold")
	b.ReportMetric(float64(iterations)/float64(b.N), "iterations/op")
}
