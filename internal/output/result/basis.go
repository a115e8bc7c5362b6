package result

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dikin-solver/dikin"
)

// HasBasis reports whether the solve ended at a basis.
func (r *Result) HasBasis() bool {
	s := r.Solution
	return len(s.VariableBasis)+len(s.ConstraintBasis) > 0
}

// WriteBasis writes the MPS basis file, which lists the differences from the basis
// of all rows with every variable at its lower bound. XU and XL pair a basic variable
// with a row that lies on its upper or lower bound; UL is a variable on its upper bound.
func (r *Result) WriteBasis(w io.Writer) error {
	out, variables, rows := bufio.NewWriter(w), r.variables(), r.constraints()
	// The fields start in fixed MPS's columns 2, 5 and 15. Flush repeats a failure.
	_, _ = fmt.Fprintf(out, "NAME          %s\n", r.Problem.Name)
	i := 0 // the rows before it are basic or paired
	for j, status := range variables.basis {
		switch status {
		case dikin.AtUpper:
			// The format ignores the third field here, but CLP skips a line that has none.
			_, _ = fmt.Fprintf(out, " UL %-8s  _dummy_\n", variables.name(j))
		case dikin.Basic:
			skipped := slices.IndexFunc(rows.basis[i:], isNonbasic)
			if skipped < 0 {
				return errors.New("the basis has more members than there are rows")
			}
			i += skipped
			code := "XL"
			if rows.basis[i] == dikin.AtUpper {
				code = "XU"
			}
			_, _ = fmt.Fprintf(out, " %s %-8s  %s\n", code, variables.name(j), rows.name(i))
			i++
		}
	}
	if slices.ContainsFunc(rows.basis[i:], isNonbasic) {
		return errors.New("the basis has fewer members than there are rows")
	}
	_, _ = out.WriteString("ENDATA\n")
	return out.Flush()
}

func isNonbasic(status dikin.BasisStatus) bool { return status != dikin.Basic }
