package dikin_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
)

// withOnly returns p without its objective, and with only the given bounds.
func withOnly(p *dikin.Problem, bounds []dikin.Bound) *dikin.Problem {
	m, n := len(p.RowLower), len(p.Cost)
	none := func(count, sign int) []float64 { return slices.Repeat([]float64{math.Inf(sign)}, count) }
	q := &dikin.Problem{Cost: make([]float64, n), A: p.A, Lower: none(n, -1), Upper: none(n, 1), RowLower: none(m, -1), RowUpper: none(m, 1)}
	for _, b := range bounds {
		switch i := b.Index; {
		case b.Row && b.Upper:
			q.RowUpper[i] = p.RowUpper[i]
		case b.Row:
			q.RowLower[i] = p.RowLower[i]
		case b.Upper:
			q.Upper[i] = p.Upper[i]
		default:
			q.Lower[i] = p.Lower[i]
		}
	}
	return q
}

// conflictFault solves the conflict, and then solves it without each member in turn.
func conflictFault(t *testing.T, p *dikin.Problem, conflict []dikin.Bound) error {
	if status := solveAndVerify(t, withOnly(p, conflict)).Status; status != dikin.Infeasible {
		return fmt.Errorf("the conflict is %s", status)
	}
	for k, member := range conflict {
		others := slices.Delete(slices.Clone(conflict), k, k+1)
		if status := solveAndVerify(t, withOnly(p, others)).Status; status != dikin.Optimal {
			return fmt.Errorf("without %+v the conflict is %s", member, status)
		}
	}
	return nil
}

func TestConflictIsIrreducible(t *testing.T) {
	infeasible := 0
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 88))
		p := plant(r, 5+r.IntN(35), 2+r.IntN(25), seed%5 == 0).Problem
		disturb(r, p)
		p = inOtherUnits(r, p, float64(seed%3))
		if s := solveAndVerify(t, p, dikin.WithVertex()); s.Status == dikin.Infeasible {
			infeasible++
			if err := conflictFault(t, p, s.Conflict); err != nil || !s.ConflictIrreducible {
				t.Errorf("seed %d: %v %v", seed, err, s.Warnings)
			}
		}
	}
	if infeasible < trials/10 {
		t.Errorf("only %d problems were infeasible", infeasible)
	}
}

func TestCrossedBoundsAreAConflict(t *testing.T) {
	p := workshop()
	p.RowLower[1] = p.RowUpper[1] + 1
	s := solveAndVerify(t, p, dikin.WithVertex())
	if want := []dikin.Bound{{Row: true, Index: 1}, {Row: true, Index: 1, Upper: true}}; !slices.Equal(s.Conflict, want) || !s.ConflictIrreducible {
		t.Errorf("conflict %v, irreducible %v", s.Conflict, s.ConflictIrreducible)
	}
}
