package mps

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

// maxFields is one more than any line may have.
const maxFields = 6

// splitFree splits a line at blanks, and reports whether those fields are ASCII.
func (r *reader) splitFree(line []byte) (fields [][]byte, ascii bool) {
	var all byte
	n := 0
	for i := 0; n < maxFields; n++ {
		for i < len(line) && (line[i] == ' ' || source.IsSpace(line[i])) {
			i++
		}
		if i == len(line) {
			break
		}
		from := i
		for ; i < len(line) && !source.IsSpace(line[i]); i++ {
			all |= line[i]
		}
		r.fields[n] = line[from:i]
	}
	return r.fields[:n], all < utf8.RuneSelf
}

// The fixed format has its fields in these columns, counted from 0 and without
// the second. From cardEnd on, a punched card had its sequence number.
var fixedColumns = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

const (
	fixedNameWidth = 8
	cardEnd        = 72
)

// splitFixed returns the fields that are not blank, if all text lies within the fixed columns.
func splitFixed(line []byte) (fields [][]byte, fits bool) {
	if bytes.IndexByte(trim(line), '\t') >= 0 {
		return nil, false
	}
	fields = make([][]byte, 0, len(fixedColumns))
	at := 0
	next := func(column int) []byte { // columns count characters, not bytes
		size := 0
		for ; at < column && size < len(line); at++ {
			_, width := utf8.DecodeRune(line[size:])
			size += width
		}
		text := line[:size]
		line = line[size:]
		return trim(text)
	}
	for _, span := range fixedColumns {
		if len(next(span[0])) > 0 {
			return nil, false
		}
		if field := next(span[1]); len(field) > 0 {
			fields = append(fields, field)
		}
	}
	return fields, len(next(cardEnd)) == 0 && len(fields) > 0
}

// withoutRemark drops the comment that a later field begins with a dollar sign or a lone asterisk.
func withoutRemark(fields [][]byte) [][]byte {
	for k := 2; k < len(fields); k++ {
		if fields[k][0] == '$' || string(fields[k]) == "*" {
			return fields[:k]
		}
	}
	return fields
}

func trim(text []byte) []byte {
	for len(text) > 0 && source.IsSpace(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && source.IsSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

func number(field []byte) (float64, error) {
	v, ok := source.Number(field)
	if !ok {
		return 0, source.NotANumber(field)
	}
	return v, nil
}

func coefficient(field []byte) (float64, error) {
	v, err := number(field)
	if err == nil && !vector.IsFinite(v) {
		err = fmt.Errorf("the coefficient %s is not finite", source.Quote(field))
	}
	return v, err
}

func wrongFields(s section, fields [][]byte, want string) error {
	return fmt.Errorf("a line of %s has %s, but this one is %s", s, want, source.Quote(bytes.Join(fields, []byte(" "))))
}

// withoutFixedRemark drops the comment that a dollar sign begins in the place of the second name.
func withoutFixedRemark(line []byte) []byte {
	if at := fixedColumns[4][0]; len(line) > at && line[at] == '$' {
		return line[:at]
	}
	return line
}
