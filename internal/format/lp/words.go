package lp

import (
	"bytes"

	"github.com/dikin-solver/dikin/internal/format/source"
)

// endsName says which bytes cannot be part of a name.
var endsName = func() (ends [256]bool) {
	for c := range ends {
		ends[c] = c <= ' ' || c == 0x7f || bytes.IndexByte([]byte(`+-*^<>=:[]\`), byte(c)) >= 0
	}
	return ends
}()

// nameSize returns the length of the name that text begins with. An index in
// brackets or parentheses belongs to it, as in flow[a-b,2], if it has no blank.
func nameSize(text []byte) int {
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '(' || c == '[' {
			if size := indexSize(text[i:]); size > 0 {
				i += size - 1
				continue
			}
		}
		if endsName[c] {
			return i
		}
	}
	return len(text)
}

// longestIndex bounds the search for a closing bracket, which keeps reading linear.
const longestIndex = 255

func indexSize(text []byte) int {
	depth := 0
	for i, c := range text[:min(len(text), longestIndex)] {
		switch {
		case c <= ' ' || c == '\\':
			return 0
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// labelSize returns the length of the label that a line begins with, or 0. There
// it may begin with a digit and hold a hyphen, which no other name can.
func labelSize(line []byte) int {
	for i := 0; i < len(line); i++ {
		c := line[i]
		if c == '(' || c == '[' {
			if size := indexSize(line[i:]); size > 0 {
				i += size - 1
				continue
			}
		}
		if c == ':' {
			return i
		}
		if endsName[c] && c != '-' {
			break
		}
	}
	return 0
}

func digitsEnd(text []byte, i int) int {
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return i
}

// numberSize returns the length of the number that rest begins with, or 0. A
// name may follow at once: 2e1x is 20 times x, and 4eggs is 4 times eggs.
func (l *lexer) numberSize() int {
	text := l.rest
	size := digitsEnd(text, 0)
	if size < len(text) && text[size] == '.' {
		if size = digitsEnd(text, size+1); size == 1 {
			return 0
		}
	}
	if size == 0 || size+1 >= len(text) || text[size]|' ' != 'e' && text[size]|' ' != 'd' {
		return size
	}
	exponent := size + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	end := digitsEnd(text, exponent)
	if end == exponent || text[size]|' ' == 'd' && !l.isFortran(text[end:]) {
		return size
	}
	return end
}

// isFortran takes 2d1 for a number only where it cannot be twice d1: on a right
// side, before a name, or as the lower end of a range.
func (l *lexer) isFortran(after []byte) bool {
	next := after
	for len(next) > 0 && source.IsSpace(next[0]) {
		next = next[1:]
	}
	if l.onRight || len(next) > 0 && len(next) < len(after) && !endsName[next[0]] {
		return true
	}
	next = bytes.TrimLeft(next, "<>= \t")
	return l.first && len(next) > 0 && len(next) < len(after) && !endsName[next[0]] && next[0]-'0' > 9 && next[0] != '.'
}
