// Package display writes names, numbers and tables for people. A name comes from
// a user's file, so it is never trusted to be UTF-8 or free of control characters.
package display

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Valid returns s as UTF-8, taking each byte that is not as Latin-1.
func Valid(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var b strings.Builder
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)) {
			r = rune(s[i])
		}
		b.WriteRune(r)
	}
	return b.String()
}

// Text returns s with each character that could steer a terminal, or reorder a
// line, spelled as a Go escape.
func Text(s string) string {
	var b strings.Builder
	for _, r := range Valid(s) {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// longestName is the number of characters that a table gives to a name.
const longestName = 80

// Name is Text, short enough for a table.
func Name(s string) string { return Shortened(s, longestName) }

// Shortened is Text with the middle left out, if it has more than limit characters.
func Shortened(s string, limit int) string {
	runes := []rune(Text(s))
	if len(runes) > limit {
		return string(runes[:limit/2]) + "…" + string(runes[len(runes)-limit/2+1:])
	}
	return string(runes)
}

// AppendJSON appends s as a JSON string that is as safe to print as Text.
func AppendJSON(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range Valid(s) {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case ' ' <= r && r <= '~':
			b = append(b, byte(r))
		case unicode.IsGraphic(r):
			b = utf8.AppendRune(b, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	return append(b, '"')
}

// String is a user's text that encoding/json writes by AppendJSON.
type String string

// MarshalJSON implements json.Marshaler.
func (s String) MarshalJSON() ([]byte, error) { return AppendJSON(nil, string(s)), nil }
