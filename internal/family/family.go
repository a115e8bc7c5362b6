// Package family groups the names of variables and rows as their modeller declared
// them, and chooses among them by pattern. A file keeps no declarations, so a family
// is known by its names' shape: what is left of them without their indices.
package family

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Family is the names that differ only in their indices.
type Family struct {
	// Label is a Pattern that matches each member, such as ship_* or balance[…]. A lone member's is its name.
	Label string
	// Members are in rising order.
	Members []int
}

// IsLone reports whether f has a single member.
func (f Family) IsLone() bool { return len(f.Members) == 1 }

// Group sorts name(0) to name(count-1) into families, in the order of their first members.
func Group(count int, name func(int) string) []Family {
	var shapes []string
	var shape []byte
	numbers, shapeOf := map[string]int{}, make([]int, count)
	for i := range count {
		shape = appendShape(shape[:0], name(i))
		k, known := numbers[string(shape)]
		if !known {
			k, shapes = len(shapes), append(shapes, string(shape))
			numbers[shapes[k]] = k
		}
		shapeOf[i] = k
	}
	familyOf, firstShapes := joinWordIndices(shapes)
	families := make([]Family, len(firstShapes))
	for i, k := range shapeOf {
		f := &families[familyOf[k]]
		f.Members = append(f.Members, i)
	}
	label(families, firstShapes, name)
	return families
}

// label names each family by what its members have in common.
func label(families []Family, shapes []string, name func(int) string) {
	uses := map[string]int{}
	for k := range families {
		switch f := &families[k]; {
		case f.IsLone():
			f.Label = name(f.Members[0])
		case isBracketed(shapes[k]):
			f.Label = shapes[k]
		default:
			f.Label = commonEnds(f.Members, name)
			uses[f.Label]++
		}
	}
	for k := range families {
		f, shape := &families[k], Pattern(shapes[k])
		if uses[f.Label] > 1 && !slices.ContainsFunc(f.Members, func(i int) bool { return !shape.Matches(name(i)) }) {
			f.Label = shapes[k]
		}
	}
}

// commonEnds returns the members' common beginning and end around a star, cut at whole numbers and words.
func commonEnds(members []int, name func(int) string) string {
	first := name(members[0])
	head, tail, shortest := len(first), len(first), len(first)
	for _, i := range members[1:] {
		other := name(i)
		shortest = min(shortest, len(other))
		for head = min(head, shortest); first[:head] != other[:head]; {
			head--
		}
		for tail = min(tail, shortest); first[len(first)-tail:] != other[len(other)-tail:]; {
			tail--
		}
	}
	for head > 0 && !isBoundary(first, head) {
		head--
	}
	from := len(first) - min(tail, shortest-head)
	for from < len(first) && !isSeparator(first[from]) {
		from++
	}
	return first[:head] + "*" + first[from:]
}

// isBoundary reports whether a word or a number of name may begin at the byte i > 0.
func isBoundary(name string, i int) bool {
	if i < len(name) && !utf8.RuneStart(name[i]) {
		return false
	}
	return isSeparator(name[i-1]) || !isDigit(name[i-1]) && (i == len(name) || isDigit(name[i]))
}

func isDigit(c byte) bool     { return '0' <= c && c <= '9' }
func isSeparator(c byte) bool { return strings.IndexByte(separators, c) >= 0 }
