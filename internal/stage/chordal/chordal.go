// Package chordal splits a sparse matrix inequality into small ones (Fukuda, Kojima, Murota and Nakata 2001).
//
// A matrix with a chordal pattern is semidefinite exactly if it is a sum of semidefinite matrices on
// the pattern's cliques (Agler, Helton, McCullough and Rodman 1988). Where a clique overlaps its parent, a
// new variable for each entry says how the two share it. The dual is then known on the cliques only, and is completed.
package chordal

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Split is a problem with some matrices split, and the way back.
type Split struct {
	Problem *core.Problem

	whole *core.Problem
	rowOf []int32 // each row's place in Problem, or −1 for an entry outside the cliques
	trees []*tree
}

// New splits the matrices for which that repays, or for a test all. It returns nil if there are none.
func New(ctx context.Context, p *core.Problem, always bool) (*Split, error) {
	const smallest = 24
	m, _ := p.Size()
	entries, variables := countEntries(p)
	s := &Split{whole: p, rowOf: make([]int32, m), Problem: &core.Problem{Offset: p.Offset}}
	q := s.Problem
	for k, c := range p.Cones {
		if c.Kind == core.Semidefinite && (always || c.Order() >= smallest) {
			t, err := newTree(ctx, c, entries, variables[k], p.Apex, always)
			if err != nil {
				return nil, err
			}
			if t != nil {
				s.trees = append(s.trees, t)
				vector.Fill(s.rowOf[c.First:c.End()], -1)
				continue
			}
		}
		q.Cones = append(q.Cones, c)
	}
	if s.trees == nil {
		return nil, nil
	}
	s.layOutRows()
	s.addColumns()
	return s, nil
}

// countEntries returns the entries of each row, and for each cone the variables that have any in it.
func countEntries(p *core.Problem) (entries []int32, variables []int) {
	entries, variables = make([]int32, p.A.Rows), make([]int, len(p.Cones))
	coneOf := vector.Filled(p.A.Rows, int32(-1))
	for k, c := range p.Cones {
		vector.Fill(coneOf[c.First:c.End()], int32(k))
	}
	for j := range p.A.Columns {
		rows, _ := p.A.Column(j)
		for at, i := range rows {
			if entries[i]++; coneOf[i] >= 0 && (at == 0 || coneOf[rows[at-1]] != coneOf[i]) {
				variables[coneOf[i]]++
			}
		}
	}
	return entries, variables
}

func (s *Split) layOutRows() {
	p, q := s.whole, s.Problem
	for i, place := range s.rowOf {
		if place == 0 {
			s.rowOf[i] = int32(len(q.Apex))
			q.Apex, q.RowLower, q.RowUpper = append(q.Apex, p.Apex[i]), append(q.RowLower, p.RowLower[i]), append(q.RowUpper, p.RowUpper[i])
		}
	}
	for k, c := range q.Cones {
		q.Cones[k].First = int(s.rowOf[c.First])
	}
	for _, t := range s.trees {
		for k := range t.cliques {
			c := &t.cliques[k]
			c.first = len(q.Apex)
			q.Cones = append(q.Cones, core.Cone{Kind: core.Semidefinite, First: c.first, Size: core.Triangle(len(c.members))})
			for b, column := range c.members {
				for _, row := range c.members[b:] {
					apex := 0.0
					if b < c.own {
						i := t.cone.First + core.InTriangle(len(t.vertices), int(t.vertices[row]), int(t.vertices[column]))
						s.rowOf[i], apex = int32(len(q.Apex)), p.Apex[i]
					}
					q.Apex, q.RowLower, q.RowUpper = append(q.Apex, apex), append(q.RowLower, math.Inf(-1)), append(q.RowUpper, math.Inf(1))
				}
			}
		}
	}
}

// row returns the clique's row for the entry between two of its members.
func (c *clique) row(u, v int32) int32 {
	i, _ := slices.BinarySearch(c.members, u)
	j, _ := slices.BinarySearch(c.members, v)
	return int32(c.first + core.InTriangle(len(c.members), i, j))
}

func (s *Split) addColumns() {
	p, q := s.whole, s.Problem
	a := &core.Matrix{Rows: len(q.Apex), Columns: p.A.Columns, Start: slices.Clone(p.A.Start), Value: slices.Clone(p.A.Value[:p.A.Nonzeros()])}
	for _, i := range p.A.Index[:p.A.Nonzeros()] {
		a.Index = append(a.Index, s.rowOf[i])
	}
	for _, t := range s.trees {
		for _, c := range t.cliques {
			for b, column := range c.separator() {
				for _, row := range c.separator()[b:] {
					a.Append(c.row(row, column), 1)
					a.Append(t.cliques[c.parent].row(row, column), -1)
					a.EndColumn()
				}
			}
		}
	}
	added := a.Columns - p.A.Columns
	q.A, q.Cost = a.Canonical(), slices.Concat(p.Cost, make([]float64, added))
	q.Lower, q.Upper = slices.Concat(p.Lower, vector.Filled(added, math.Inf(-1))), slices.Concat(p.Upper, vector.Filled(added, math.Inf(1)))
	q.Q = &core.Matrix{Rows: a.Columns, Columns: a.Columns, Start: slices.Concat(p.Q.Start, vector.Filled(added, p.Q.Nonzeros())), Index: p.Q.Index, Value: p.Q.Value}
}

// Undo returns the whole problem's point.
func (s *Split) Undo(v *core.Point) *core.Point {
	m, n := s.whole.Size()
	w := &core.Point{X: slices.Clone(v.X[:n]), Y: make([]float64, m), Z: slices.Clone(v.Z[:n])}
	for i, place := range s.rowOf {
		if place >= 0 {
			w.Y[i] = v.Y[place]
		}
	}
	for _, t := range s.trees {
		t.complete(t.cone.Of(w.Y), v.Y)
	}
	return w
}
