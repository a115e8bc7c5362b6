package kkt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/ldl"
	"github.com/dikin-solver/dikin/internal/order"
	"github.com/dikin-solver/dikin/internal/tune"
)

// Form names a choice of vertices to eliminate beforehand.
type Form string

// A column with an entry of Q off the diagonal is never eliminated.
const (
	Automatic Form = "" // the one of least predicted work
	Normal    Form = "normal equations"
	Split     Form = "normal equations with dense columns split off"
	Augmented Form = "augmented system"
	Tall      Form = "normal equations of the columns"
)

// Plan is a form of K with an ordering.
type Plan struct {
	Form        Form
	Elimination *order.Elimination // of the kept vertices
	Products    float64            // the multiplications that assemble the reduced matrix

	structure *structure
	number    []int32 // by vertex: its number in the graph, or −1 if eliminated
	kept      int
	largest   int     // the highest degree of an eliminated vertex
	penalty   float64 // for the refinement that the form will need
	graph     *order.Graph
}

// Times in nanoseconds, of a typical core. They only rank choices, and are
// constants so that the choice does not depend on the machine's load.
const (
	timeOfFlop    = 0.03
	timeOfProduct = 0.7 // in the assembly
	timeOfEntry   = 1.0 // of L, in one solve
	timeOfColumn  = 12  // of L, in one solve
	timeOfEdge    = 60  // in a minimum degree ordering
	solvesPerStep = 6   // counting what the factorisation spends on each entry
	stepsPerSolve = 25
)

// FactorTime predicts the nanoseconds of a factorisation.
func (p *Plan) FactorTime() float64 {
	return timeOfProduct*p.Products + timeOfFlop*p.Elimination.Work + 2*p.SolveTime()
}

// SolveTime predicts the nanoseconds of a solve with the factor.
func (p *Plan) SolveTime() float64 {
	return timeOfEntry*float64(p.Elimination.Nonzeros) + timeOfColumn*float64(p.kept)
}

func (p *Plan) stepTime() float64 {
	return p.penalty * (p.FactorTime() + (solvesPerStep-2)*p.SolveTime())
}

// leastStepTime bounds stepTime from below, before there is a graph.
func (p *Plan) leastStepTime() float64 {
	clique := float64(p.largest)
	return p.penalty * (timeOfProduct*p.Products + timeOfFlop*clique*clique*clique/3 +
		solvesPerStep*(timeOfEntry*(clique*clique/2+p.direct())+timeOfColumn*float64(p.kept)))
}

// direct counts the entries of A between kept vertices.
func (p *Plan) direct() float64 {
	count := p.structure.a.Nonzeros()
	for vertex, number := range p.number {
		if number < 0 {
			count -= p.structure.degree(vertex)
		}
	}
	return float64(count)
}

// Bytes predicts the memory of the factorisation.
func (p *Plan) Bytes() int64 { return ldl.Bytes(p.Elimination) + 2*int64(len(p.graph.Index)) }

// Analyse returns the analysis of the reduced matrix.
func (p *Plan) Analyse(ctx context.Context) (*ldl.Analysis, error) {
	return ldl.AnalyseGraph(ctx, p.graph, p.Elimination)
}

// NewPlan returns the form and ordering of least predicted work. Each further
// form is ordered only if the work that it might save would repay that.
func NewPlan(ctx context.Context, a, q *core.Matrix, options Options) (*Plan, error) {
	var best *Plan
	var refusal error
	for _, p := range newStructure(a, q).candidates(options) {
		skip := best != nil && !p.mightRepay(best)
		if skip && tune.Debug != 3 {
			continue
		}
		began := time.Now()
		err := p.order(ctx, options)
		if memory := (*core.MemoryError)(nil); errors.As(err, &memory) {
			refusal = err
			continue
		} else if err != nil {
			return nil, err
		}
		if tune.Debug >= 2 {
			fmt.Fprintf(os.Stderr, "  %s largest %d kept %d products %.2g edges %d L %d work %.2g least %.3g step %.3g ms, took %v skip %v\n", p.Form[max(0, len(p.Form)-7):], p.largest, p.kept, p.Products, len(p.graph.Index), p.Elimination.Nonzeros, p.Elimination.Work, p.leastStepTime()/1e6, p.stepTime()/1e6, time.Since(began).Milliseconds(), skip)
		}
		if !skip && (best == nil || p.stepTime() < preference*best.stepTime()) {
			best = p
		}
	}
	if best == nil {
		return nil, refusal
	}
	var err error
	best.Elimination, err = order.Improve(ctx, best.graph, best.Elimination, options.Threads)
	return best, err
}

// preference is the share of the time that a later, less stable form has to beat.
const preference = 0.85

func (p *Plan) mightRepay(best *Plan) bool {
	const likelySaving = 0.15
	edges := 2 * (min(p.Products, float64(p.kept)*float64(p.kept)/2) + p.direct() + float64(p.kept))
	saving := stepsPerSolve * (preference*best.stepTime() - p.leastStepTime())
	return likelySaving*saving > 2*timeOfProduct*p.Products+timeOfEdge*edges
}

func (p *Plan) order(ctx context.Context, options Options) (err error) {
	if p.graph, err = p.structure.reducedGraph(ctx, p.number, p.kept, options.MemoryLimit); err != nil {
		return err
	}
	p.Elimination, err = order.By(ctx, p.graph, order.MinimumDegree, options.Threads)
	return err
}

// candidates returns the forms worth a look, the most promising first.
func (st *structure) candidates(options Options) []*Plan {
	columns := func(form Form, longest int) *Plan {
		return st.eliminating(form, func(v int) bool { return v < st.n && st.degree(v) <= longest && !st.isCoupled(v) })
	}
	rows := func(longest int) *Plan {
		return st.eliminating(Tall, func(v int) bool {
			return v >= st.n && options.Equations != nil && !options.Equations[v-st.n] && st.degree(v) <= longest
		})
	}
	switch options.Form {
	case Normal:
		return []*Plan{columns(Normal, math.MaxInt)}
	case Split:
		return []*Plan{columns(Split, DenseFrom(st.a)-1)}
	case Augmented:
		return []*Plan{columns(Augmented, -1)}
	case Tall:
		return []*Plan{rows(math.MaxInt)}
	}
	plans := []*Plan{columns(Normal, math.MaxInt)}
	if dense := DenseFrom(st.a); plans[0].largest >= dense {
		plans = append(plans, columns(Split, dense-1))
	}
	if tall := rows(DenseFrom(&st.byRows) - 1); tall.kept < st.n+st.a.Rows/2 && tall.kept < plans[0].kept {
		// Its equations come before their columns, with little more than R for a pivot.
		if slices.Contains(options.Equations, true) {
			tall.penalty = 2
		}
		plans = append(plans, tall)
	}
	slices.SortStableFunc(plans, func(p, q *Plan) int { return int(math.Copysign(1, p.leastStepTime()-q.leastStepTime())) })
	// Minimum degree would begin with the shortest columns anyway.
	const short = 3
	if augmented := columns(Augmented, short); !slices.ContainsFunc(plans, func(p *Plan) bool { return p.Form != Tall && p.kept == augmented.kept }) {
		plans = append(plans, augmented)
	}
	return plans
}

func (st *structure) eliminating(form Form, chosen func(vertex int) bool) *Plan {
	p := &Plan{Form: form, penalty: 1, structure: st, number: make([]int32, st.vertices())}
	for vertex := range p.number {
		if !chosen(vertex) {
			p.number[vertex] = int32(p.kept)
			p.kept++
			continue
		}
		degree := st.degree(vertex)
		p.number[vertex], p.largest = -1, max(p.largest, degree)
		p.Products += float64(degree) * float64(degree+1) / 2
	}
	return p
}

// DenseFrom returns the number of entries from which a column of a is dense.
func DenseFrom(a *core.Matrix) int {
	const least, timesMean = 24, 5
	return max(least, timesMean*a.Nonzeros()/max(a.Columns, 1))
}
