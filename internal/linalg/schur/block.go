package schur

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// block is one M with its B.
type block struct {
	first, size int // its place in the whole matrix
	border      int // the place of the border there
	factor      *ldl.Factor
	strips      *ldl.StripSolver

	touched  []int32     // the border's vertices that B reaches, ascending
	byRows   core.Matrix // Bᵀ, with its rows numbered as in touched
	coupling core.Matrix // B
	lower    core.Matrix // the pattern of M below its diagonal

	solved, ofBorder []float64 // by its own vertices, and as touched

	// The factorisation in progress.
	source ldl.Source
	column []float64 // of the whole matrix
}

func newBlock(ctx context.Context, p *Plan, plan blockPlan, first int, position []int32, signs []float64) (*block, error) {
	size, border := len(plan.elimination.Order), len(p.Order)-p.Border
	b := &block{first: first, size: size, border: border, byRows: *core.NewMatrix(0, 0), lower: *core.NewMatrix(size, 0)}
	for k, v := range p.Order[first : first+size] {
		for _, u := range p.graph.Index[p.graph.Start[v]:p.graph.Start[v+1]] {
			if place := int(position[u]); place >= border {
				b.byRows.Append(int32(place-border), 0)
			} else if place > first+k {
				b.lower.Index = append(b.lower.Index, int32(place-first))
			}
		}
		b.byRows.EndColumn()
		b.lower.EndColumn()
	}
	b.touched = slices.Clone(slices.Compact(slices.Sorted(slices.Values(b.byRows.Index))))
	for at, vertex := range b.byRows.Index {
		own, _ := slices.BinarySearch(b.touched, vertex)
		b.byRows.Index[at] = int32(own)
	}
	b.byRows.Rows, b.solved, b.ofBorder = len(b.touched), make([]float64, size), make([]float64, len(b.touched))
	b.byRows.TransposeInto(&b.coupling)
	analysis, err := ldl.AnalyseGraph(ctx, plan.graph, plan.elimination)
	if err != nil {
		return nil, err
	}
	if b.factor, err = analysis.NewFactor(ctx, signs[first:first+size], pool.Serial()); err != nil {
		return nil, err
	}
	b.strips = b.factor.NewStripSolver()
	return b, nil
}

// compute factors M, and reads B. The column is all zero before and after.
func (b *block) compute(ctx context.Context, source ldl.Source, column []float64) {
	b.source, b.column = source, column
	if b.factor.Compute(ctx, b) == nil {
		b.byRows.TransposeInto(&b.coupling)
	}
}

// AddColumn implements ldl.Source for M.
func (b *block) AddColumn(k int, column []float64) {
	b.source.AddColumn(b.first+k, b.column)
	own, border := b.column[b.first:], b.column[b.border:]
	column[k], own[k] = column[k]+own[k], 0
	for _, i := range b.lower.Index[b.lower.Start[k]:b.lower.Start[k+1]] {
		column[i], own[i] = column[i]+own[i], 0
	}
	rows, values := b.byRows.Column(k)
	for at, i := range rows {
		values[at], border[b.touched[i]] = border[b.touched[i]], 0
	}
}

// subtractFrom takes BᵀM⁻¹B from a strip of S, whose first row and column are the border's vertex top.
func (b *block) subtractFrom(s []vector.Strip, top int32, x, spare []vector.Strip) {
	from, _ := slices.BinarySearch(b.touched, top)
	if from == len(b.touched) || b.touched[from] >= top+int32(strip) {
		return
	}
	x = x[:b.size]
	clear(x)
	for j := from; j < len(b.touched) && b.touched[j] < top+int32(strip); j++ {
		rows, values := b.coupling.Column(j)
		for at, i := range rows {
			x[i][b.touched[j]-top] = values[at]
		}
	}
	b.strips.Solve(x, spare)
	for to := from; from < len(b.touched); from = to { // over runs of adjacent rows
		for to < len(b.touched) && int(b.touched[to]-b.touched[from]) == to-from {
			to++
		}
		b.coupling.Lines().From(from).SubtractStrips(s[b.touched[from]-top:][:to-from], x)
	}
}

// reduce leaves BᵀM⁻¹r in ofBorder.
func (b *block) reduce(r []float64) {
	copy(b.solved, r)
	b.factor.Solve(b.solved)
	b.coupling.Products(b.ofBorder, 0, b.solved)
}

// multiply leaves B·x in solved, for an x of the border.
func (b *block) multiply(x []float64) {
	for j, vertex := range b.touched {
		b.ofBorder[j] = x[vertex]
	}
	b.byRows.Products(b.solved, 0, b.ofBorder)
}

// expand overwrites r with M⁻¹(r − B·x).
func (b *block) expand(r, x []float64) {
	b.multiply(x)
	vector.AddScaled(r, -1, b.solved)
	b.factor.Solve(r)
}
