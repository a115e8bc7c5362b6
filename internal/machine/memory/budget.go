package memory

import (
	"context"
	"math"
)

// Budget is the memory of one solve. It is a context, so that it reaches every stage with the time limit.
type Budget struct {
	context.Context

	limit   int64
	machine int64 // 0 until it is needed
	outer   int64 // what the solve that this one serves holds
	holds   []hold
}

// hold is what a stage keeps.
type hold struct {
	stage string
	bytes int64
}

type budgetKey struct{}

// Begin returns ctx with the budget on it. A limit of 0 is that of a budget which ctx
// has already, less what is held there, or else what the machine has. What an earlier
// solve held is still counted, until its stage holds another amount.
func (b *Budget) Begin(ctx context.Context, limit int64) context.Context {
	b.Context, b.limit, b.outer = ctx, limit, 0
	if outer := budgetOf(ctx); outer != nil && limit == 0 {
		b.limit, b.machine, b.outer = outer.limit, outer.machine, outer.heldBeside("")
	} else if limit == 0 {
		b.limit = math.MaxInt
	}
	return b
}

// Value implements context.Context.
func (b *Budget) Value(key any) any {
	if key == (budgetKey{}) {
		return b
	}
	return b.Context.Value(key)
}

func budgetOf(ctx context.Context) *Budget {
	b, _ := ctx.Value(budgetKey{}).(*Budget)
	return b
}

func (b *Budget) heldBeside(stage string) int64 {
	sum := b.outer
	for _, h := range b.holds {
		if h.stage != stage {
			sum += h.bytes
		}
	}
	return sum
}

func (b *Budget) limitFor(needed int64) int64 {
	if needed <= fitsAnywhere {
		return b.limit
	}
	if b.machine == 0 {
		b.machine = Machine()
	}
	return min(b.limit, b.machine)
}

// Fits returns a *Error unless a stage can have these bytes, in place of those that it holds.
// The stage is named as in a sentence: "presolve", "the factorisation".
func Fits(ctx context.Context, stage string, bytes int64) error {
	b := budgetOf(ctx)
	if b == nil {
		b = &Budget{limit: math.MaxInt}
	}
	needed := b.heldBeside(stage) + min(bytes, math.MaxInt64/2)
	if limit := b.limitFor(needed); needed > limit && bytes > 0 {
		return &Error{Needed: needed, Limit: limit, Stage: stage}
	}
	return nil
}

// Hold is Fits for bytes that the stage keeps while later ones run. Holding 0 gives them back.
func Hold(ctx context.Context, stage string, bytes int64) error {
	b := budgetOf(ctx)
	if err := Fits(ctx, stage, bytes); err != nil || b == nil {
		return err
	}
	for k := range b.holds {
		if b.holds[k].stage == stage {
			b.holds[k].bytes = bytes
			return nil
		}
	}
	b.holds = append(b.holds, hold{stage, bytes})
	return nil
}

// Factorisation is the stage of the Newton system's factor.
const Factorisation = "the factorisation"

// FitsFactor is Fits for a factorisation, which also has a limit of its own.
func FitsFactor(ctx context.Context, stage string, bytes, limit int64) error {
	if err := Check(bytes, limit); err != nil {
		return err
	}
	return Fits(ctx, stage, bytes)
}

// HoldFactor holds the bytes of the Newton system's factor, likewise.
func HoldFactor(ctx context.Context, bytes, limit int64) error {
	if err := Check(bytes, limit); err != nil {
		return err
	}
	return Hold(ctx, Factorisation, bytes)
}
