package pipeline

import (
	"context"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/stage/chordal"
	"github.com/dikin-solver/dikin/internal/stage/dualise"
	"github.com/dikin-solver/dikin/internal/stage/facial"
)

// matrixForm is a semidefinite problem as the engine takes it best: from its cheaper side, with sparse matrices split.
type matrixForm struct {
	dual  *dualise.Dual
	face  *facial.Face
	split *chordal.Split
}

// choose returns that problem, and the start in its terms. A face and a split have no use for one.
func (f *matrixForm) choose(ctx context.Context, p *core.Problem, start *core.Point, whole bool, forced forcedForm) (_ *core.Problem, _ *core.Point, err error) {
	if err := memory.Fits(ctx, "the choice of a side", presolveBytes(p)); err != nil {
		return nil, nil, err
	}
	if f.dual = dualise.IfCheaper(p); forced.dual && !p.IsQuadratic() {
		f.dual = dualise.New(p)
	}
	if f.dual != nil {
		if p = f.dual.Problem; start != nil {
			start = f.dual.Do(start)
		}
	}
	if whole {
		return p, start, nil
	}
	if f.face = facial.Find(p); f.face != nil {
		p, start = f.face.Problem, nil
	}
	if f.split, err = chordal.New(ctx, p, forced.split); f.split != nil {
		p, start = f.split.Problem, nil
	}
	return p, start, err
}

// forcedForm is what a test asks for, whatever the counts say.
type forcedForm struct{ dual, split bool }

func (f *matrixForm) undo(v *core.Point) *core.Point {
	if v != nil && f.split != nil {
		v = f.split.Undo(v)
	}
	if v != nil && f.face != nil {
		v = f.face.Undo(v)
	}
	if v != nil && f.dual != nil {
		v = f.dual.Undo(v)
	}
	return v
}

func (f *matrixForm) undoIteration(it core.Iteration) core.Iteration {
	if f.dual != nil {
		it.PrimalObjective, it.DualObjective = -it.DualObjective, -it.PrimalObjective
		it.PrimalResidual, it.DualResidual = it.DualResidual, it.PrimalResidual
		it.PrimalStep, it.DualStep = it.DualStep, it.PrimalStep
	}
	return it
}
