package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// LikelyCause returns a clause that names what in the data most likely keeps the
// last digits away, beginning with its semicolon, or "".
func LikelyCause(p *core.Problem) string {
	if j, k, found := nearlyParallel(p.A); found {
		return fmt.Sprintf("; the columns of %q and %q are nearly parallel, which centring the data would cure", p.VariableName(j), p.VariableName(k))
	}
	byRows := p.A.Transpose()
	if i, l, found := nearlyParallel(byRows); found {
		return fmt.Sprintf("; the rows %q and %q are nearly parallel", p.ConstraintName(i), p.ConstraintName(l))
	}
	const farApart = 1e8
	widest, clause := farApart, ""
	consider := func(what func() string, columns []int32, values []float64) {
		small, large := -1, -1
		for at, v := range values {
			if v != 0 && (small < 0 || math.Abs(v) < math.Abs(values[small])) {
				small = at
			}
			if v != 0 && (large < 0 || math.Abs(v) > math.Abs(values[large])) {
				large = at
			}
		}
		if small >= 0 && math.Abs(values[large]/values[small]) >= widest {
			widest = math.Abs(values[large] / values[small])
			clause = fmt.Sprintf("; the coefficients of %s are far apart, from %g for %q to %g for %q", what(),
				math.Abs(values[small]), p.VariableName(int(columns[small])), math.Abs(values[large]), p.VariableName(int(columns[large])))
		}
	}
	all := make([]int32, len(p.Cost))
	for j := range all {
		all[j] = int32(j)
	}
	consider(func() string { return "the objective" }, all, p.Cost)
	for i := range byRows.Columns {
		columns, values := byRows.Column(i)
		consider(func() string { return fmt.Sprintf("row %q", p.ConstraintName(i)) }, columns, values)
	}
	return clause
}

// nearlyParallel returns the two columns of one pattern whose ratios differ least,
// if they differ, and by little. Each is compared with the last few of its pattern.
func nearlyParallel(a *core.Matrix) (first, second int, found bool) {
	const little, rounding, few = 1e-2, 1e-14, 4
	least, byPattern := little, map[uint64][]int{}
	for j := range a.Columns {
		rows, values := a.Column(j)
		key := uint64(len(rows))
		for _, i := range rows {
			key = key*0x9e3779b97f4a7c15 + uint64(i)
		}
		earlier := byPattern[key]
		for _, k := range earlier {
			otherRows, others := a.Column(k)
			if !slices.Equal(rows, otherRows) {
				continue
			}
			spread := 0.0
			for at := range values {
				spread = max(spread, math.Abs(values[at]*others[0]/(others[at]*values[0])-1))
			}
			if spread > rounding && spread < least {
				first, second, found, least = k, j, true, spread
			}
		}
		byPattern[key] = append(earlier[max(0, len(earlier)-few+1):], j)
	}
	return first, second, found
}
