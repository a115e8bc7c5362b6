package lp

import (
	"bytes"
	"strings"

	"github.com/dikin-solver/dikin/internal/format/source"
)

type section uint8

const (
	none section = iota
	minimise
	maximise
	constraints
	bounds
	generals
	binaries
	semicontinuous
	sos
	nonlinear
	end
)

// keywords are in lower case. Those of two words come before those of one.
var keywords = []struct {
	first, second string
	section       section
}{
	{"subject", "to", constraints}, {"such", "that", constraints},
	{"lazy", "constraints", constraints}, {"user", "cuts", constraints},
	{"general", "constraints", nonlinear}, {"gencons", "", nonlinear}, {"pwlobj", "", nonlinear}, {"pwl", "", nonlinear},
	{"minimize", "", minimise}, {"minimise", "", minimise}, {"minimum", "", minimise}, {"min", "", minimise},
	{"maximize", "", maximise}, {"maximise", "", maximise}, {"maximum", "", maximise}, {"max", "", maximise},
	{"st", "", constraints}, {"s.t.", "", constraints}, {"st.", "", constraints}, {"s.t", "", constraints},
	{"bounds", "", bounds}, {"bound", "", bounds},
	{"generals", "", generals}, {"general", "", generals}, {"gen", "", generals},
	{"integers", "", generals}, {"integer", "", generals}, {"int", "", generals},
	{"binaries", "", binaries}, {"binary", "", binaries}, {"bin", "", binaries},
	{"semi", "", semicontinuous}, {"semis", "", semicontinuous}, {"sos", "", sos}, {"end", "", end},
}

// sectionOf returns the section that one or two words open, and how many it took.
func sectionOf(first, second []byte) (section, int) {
	if len(first) == 0 || len(first) > len("minimize") {
		return none, 0
	}
	for _, k := range keywords {
		switch {
		case first[0]|' ' != k.first[0] || !source.Is(first, k.first):
		case k.second == "":
			return k.section, 1
		case source.Is(second, k.second):
			return k.section, 2
		}
	}
	return none, 0
}

// IsSense reports whether word can open an LP file.
func IsSense(word []byte) bool {
	word, _, _ = bytes.Cut(word, []byte(":"))
	s, _ := sectionOf(word, nil)
	return s == minimise || s == maximise
}

// suggestKeyword is for a word that may be a section's name, mistyped.
func suggestKeyword(word []byte) string {
	if s, _ := sectionOf(word, nil); s != none {
		return ""
	}
	if source.Suggest(word, []string{"subject"}) != "" {
		return `; did you mean "Subject To"?`
	}
	return source.Suggest(word, strings.Fields("Minimize Maximize Bounds Generals Binaries"))
}

// header returns the section that opens at the current token, and the number of
// its words, which is 0 if none does.
func (p *parser) header() (section, int) {
	if p.token.kind != name && p.token.kind != label {
		return none, 0
	}
	var second []byte
	if p.token.kind == name && !p.next.first {
		second = p.next.text
	}
	s, words := sectionOf(p.token.text, second)
	if words == 1 && !p.isMeantAsKeyword(s) {
		return none, 0
	}
	return s, words
}

// isMeantAsKeyword judges a word by its place, since none is reserved:
// "bin <= 3" bounds a variable, and "end: x >= 1" names a row.
func (p *parser) isMeantAsKeyword(s section) bool {
	t, next := p.token, p.next
	isVariable := p.columns.Find(t.text) >= 0
	switch {
	case s == minimise || s == maximise:
		return p.section == none
	case s == constraints:
		return p.section == minimise || p.section == maximise
	case t.kind == label, next.kind.isRelation(), next.kind == times, next.kind == power:
		return false
	case next.kind == sign && s == bounds:
		return !isVariable || next.first && !t.indented
	case next.kind == sign:
		return s == semicontinuous && !isVariable && !next.first
	case p.section == bounds && !next.first && source.Is(next.text, "free"):
		return false
	case isVariable && s == end:
		return next.kind == endOfFile
	case isVariable && (p.section == generals || p.section == binaries):
		// A variable is listed once, and as the others are. A header has a capital, and members before and after it.
		after, _ := sectionOf(next.text, nil)
		isListed, isFirst := p.flags[p.columns.Find(t.text)]&isInteger != 0, !p.hasMembers
		return t.first && !t.indented && s != p.section && (isListed || !isFirst && after != end && bytes.ContainsAny(t.text[:1], "BGIS") || p.indents)
	}
	return true
}

func (p *parser) atHeader() bool {
	_, words := p.header()
	return words > 0
}
