package lp

import (
	"slices"
	"strings"

	"github.com/dikin-solver/dikin/internal/format/source"
)

// bracketsNote is the comment that stands for one on every name. The format has no brackets in names.
const bracketsNote = "In these names, ( and ) stand for [ and ]"

var toParentheses, toBrackets = strings.NewReplacer("[", "(", "]", ")"), strings.NewReplacer("(", "[", ")", "]")

func replaced(names []string, by *strings.Replacer) []string {
	names = slices.Clone(names)
	for k, name := range names {
		names[k] = by.Replace(name)
	}
	return names
}

// withParentheses returns f with those for the brackets in its names, unless it has none of those, or has both.
func withParentheses(f *source.File) (_ *source.File, changed bool) {
	if f == nil || f.Problem == nil {
		return f, false
	}
	file, p := *f, *f.Problem
	has := func(characters string) bool {
		in := func(name string) bool { return strings.ContainsAny(name, characters) }
		return slices.ContainsFunc(p.VariableNames, in) || slices.ContainsFunc(p.ConstraintNames, in)
	}
	if !has("[]") || has("()") {
		return f, false
	}
	file.Problem, p.VariableNames, p.ConstraintNames = &p, replaced(p.VariableNames, toParentheses), replaced(p.ConstraintNames, toParentheses)
	return &file, true
}
