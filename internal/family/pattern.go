package family

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Pattern chooses names. A * or … stands for any text and a ? for one character;
// all else, brackets too, stands for itself. An index in brackets may be left off,
// so balance matches balance[3].
type Pattern string

// Matches reports whether p chooses name.
func (p Pattern) Matches(name string) bool {
	if glob(string(p), name) {
		return true
	}
	index := strings.IndexAny(name, openers)
	return index > 0 && string(p) == name[:index]
}

// Patterns choose the names that any of them does.
type Patterns []Pattern

// Matches reports whether one of the patterns chooses name.
func (list Patterns) Matches(name string) bool {
	return slices.ContainsFunc(list, func(p Pattern) bool { return p.Matches(name) })
}

// glob matches from the left. On a mismatch only the latest star has to take more.
func glob(pattern, name string) bool {
	var afterStar, untaken string
	starred := false
	for name != "" || pattern != "" {
		p, pSize := utf8.DecodeRuneInString(pattern)
		_, size := utf8.DecodeRuneInString(name)
		switch {
		case p == '*' || p == '…':
			pattern = pattern[pSize:]
			afterStar, untaken, starred = pattern, name, true
			if pattern == "" {
				return true
			}
		case size > 0 && (p == '?' || pattern[:pSize] == name[:size]):
			pattern, name = pattern[pSize:], name[size:]
		case starred && untaken != "":
			_, size = utf8.DecodeRuneInString(untaken)
			untaken = untaken[size:]
			pattern, name = afterStar, untaken
		default:
			return false
		}
	}
	return true
}
