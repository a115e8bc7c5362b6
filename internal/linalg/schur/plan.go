// Package schur factors a symmetric matrix of blocks and a border,
//
//	⎡ M₁      B₁ ⎤
//	⎢    ⋱    ⋮  ⎥
//	⎢      Mₖ Bₖ ⎥
//	⎣ B₁ᵀ … Bₖᵀ C ⎦,
//
// by the blocks' own factors and that of the Schur complement S = C − Σ BᵢᵀMᵢ⁻¹Bᵢ.
// A sparse factor of the whole would fill the B's; here they stay as sparse as they
// are given. All that a block does is in block.go, and needs nothing of the others.
package schur

import (
	"context"
	"errors"
	"slices"

	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Plan is the blocks of a graph, each with an order of its own.
type Plan struct {
	Order  []int32 // all vertices: block after block, and then the border
	Border int

	// Sums over the blocks.
	Nonzeros, Couplings int64   // of their factors, and of the B's
	Work                float64 // of their factorisations
	StripEntries        float64 // the rows of strips that are read to form S

	graph  *order.Graph
	blocks []blockPlan
}

type blockPlan struct {
	graph       *order.Graph
	elimination *order.Elimination
}

const (
	strip = len(vector.Strip{})
	// Smaller components are joined into blocks of this order.
	smallestBlock = 128
	// passesOverRow is what it costs to clear, scale and store a row of a strip, in entries.
	passesOverRow = 6
)

// NewPlan orders each block by minimum degree.
func NewPlan(ctx context.Context, g *order.Graph, parts order.Bordered, threads int) (*Plan, error) {
	var blocks [][]int32
	for _, component := range parts.Blocks {
		if last := len(blocks) - 1; last >= 0 && len(blocks[last]) < smallestBlock {
			blocks[last] = append(blocks[last], component...)
		} else {
			blocks = append(blocks, slices.Clip(component))
		}
	}
	number := vector.Filled[int32](len(g.Start)-1, -1)
	for _, vertices := range blocks {
		for k, v := range vertices {
			number[v] = int32(k)
		}
	}
	p, failures := &Plan{Border: len(parts.Border), graph: g, blocks: make([]blockPlan, len(blocks))}, make([]error, len(blocks))
	pool.New(ctx, threads).Spread(len(blocks), func(k, _ int) {
		b := &p.blocks[k]
		b.graph = g.Induced(blocks[k], number)
		b.elimination, failures[k] = order.By(ctx, b.graph, order.MinimumDegree, 1)
	})
	if errors.Join(failures...) != nil {
		return nil, ctx.Err()
	}
	for k, b := range p.blocks {
		couplings := -len(b.graph.Index)
		for _, own := range b.elimination.Order {
			v := blocks[k][own]
			p.Order, couplings = append(p.Order, v), couplings+g.Start[v+1]-g.Start[v]
		}
		strips := float64(min(couplings, (p.Border+strip-1)/strip))
		p.Nonzeros, p.Couplings, p.Work = p.Nonzeros+b.elimination.Nonzeros, p.Couplings+int64(couplings), p.Work+b.elimination.Work
		p.StripEntries += strips * float64(2*int(b.elimination.Nonzeros)+passesOverRow*len(blocks[k])+couplings/2+min(couplings, p.Border))
	}
	p.Order = append(p.Order, parts.Border...)
	return p, nil
}

// ComplementWork is the flops that form S.
func (p *Plan) ComplementWork() float64 { return 2 * float64(strip) * p.StripEntries }

// BorderNonzeros returns those of the dense factor of S.
func (p *Plan) BorderNonzeros() int64 { return int64(p.Border) * int64(p.Border+1) / 2 }

// BorderWork is the flops of the factor of S.
func (p *Plan) BorderWork() float64 { return float64(p.Border) * float64(p.BorderNonzeros()) * 2 / 3 }

// Bytes predicts the memory of the factors.
func (p *Plan) Bytes() int64 {
	const perCopiedNonzero, perCoupling, perBorderNonzero = 24, 40, 18
	bytes := perCopiedNonzero*p.Nonzeros + perCoupling*p.Couplings + perBorderNonzero*p.BorderNonzeros()
	for _, b := range p.blocks {
		bytes += ldl.Bytes(b.elimination)
	}
	return bytes
}
