package source

import (
	"bytes"
	"fmt"
	"io"
)

// Lines reads text a line at a time, without copying. A line ends at LF, CRLF or a lone CR.
type Lines struct {
	// Number is the number of the last line returned, from 1.
	Number int
	// Cut, if set, says where a line that is too long may be cut; 0 if nowhere.
	Cut func(text []byte) int
	// Continued says that the last text returned is a later piece of a cut line.
	Continued bool

	// Size is the number of bytes in the text, or 0 if that is not known.
	Size int64

	in       io.Reader
	received int64
	buffer   []byte
	unread   []byte // the tail of what buffer holds
	before   []byte // unread, as it was before the last line
	afterCR  bool   // the last byte read was a CR
	wasCut   bool
	idle     int
	inputErr error
	err      error
}

// NewLines returns the lines of in.
func NewLines(in io.Reader) *Lines { return &Lines{in: in, buffer: make([]byte, PeekSize)} }

// Next returns the next line, which is valid until the next call. After the
// last it returns false, and Err says whether that was the end of the file.
func (l *Lines) Next() ([]byte, bool) {
	if l.idle > MaxIdle {
		return l.fail(l.Number, fmt.Errorf("more than %d MiB of the file in a row hold no data, which is the limit", MaxIdle>>20))
	}
	for searched := 0; ; {
		if end := bytes.IndexByte(l.unread[searched:], '\n'); end >= 0 {
			return l.take(searched+end, 1), true
		}
		searched = len(l.unread)
		switch {
		case l.inputErr == io.EOF && searched > 0:
			return l.take(searched, 0), true
		case l.inputErr == io.EOF:
			return nil, false
		case l.inputErr != nil:
			return l.fail(0, l.inputErr)
		case searched > MaxLine:
			return l.cut()
		}
		l.fill()
	}
}

// FirstWord skips blank lines, and returns the first word of the next, which stays unread.
func (l *Lines) FirstWord() []byte {
	for {
		line, ok := l.Next()
		if !ok {
			return nil
		}
		if words := bytes.FieldsFunc(Clean(line[:min(len(line), PeekSize)]), isSpaceRune); len(words) > 0 {
			l.unread, l.wasCut, l.Number = l.before, false, l.Number-1
			return words[0]
		}
	}
}

func isSpaceRune(r rune) bool { return r <= ' ' && IsSpace(byte(r)) }

// Used notes that the last line held data, and was not blank or a comment.
func (l *Lines) Used() { l.idle = 0 }

// Offset returns roughly how many bytes have been passed.
func (l *Lines) Offset() int64 { return l.received - int64(len(l.unread)) }

// Err returns what stopped Next, or nil at the end of the file.
func (l *Lines) Err() error { return l.err }

func (l *Lines) fail(line int, err error) ([]byte, bool) {
	l.err = &Error{line, err}
	return nil, false
}

func (l *Lines) take(length, terminator int) []byte {
	line := l.unread[:length]
	l.before, l.unread = l.unread, l.unread[length+terminator:]
	l.idle += length + terminator
	if l.Continued, l.wasCut = l.wasCut, false; !l.Continued {
		l.Number++
	}
	return line
}

func (l *Lines) cut() ([]byte, bool) {
	at, what := 0, "line"
	if l.Cut != nil {
		at, what = l.Cut(l.unread), "word"
	}
	piece := l.take(at, 0)
	if at == 0 {
		return l.fail(l.Number, fmt.Errorf("a %s is longer than %d MiB, which is the limit", what, MaxLine>>20))
	}
	l.wasCut = true
	return piece, true
}

func (l *Lines) fill() {
	if len(l.unread) > len(l.buffer)/2 && len(l.buffer) <= MaxLine {
		l.buffer = make([]byte, min(2*len(l.buffer), MaxLine+1))
	}
	kept := copy(l.buffer, l.unread)
	n, err := io.ReadAtLeast(l.in, l.buffer[kept:], 1)
	l.received += int64(n)
	l.unread, l.inputErr = l.buffer[:kept+l.unifyEnds(l.buffer[kept:kept+n])], err
}

// unifyEnds rewrites CRLF and CR as LF, and returns the new length.
func (l *Lines) unifyEnds(text []byte) int {
	if !l.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	n, afterCR := 0, l.afterCR
	for _, c := range text {
		skip := afterCR && c == '\n'
		if afterCR = c == '\r'; afterCR {
			c = '\n'
		}
		if !skip {
			text[n] = c
			n++
		}
	}
	l.afterCR = afterCR
	return n
}
