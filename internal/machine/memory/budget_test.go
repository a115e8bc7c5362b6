package memory

import (
	"errors"
	"testing"
)

func TestHoldsAddUpByStage(t *testing.T) {
	ctx := new(Budget).Begin(t.Context(), 100)
	for _, step := range []struct {
		stage         string
		bytes, needed int64 // needed is 0 where it fits
	}{{"a", 60, 0}, {"b", 50, 110}, {"a", 40, 0}, {"b", 50, 0}, {"c", 11, 101}, {"a", 0, 0}, {"c", 50, 0}} {
		var needed int64
		if refusal, ok := errors.AsType[*Error](Hold(ctx, step.stage, step.bytes)); ok {
			needed = refusal.Needed
		}
		if needed != step.needed {
			t.Errorf("%+v: refused at %d", step, needed)
		}
	}
}

func TestInnerBudgetHasWhatTheOuterLeavesAndGivesItBack(t *testing.T) {
	outer := new(Budget).Begin(t.Context(), 100)
	if err := Hold(outer, "a", 60); err != nil {
		t.Fatal(err)
	}
	inner := new(Budget).Begin(outer, 0)
	if Hold(inner, "a", 41) == nil || Hold(inner, "a", 40) != nil || Fits(outer, "b", 40) != nil {
		t.Error("the inner budget is not the 40 that are left")
	}
}

func TestTheMachineIsTheDefaultLimit(t *testing.T) {
	if Fits(t.Context(), "a", 1<<60) == nil || Fits(new(Budget).Begin(t.Context(), 0), "a", 1<<60) == nil {
		t.Error("an exabyte fits")
	}
}
