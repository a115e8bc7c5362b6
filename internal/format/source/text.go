package source

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// IsSpace reports whether c separates words. Ctrl-Z ends files that DOS saved.
func IsSpace(c byte) bool {
	const spaces uint64 = 1<<' ' | 1<<'\t' | 1<<'\v' | 1<<'\f' | 1<<'\r' | 1<<'\n' | 1<<0x1a
	return c <= ' ' && spaces>>c&1 != 0
}

// Clean returns a line that has bytes beyond ASCII as UTF-8, and undoes what word
// processors do to spaces and minus signs. What is not UTF-8 is taken for
// Windows-1252, which includes the letters of Latin-1.
func Clean(line []byte) []byte {
	if !utf8.Valid(line) {
		decoded := make([]byte, 0, 2*len(line))
		for _, c := range line {
			r := charmap.Windows1252.DecodeByte(c)
			if r == utf8.RuneError { // unassigned: keep different bytes different
				r = rune(c)
			}
			decoded = utf8.AppendRune(decoded, r)
		}
		line = decoded
	}
	return bytes.Map(func(r rune) rune {
		switch r {
		case '\ufeff':
			return -1
		case '\u2212':
			return '-'
		case '\u00a0', '\u202f':
			return ' '
		}
		return r
	}, line)
}

// IsASCII reports whether text needs no cleaning.
func IsASCII(text []byte) bool {
	var all byte
	for _, c := range text {
		all |= c
	}
	return all < utf8.RuneSelf
}

// Is reports whether word is keyword, in any letter case.
func Is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && strings.EqualFold(string(word), keyword)
}

// longestQuote is how much of a word an error repeats.
const longestQuote = 80

// Quote returns a word from the file, fit to stand in a message.
func Quote[T string | []byte](word T) string {
	if len(word) > longestQuote {
		return strconv.Quote(strings.ToValidUTF8(string(word[:longestQuote]), "")) + "..."
	}
	return strconv.Quote(string(word))
}

// Suggest returns `; did you mean "x"?` for the candidate nearest to word, or ""
// if none is near.
func Suggest(word []byte, candidates []string) string {
	if len(word) > longestQuote {
		return ""
	}
	best, within := "", min(1+len(word)/5, len(word)-1, 3)
	for _, candidate := range candidates {
		if d := distance(word, candidate, within); d <= within {
			if best, within = candidate, d-1; within < 0 {
				break
			}
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// distance counts the insertions, deletions, changes and swaps of neighbours that
// turn a into b, letter case aside. Past limit it returns some larger number.
func distance(a []byte, b string, limit int) int {
	for len(a) > 0 && len(b) > 0 && unicode.ToLower(rune(a[0])) == unicode.ToLower(rune(b[0])) {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if limit == 0 || max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	d := min(distance(a[1:], b[1:], limit-1), distance(a[1:], b, limit-1), distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		d = min(d, distance(a[2:], b[2:], limit-1))
	}
	return 1 + d
}
