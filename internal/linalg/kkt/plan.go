package kkt

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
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
	clique, kept := float64(p.largest), float64(max(p.kept, 1))
	return p.penalty * (timeOfProduct*p.Products + timeOfFlop*max(clique*clique*clique/3, p.edges*p.edges/kept) +
		solvesPerStep*(timeOfEntry*p.edges+timeOfColumn*kept))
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
		if best != nil && !p.mightRepay(best) {
			continue
		}
		var tooLarge *memory.Error
		switch err := p.order(ctx, options); {
		case errors.As(err, &tooLarge):
			refusal = err
		case err != nil:
			return nil, err
		case best == nil || p.stepTime() < preference*best.stepTime():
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
	edges := 2 * (min(p.Products, float64(p.kept)*float64(p.kept)/2) + p.direct + float64(p.kept))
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
