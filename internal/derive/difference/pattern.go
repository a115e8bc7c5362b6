package difference

import (
	"fmt"
	"slices"
)

// pattern is a user's list of places, indexed by column.
type pattern struct {
	rows, columns []int
	byColumn      [][]place
}

// place is a row, and where its value stands in the user's order.
type place struct{ row, at int }

// newPattern checks the places of an m×n matrix. A symmetric one is given by its
// lower triangle, and indexed whole.
func newPattern(method string, rows, columns []int, m, n int, symmetric bool) (pattern, error) {
	p := pattern{rows: rows, columns: columns, byColumn: make([][]place, n)}
	if len(rows) != len(columns) {
		return p, fmt.Errorf("%s gives %d rows and %d columns", method, len(rows), len(columns))
	}
	for k, i := range rows {
		j := columns[k]
		switch {
		case i < 0 || i >= m || j < 0 || j >= n:
			return p, fmt.Errorf("entry %d of %s, at row %d and column %d, is outside the %d×%d matrix", k, method, i, j, m, n)
		case symmetric && i < j:
			return p, fmt.Errorf("entry %d of %s, at row %d and column %d, is above the diagonal", k, method, i, j)
		case symmetric && i > j:
			p.byColumn[i] = append(p.byColumn[i], place{j, k})
		}
		p.byColumn[j] = append(p.byColumn[j], place{i, k})
	}
	return p, nil
}

// column spreads column j of the matrix with the given values into dense.
func (p *pattern) column(j int, values, dense []float64) {
	clear(dense)
	for _, place := range p.byColumn[j] {
		dense[place.row] += values[place.at]
	}
}

func (p *pattern) has(i, j int) bool {
	return slices.ContainsFunc(p.byColumn[j], func(at place) bool { return at.row == i })
}
