// Package ldl factors sparse symmetric matrices as PAPᵀ = LDLᵀ: analyse a pattern
// once, then factor and solve often.
//
// The analysis groups columns into relaxed supernodes (Ashcraft and Grimes 1989)
// and cuts those into panels. The static phase, for quasi-definite matrices, is
// left-looking (Ng and Peyton 1993): a panel takes its updates in a fixed order,
// so the bits do not depend on which thread does what. Columns that would gain
// nothing from blocking are panels of width one, with a plain code of their own.
//
// Inside the package, rows and columns are numbered in the order of elimination.
package ldl

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/order"
)

// Analysis is all that depends on the pattern alone. It does not change once made.
type Analysis struct {
	n           int
	elimination *order.Elimination
	position    []int32 // the inverse of the order

	// lower is the pattern of PAPᵀ's lower triangle, with rows in any order.
	// Its k-th entry is entry origin[k] of the matrix given to Analyse.
	lower  core.Matrix
	origin []int32

	supernodes []supernode
	rows       []int32 // each supernode's rows, ascending: its own columns, then the rest

	panels  []panel
	panelOf []int32 // by column
	stored  int     // values in all panels

	// The panels of width one are stored first, without their diagonals, and are also these compressed columns.
	thinStart []int
	thinRows  []int32
}

// supernode is adjacent columns that are stored with the same rows below them.
type supernode struct {
	first, width, height int32
	parent               int32 // −1 for a root; children come before parents
	rows                 int   // offset into Analysis.rows
}

// panel is a part of a supernode, stored by rows.
type panel struct {
	first, width, height int32
	stride               int32 // 1 for a single column, else whole groups
	rows, values         int   // offsets into Analysis.rows and Factor.values

	thinBefore, thinAfter int32 // the panels of width one that adjoin one such
}

// parentOf returns a panel's parent, or −1.
func (a *Analysis) parentOf(i int) int32 {
	if p := &a.panels[i]; p.height > p.width {
		return a.panelOf[a.rows[p.rows+int(p.width)]]
	}
	return -1
}

func (a *Analysis) rowsOf(p *panel) []int32 { return a.rows[p.rows : p.rows+int(p.height)] }

// Analyse prepares to factor matrices with the pattern of the given lower
// triangle, in the order of e.
func Analyse(ctx context.Context, lower *core.Matrix, e *order.Elimination) (*Analysis, error) {
	a := newAnalysis(e)
	entries := func(visit func(k int, row, column int32)) {
		for j := range a.n {
			for k := lower.Start[j]; k < lower.Start[j+1]; k++ {
				p, q := a.position[lower.Index[k]], a.position[j]
				visit(k, max(p, q), min(p, q))
			}
		}
	}
	start := a.lower.Start
	entries(func(_ int, _, column int32) { start[column+1]++ })
	for j := range a.n {
		start[j+1] += start[j]
	}
	a.lower.Index, a.origin = make([]int32, start[a.n]), make([]int32, start[a.n])
	next := slices.Clone(start)
	entries(func(k int, row, column int32) {
		a.lower.Index[next[column]], a.origin[next[column]] = row, int32(k)
		next[column]++
	})
	return a, a.findStructure(ctx)
}

// AnalyseGraph is Analyse for a matrix that is never stored, and has the pattern
// of g and a diagonal.
func AnalyseGraph(ctx context.Context, g *order.Graph, e *order.Elimination) (*Analysis, error) {
	a := newAnalysis(e)
	index := make([]int32, 0, len(g.Index)/2+a.n)
	for k, vertex := range e.Order {
		if k%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		index = append(index, int32(k))
		for _, neighbour := range g.Index[g.Start[vertex]:g.Start[vertex+1]] {
			if i := a.position[neighbour]; int(i) > k {
				index = append(index, i)
			}
		}
		a.lower.Start[k+1] = len(index)
	}
	a.lower.Index = index
	return a, a.findStructure(ctx)
}

// AnalyseDense is AnalyseGraph for a full matrix, in its own order.
func AnalyseDense(n int) *Analysis {
	a := &Analysis{n: n, position: make([]int32, n)}
	for k := range a.position {
		a.position[k] = int32(k)
	}
	if a.rows = a.position; n > 0 {
		a.supernodes = []supernode{{width: int32(n), height: int32(n), parent: -1}}
	}
	a.cutPanels()
	return a
}

// patternOf returns the rows of the matrix's column j, from the diagonal down.
func (a *Analysis) patternOf(j int) []int32 {
	if a.lower.Start == nil {
		return a.rows[j:]
	}
	return a.lower.Index[a.lower.Start[j]:a.lower.Start[j+1]]
}

// checkEvery is the number of columns between looks at the context.
const checkEvery = 256

func newAnalysis(e *order.Elimination) *Analysis {
	n := len(e.Order)
	a := &Analysis{n: n, elimination: e, position: make([]int32, n), lower: *core.NewMatrix(n, n)}
	for k, vertex := range e.Order {
		a.position[vertex] = int32(k)
	}
	return a
}

// Position returns each original index's place in the order of elimination.
func (a *Analysis) Position() []int32 { return a.position }

// Pattern calls visit with the rows of each column of L, the diagonal first.
// They include the zeros that relaxed supernodes store.
func (a *Analysis) Pattern(visit func(column int, rows []int32)) {
	for _, s := range a.supernodes {
		for c := range int(s.width) {
			visit(int(s.first)+c, a.rows[s.rows+c:s.rows+int(s.height)])
		}
	}
}

func (a *Analysis) findStructure(ctx context.Context) error {
	a.supernodes = findSupernodes(a.elimination)
	if err := a.findRows(ctx); err != nil {
		return err
	}
	a.cutPanels()
	return nil
}

// cutPanels divides wide supernodes for the cache and for the threads, and small
// ones into single columns.
func (a *Analysis) cutPanels() {
	count := 0
	for _, s := range a.supernodes {
		width := s.panelWidth()
		if count += int((s.width + width - 1) / width); width == 1 {
			a.stored += s.entries() - int(s.width)
		} else if s.width%width == 1 {
			a.stored += int(s.height - s.width)
		}
	}
	a.stored++ // the place of the first diagonal
	a.panels, a.panelOf = make([]panel, 0, count), make([]int32, a.n)
	a.thinStart, a.thinRows = make([]int, a.n+1), make([]int32, 1, a.stored)
	a.thinStart[0] = 1
	for _, s := range a.supernodes {
		for done, most := int32(0), s.panelWidth(); done < s.width; done += most {
			a.addPanel(panel{first: s.first + done, width: min(most, s.width-done), height: s.height - done, rows: s.rows + int(done)})
		}
	}
	for i := len(a.panels) - 2; i >= 0; i-- {
		if next := &a.panels[i+1]; next.width == 1 {
			a.panels[i].thinAfter = next.thinAfter + 1
		}
	}
}

func (a *Analysis) addPanel(p panel) {
	if last := len(a.panels) - 1; last >= 0 && a.panels[last].width == 1 {
		p.thinBefore = a.panels[last].thinBefore + 1
	}
	if p.width == 1 {
		p.stride, p.values = 1, len(a.thinRows)-1
		a.thinRows = append(a.thinRows, a.rowsOf(&p)[1:]...)
	} else {
		p.stride, p.values = int32(dense.Padded(int(p.width))), dense.Padded(a.stored) // so that no vector straddles a cache line
		a.stored = p.values + int(p.height)*int(p.stride)
	}
	for j := p.first; j < p.first+p.width; j++ {
		a.panelOf[j], a.thinStart[j+1] = int32(len(a.panels)), len(a.thinRows)
	}
	a.panels = append(a.panels, p)
}
