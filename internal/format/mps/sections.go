package mps

import (
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/internal/format/source"
)

type section int

const (
	start section = iota
	name
	objSense
	objName
	rows
	columns
	rhs
	ranges
	bounds
	quadObj
	qMatrix
	qSection
	qcMatrix
	userCuts
	lazyRows
	sos
	indicators
	cones
	general
	end
	sectionCount
)

var headers = [...]struct {
	word    string
	section section
}{
	{"NAME", name}, {"OBJSENSE", objSense}, {"OBJSENS", objSense}, {"OBJNAME", objName},
	{"ROWS", rows}, {"USERCUTS", userCuts}, {"LAZYCONS", lazyRows}, {"COLUMNS", columns},
	{"RHS", rhs}, {"RANGES", ranges}, {"BOUNDS", bounds},
	{"QUADOBJ", quadObj}, {"QUADS", quadObj}, {"HESSIAN", quadObj}, {"QMATRIX", qMatrix},
	{"QSECTION", qSection}, {"QCMATRIX", qcMatrix},
	{"SOS", sos}, {"SETS", sos}, {"INDICATORS", indicators}, {"CSECTION", cones},
	{"GENCONS", general}, {"PWLOBJ", general}, {"ENDATA", end},
}

func (s section) String() string {
	for _, h := range headers {
		if h.section == s {
			return h.word
		}
	}
	return "the preamble"
}

func sectionOf(word []byte) (section, bool) {
	for _, h := range headers {
		if source.Is(word, h.word) {
			return h.section, true
		}
	}
	return start, false
}

// IsSection reports whether word can open an MPS file.
func IsSection(word []byte) bool {
	s, ok := sectionOf(word)
	return ok && s <= columns
}

func sectionNames() []string {
	names := make([]string, len(headers))
	for i, h := range headers {
		names[i] = h.word
	}
	return names
}

func unsupported(s section) error {
	what := map[section]string{
		sos: "special ordered sets (SOS)", indicators: "indicator constraints", cones: "cones (CSECTION)",
		general: "general constraints and piecewise-linear objectives",
	}
	return fmt.Errorf("%s are not supported", what[s])
}

// header reports whether the line opens a section, and if so enters it. Data
// may begin in the first column and a header may be indented, so the number of
// fields decides: no line of data is a single word, save in OBJSENSE and OBJNAME.
func (r *reader) header(line []byte, fields [][]byte) (bool, error) {
	word, indented := fields[0], source.IsSpace(line[0])
	next, known := sectionOf(word)
	switch {
	case !known && len(fields) == 1 && !indented && r.section >= rows && r.section != end:
		return true, fmt.Errorf("%s is not a section of an MPS file%s", source.Quote(word), source.Suggest(word, sectionNames()))
	case !known, indented && len(fields) > 1 && (r.section == rhs || r.section == ranges) && r.rowNames.Find(word) >= 0:
		return false, nil
	case indented && r.section == objName && r.objectiveName == "":
		return false, nil
	}
	argument := trim(trim(line)[len(word):])
	if r.section == end {
		return true, r.reopen(next, argument)
	}
	r.lines.Used()
	return true, r.enter(next, argument)
}

// reopen reads on after ENDATA, where CPLEX once put Q as a second file.
func (r *reader) reopen(next section, argument []byte) error {
	switch next {
	case name, end:
		return nil
	case quadObj, qMatrix, qSection:
		return r.enter(next, argument)
	}
	return fmt.Errorf("the section %s comes after ENDATA", next)
}

func (r *reader) enter(next section, argument []byte) error {
	if err := r.leave(); err != nil {
		return err
	}
	if next == userCuts || next == lazyRows {
		next = rows
	}
	if (next == rows || next == objName) && r.seen[columns] || next == columns && r.section > columns {
		return fmt.Errorf("the section %s is out of order: ROWS comes first, then COLUMNS, then the others", next)
	}
	if next >= columns && next != end && !r.seen[rows] {
		return fmt.Errorf("the section %s comes before ROWS", next)
	}
	r.section, r.seen[next] = next, true
	switch next {
	case name:
		r.problem.Name = string(argument)
	case objSense, objName:
		if len(argument) > 0 {
			return r.data([][]byte{argument})
		}
	case columns:
		r.columnsOffset = r.lines.Offset()
		return r.chooseObjective()
	case quadObj, qMatrix, qSection, qcMatrix:
		return r.beginQuadratic(argument)
	case cones:
		return unsupported(next)
	}
	return nil
}

func (r *reader) leave() error {
	switch r.section {
	case columns:
		r.column = -1
	case rhs, ranges, bounds:
		return r.endSets()
	}
	return nil
}

func (r *reader) senseLine(fields [][]byte) error {
	senses := []string{"MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE"}
	for k, sense := range senses {
		if len(fields) == 1 && source.Is(fields[0], sense) {
			r.problem.Maximize = k < len(senses)/2
			return nil
		}
	}
	return fmt.Errorf("OBJSENSE is MAX or MIN, not %s%s", source.Quote(fields[0]), source.Suggest(fields[0], senses))
}

func (r *reader) objectiveNameLine(fields [][]byte) error {
	if len(fields) != 1 || r.objectiveName != "" {
		return errors.New("OBJNAME takes the name of one row")
	}
	r.objectiveName = string(fields[0])
	return nil
}
