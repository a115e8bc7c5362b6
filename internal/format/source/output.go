package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Output is a validated problem with names that a format can hold, and the
// buffer that it is written to. Errors of writing wait for Flush.
type Output struct {
	*core.Problem // in the user's own sense: not negated to maximise

	Name, Objective string
	Rows, Columns   []string
	Integer         []bool          // by column
	Quadratic       map[int][]Entry // by row, as QuadraticRow.Lower
	Notes           []string        // a sentence for each name that had to change, and for huge bounds

	RowNames, ColumnNames Namer
	out                   *bufio.Writer
}

// NewOutput prepares f for a format in which legal turns any name into one that it can hold.
func NewOutput(w io.Writer, f *File, legal func(string) string) (*Output, error) {
	if f == nil || f.Problem == nil {
		return nil, errors.New("there is no problem to write")
	}
	given := *f.Problem
	given.Maximize = false
	p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(&given))
	if err != nil {
		return nil, err
	}
	if p.Cones != nil {
		return nil, errors.New("a problem with cones cannot be written as MPS or LP, but as CBF")
	}
	p.Maximize = f.Problem.Maximize
	o := &Output{Problem: p, Name: strings.Join(strings.FieldsFunc(given.Name, IsUnfit), " "),
		Integer: make([]bool, len(p.Cost)), out: bufio.NewWriterSize(w, PeekSize)}
	for _, j := range f.Integers {
		if j < 0 || j >= len(p.Cost) {
			return nil, fmt.Errorf("the list of integers has the index %d, but there are %d variables", j, len(p.Cost))
		}
		o.Integer[j] = true
	}
	if err := o.takeQuadraticRows(given.Nonlinear); err != nil {
		return nil, err
	}
	if warning := HugeBoundsWarning(f.Problem); warning != "" {
		o.Notes = append(o.Notes, "Warning: "+warning)
	}
	o.Columns = o.rename(&o.ColumnNames, "column", "x", p.VariableNames, len(p.Cost), legal)
	o.Rows = o.rename(&o.RowNames, "row", "c", p.ConstraintNames, len(p.RowLower), legal)
	if o.Objective = f.ObjectiveName; o.Objective == "" {
		o.Objective = "obj"
	}
	o.Objective = o.RowNames.Fresh(legal(shortened(o.Objective)))
	return o, nil
}

func (o *Output) takeQuadraticRows(nonlinear dikin.Nonlinear) error {
	if nonlinear == nil {
		return nil
	}
	q, ok := nonlinear.(*quadraticRows)
	if !ok {
		return o.multiplyOut(nonlinear)
	}
	o.Quadratic = map[int][]Entry{}
	for _, row := range q.rows {
		for _, e := range row.Lower {
			if row.Row >= len(o.RowLower) || int(e.Row) >= len(o.Cost) || !vector.IsFinite(e.Value) {
				return fmt.Errorf("the quadratic terms of row %d are outside the problem, or not finite", row.Row)
			}
		}
		o.Quadratic[row.Row] = row.Lower
	}
	return nil
}

// multiplyOut takes the quadratic terms of a model's objective and rows.
func (o *Output) multiplyOut(nonlinear dikin.Nonlinear) error {
	var all [][]core.Product
	if q, is := nonlinear.(core.Quadratic); is {
		all = q.Products()
	}
	m, n := o.Size()
	if len(all) != m+1 {
		return errors.New("a nonlinear problem cannot be written as MPS or LP, but as .nl")
	}
	linear, objective := entriesOf(o.A), entriesOf(o.Q)
	o.Quadratic, o.Cost = map[int][]Entry{}, slices.Clone(o.Cost)
	for k, products := range all {
		var whole []Entry
		for _, t := range products {
			if constant := t.Weight * t.Left.Constant * t.Right.Constant; k == 0 {
				o.Offset += constant
			} else {
				o.RowLower[k-1], o.RowUpper[k-1] = o.RowLower[k-1]-constant, o.RowUpper[k-1]-constant
			}
			for _, pair := range [2][2]*core.Affine{{t.Left, t.Right}, {t.Right, t.Left}} {
				for at, j := range pair[0].Index {
					weight := t.Weight * pair[0].Value[at]
					if k == 0 {
						o.Cost[j] += weight * pair[1].Constant
					} else {
						linear = append(linear, Entry{Row: int32(k - 1), Column: j, Value: weight * pair[1].Constant})
					}
					for at, i := range pair[1].Index {
						whole = append(whole, Entry{Row: i, Column: j, Value: weight * pair[1].Value[at]})
					}
				}
			}
		}
		if k == 0 {
			objective = append(objective, whole...)
		} else if whole != nil {
			o.Quadratic[k-1] = Summed(slices.DeleteFunc(whole, func(e Entry) bool { return e.Row < e.Column }))
		}
	}
	o.A, o.Q = (*core.Matrix)(Compress(m, n, linear)), (*core.Matrix)(Compress(n, n, objective))
	return nil
}

func entriesOf(a *core.Matrix) (entries []Entry) {
	for j := range a.Columns {
		rows, values := a.Column(j)
		for k, i := range rows {
			entries = append(entries, Entry{Row: i, Column: int32(j), Value: values[k]})
		}
	}
	return entries
}

// rename keeps every name that it can, and only then makes up the others.
func (o *Output) rename(namer *Namer, kind, prefix string, given []string, count int, legal func(string) string) []string {
	names := make([]string, count)
	for i, name := range given {
		if name != "" && len(name) <= longestWritten && legal(name) == name && namer.Take(name) {
			names[i] = name
		}
	}
	for i := range names {
		switch {
		case names[i] != "":
		case len(given) == 0 || given[i] == "":
			names[i] = namer.Fresh(prefix + strconv.Itoa(i+1))
		default:
			names[i] = namer.Fresh(legal(shortened(given[i])))
			o.Notes = append(o.Notes, fmt.Sprintf("The %s %s is written as %s", kind, Quote(given[i]), names[i]))
		}
	}
	return names
}

// longestWritten leaves room under MaxName for what a writer adds to a name.
const longestWritten = MaxName - 64

func shortened(name string) string { return name[:min(len(name), longestWritten)] }

// IsUnfit reports whether r would not come back from a name in any format.
func IsUnfit(r rune) bool {
	return r == ' ' || !unicode.IsPrint(r) || r == utf8.RuneError || r == '\u2212'
}

// Print writes strings.
func (o *Output) Print(texts ...string) {
	for _, text := range texts {
		_, _ = o.out.WriteString(text) // Flush returns the error
	}
}

// PrintNumber writes v so that it reads back exactly.
func (o *Output) PrintNumber(v float64) {
	_, _ = o.out.Write(AppendNumber(o.out.AvailableBuffer(), v)) // Flush returns the error
}

// Flush ends the writing, and returns its first error.
func (o *Output) Flush() error { return o.out.Flush() }

// Namer hands out distinct names. The zero value has handed out none.
type Namer struct {
	taken map[string]int // for each name, the last number that was tried after it
}

// Take claims a name, and reports whether it was free.
func (n *Namer) Take(name string) bool {
	if _, taken := n.taken[name]; taken {
		return false
	}
	if n.taken == nil {
		n.taken = map[string]int{}
	}
	n.taken[name] = 1
	return true
}

// Fresh claims base, or if that is taken base_2, base_3 and so on.
func (n *Namer) Fresh(base string) string {
	name := base
	for !n.Take(name) {
		n.taken[base]++
		name = base + "_" + strconv.Itoa(n.taken[base])
	}
	return name
}
