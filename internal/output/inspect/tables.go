package inspect

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// Tables returns the inspection for people.
func (in *Inspection) Tables() []display.Table {
	tables := []display.Table{in.sizeTable(), RangeTable(in.Ranges), in.DenseColumns.table()}
	if in.Presolve != nil {
		tables = append(tables, in.presolveTable())
	}
	tables = append(tables, in.orderingTable(), in.System.structureTable(), display.Table{Title: "A solve would factor", Note: in.System.String()})
	return slices.DeleteFunc(tables, func(t display.Table) bool { return len(t.Rows) == 0 && t.Note == "" })
}

func (in *Inspection) sizeTable() display.Table {
	t := display.Table{
		Title:   "Sizes, by bounds",
		Columns: append(display.Words(""), display.Numbers("all", "free", "lower only", "upper only", "both", "equal")...),
	}
	add := func(kind string, c Census) {
		cells := []string{kind}
		for _, count := range []int{c.Count, c.Free, c.LowerOnly, c.UpperOnly, c.Both, c.Equal} {
			cells = append(cells, display.Integer(count))
		}
		t.Add(cells...)
	}
	add("variables", in.Variables)
	add("constraints", in.Constraints)
	t.Note = display.Count(in.Nonzeros, "nonzero") + " in the constraints"
	if in.QuadraticNonzeros > 0 {
		t.Note += ", " + display.Integer(in.QuadraticNonzeros) + " in the Hessian"
	}
	for _, kind := range slices.Sorted(maps.Keys(in.Cones)) {
		t.Note += "; " + display.Count(in.Cones[kind], kind+" cone")
	}
	if in.Integers > 0 {
		t.Note += "; " + display.Count(in.Integers, "integer variable") + ", so a solve needs --relax"
	}
	return t
}

// RangeTable lists the ranges with the names at their ends.
func RangeTable(ranges []Range) display.Table {
	t := display.Table{Title: "Magnitudes", Columns: []display.Column{
		{}, {Heading: "smallest", Numeric: true}, {Heading: "at"}, {Heading: "largest", Numeric: true}, {Heading: "at"},
	}}
	for _, r := range ranges {
		t.Add(r.Part, display.Number(r.Smallest.Value, 3), r.Smallest.place(), display.Number(r.Largest.Value, 3), r.Largest.place())
	}
	return t
}

func (e Extreme) place() string {
	var names []string
	for _, name := range []display.String{e.Constraint, e.Variable, e.Other} {
		if name != "" {
			names = append(names, display.Name(string(name)))
		}
	}
	return strings.Join(names, ", ")
}

func (d DenseColumns) table() display.Table {
	t := display.Table{
		Title:   fmt.Sprintf("Dense columns, of %s entries or more", display.Integer(d.From)),
		Columns: append(display.Words("variable"), display.Numbers("entries")...),
	}
	for _, column := range d.Densest {
		t.Add(display.Name(string(column.Name)), display.Integer(column.Nonzeros))
	}
	if more := d.Count - len(d.Densest); more > 0 {
		t.Note = "and " + display.Integer(more) + " more"
	} else if d.Count == 0 {
		t.Note = "none"
	}
	return t
}

func (in *Inspection) presolveTable() display.Table {
	p := in.Presolve
	t := display.Table{Title: "Presolve removes", Columns: append(display.Words("rule"), display.Numbers("variables", "constraints")...)}
	for _, removal := range p.Removed {
		t.Add(removal.Rule, display.Integer(removal.Columns), display.Integer(removal.Rows))
	}
	switch {
	case p.Suspects != "":
		t.Note = "nothing: the model looks " + p.Suspects + ", which a solve would prove and explain"
	case len(p.Removed) == 0:
		t.Note = "nothing"
	default:
		t.Note = fmt.Sprintf("and leaves %s, %s, %s",
			display.Count(p.Variables, "variable"), display.Count(p.Constraints, "constraint"), display.Count(p.Nonzeros, "nonzero"))
	}
	return t
}

func (in *Inspection) orderingTable() display.Table {
	t := display.Table{
		Title:   "The factor of AAᵀ, for the model as given",
		Columns: append(display.Words("ordering"), display.Numbers("nonzeros", "flops", "found in")...),
	}
	for _, o := range in.Orderings {
		took := time.Duration(o.Seconds * float64(time.Second))
		t.Add(o.Name, display.Integer(o.FactorNonzeros), fmt.Sprintf("%.2e", o.Work), display.Duration(took))
	}
	if in.OrderingsSkipped != "" {
		t.Note = "not formed: " + in.OrderingsSkipped
	}
	return t
}

// String describes the system, which may be nil, in a line.
func (s *NewtonSystem) String() string {
	if s == nil {
		return "nothing: no coupled system is left"
	}
	if s.Refusal != "" {
		return "nothing: " + s.Refusal
	}
	how := s.Ordering
	if s.Schur {
		how = "blocks and a Schur complement"
	}
	return fmt.Sprintf("the %s, of order %s, by %s: %s, %.2e flops, %s",
		s.Form, display.Integer(s.Order), how, display.Count(s.FactorNonzeros, "nonzero"), s.Work, memory.Bytes(s.Bytes))
}

func (s *NewtonSystem) structureTable() display.Table {
	if s == nil || s.Structure == nil {
		return display.Table{}
	}
	st := s.Structure
	return display.Table{Title: "Structure of the Newton system", Note: fmt.Sprintf("%s, of order up to %s, and a border of %s and %s",
		display.Count(st.Blocks, "block"), display.Integer(st.LargestBlock), display.Count(st.BorderRows, "constraint"), display.Count(st.BorderColumns, "variable"))}
}
