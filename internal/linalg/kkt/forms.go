package kkt

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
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

// lessStable is the penalty on a form whose pivots may be little more than the regularisation.
const lessStable = 1.18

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
	if options.Free != nil {
		columns = func(form Form, longest int) *Plan { return st.mixed(form, longest, options) }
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
	// Minimum degree would begin with the shortest columns anyway.
	const short = 3
	if augmented := columns(Augmented, short); !slices.ContainsFunc(plans, func(p *Plan) bool { return p.Form != Tall && p.kept == augmented.kept }) {
		augmented.penalty = lessStable
		plans = append(plans, augmented)
	}
	if len(plans) > 1 {
		for _, p := range plans {
			p.sample()
		}
	}
	slices.SortStableFunc(plans, func(p, q *Plan) int { return cmp.Compare(p.likelyStepTime(), q.likelyStepTime()) })
	return plans
}

func (st *structure) eliminating(form Form, chosen func(vertex int) bool) *Plan {
	p := &Plan{Form: form, penalty: 1, direct: float64(st.a.Nonzeros()), structure: st, number: make([]int32, st.vertices())}
	for vertex := range p.number {
		if !chosen(vertex) {
			p.number[vertex] = int32(p.kept)
			p.kept++
			continue
		}
		degree := st.degree(vertex)
		p.number[vertex], p.largest = -1, max(p.largest, degree)
		p.direct -= float64(degree)
		p.Products += float64(degree) * float64(degree+1) / 2
	}
	p.edges = float64(p.largest)*float64(p.largest)/2 + p.direct
	return p
}

// sample estimates the graph's edges, where that takes a small share of the time to find them.
func (p *Plan) sample() {
	const manyProducts = 20_000
	if p.Products > manyProducts {
		p.edges = max(p.edges, p.structure.sampleEdges(p.number, p.kept))
	}
}

// DenseFrom returns the number of entries from which a column of a is dense.
func DenseFrom(a *core.Matrix) int {
	const least, timesMean = 24, 5
	return max(least, timesMean*a.Nonzeros()/max(a.Columns, 1))
}

// mixed eliminates the short columns that are not free, and then the short inequalities
// that have none of those. That gives the free columns their pivots.
func (st *structure) mixed(form Form, longest int, options Options) *Plan {
	goes := func(j int32) bool { return !options.Free[j] && st.degree(int(j)) <= longest && !st.isCoupled(int(j)) }
	dense := DenseFrom(&st.byRows)
	return st.eliminating(form, func(v int) bool {
		if v < st.n {
			return goes(int32(v))
		}
		columns, _ := st.across(v)
		return !options.Equations[v-st.n] && len(columns) < dense && !slices.ContainsFunc(columns, goes)
	})
}
