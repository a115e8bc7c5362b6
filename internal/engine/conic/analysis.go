package conic

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// analyse lays out the Newton system of the form and its parts. It keeps the last system if that has the same pattern.
func (nw *newton) analyse(ctx context.Context, settings *core.Settings) error {
	matrix, hessian, err := nw.layOut(ctx)
	if err != nil {
		return err
	}
	if nw.system != nil && samePattern(matrix, nw.matrix) && samePattern(&hessian.Matrix, &nw.hessian.Matrix) {
		*nw.matrix, *nw.hessian = *matrix, *hessian
	} else {
		system, err := kkt.New(ctx, matrix, &hessian.Matrix, nw.options(matrix, settings.Threads, settings.MemoryLimit))
		if err != nil {
			return err
		}
		nw.matrix, nw.hessian, nw.system, nw.early = matrix, hessian, system, system.EarlyRows()
	}
	nw.hessian.assemble(nw.system.Threads())
	nw.unchanged = slices.Clone(matrix.Value)
	nw.allocate()
	nw.makeParts()
	return nil
}

// Plan returns the form and the ordering that a solve of p would choose.
func Plan(ctx context.Context, p *core.Problem, threads int) (*kkt.Plan, error) {
	nw := &newton{form: newForm(p)}
	matrix, hessian, err := nw.layOut(ctx)
	if err != nil {
		return nil, err
	}
	return kkt.NewPlan(ctx, matrix, &hessian.Matrix, nw.options(matrix, threads, 0))
}

func (nw *newton) layOut(ctx context.Context) (*core.Matrix, *hessian, error) {
	f := nw.form
	if err := memory.Hold(ctx, "the matrices", matrixBytes(f.matrices)); err != nil {
		return nil, nil, err
	}
	nw.columns, nw.matrices = f.n+len(f.long), nil
	for _, c := range f.matrices {
		nw.matrices = append(nw.matrices, newSemidefinite(c, nw))
	}
	matrix, hessian := nw.newMatrix(), newHessian(f.problem.Q, nw.columns, nw.matrices)
	nw.classify(matrix, hessian)
	return matrix, hessian, nil
}

func (nw *newton) options(matrix *core.Matrix, threads int, memoryLimit int64) kkt.Options {
	equations := make([]bool, matrix.Rows)
	vector.Fill(equations[:nw.form.equations.to], true)
	return kkt.Options{Equations: equations, Free: nw.free, Threads: threads, MemoryLimit: memoryLimit}
}

func samePattern(a, b *core.Matrix) bool {
	return a.Rows == b.Rows && slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index)
}

// matrixBytes is what the matrix inequalities take before the factor. An entry of a Schur complement is
// also in the Hessian, in the graph, and in the reduced matrix.
func matrixBytes(cones []placed) (bytes int64) {
	const perEntry = 8 + 12 + 4 + 8
	for _, c := range cones {
		order, count := int64(c.Order()), int64(len(c.columns))
		bytes += 8*matricesOfCone*order*order + perEntry*count*count
	}
	return bytes
}

// newMatrix returns the kept rows of G, with room for the changes that make the cones' blocks diagonal.
func (nw *newton) newMatrix() *core.Matrix {
	f := nw.form
	blockOf, longOf := make([]span, f.kept), make([]int32, f.kept)
	for _, c := range f.small {
		vector.Fill(blockOf[c.from:c.to], c.span)
	}
	for k, c := range f.long {
		vector.Fill(longOf[c.from:c.to], int32(f.kept+k))
	}
	keptRows := func(j int32) ([]int32, []float64) {
		rows, values := f.g.Column(int(j))
		end, _ := slices.BinarySearch(rows, int32(f.kept))
		return rows[:end], values
	}
	unions := make([]span, f.n)
	var pool []int32
	for _, c := range f.condensed {
		first := len(pool)
		for _, j := range c.columns {
			rows, _ := keptRows(j)
			pool = append(pool, rows...)
		}
		slices.Sort(pool[first:])
		pool = pool[:first+len(slices.Compact(pool[first:]))]
		for _, j := range c.columns {
			unions[j] = span{first, len(pool)}
		}
	}
	a := &core.Matrix{Rows: f.kept + len(f.long), Start: make([]int, 1, nw.columns+1), Index: make([]int32, 0, 2*f.g.Nonzeros())}
	for j := range int32(f.n) {
		first := len(a.Index)
		rows, _ := keptRows(j)
		a.Index = append(a.Index, pool[unions[j].from:unions[j].to]...)
		for _, i := range rows {
			switch block := blockOf[i]; {
			case len(a.Index) > first && a.Index[len(a.Index)-1] >= i:
			case block.size() > 0:
				for k := block.from; k < block.to; k++ {
					a.Index = append(a.Index, int32(k))
				}
			default:
				a.Index = append(a.Index, i)
			}
		}
		for _, i := range rows {
			if added := longOf[i]; added > 0 && a.Index[len(a.Index)-1] != added {
				a.Index = append(a.Index, added)
			}
		}
		a.EndColumn()
	}
	for _, c := range f.long {
		for i := c.from; i < c.to; i++ {
			a.Index = append(a.Index, int32(i))
		}
		a.EndColumn()
	}
	a.Value = make([]float64, len(a.Index))
	for j := range int32(f.n) {
		rows, values := keptRows(j)
		at := a.Start[j]
		for k, i := range rows {
			for a.Index[at] != i {
				at++
			}
			a.Value[at] = values[k]
		}
	}
	return a
}

// classify marks the columns whose pivot is no more than its regularisation.
func (nw *newton) classify(matrix *core.Matrix, h *hessian) {
	f := nw.form
	nw.free = make([]bool, matrix.Columns)
	for j := range f.n {
		rows, _ := f.g.Column(j)
		nw.free[j] = h.Count(j) == 0 && (len(rows) == 0 || int(rows[len(rows)-1]) < f.kept)
	}
}
