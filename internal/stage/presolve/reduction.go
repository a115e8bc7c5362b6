package presolve

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Reduction is a presolved problem and the way back from it.
type Reduction struct {
	// Problem is the smaller problem, without names. It is the original itself when
	// nothing was removed, and may have no rows or no columns.
	Problem *core.Problem

	original              *core.Problem
	keptRows, keptColumns []int32
	removed               [ruleCount]Count

	// A removed column keeps its last cost here, and a fixed one its value as lower.
	cost, lower []float64

	// The steps in the order taken. Each is the next record of its kind.
	steps           []stepKind
	fixedColumns    []fixedColumn
	escapes         []escape
	singletonRows   []singletonRow
	forcingRows     []forcingRow
	doubletons      []doubleton
	substitutions   []substitution
	slacks          []slack
	parallelRows    []parallelRow
	parallelColumns []parallelColumn
	dependencies    []dependencies
	archive         archive
}

type stepKind uint8

const (
	fixedColumnStep stepKind = iota
	escapeStep
	singletonRowStep
	forcingRowStep
	doubletonStep
	substitutionStep
	slackStep
	parallelRowStep
	parallelColumnStep
	dependenciesStep
	stepKinds
)

// record appends a step to the records of its kind.
func record[T any](r *Reduction, kind stepKind, records *[]T, step T) {
	r.steps = append(vector.Grow(r.steps, 1), kind)
	*records = append(vector.Grow(*records, 1), step)
}

// Undo sets into, a point of the original problem, from a point of the reduced
// one. It allocates nothing if into has the original's size.
func (r *Reduction) Undo(reduced, into *core.Point) {
	if r.Problem == r.original {
		into.Set(reduced)
		return
	}
	r.expand(reduced, into)
	var undone [stepKinds]int
	for _, kind := range slices.Backward(r.steps) {
		undone[kind]++
		switch back := undone[kind]; kind {
		case fixedColumnStep:
			fromEnd(r.fixedColumns, back).undo(r, into)
		case escapeStep:
			fromEnd(r.escapes, back).undo(r, into)
		case singletonRowStep:
			fromEnd(r.singletonRows, back).undo(into)
		case forcingRowStep:
			fromEnd(r.forcingRows, back).undo(r, into)
		case doubletonStep:
			fromEnd(r.doubletons, back).undo(into)
		case substitutionStep:
			fromEnd(r.substitutions, back).undo(r, into)
		case slackStep:
			fromEnd(r.slacks, back).undo(r, into)
		case parallelRowStep:
			fromEnd(r.parallelRows, back).undo(into)
		case parallelColumnStep:
			fromEnd(r.parallelColumns, back).undo(into)
		}
	}
	project(r.original, into)
}

func fromEnd[T any](records []T, back int) *T { return &records[len(records)-back] }

// expand puts a reduced point in its original places. The undo steps rely on the
// zeros elsewhere: a row or column not yet restored adds nothing to a product.
func (r *Reduction) expand(reduced, into *core.Point) {
	m, n := r.original.Size()
	into.X, into.Y, into.Z = vector.Resize(into.X, n), vector.Resize(into.Y, m), vector.Resize(into.Z, n)
	clear(into.X)
	clear(into.Y)
	clear(into.Z)
	for k, j := range r.keptColumns {
		into.X[j], into.Z[j] = reduced.X[k], reduced.Z[k]
	}
	for k, i := range r.keptRows {
		into.Y[i] = reduced.Y[k]
	}
}

// project makes bounds and the duals' signs hold exactly. Where a rule found them
// implied, they hold only as well as the rows and columns that imply them.
func project(p *core.Problem, v *core.Point) {
	for j, x := range v.X {
		v.X[j] = vector.Clamp(x, p.Lower[j], p.Upper[j])
		v.Z[j] = resting(v.Z[j], p.Lower[j], p.Upper[j])
	}
	var inCone []bool
	if p.Cones != nil {
		inCone = p.InCones()
	}
	for i, y := range v.Y {
		if inCone == nil || !inCone[i] {
			v.Y[i] = resting(y, p.RowLower[i], p.RowUpper[i])
		}
	}
}

// resting returns a dual, or zero if the bound that it would rest on is infinite.
func resting(dual, lower, upper float64) float64 {
	if lower == -infinity && dual > 0 || upper == infinity && dual < 0 {
		return 0
	}
	return dual
}

// Restrict returns the point of the reduced problem that corresponds to a point
// of the original, for a warm start.
func (r *Reduction) Restrict(original *core.Point) *core.Point {
	v := new(core.Point)
	v.Set(original)
	if r.Problem == r.original {
		return v
	}
	var done [stepKinds]int
	for _, kind := range r.steps {
		switch next := done[kind]; kind {
		case singletonRowStep:
			r.singletonRows[next].redo(v)
		case doubletonStep:
			r.doubletons[next].redo(v)
		case parallelRowStep:
			r.parallelRows[next].redo(v)
		case parallelColumnStep:
			r.parallelColumns[next].redo(v)
		case dependenciesStep:
			r.dependencies[next].redo(v)
		}
		done[kind]++
	}
	v.X, v.Y, v.Z = gather(v.X, r.keptColumns), gather(v.Y, r.keptRows), gather(v.Z, r.keptColumns)
	project(r.Problem, v)
	return v
}
