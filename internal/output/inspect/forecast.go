package inspect

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/engine/conic"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/stage/presolve"
)

// Forecast is what the stages before the first iteration make of a problem.
type Forecast struct {
	Presolve *Presolve     `json:"presolve"`      // nil if it does not run
	System   *NewtonSystem `json:"newton_system"` // nil if nothing is left to factor
}

// Presolve is what presolve leaves, and what each of its rules removes.
type Presolve struct {
	Suspects    string    `json:"suspects,omitempty"` // "infeasible" or "unbounded"; then nothing is removed
	Variables   int       `json:"variables"`
	Constraints int       `json:"constraints"`
	Nonzeros    int       `json:"nonzeros"`
	Removed     []Removal `json:"removed"`
}

// Removal has the fields of presolve.Count.
type Removal struct {
	Rule    string `json:"rule"`
	Rows    int    `json:"constraints"`
	Columns int    `json:"variables"`
}

// NewtonSystem is the form and the ordering that a solve would choose.
type NewtonSystem struct {
	Form           string     `json:"form"`
	Ordering       string     `json:"ordering"`
	Order          int        `json:"order"`
	FactorNonzeros int64      `json:"factor_nonzeros"`
	Work           float64    `json:"work"`
	Bytes          int64      `json:"bytes"`
	Refusal        string     `json:"refusal,omitempty"` // if no form fits in memory; then only Bytes is set
	Structure      *Structure `json:"structure"`         // nil without a border
	// Schur says that the blocks are factored one by one, with a Schur complement on the border.
	Schur bool `json:"schur"`

	Plan *kkt.Plan `json:"-"`
}

// Structure is the blocks that the Newton system falls into without its border.
type Structure struct {
	Blocks        int `json:"blocks"`
	LargestBlock  int `json:"largest_block"` // its order
	BorderRows    int `json:"border_constraints"`
	BorderColumns int `json:"border_variables"`
}

func describe(plan *kkt.Plan) *NewtonSystem {
	e := plan.Elimination
	s := &NewtonSystem{Form: string(plan.Form), Ordering: string(e.Method), Order: len(e.Order),
		FactorNonzeros: e.Nonzeros, Work: e.Work, Bytes: plan.Bytes(), Plan: plan}
	if b := plan.Blocks; b != nil {
		s.Schur, s.Ordering = true, string(order.MinimumDegree)
		s.FactorNonzeros, s.Work = b.Nonzeros+b.BorderNonzeros(), b.Work+b.ComplementWork()+b.BorderWork()
	}
	if blocks, rows, columns := plan.Structure(); rows+columns > 0 {
		s.Structure = &Structure{Blocks: len(blocks), BorderRows: rows, BorderColumns: columns}
		for _, block := range blocks {
			s.Structure.LargestBlock = max(s.Structure.LargestBlock, len(block))
		}
	}
	return s
}

// Predict runs presolve and the analysis. Its only errors are the context's.
func Predict(ctx context.Context, p *core.Problem, settings core.Settings) (f Forecast, err error) {
	options := kkt.Options{Threads: settings.Threads}
	if p.Nonlinear != nil {
		options.Form = kkt.Augmented
	} else if !settings.NoPresolve {
		if f.Presolve, p, err = reduce(ctx, p); err != nil {
			return f, err
		}
	}
	if p.Cones != nil {
		return f, predictCones(ctx, p, settings, &f)
	}
	for i, lower := range p.RowLower {
		options.Equations = append(options.Equations, lower == p.RowUpper[i])
	}
	a, q, err := Patterns(ctx, p)
	if err != nil {
		return f, err
	}
	plan, err := kkt.NewPlan(ctx, a, q, options)
	if refusal, ok := errors.AsType[*memory.Error](err); ok {
		f.System = &NewtonSystem{Bytes: refusal.Needed, Refusal: refusal.Error()}
		return f, nil
	}
	if err == nil && len(plan.Elimination.Order) > 0 {
		f.System = describe(plan)
	}
	return f, err
}

func reduce(ctx context.Context, p *core.Problem) (*Presolve, *core.Problem, error) {
	found := &Presolve{Removed: []Removal{}}
	switch reduction, err := presolve.Reduce(ctx, p); {
	case errors.Is(err, presolve.ErrInfeasible):
		found.Suspects = string(core.Infeasible)
	case errors.Is(err, presolve.ErrUnbounded):
		found.Suspects = string(core.Unbounded)
	case err != nil:
		return nil, nil, err
	default:
		p = reduction.Problem
		for _, count := range reduction.Counts() {
			found.Removed = append(found.Removed, Removal(count))
		}
	}
	found.Constraints, found.Variables = p.Size()
	found.Nonzeros = p.A.Nonzeros()
	return found, p, nil
}

// predictCones describes the conic engine's system, before a choice of side or a split of matrices.
func predictCones(ctx context.Context, p *core.Problem, settings core.Settings, f *Forecast) error {
	plan, err := conic.Plan(ctx, p, settings.Threads)
	if refusal, ok := errors.AsType[*memory.Error](err); ok {
		f.System, err = &NewtonSystem{Bytes: refusal.Needed, Refusal: refusal.Error()}, nil
	} else if err == nil && len(plan.Elimination.Order) > 0 {
		f.System = describe(plan)
	}
	return err
}
