package lp

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/internal/format/source"
)

type kind uint8

const (
	endOfFile kind = iota
	fault          // what cannot be read; the lexer has the error
	name
	label // a name with a colon after it
	number
	sign // value is ±1
	less
	greater
	equal
	times
	power
	divide
	open
	shut
	implies
)

func (k kind) isRelation() bool { return k == less || k == greater || k == equal }

type token struct {
	kind     kind
	text     []byte // the token's own copy
	value    float64
	line     int
	first    bool // on its line
	indented bool // its line begins with a blank
}

// lexer splits the file into tokens. Line ends mean no more than blanks do,
// except that they end a comment.
type lexer struct {
	lines        *source.Lines
	rest         []byte // of the current line
	first        bool
	indented     bool
	inComment    bool
	onRight      bool // only signs have come since a relation
	title        string
	hadBrackets  bool
	constant     string // that GLPK has left in a comment
	constantLine int
	err          error
}

// Cut returns a place between two tokens of a very long line, or 0.
func Cut(text []byte) int {
	for i := len(text) - 1; i > 1; i-- {
		if c := text[i]; (c == '+' || c == '-') && text[i-1]|' ' != 'e' && text[i-1]|' ' != 'd' {
			return i
		}
		if source.IsSpace(text[i-1]) && !source.IsSpace(text[i]) && text[i] != ':' {
			return i
		}
	}
	return 0
}

func (l *lexer) skipSpace() {
	for len(l.rest) > 0 && source.IsSpace(l.rest[0]) {
		l.rest = l.rest[1:]
	}
}

// skipToToken passes blanks and comments, and reports whether anything is left.
func (l *lexer) skipToToken() bool {
	for l.skipSpace(); len(l.rest) == 0 || l.rest[0] == '\\'; l.skipSpace() {
		if len(l.rest) > 0 {
			l.comment(l.rest[1:])
		}
		line, ok := l.lines.Next()
		if !ok {
			return false
		}
		if !source.IsASCII(line) {
			line = bytes.ReplaceAll(source.Clean(line), []byte("≤"), []byte("<="))
			line = bytes.ReplaceAll(line, []byte("≥"), []byte(">="))
		}
		if !l.lines.Continued {
			l.first, l.indented, l.inComment = true, len(line) > 0 && source.IsSpace(line[0]), false
		}
		if l.rest = line; l.inComment {
			l.rest = nil
		}
	}
	l.lines.Used()
	return true
}

const titlePrefix = "Problem name:"

func (l *lexer) comment(text []byte) {
	l.inComment, l.hadBrackets = true, l.hadBrackets || string(bytes.TrimSpace(text)) == bracketsNote
	if rest, ok := bytes.CutPrefix(text, []byte("* constant term = ")); ok {
		l.constant, l.constantLine = string(bytes.TrimRight(rest, " *\\")), l.lines.Number
	}
	if title, ok := bytes.CutPrefix(bytes.TrimSpace(text), []byte(titlePrefix)); ok && l.title == "" {
		l.title = string(bytes.TrimSpace(title))
	}
}

// scan reads the next token into t.
func (l *lexer) scan(t *token) {
	more := l.err == nil && l.skipToToken()
	*t = token{text: t.text[:0], line: l.lines.Number, first: l.first, indented: l.indented}
	if !more {
		if l.err == nil {
			l.err = l.lines.Err()
		}
		if t.first = true; l.err != nil {
			t.kind = fault
		}
		return
	}
	size, err := l.classify(t)
	if err != nil {
		t.kind, l.err = fault, &source.Error{Line: t.line, Cause: err}
		return
	}
	t.text, l.rest, l.first = append(t.text, l.rest[:size]...), l.rest[size:], false
	if t.kind == name || t.kind == label {
		if l.skipSpace(); len(l.rest) > 0 && l.rest[0] == ':' {
			t.kind, l.rest = label, l.rest[1:]
		}
	}
	l.onRight = t.kind.isRelation() || l.onRight && t.kind == sign
}

var operators = [...]struct {
	text string
	kind kind
}{
	{"+", sign}, {"->", implies}, {"-", sign}, {"<->", implies},
	{"<=", less}, {"=<", less}, {"<", less}, {">=", greater}, {"=>", greater}, {">", greater}, {"==", equal}, {"=", equal},
	{"**", power}, {"^", power}, {"*", times}, {"/", divide}, {"[", open}, {"]", shut},
}

// classify sets the kind and value of the token that rest begins with, and returns its size.
func (l *lexer) classify(t *token) (int, error) {
	c := l.rest[0]
	if endsName[c] || c == '/' {
		for _, op := range operators {
			if c == op.text[0] && bytes.HasPrefix(l.rest, []byte(op.text)) {
				if t.kind, t.value = op.kind, 1; c == '-' {
					t.value = -1
				}
				return len(op.text), nil
			}
		}
		return 0, fmt.Errorf("the character %q cannot stand here", c)
	}
	if size := labelSize(l.rest); l.first && size > 0 {
		t.kind = label
		return size, nil
	}
	if size := l.numberSize(); size > 0 {
		return size, l.takeNumber(t, size)
	}
	size := nameSize(l.rest)
	word := l.rest[:size]
	if size < len(l.rest) && l.rest[size] == ':' {
		t.kind = label
		return size, nil
	}
	t.kind = name
	switch {
	case c == '(' && (indexSize(word) == 0 || !bytes.ContainsRune(word, ',') && bytes.ContainsAny(word, "+-*^")):
		return 0, errors.New("parentheses cannot group terms; multiply them out")
	case word[size-1] == ';':
		return 0, errors.New("a semicolon ends no statement in the CPLEX LP format; lp_solve's own format is not read")
	case c|' ' == 'n' && source.Is(word, "nan"):
		return 0, source.NotANumber(word)
	case c|' ' == 'i' && (source.Is(word, "inf") || source.Is(word, "infinity")):
		return size, l.takeNumber(t, size)
	}
	return size, nil
}

func (l *lexer) takeNumber(t *token, size int) error {
	t.kind = number
	t.value, _ = source.Number(l.rest[:size])
	// "3,5x" and "1.2.3" are no coefficient with a name after it.
	if after := l.rest[size:]; len(after) > 0 && (after[0] == ',' || after[0] == '.') {
		return source.NotANumber(l.rest[:size+nameSize(after)])
	}
	return nil
}
