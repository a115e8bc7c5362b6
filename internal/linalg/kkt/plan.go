package kkt

import (
	"context"
	"errors"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/linalg/schur"
	"github.com/dikin-solver/dikin/internal/machine/memory"
)

// Plan is a form of K with an ordering.
type Plan struct {
	Form        Form
	Elimination *order.Elimination // of the kept vertices
	Blocks      *schur.Plan        // takes the place of Elimination, if it is not nil
	Products    float64            // the multiplications that assemble the reduced matrix

	structure *structure
	number    []int32 // by vertex: its number in the graph, or −1 if eliminated
	kept      int
	largest   int     // the highest degree of an eliminated vertex
	direct    float64 // the entries of A between kept vertices
	edges     float64 // of the graph at least, or by a sample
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
	timeOfStrip   = 2.0 // an entry times a row of many right-hand sides
	timeOfEdge    = 60  // in a minimum degree ordering
	solvesPerStep = 6   // counting what the factorisation spends on each entry
	stepsPerSolve = 25
)

// FactorTime predicts the nanoseconds of a factorisation.
func (p *Plan) FactorTime() float64 {
	if b := p.Blocks; b != nil {
		return timeOfProduct*p.Products + timeOfFlop*b.Work + 2*p.SolveTime() + p.complementTime()
	}
	return timeOfProduct*p.Products + timeOfFlop*p.Elimination.Work + 2*p.SolveTime()
}

func (p *Plan) complementTime() float64 {
	return timeOfStrip*p.Blocks.StripEntries + timeOfFlop*p.Blocks.BorderWork()
}

// SolveTime predicts the nanoseconds of a solve with the factor.
func (p *Plan) SolveTime() float64 {
	if b := p.Blocks; b != nil {
		return 2*p.blocksTime() + timeOfEntry*float64(b.BorderNonzeros())
	}
	return timeOfEntry*float64(p.Elimination.Nonzeros) + timeOfColumn*float64(p.kept)
}

// blocksTime is that of a solve with each block, and a product with its border.
func (p *Plan) blocksTime() float64 {
	return timeOfEntry*float64(p.Blocks.Nonzeros+p.Blocks.Couplings) + timeOfColumn*float64(p.kept)
}

// gradientSteps returns the steps of conjugate gradients that cost what the Schur complement does, or 0 if they are too few to try.
func (p *Plan) gradientSteps() int {
	const fewest = 10 * solvesPerStep
	if steps := int(p.complementTime() / p.blocksTime()); steps >= fewest {
		return steps
	}
	return 0
}

func (p *Plan) stepTime() float64 {
	return p.penalty * (p.FactorTime() + (solvesPerStep-2)*p.SolveTime())
}

// leastStepTime bounds stepTime from below, before there is a graph.
func (p *Plan) leastStepTime() float64 {
	clique, kept := float64(p.largest), float64(max(p.kept, 1))
	return p.penalty * (timeOfProduct*p.Products + timeOfFlop*max(clique*clique*clique/3, p.edges*p.edges/kept) +
		solvesPerStep*(timeOfEntry*p.edges+timeOfColumn*kept))
}

// likelyStepTime allows for the fill of the augmented system, none of which is in its graph.
func (p *Plan) likelyStepTime() float64 {
	const fill = 3.5
	if p.Form == Augmented {
		return fill * p.leastStepTime()
	}
	return p.leastStepTime()
}

// Bytes predicts the memory of the factorisation.
func (p *Plan) Bytes() int64 {
	if p.Blocks != nil {
		return p.Blocks.Bytes()
	}
	return ldl.Bytes(p.Elimination) + 2*int64(len(p.graph.Index))
}

// Structure returns the blocks of the reduced matrix, and the numbers of rows and of columns of A in their border.
func (p *Plan) Structure() (blocks [][]int32, rows, columns int) {
	parts, keptColumns := order.FindBlocks(p.graph), int32(0)
	for _, number := range p.number[:p.structure.n] {
		keptColumns = max(keptColumns, number+1)
	}
	columns, _ = slices.BinarySearch(parts.Border, keptColumns)
	return parts.Blocks, len(parts.Border) - columns, columns
}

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
		if best != nil && !p.mightRepay(best) {
			continue
		}
		var tooLarge *memory.Error
		switch err := p.order(ctx, options); {
		case errors.As(err, &tooLarge):
			refusal = err
		case err != nil:
			return nil, err
		case best == nil || p.stepTime() < best.stepTime():
			best = p
		}
	}
	if best == nil {
		return nil, refusal
	}
	return best, nil
}

// mightRepay expects of another form what it spares in the assembly, and in the factor as
// much as its graph is smaller. Forms that differ only in short columns have the same factor.
func (p *Plan) mightRepay(best *Plan) bool {
	const likelySaving, fillPerEdge = 0.3, 4
	edges := min(p.Products, float64(p.kept)*float64(p.kept)/2) + p.direct
	smaller := min(1, fillPerEdge*max(0, float64(len(best.graph.Index))/2-p.edges)/float64(best.Elimination.Nonzeros+1))
	spared := timeOfProduct*(best.Products-p.Products) + solvesPerStep*timeOfColumn*float64(best.kept-p.kept) + smaller*best.stepTime()
	saving := min(spared-(p.penalty/best.penalty-1)*best.stepTime(), best.stepTime()-p.leastStepTime())
	return likelySaving*stepsPerSolve*saving > 2*timeOfProduct*p.Products+2*timeOfEdge*(edges+float64(p.kept))
}

func (p *Plan) order(ctx context.Context, options Options) (err error) {
	if p.graph, err = p.structure.reducedGraph(ctx, p.number, p.kept, options.MemoryLimit); err != nil {
		return err
	}
	if p.Elimination, err = order.By(ctx, p.graph, order.MinimumDegree, options.Threads); err != nil || !order.Improvable(p.graph, p.Elimination) {
		return err
	}
	const perVertex, perEdge = 150, 50 // the bytes of the dearer orderings
	if err := memory.Fits(ctx, memory.Factorisation, int64(perVertex*p.kept+perEdge*len(p.graph.Index))); err != nil {
		return err
	}
	whole := p.stepTime()
	blocks, err := p.tryBlocks(ctx, options)
	// The dearer orderings seldom save more than this.
	const mostSaved = 0.4
	if p.Blocks = blocks; err != nil || blocks != nil && p.stepTime() < (1-mostSaved)*whole {
		return err
	}
	byBlocks := p.stepTime()
	p.Blocks = nil
	if p.Elimination, err = order.Improve(ctx, p.graph, p.Elimination, options.Threads); err == nil && byBlocks < p.stepTime() {
		p.Blocks = blocks
	}
	return err
}

// tryBlocks returns nil unless the graph has blocks, and a border that could be factored in the time of the whole.
func (p *Plan) tryBlocks(ctx context.Context, options Options) (*schur.Plan, error) {
	parts := order.FindBlocks(p.graph)
	if border := float64(len(parts.Border)); len(parts.Blocks) < 2 || border == 0 || border*border*border/3 > p.Elimination.Work {
		return nil, nil
	}
	return schur.NewPlan(ctx, p.graph, parts, options.Threads)
}
