package ldl

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// StripSolver solves with a factor for many right-hand sides at once. It keeps L by rows and
// by columns, so that either solve sums a row of the result in registers.
type StripSolver struct {
	factor        *Factor
	columns, rows core.Matrix
	backwards     core.Matrix // the columns, from the last to the first, with their rows numbered likewise
}

// NewStripSolver allocates one, which has to Load after each factorisation.
func (f *Factor) NewStripSolver() *StripSolver {
	s, entries := &StripSolver{factor: f}, 0
	for _, node := range f.supernodes {
		entries += node.entries() - int(node.width)
	}
	for _, m := range []*core.Matrix{&s.columns, &s.rows, &s.backwards} {
		*m = core.Matrix{Rows: f.n, Start: make([]int, 1, f.n+2), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
	}
	return s
}

// Load copies the factor, without the zeros that its supernodes store.
func (s *StripSolver) Load() {
	f := s.factor
	for _, m := range []*core.Matrix{&s.columns, &s.backwards} {
		m.Columns, m.Start, m.Index, m.Value = 0, m.Start[:1], m.Index[:0], m.Value[:0]
	}
	for i := range f.panels {
		p := &f.panels[i]
		block, rows := f.block(p), f.rowsOf(p)
		for c := range block.Width {
			for k := c + 1; k < len(rows); k++ {
				if l := block.Data[k*block.Stride+c]; l != 0 {
					s.columns.Append(rows[k], l)
				}
			}
			s.columns.EndColumn()
		}
	}
	s.columns.TransposeInto(&s.rows)
	for j := f.n - 1; j >= 0; j-- {
		for at := s.columns.Start[j+1] - 1; at >= s.columns.Start[j]; at-- {
			s.backwards.Append(int32(f.n-1)-s.columns.Index[at], s.columns.Value[at])
		}
		s.backwards.EndColumn()
	}
}

// Solve overwrites x with (LDLᵀ)⁻¹x. The spare strip is at least as long.
func (s *StripSolver) Solve(x, spare []vector.Strip) {
	last := s.factor.n - 1
	x, spare = x[:last+1], spare[:last+1]
	s.rows.Lines().SubtractStrips(x, x)
	for j, inverse := range s.factor.inverseD {
		vector.SetScaled(spare[last-j][:], inverse, x[j][:])
	}
	s.backwards.Lines().SubtractStrips(spare, spare)
	for j := range x {
		x[j] = spare[last-j]
	}
}
