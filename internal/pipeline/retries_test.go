package pipeline

import (
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/engine/linear"
	"github.com/dikin-solver/dikin/internal/vector"
)

// trial solves some problems, and returns how many got the status that they should.
type trial func(t *testing.T, newSolver func() *Solver) int

func one(p *input, want core.Status) trial {
	return func(t *testing.T, newSolver func() *Solver) int {
		s := newSolver()
		if s.Settings.NoPresolve = true; statusOf(t, s, p) == want {
			return 1
		}
		return 0
	}
}

// family is ill-scaled problems, each given to a solver that prepare has seen first.
func family(powers float64, seeds uint64, prepare func(t *testing.T, s *Solver, seed uint64)) trial {
	return func(t *testing.T, newSolver func() *Solver) (solved int) {
		for seed := range seeds {
			s := newSolver()
			if prepare(t, s, seed); statusOf(t, s, illScaled(seed, powers)) == core.Optimal {
				solved++
			}
		}
		return solved
	}
}

// linesInUnixSeconds fits lines to collinear points, by least absolute deviations.
func linesInUnixSeconds(t *testing.T, newSolver func() *Solver) (solved int) {
	for points := 3; points < 20; points++ {
		p := &input{Cost: vector.Filled(2+2*points, 1.0), Lower: make([]float64, 2+2*points)}
		p.Cost[0], p.Cost[1], p.Lower[0], p.Lower[1] = 0, 0, -inf, -inf
		rows := make([][]float64, points)
		for i := range rows {
			rows[i] = make([]float64, len(p.Cost))
			rows[i][0], rows[i][1], rows[i][2+2*i], rows[i][3+2*i] = 1, 1.7e9+float64(i), 1, -1
			p.RowLower = append(p.RowLower, 10*float64(i))
		}
		p.A, p.RowUpper = matrix(rows...), p.RowLower
		solved += one(p, core.Optimal)(t, newSolver)
	}
	return solved
}

func asItIs(*testing.T, *Solver, uint64)           {}
func noPresolve(_ *testing.T, s *Solver, _ uint64) { s.Settings.NoPresolve = true }
func fewIterations(_ *testing.T, s *Solver, _ uint64) {
	s.Settings.IterationLimit, s.Settings.Tolerance = 30, 1e-14
}

// afterOtherNumbers leaves the scaling and the optimum of the same pattern with other numbers.
func afterOtherNumbers(t *testing.T, s *Solver, seed uint64) {
	s.Reuse = true
	statusOf(t, s, illScaled(seed, 16))
}

func TestEachRetryAndSafeguardSolvesWhatIsLostWithoutIt(t *testing.T) {
	// The exact finishes rescue nearly any small problem, but not a large one.
	finishes := []string{"exact finish", "exact finish from afar"}
	cases := map[string]struct {
		trial
		alsoWithout []string
	}{
		"cold start":   {family(8, 300, afterOtherNumbers), append([]string{"new scaling"}, finishes...)},
		"exact finish": {family(4, 100, fewIterations), nil},
		"explain":      {one(&input{Cost: []float64{1}, A: matrix([]float64{1}), Lower: []float64{2}, RowUpper: []float64{1}}, core.Infeasible), nil},
		"with far bounds": {one(&input{Cost: []float64{-1, -1}, A: matrix([]float64{1, -1}), RowUpper: []float64{1},
			Lower: []float64{0, 0}, Upper: []float64{1e20, 1e20}}, core.Optimal), nil},
		"resume":                      {family(12, 1500, noPresolve), finishes},
		"without presolve":            {family(10, 300, asItIs), nil},
		"last steps without presolve": {family(8, 600, asItIs), append([]string{"without presolve"}, finishes...)},
		"whole matrices":              {splitMatrices, nil},
		"new scaling":                 {family(6, 300, afterOtherNumbers), finishes},
		"exact finish from afar":      {linesInUnixSeconds, []string{"exact finish"}},
		"slight ray": {one(&input{Cost: []float64{0, -1}, A: matrix([]float64{1, 0}), RowLower: []float64{1 + 1e-9},
			Upper: []float64{1, inf}}, core.Infeasible), nil},

		string(linear.LeaveJams):           {family(10, 1500, noPresolve), finishes},
		string(linear.ShiftRegularisation): {family(10, 1500, noPresolve), finishes},
	}
	for _, r := range retries {
		if _, tested := cases[r.name]; !tested {
			t.Errorf("the retry %q has no test", r.name)
		}
	}
	for name, c := range cases {
		with := c.trial(t, func() *Solver { return newSolver(c.alsoWithout...) })
		without := c.trial(t, func() *Solver { return newSolver(slices.Concat([]string{name}, c.alsoWithout)...) })
		if t.Logf("%s: %d against %d", name, with, without); with <= without {
			t.Errorf("%s solves %d, and its absence %d", name, with, without)
		}
	}
}

func TestRefiningEverySolveSavesIterations(t *testing.T) {
	iterations := func(without ...string) (sum int) {
		for seed := range uint64(1500) {
			s := newSolver(without...)
			statusOf(t, s, illScaled(seed, 12))
			sum += s.Iterations
		}
		return sum
	}
	if with, without := iterations(), iterations(string(linear.RefineEverySolve)); with >= without {
		t.Errorf("%d iterations with it, and %d without", with, without)
	}
}
