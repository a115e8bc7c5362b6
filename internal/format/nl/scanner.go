package nl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
)

// scanner reads the fields of a text or a binary file. The first fault stays in
// err, and from then on every field is zero.
type scanner struct {
	data  []byte
	at    int
	order binary.ByteOrder // nil for text
	err   *Error
}

// maxQuoted is the length up to which an error repeats a field.
const maxQuoted = 40

func (s *scanner) fail(format string, arguments ...any) {
	if s.err != nil {
		return
	}
	s.err = &Error{Cause: fmt.Sprintf(format, arguments...)}
	if s.order != nil {
		s.err.Cause = fmt.Sprintf("at byte %d: %s", s.at, s.err.Cause)
	} else {
		s.err.Line = 1 + bytes.Count(s.data[:min(s.at, max(len(s.data)-1, 0))], []byte("\n"))
	}
	s.at = len(s.data)
}

func (s *scanner) failAtEnd() { s.fail("the file ends too early; is it cut short?") }

// atLineEnd skips blanks, and reports whether the line has no more fields.
func (s *scanner) atLineEnd() bool {
	for ; s.at < len(s.data); s.at++ {
		if c := s.data[s.at]; c != ' ' && c != '\t' && c != '\r' {
			return c == '\n' || c == '#'
		}
	}
	return true
}

func (s *scanner) skipLine() {
	for s.at < len(s.data) {
		if s.at++; s.data[s.at-1] == '\n' {
			return
		}
	}
}

// nextLine moves to the next field, which in a text file must be on a later line.
func (s *scanner) nextLine() {
	if s.order != nil {
		return
	}
	if s.at > 0 && s.data[s.at-1] != '\n' && !s.atLineEnd() {
		s.fail("expected the end of the line, found %q", clip(s.field()))
	}
	s.skipBlankLines()
}

func (s *scanner) skipBlankLines() {
	for s.order == nil && s.atLineEnd() && s.at < len(s.data) {
		s.skipLine()
	}
}

// key returns the next byte that is not blank.
func (s *scanner) key() byte {
	s.skipBlankLines()
	if s.at == len(s.data) {
		s.failAtEnd()
		return 0
	}
	s.at++
	return s.data[s.at-1]
}

// lineKey returns the letter that opens the next line.
func (s *scanner) lineKey() byte {
	s.nextLine()
	return s.key()
}

// field returns the next word on a line of text.
func (s *scanner) field() []byte {
	if s.atLineEnd() {
		if s.at == len(s.data) {
			s.failAtEnd()
		}
		s.fail("the line ends too early")
		return nil
	}
	from := s.at
	for s.at++; s.at < len(s.data) && s.data[s.at] > ' ' && s.data[s.at] != '#'; {
		s.at++
	}
	return s.data[from:s.at]
}

func clip(field []byte) []byte { return field[:min(len(field), maxQuoted)] }

var zeros [8]byte

// take returns the next few bytes of a binary file.
func (s *scanner) take(size int) []byte {
	if size > len(s.data)-s.at {
		s.failAtEnd()
		return zeros[:]
	}
	s.at += size
	return s.data[s.at-size : s.at]
}

func (s *scanner) integer() int {
	if s.order != nil {
		return int(int32(s.order.Uint32(s.take(4))))
	}
	field := s.field()
	value, err := strconv.Atoi(string(field))
	if err != nil {
		s.fail("expected a whole number, found %q", clip(field))
		return 0
	}
	return value
}

func (s *scanner) short() int {
	if s.order != nil {
		return int(int16(s.order.Uint16(s.take(2))))
	}
	return s.integer()
}

// count reads an integer from 0 to limit.
func (s *scanner) count(limit int, what string) int {
	value := s.integer()
	if value < 0 || value > limit {
		s.fail("%s is %d, which is not between 0 and %d", what, value, limit)
		return 0
	}
	return value
}

// length reads the number of items that follow, each of which takes a byte at least.
func (s *scanner) length() int {
	value := s.count(maxSize, "a length")
	if value > len(s.data)-s.at {
		s.fail("%d items are announced, but the file ends too early; is it cut short?", value)
		return 0
	}
	return value
}

// index reads the number of one of count things, and reports whether it is one.
func (s *scanner) index(count int, thing string) (int, bool) {
	value := s.integer()
	if value < 0 || value >= count {
		s.fail("there is no %s %d: the header announces %d, numbered from 0", thing, value, count)
	}
	return value, s.err == nil
}

// real reads a number, which may be infinite.
func (s *scanner) real() (value float64) {
	if s.order != nil {
		value = math.Float64frombits(s.order.Uint64(s.take(8)))
	} else {
		field := s.field()
		var err error
		if value, err = strconv.ParseFloat(string(field), 64); err != nil && !math.IsInf(value, 0) {
			s.fail("expected a number, found %q", clip(field))
		}
	}
	if math.IsNaN(value) {
		s.fail("expected a number, found NaN")
		return 0
	}
	return value
}

func (s *scanner) finite() float64 {
	value := s.real()
	if math.IsInf(value, 0) {
		s.fail("expected a finite number, found %v", value)
		return 0
	}
	return value
}

func (s *scanner) name() []byte {
	if s.order != nil {
		return s.take(s.length())
	}
	return s.field()
}
