package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dikin-solver/dikin"
)

// Saved is a result in JSON, matched by name to a problem.
type Saved struct {
	// Solution has NaN for each number that is absent, and nil where all are.
	Solution  *dikin.Solution
	Relaxed   bool
	Tolerance float64 // 0 if it is not given

	Matched int      // entries that the problem has too
	Unknown Mismatch // entries that it lacks
	Missing Mismatch // its variables and constraints that have no entry
}

// Read reads what WriteJSON wrote, or any JSON of that shape. Errors start with name and the line.
func Read(r io.Reader, name string, p *dikin.Problem) (*Saved, error) {
	sides := (&Result{Problem: p, Solution: &dikin.Solution{}}).sides()
	// A shell on Windows saves a command's output as UTF-16.
	lines := &lineCounter{Reader: transform.NewReader(r, unicode.BOMOverride(transform.Nop))}
	in := &savedReader{
		Decoder:     json.NewDecoder(lines),
		saved:       &Saved{Solution: &dikin.Solution{Objective: math.NaN()}},
		variables:   newMatcher(sides[0]),
		constraints: newMatcher(sides[1]),
	}
	if err := in.document(); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, lines.at(in.offsetOf(err)), plainly(err))
	}
	return in.finish(), nil
}

type savedReader struct {
	*json.Decoder
	saved                  *Saved
	variables, constraints *matcher
}

func (in *savedReader) document() error {
	if token, err := in.Token(); err != nil || token != json.Delim('{') {
		return errors.New("this is not a result in JSON, which starts with {")
	}
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return err
		}
		if err := in.field(key); err != nil {
			return fmt.Errorf("in %q: %w", key, plainly(err))
		}
	}
	if _, err := in.Token(); err != nil {
		return err
	}
	if _, err := in.Token(); err != io.EOF {
		return errors.New("there is more text after the result")
	}
	return nil
}

func (in *savedReader) field(key json.Token) error {
	s := in.saved.Solution
	switch key {
	case "format_version":
		return in.version()
	case "status":
		return in.Decode(&s.Status)
	case "local":
		return in.Decode(&s.Local)
	case "objective":
		return in.Decode(&s.Objective)
	case "relaxed":
		return in.Decode(&in.saved.Relaxed)
	case "tolerance":
		return in.Decode(&in.saved.Tolerance)
	case "variables":
		return in.entries(in.variables)
	case "constraints":
		return in.entries(in.constraints)
	case "matrix_variables":
		return in.matrices(in.variables)
	case "matrix_constraints":
		return in.matrices(in.constraints)
	}
	return in.Decode(new(json.RawMessage))
}

func (in *savedReader) version() error {
	var version float64
	err := in.Decode(&version)
	if version > formatVersion {
		return fmt.Errorf("version %v needs a newer dikin; this one reads version %d", version, formatVersion)
	}
	return err
}

// entries reads a list one item at a time, so that it is never in memory as a whole.
func (in *savedReader) entries(m *matcher) error {
	token, err := in.Token()
	if err != nil || token == nil {
		return err
	}
	if token != json.Delim('[') {
		return errors.New(`a list is needed, such as [{"name": "x", "value": 1}]`)
	}
	for in.More() {
		nan := math.NaN() // null leaves a number as it is
		e := entry{Value: nan, Dual: nan, Ray: nan}
		if err := in.Decode(&e); err != nil {
			return err
		}
		if err := m.place(e, in.saved); err != nil {
			return err
		}
	}
	_, err = in.Token()
	return err
}

func (in *savedReader) matrices(m *matcher) error {
	var given []savedMatrix
	if err := in.Decode(&given); err != nil {
		return err
	}
	return m.placeMatrices(given, in.saved)
}

func (in *savedReader) finish() *Saved {
	s, variables, constraints := in.saved.Solution, in.variables, in.constraints
	s.Values, s.ReducedCosts = variables.values, variables.duals
	s.RowValues, s.Duals = constraints.values, constraints.duals
	switch s.Status {
	case dikin.Infeasible:
		s.Ray = constraints.ray
	case dikin.Unbounded:
		s.Ray = variables.ray
	}
	variables.noteMissing(&in.saved.Missing)
	constraints.noteMissing(&in.saved.Missing)
	return in.saved
}

// offsetOf returns where err arose. After a syntax error the decoder stands at
// the start of the value that it could not read, so that is scanned again.
func (in *savedReader) offsetOf(err error) int64 {
	rest, _ := io.ReadAll(in.Buffered())
	first, isSyntax := errors.AsType[*json.SyntaxError](err)
	again, found := errors.AsType[*json.SyntaxError](json.Unmarshal(rest, new(json.RawMessage)))
	if isSyntax && found && first.Error() == again.Error() {
		return in.InputOffset() + again.Offset - 1
	}
	return in.InputOffset()
}

// plainly words encoding/json's errors without Go's types.
func plainly(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file ends too early")
	}
	e, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	needed := map[reflect.Kind]string{
		reflect.Float64: "a finite number", reflect.String: "a string", reflect.Bool: "true or false", reflect.Struct: "an object", reflect.Slice: "a list",
	}[e.Type.Kind()]
	if e.Field != "" {
		return fmt.Errorf("%q must be %s, not this %s", strings.ToLower(e.Field), needed, e.Value)
	}
	return fmt.Errorf("%s is needed, not this %s", needed, e.Value)
}

// lineCounter notes where the lines end in what is read through it.
type lineCounter struct {
	io.Reader
	offset   int64
	newlines []int64
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	for k, b := range p[:n] {
		if b == '\n' {
			c.newlines = append(c.newlines, c.offset+int64(k))
		}
	}
	c.offset += int64(n)
	return n, err
}

// at returns the line that holds offset.
func (c *lineCounter) at(offset int64) int {
	before, _ := slices.BinarySearch(c.newlines, offset)
	return before + 1
}
