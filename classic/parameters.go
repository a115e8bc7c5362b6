package classic

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// parameters hands key=value texts to a method, and keeps the first mistake.
type parameters struct {
	given map[string]string
	known []string
	err   error
}

func parse(texts []string) *parameters {
	p := &parameters{given: map[string]string{}}
	for _, text := range texts {
		key, value, found := strings.Cut(text, "=")
		if !found {
			p.refuse("%q is not of the form key=value", text)
		}
		p.given[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	return p
}

func (p *parameters) refuse(format string, args ...any) {
	p.err = cmp.Or(p.err, fmt.Errorf(format, args...))
}

func (p *parameters) text(key string) (value string, given bool) {
	if !slices.Contains(p.known, key) {
		p.known = append(p.known, key)
	}
	value, given = p.given[key]
	return value, given
}

// check returns the first mistake, once the method has asked for all its keys.
func (p *parameters) check() error {
	for _, key := range slices.Sorted(maps.Keys(p.given)) {
		if !slices.Contains(p.known, key) {
			p.refuse("there is no parameter %q; the parameters are %s", key, strings.Join(p.known, ", "))
		}
	}
	return p.err
}

// interval is open at both ends.
type interval struct{ above, below float64 }

var (
	fraction = interval{0, 1}
	positive = interval{0, math.Inf(1)}
	aboveOne = interval{1, math.Inf(1)}
)

func (i interval) String() string {
	if math.IsInf(i.below, 1) {
		return fmt.Sprintf("a number above %g", i.above)
	}
	return fmt.Sprintf("a number above %g and below %g", i.above, i.below)
}

func (i interval) parse(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && v > i.above && v < i.below
}

func (p *parameters) number(key string, byDefault float64, allowed interval) float64 {
	return p.numberOr("", key, byDefault, allowed)
}

// numberOr is number, but also takes a word, for which it returns 0.
func (p *parameters) numberOr(word, key string, byDefault float64, allowed interval) float64 {
	text, given := p.text(key)
	v, valid := allowed.parse(text)
	switch {
	case !given:
		return byDefault
	case valid:
		return v
	case word == "":
		p.refuse("%s must be %v, not %q", key, allowed, text)
	case text != word:
		p.refuse("%s must be %s or %v, not %q", key, word, allowed, text)
	}
	return 0
}

// choice returns one of the words, by default the first.
func choice[Word ~string](p *parameters, key string, words ...Word) Word {
	text, given := p.text(key)
	if !given {
		return words[0]
	}
	if !slices.Contains(words, Word(text)) {
		list := string(words[0])
		for _, word := range words[1:] {
			list += ", " + string(word)
		}
		p.refuse("%s must be one of %s, not %q", key, list, text)
	}
	return Word(text)
}
