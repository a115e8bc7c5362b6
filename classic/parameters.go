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

// Parameter describes a key that [New] takes for a method.
type Parameter struct {
	Name    string
	Default string // as it would be written; empty if there is none
	Meaning string
}

// Parameters returns those of the named method, or nil if there is no such method.
func Parameters(method string) []Parameter {
	at := slices.Index(Names(), method)
	if at < 0 {
		return nil
	}
	p := parse(nil)
	catalogue[at].method(p)
	return p.known
}

// parameters hands key=value texts to a method, and keeps the first mistake.
type parameters struct {
	given map[string]string
	known []Parameter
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

func (p *parameters) text(key, byDefault, meaning string) (value string, given bool) {
	p.known = append(p.known, Parameter{key, byDefault, meaning})
	value, given = p.given[key]
	return value, given
}

// check returns the first mistake, once the method has asked for all its keys.
func (p *parameters) check() error {
	var keys []string
	for _, known := range p.known {
		keys = append(keys, known.Name)
	}
	for _, key := range slices.Sorted(maps.Keys(p.given)) {
		if !slices.Contains(keys, key) {
			p.refuse("there is no parameter %q; the parameters are %s", key, strings.Join(keys, ", "))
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

func (p *parameters) number(key string, byDefault float64, allowed interval, meaning string) float64 {
	return p.numberOr("", key, byDefault, allowed, meaning)
}

// numberOr is number, but also takes a word, for which it returns 0.
func (p *parameters) numberOr(word, key string, byDefault float64, allowed interval, meaning string) float64 {
	written := word
	if byDefault != 0 {
		written = fmt.Sprint(byDefault)
	}
	text, given := p.text(key, written, meaning)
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
func choice[Word ~string](p *parameters, key, meaning string, words ...Word) Word {
	text, given := p.text(key, string(words[0]), meaning)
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

func (p *parameters) muRatio() float64 {
	return p.number("mu-ratio", 0, fraction, "stop when μ has fallen by this factor")
}
