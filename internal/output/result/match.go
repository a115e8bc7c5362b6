package result

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Mismatch counts names that only one of a problem and a result has.
type Mismatch struct {
	Count int
	first string
}

func (m *Mismatch) note(kind, name string) {
	if m.Count++; m.Count == 1 {
		m.first = fmt.Sprintf("%s %q", kind, name)
	}
}

// String returns `variable "x"`, or `variable "x" and 3 other names`.
func (m Mismatch) String() string {
	if m.Count == 1 {
		return m.first
	}
	return m.first + " and " + display.Count(m.Count-1, "other name")
}

// entry is a variable or a constraint in JSON.
type entry struct {
	Name             *string
	Value, Dual, Ray float64
}

// matcher puts entries in the places that the problem has for their names.
type matcher struct {
	*side
	filled []bool
	next   int            // a result usually has the problem's order, and needs no index
	index  map[string]int // made when it does not
}

func newMatcher(s *side) *matcher { return &matcher{side: s, filled: make([]bool, s.count)} }

func (m *matcher) place(e entry, saved *Saved) error {
	if e.Name == nil {
		return errors.New(`an entry has no "name"`)
	}
	i, found := m.find(*e.Name)
	switch {
	case !found:
		saved.Unknown.note(m.kind, *e.Name)
		return nil
	case m.filled[i]:
		return fmt.Errorf("%s %q is given twice", m.kind, *e.Name)
	}
	m.filled[i], m.next = true, i+1
	saved.Matched++
	m.store(&m.values, i, e.Value)
	m.store(&m.duals, i, e.Dual)
	m.store(&m.ray, i, e.Ray)
	return nil
}

func (m *matcher) find(name string) (int, bool) {
	if m.next < m.count && display.Valid(m.name(m.next)) == name {
		return m.next, true
	}
	if m.index == nil {
		m.index = make(map[string]int, m.count)
		for i := m.count - 1; i >= 0; i-- {
			m.index[display.Valid(m.name(i))] = i
		}
	}
	i, found := m.index[name]
	return i, found
}

func (m *matcher) store(into *[]float64, i int, v float64) {
	if math.IsNaN(v) {
		return
	}
	if *into == nil {
		*into = vector.Filled(m.count, math.NaN())
	}
	(*into)[i] = v
}

func (m *matcher) noteMissing(missing *Mismatch) {
	for i, filled := range m.filled {
		if !filled {
			missing.note(m.kind, m.name(i))
		}
	}
}
