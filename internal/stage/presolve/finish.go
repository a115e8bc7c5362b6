package presolve

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// finish numbers what is left anew, and builds the reduced problem.
func (s *reducer) finish() (*Reduction, error) {
	if s.err != nil {
		return nil, s.err
	}
	p, r := s.original, s.Reduction
	if m, n := p.Size(); s.size() == m+n {
		return &Reduction{Problem: p, original: p}, nil
	}
	r.keptRows, r.keptColumns = s.rows.kept(), s.columns.kept()
	place := make([]int32, len(s.cost))
	for k, j := range r.keptColumns {
		place[j] = int32(k)
	}
	r.Problem = &core.Problem{
		Offset:   s.offset,
		Cost:     gather(s.cost, r.keptColumns),
		Q:        s.reducedQ(place),
		A:        s.reducedA(place),
		Lower:    gather(s.lower, r.keptColumns),
		Upper:    gather(s.upper, r.keptColumns),
		RowLower: gather(s.rowLower, r.keptRows),
		RowUpper: gather(s.rowUpper, r.keptRows),
		Maximize: p.Maximize,
	}
	if s.err != nil {
		return nil, s.err
	}
	if p.Cones != nil {
		r.Problem.Apex, r.Problem.Cones = gather(s.apex, r.keptRows), slices.Clone(p.Cones)
		for k, c := range p.Cones {
			r.Problem.Cones[k].First, _ = slices.BinarySearch(r.keptRows, int32(c.First))
		}
	}
	return r, nil
}

// kept lists the lines that were not removed.
func (a *agenda) kept() []int32 {
	kept := make([]int32, 0, a.left)
	for i, state := range a.state {
		if !state.removed {
			kept = append(kept, int32(i))
		}
	}
	return kept
}

func gather(v []float64, kept []int32) []float64 {
	gathered := make([]float64, len(kept))
	for k, i := range kept {
		gathered[k] = v[i]
	}
	return gathered
}

// reducedA deals the rows out to the columns, which sorts each column.
func (s *reducer) reducedA(place []int32) *core.Matrix {
	n := len(s.keptColumns)
	// next[k+1] moves from the start of column k to its end.
	next := make([]int, n+2)
	for k, j := range s.keptColumns {
		next[k+2] = next[k+1] + len(s.columns.list[j])
	}
	index, value := make([]int32, next[n+1]), make([]float64, next[n+1])
	for row, i := range s.keptRows {
		if s.stopped(len(s.rows.list[i])) {
			break
		}
		for _, e := range s.rows.list[i] {
			at := &next[place[e.index]+1]
			index[*at], value[*at] = int32(row), e.value
			*at++
		}
	}
	return &core.Matrix{Rows: len(s.keptRows), Columns: n, Start: next[:n+1], Index: index, Value: value}
}

func (s *reducer) reducedQ(place []int32) *core.Matrix {
	n := len(s.keptColumns)
	q := core.NewMatrix(n, n)
	if s.curvature == nil {
		return q
	}
	entries := 0
	for _, j := range s.keptColumns {
		entries += int(s.curvature[j])
	}
	q.Index, q.Value = make([]int32, 0, entries), make([]float64, 0, entries)
	for column, j := range s.keptColumns {
		index, value := s.original.Q.Column(int(j))
		for at, k := range index {
			if value[at] != 0 && !s.columns.state[k].removed {
				q.Append(place[k], value[at])
			}
		}
		q.Start[column+1] = len(q.Index)
	}
	return q
}
