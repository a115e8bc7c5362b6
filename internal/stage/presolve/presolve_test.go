package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/presolve"
	"github.com/dikin-solver/dikin/internal/verify"
)

func reduce(t testing.TB, p *core.Problem) *presolve.Reduction {
	t.Helper()
	r, err := presolve.Reduce(context.Background(), p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSmallContradictionsAreFoundInAnyUnits(t *testing.T) {
	const hair = 1e-6
	raised := func(v float64) quantity { return quantity{v, v + hair, inf, 0} }
	for name, plant := range map[string]func(b *builder, core []int){
		"crossed bounds": func(b *builder, core []int) { b.variables[core[0]] = quantity{1, 1 + hair, 1, 0} },
		"empty row":      func(b *builder, _ []int) { b.row(b.over(b.variable(b.fixed)), raised) },
		"singleton row": func(b *builder, core []int) {
			j := b.variable(b.atUpper)
			b.tie(core, b.over(j)...)
			b.row(terms{{j, 1}}, raised)
		},
		"row out of reach": func(b *builder, core []int) {
			j, k := b.variable(b.atUpper), b.variable(b.atLower)
			b.tie(core, b.over(j, k)...)
			b.row(terms{{j, 1}, {k, -1}}, raised)
		},
		"dependent equations": func(b *builder, _ []int) {
			var parts [3]terms
			for k := range 9 {
				parts[k%3] = append(parts[k%3], term{b.variable(b.boxed), 1})
			}
			for _, part := range parts {
				b.row(part, b.fixed)
			}
			b.row(slices.Concat(parts[:]...), func(v float64) quantity { return b.fixed(v + hair) })
		},
		"parallel rows": func(b *builder, _ []int) { b.row(b.entries[0].times(2), raised) },
	} {
		for seed := range uint64(seeds) {
			b := newBuilder(seed)
			plant(b, b.core(10))
			p, _ := b.build(1e6)
			if _, err := presolve.Reduce(context.Background(), p); !errors.Is(err, presolve.ErrInfeasible) {
				t.Fatalf("%s, seed %d: the error is %v", name, seed, err)
			}
		}
	}
}

func TestRunawayColumnsAreFound(t *testing.T) {
	runaway := func(v float64) quantity { return quantity{v, v, inf, -1} }
	for name, plant := range map[string]func(b *builder, core []int){
		"empty column": func(b *builder, _ []int) { b.variable(runaway) },
		"unlocked column": func(b *builder, core []int) {
			b.row(append(b.over(core...), term{b.variable(runaway), 1}), func(v float64) quantity { return quantity{v, v, inf, 0} })
		},
		"parallel columns": func(b *builder, core []int) {
			j, k := b.variable(runaway), b.variable(b.nonnegative)
			b.tie(core, term{j, 1}, term{k, -1})
			b.tie(core, term{j, 2}, term{k, -2})
		},
	} {
		for seed := range uint64(seeds) {
			b := newBuilder(seed)
			plant(b, b.core(10))
			p, _ := b.build(1e6)
			if _, err := presolve.Reduce(context.Background(), p); !errors.Is(err, presolve.ErrUnbounded) {
				t.Fatalf("%s, seed %d: the error is %v", name, seed, err)
			}
		}
	}
}

func TestCountsAddUp(t *testing.T) {
	for seed := range uint64(seeds) {
		p, _ := plantMany(seed).build(1)
		r := reduce(t, p)
		m, n := r.Problem.Size()
		for _, c := range r.Counts() {
			m, n = m+c.Rows, n+c.Columns
		}
		if m != p.A.Rows || n != p.A.Columns {
			t.Fatalf("seed %d: %v account for %d×%d of %d×%d", seed, r.Counts(), m, n, p.A.Rows, p.A.Columns)
		}
	}
}

func TestRestrictKeepsAnOptimum(t *testing.T) {
	for _, structure := range plants {
		for seed := range uint64(seeds) {
			b := newBuilder(seed)
			structure.plant(b, b.core(10))
			p, optimum := b.build(1)
			r := reduce(t, p)
			if a := verify.New(r.Problem).Measure(r.Restrict(optimum)); !(max(a.Primal, a.Dual, a.Gap) <= 1e-10) {
				t.Fatalf("%s, seed %d: the errors are %+v after %v", structure.name, seed, a, r.Counts())
			}
		}
	}
}

func TestUndoRepeatsWithoutAllocating(t *testing.T) {
	for seed := range uint64(20) {
		p, optimum := plantMany(seed).build(1)
		r := reduce(t, p)
		reduced, first := r.Restrict(optimum), new(core.Point)
		r.Undo(reduced, first)
		if n := testing.AllocsPerRun(3, func() { r.Undo(reduced, optimum) }); n != 0 || !reflect.DeepEqual(first, optimum) {
			t.Fatalf("seed %d: %v allocations, and %v after %v", seed, n, optimum, first)
		}
	}
}

// cancelledLater is cancelled once it has been asked so many times.
type cancelledLater struct {
	context.Context
	polls int
}

func (c *cancelledLater) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsEveryStage(t *testing.T) {
	p := chain(20_000)
	counter := &cancelledLater{context.Background(), 1 << 30}
	if _, err := presolve.Reduce(counter, p); err != nil {
		t.Fatal(err)
	}
	polls := 1<<30 - counter.polls
	if polls < 4 {
		t.Fatalf("the context was asked %d times", polls)
	}
	for k := range polls {
		if _, err := presolve.Reduce(&cancelledLater{context.Background(), k}, p); !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at poll %d, the error is %v", k, err)
		}
	}
}

// The context is asked at fixed intervals of work, so the polls measure it without a clock.
func TestWorkGrowsLinearly(t *testing.T) {
	work := func(p *core.Problem) int {
		counter := &cancelledLater{context.Background(), 1 << 30}
		if _, err := presolve.Reduce(counter, p); err != nil {
			t.Fatal(err)
		}
		return 1<<30 - counter.polls
	}
	for _, shape := range shapes {
		if small, large := work(shape.make(10_000)), work(shape.make(80_000)); large > 12*(small+1) {
			t.Errorf("%s: 8 times the size takes %d polls instead of %d", shape.name, large, small)
		}
	}
}

func TestOneRowOfParallelColumnsIsSolved(t *testing.T) {
	p := simplex(1000)
	r, v := reduce(t, p), new(core.Point)
	if m, n := r.Problem.Size(); m+n != 0 {
		t.Fatalf("%d rows and %d columns are left", m, n)
	}
	r.Undo(core.NewPoint(0, 0), v)
	if a := verify.New(p).Measure(v); a != (core.Accuracy{}) || p.Objective(v.X) != 1 {
		t.Errorf("the objective is %v, with the errors %+v", p.Objective(v.X), a)
	}
}

func BenchmarkReduce(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				p := shape.make(n)
				b.ReportAllocs()
				for b.Loop() {
					reduce(b, p)
				}
			})
		}
	}
}
