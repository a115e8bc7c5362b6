package result

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// iterateVector is a vector of each iteration, under the name that lectures give it and its JSON key.
type iterateVector struct {
	symbol, key, title string
	of                 func(dikin.Iteration) []float64
	owner              func(*Result) *side // nil for the columns of a standard form
}

var iterateVectors = []iterateVector{
	{"x", "values", "The variables x", func(it dikin.Iteration) []float64 { return it.Values }, (*Result).variables},
	{"y", "duals", "The rows' duals y", func(it dikin.Iteration) []float64 { return it.Duals }, (*Result).constraints},
	{"s", "reduced_costs", "The bounds' duals s", func(it dikin.Iteration) []float64 { return it.ReducedCosts }, (*Result).variables},
	{"dx", "delta_values", "The direction Δx", func(it dikin.Iteration) []float64 { return it.DeltaValues }, (*Result).variables},
	{"dy", "delta_duals", "The direction Δy", func(it dikin.Iteration) []float64 { return it.DeltaDuals }, (*Result).constraints},
	{"ds", "delta_reduced_costs", "The direction Δs", func(it dikin.Iteration) []float64 { return it.DeltaReducedCosts }, (*Result).variables},
	{"xs", "products", "The products xⱼsⱼ of the standard form", func(it dikin.Iteration) []float64 { return it.Products }, nil},
}

// IterateSymbols returns the words that Result.Iterates may have.
func IterateSymbols() (symbols []string) {
	for _, v := range iterateVectors {
		symbols = append(symbols, v.symbol)
	}
	return symbols
}

func (r *Result) writeIteration(j *jsonWriter, it dikin.Iteration) {
	j.integer("iteration", it.Number)
	j.number("primal_objective", it.PrimalObjective)
	j.number("dual_objective", it.DualObjective)
	j.number("primal_residual", it.PrimalResidual)
	j.number("dual_residual", it.DualResidual)
	j.number("mu", it.Mu)
	j.number("primal_step", it.PrimalStep)
	j.number("dual_step", it.DualStep)
	j.number("seconds", it.Elapsed.Seconds())
	j.optional("phase", it.Phase)
	for _, key := range slices.Sorted(maps.Keys(it.Measures)) {
		j.number(key, it.Measures[key])
	}
	for _, v := range iterateVectors {
		if values := v.of(it); values != nil && slices.Contains(r.Iterates, v.symbol) {
			j.numbers(v.key, values)
		}
	}
}

// iterateTables returns a table for each vector that was asked for, with a row for each iteration.
func (r *Result) iterateTables() (tables []display.Table) {
	for _, v := range iterateVectors {
		if slices.Contains(r.Iterates, v.symbol) {
			tables = append(tables, r.iterateTable(v))
		}
	}
	return tables
}

func (r *Result) iterateTable(v iterateVector) display.Table {
	const mostColumns = 10
	t := display.Table{Title: v.title + ", by iteration", Columns: display.Numbers("k")}
	length, name := 0, func(j int) string { return fmt.Sprint(j + 1) }
	for _, it := range r.Solution.History {
		length = max(length, len(v.of(it)))
	}
	if v.owner != nil {
		name = v.owner(r).name
	}
	var shown []int
	for j := range length {
		if r.Show == nil && j < mostColumns || r.Show.Matches(name(j)) {
			shown, t.Columns = append(shown, j), append(t.Columns, display.Numbers(display.Name(name(j)))...)
		}
	}
	for _, it := range r.Solution.History {
		if values := v.of(it); len(values) > 0 && len(shown) > 0 {
			cells := []string{fmt.Sprint(it.Number)}
			for _, j := range shown {
				cells = append(cells, fourDecimals(at(values, j)))
			}
			t.Add(cells...)
		}
	}
	switch {
	case length == 0:
		t.Note = "This solve has none."
	case len(shown) < length:
		t.Note = fmt.Sprintf("%d of %s; --show chooses others, and --json has all.", len(shown), display.Integer(length))
	}
	return t
}

func fourDecimals(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return ""
	case size >= 1e6:
		return fmt.Sprintf("%.4e", v)
	case size < 5e-5:
		return "0.0000" // without a sign
	}
	return fmt.Sprintf("%.4f", v)
}
