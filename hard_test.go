package dikin_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
)

// distortions make a planted problem ill-conditioned. All their numbers are short binary
// fractions, so that the data are exact, and the optimum is known beyond doubt.
var distortions = map[string]func(r *rand.Rand, a [][]float64, x []float64){
	"shifted": func(r *rand.Rand, _ [][]float64, x []float64) {
		far := math.Ldexp(1, 10+r.IntN(17))
		for j := range x {
			x[j] += far * float64(r.IntN(5)-2)
		}
	},
	"nearly repeated rows": func(r *rand.Rand, a [][]float64, x []float64) {
		slight := math.Ldexp(1, -10-r.IntN(13))
		for range 1 + len(a)/3 {
			row := slices.Clone(a[r.IntN(len(a))])
			for j, v := range row {
				if v != 0 {
					row[j] += slight * float64(r.IntN(3)-1)
				}
			}
			a[r.IntN(len(a))] = row
		}
	},
	"nearly repeated columns": func(r *rand.Rand, a [][]float64, x []float64) {
		// As a time stamp is a large multiple of a regression's constant, and a little more.
		j, k, large := r.IntN(len(x)), r.IntN(len(x)), math.Ldexp(1, 10+r.IntN(20))
		for _, row := range a {
			if row[k] != 0 && j != k {
				row[j] = large*row[k] + float64(r.IntN(9))
			}
		}
		x[k] -= large * x[j]
	},
}

// exactObjective returns the objective at the planted optimum, without rounding.
func (p planted) exactObjective() float64 {
	sum := new(big.Rat).SetFloat64(p.Offset)
	add := func(factors ...float64) {
		term := big.NewRat(1, 1)
		for _, factor := range factors {
			term.Mul(term, new(big.Rat).SetFloat64(factor))
		}
		sum.Add(sum, term)
	}
	for j, x := range p.x {
		add(p.Cost[j], x)
		for k := 0; p.Q != nil && k < p.Q.Start[j+1]-p.Q.Start[j]; k++ {
			add(0.5, x, p.Q.Value[p.Q.Start[j]+k], p.x[p.Q.Index[p.Q.Start[j]+k]])
		}
	}
	objective, _ := sum.Float64()
	return objective
}

// inBinaryUnits rescales rows and columns by powers of two, which rounds nothing.
func inBinaryUnits(r *rand.Rand, p *dikin.Problem) *dikin.Problem {
	return inUnits(p, func() float64 { return math.Ldexp(1, r.IntN(21)-10) })
}

func TestIllConditionedOptimumIsRightOrNotClaimed(t *testing.T) {
	for name, distort := range distortions {
		solves, claims := 0, 0
		for seed := range uint64(trials) {
			r := rand.New(rand.NewPCG(seed, 14))
			planted := plantDistorted(r, 1+r.IntN(20), 2+r.IntN(20), seed%4 == 0, func(a [][]float64, x []float64) { distort(r, a, x) })
			p, want := planted.Problem, planted.exactObjective()
			if seed%2 == 1 {
				p = inBinaryUnits(r, p)
			}
			for _, options := range [][]dikin.Option{nil, {dikin.WithVertex(), dikin.WithoutPresolve()}} {
				s := solveAndVerify(t, p, options...)
				if solves++; !isVerdict(s.Status) {
					continue
				}
				// A row that nearly repeats another magnifies what the tolerance leaves.
				if claims++; s.Status != dikin.Optimal || math.Abs(s.Objective-want) > 1e-4*(1+math.Abs(want)) {
					t.Errorf("%s, seed %d, %d options: %s with %v, want %v", name, seed, len(options), s.Status, s.Objective, want)
				}
			}
		}
		if t.Logf("%s: %d of %d", name, claims, solves); claims < solves*9/10 {
			t.Errorf("%s: only %d of %d solves end with a verdict", name, claims, solves)
		}
	}
}
