// Package sheet writes a result as a spreadsheet. Only the command links it.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// Check refuses a problem whose result would not fit.
func Check(p *dikin.Problem) error {
	if rows := max(len(p.Cost), len(p.RowLower), len(p.RowUpper)); rows >= excelize.TotalRows {
		return fmt.Errorf("a sheet holds %s rows, and the result needs %s; save it as .csv or .json",
			display.Integer(excelize.TotalRows), display.Integer(rows+1))
	}
	return nil
}

// Write writes a sheet each for the verdict, the variables and the constraints.
func Write(w io.Writer, r *result.Result) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), "Verdict"); err != nil {
		return err
	}
	s := r.Solution
	verdict := [][]any{{"status", string(s.Status)}, {"objective", s.Objective}, {"local", s.Local}, {"iterations", s.Iterations}, {"model", r.File}}
	for _, line := range r.Proof() {
		verdict = append(verdict, []any{"proof", line})
	}
	for _, line := range r.Warnings() {
		verdict = append(verdict, []any{"warning", line})
	}
	return errors.Join(fill(book, "Verdict", slices.Values(verdict)), fill(book, "Variables", r.Records(false)), fill(book, "Constraints", r.Records(true)), book.Write(w))
}

// fill streams the rows. A string is stored as text, whatever it looks like.
func fill(book *excelize.File, name string, rows iter.Seq[[]any]) error {
	const widthOfNames = 28
	if _, err := book.NewSheet(name); err != nil {
		return err
	}
	out, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	count, err := 0, out.SetColWidth(1, 1, widthOfNames)
	for row := range rows {
		for k, cell := range row {
			if v, is := cell.(float64); is && (math.IsNaN(v) || math.IsInf(v, 0)) {
				row[k] = nil
			} else if text, is := cell.(string); is {
				row[k] = display.Text(text)
			}
		}
		if count++; err == nil {
			err = out.SetRow(fmt.Sprint("A", count), row)
		}
	}
	return errors.Join(err, out.Flush())
}
