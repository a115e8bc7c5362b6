package display

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Table is a short list for people, which the terminal and the report both show.
// Its strings are ready to print: names have been through Name.
type Table struct {
	Title   string
	Columns []Column
	Rows    [][]string
	Note    string // follows the rows
}

// Column is a heading; a column of numbers is set flush right.
type Column struct {
	Heading string
	Numeric bool
}

// Words returns columns of text.
func Words(headings ...string) []Column { return columns(headings, false) }

// Numbers returns columns of numbers.
func Numbers(headings ...string) []Column { return columns(headings, true) }

func columns(headings []string, numeric bool) []Column {
	list := make([]Column, len(headings))
	for k, heading := range headings {
		list[k] = Column{heading, numeric}
	}
	return list
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// HasHeadings reports whether any column has a heading.
func (t Table) HasHeadings() bool {
	for _, column := range t.Columns {
		if column.Heading != "" {
			return true
		}
	}
	return false
}

// String returns the title, and under it the indented rows in aligned columns.
func (t Table) String() string {
	rows := t.Rows
	if len(rows) > 0 && t.HasHeadings() {
		headings := make([]string, len(t.Columns))
		for k, column := range t.Columns {
			headings[k] = column.Heading
		}
		rows = append([][]string{headings}, rows...)
	}
	widths := make([]int, len(t.Columns))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], utf8.RuneCountInString(cell))
		}
	}
	var b strings.Builder
	if t.Title != "" {
		b.WriteString(t.Title + "\n")
	}
	for _, row := range rows {
		line := ""
		for k, cell := range row {
			width := -widths[k]
			if t.Columns[k].Numeric {
				width = widths[k]
			}
			line += fmt.Sprintf("  %*s", width, cell)
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	if t.Note != "" {
		b.WriteString("  " + t.Note + "\n")
	}
	return b.String()
}
