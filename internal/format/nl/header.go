package nl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

const (
	headerLines   = 10
	maxHeaderSize = 1 << 16
	maxOptions    = 9
	byteOrderMark = "\ufeff"
)

// Header is what the first ten lines say. A .sol file repeats the exported part.
type Header struct {
	Order           binary.ByteOrder // nil for a text file
	Options         []int
	BoundTolerance  float64 // present if HasBoundTolerance
	Variables, Rows int

	name                      string
	objectives, defined       int
	rowEntries, costEntries   int
	nonlinear, nonlinearWhole [3]int // variables that are nonlinear in both, in rows, in objectives
	linearWhole               int
}

// HasBoundTolerance reports whether the options are followed by AMPL's vbtol.
func (h *Header) HasBoundTolerance() bool { return len(h.Options) > 1 && h.Options[1] == 3 }

// Detect reports whether a file that starts with these bytes is meant as an .nl file.
func Detect(start []byte) bool {
	first, rest, _ := bytes.Cut(bytes.TrimLeft(start, byteOrderMark+" \t\r\n"), []byte("\n"))
	if len(first) == 0 || !strings.ContainsRune("gbz", rune(first[0])) {
		return false
	}
	second, _, _ := bytes.Cut(rest, []byte("\n"))
	isDigits := func(line []byte) bool {
		line, _, _ = bytes.Cut(line, []byte("#"))
		return len(bytes.Trim(line, "0123456789.e+- \t\r")) == 0
	}
	return len(first) > 1 && isDigits(first[1:]) && isDigits(second)
}

// parseHeader also returns the header's length in bytes.
func parseHeader(data []byte) (h Header, size int, err error) {
	s := scanner{data: data, at: len(data) - len(bytes.TrimPrefix(data, []byte(byteOrderMark)))}
	kind := s.key()
	if kind == 'z' {
		return h, 0, &Error{Line: 1, Cause: `the binary form that starts with "z" is not read; write the model in the form "b" or "g"`}
	}
	if kind != 'g' && kind != 'b' {
		return h, 0, &Error{Line: 1, Cause: `an .nl file starts with "g" or "b"`}
	}
	h.readOptions(&s)
	var lines [headerLines + 1][6]int // by line number; later versions add counts at the ends
	for number, required := range [...]int{2: 3, 2, 2, 2, 2, 2, 2, 2, 5} {
		if required == 0 {
			continue
		}
		s.nextLine()
		for k := 0; s.err == nil && (k < required || !s.atLineEnd()); k++ {
			if count := s.count(maxSize, "a count in the header"); k < len(lines[number]) {
				lines[number][k] = count
			}
		}
		h.refuse(&s, number, lines[number])
		if number == 6 && kind == 'b' {
			h.Order = byteOrder(&s, lines[6][2])
		}
	}
	if s.err != nil {
		return h, 0, s.err
	}
	h.setCounts(&lines)
	s.skipLine()
	return h, s.at, nil
}

func (h *Header) readOptions(s *scanner) {
	if !s.atLineEnd() {
		for range s.count(maxOptions, "the number of options") {
			h.Options = append(h.Options, s.integer())
		}
	}
	if h.HasBoundTolerance() {
		h.BoundTolerance = s.real()
	}
	from := s.at
	s.skipLine()
	if _, name, found := strings.Cut(string(s.data[from:s.at]), "# problem "); found {
		h.name = asUTF8(strings.TrimSpace(name))
	}
	s.at = max(from, s.at-1) // back to the line's end
}

// refuse rejects what a line of counts announces, if it is not smooth optimisation.
func (h *Header) refuse(s *scanner, line int, counts [6]int) {
	switch {
	case line == 2 && counts[5] > 0:
		s.fail("logical constraints are not supported, and the model has %d", counts[5])
	case line == 3 && counts[2] > 0:
		s.fail("complementarity constraints are not supported, and the model has %d", counts[2])
	}
}

func byteOrder(s *scanner, arithmetic int) binary.ByteOrder {
	switch arithmetic {
	case 0, 1:
		return binary.LittleEndian
	case 2:
		return binary.BigEndian
	}
	s.fail("the file's numbers are of kind %d, which is not IEEE arithmetic; write it as text", arithmetic)
	return nil
}

func (h *Header) setCounts(lines *[headerLines + 1][6]int) {
	h.Variables, h.Rows, h.objectives = lines[2][0], lines[2][1], lines[2][2]
	h.nonlinear = [3]int{lines[5][2], lines[5][0], lines[5][1]}
	h.linearWhole = sum(lines[7][:2])
	h.nonlinearWhole = [3]int(lines[7][2:5])
	h.rowEntries, h.costEntries = lines[8][0], lines[8][1]
	h.defined = sum(lines[10][:5])
}

// sum adds counts, up to a total that no file can hold.
func sum(counts []int) int {
	total := int64(0)
	for _, count := range counts {
		total += int64(count)
	}
	return int(min(total, maxSize))
}

// checkCounts refuses counts for which the body is too short, before they cost memory.
func (h *Header) checkCounts(size int) error {
	for _, part := range []struct {
		line, count, bytes int // the least that each takes
		name               string
	}{
		{2, h.Variables, 1, "variables"}, {2, h.Rows, 6, "constraints"}, {2, h.objectives, 7, "objectives"},
		{10, h.defined, 9, "defined variables"},
	} {
		if part.count > size/part.bytes {
			return &Error{Line: part.line, Cause: fmt.Sprintf(
				"the header announces %d %s, but only %s follow it; is the file cut short?", part.count, part.name, plural(size, "byte"))}
		}
	}
	from := 0
	for _, group := range h.groups() {
		if group.end > h.Variables || group.whole > max(group.end-from, 0) {
			return &Error{Line: 7, Cause: fmt.Sprintf("the counts of nonlinear and integer variables do not fit %s", plural(h.Variables, "variable"))}
		}
		from = max(from, group.end)
	}
	return nil
}

// group is a run of variables, of which the last ones are integers.
type group struct{ end, whole int }

func (h *Header) groups() [4]group {
	return [4]group{{h.nonlinear[0], h.nonlinearWhole[0]}, {h.nonlinear[1], h.nonlinearWhole[1]},
		{h.nonlinear[2], h.nonlinearWhole[2]}, {h.Variables, h.linearWhole}}
}

func (h *Header) integers() (indices []int) {
	for _, group := range h.groups() {
		for j := group.end - group.whole; j < group.end; j++ {
			indices = append(indices, j)
		}
	}
	return indices
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}
