package mps

import "github.com/dikin-solver/dikin/internal/format/source"

// An assignment is one item of RHS, RANGES or BOUNDS.
type assignment struct {
	index int // of a row in ROWS, or of a column
	bound boundType
	value float64
	line  int
}

// sets holds back the items of a section that are not in its first named set.
// By the standard such sets are alternatives, but people also write a new name
// on each line. Only alternatives speak of the same row or column twice.
type sets struct {
	first  []byte
	others []assignment
}

// assign takes an item, with the field that names its set if there is one.
func (r *reader) assign(set [][]byte, a assignment) error {
	if len(set) > 0 && r.sets.first == nil {
		r.sets.first = append([]byte{}, set[0]...)
	}
	if len(set) > 0 && string(set[0]) != string(r.sets.first) {
		r.sets.others = source.Push(r.sets.others, a)
		return nil
	}
	return r.apply(a)
}

func (r *reader) apply(a assignment) error {
	if r.section == bounds {
		return r.setBound(a)
	}
	return r.setSide(a)
}

func (r *reader) isAssigned(a assignment) bool {
	switch r.section {
	case rhs:
		return r.rows[a.index].hasRHS
	case ranges:
		return r.rows[a.index].hasRange
	}
	return r.columns[a.index]&a.bound.sides() != 0
}

func (r *reader) endSets() error {
	s := r.sets
	r.sets = sets{}
	for _, a := range s.others {
		if r.isAssigned(a) {
			r.warnings.Addf(a.line, "%s has alternative sets; only the first, %s, is used", r.section, source.Quote(s.first))
			return nil
		}
	}
	if len(s.others) > 0 {
		r.warnings.Addf(s.others[0].line, "%s has several sets that do not overlap; all are used", r.section)
	}
	for _, a := range s.others {
		if err := r.apply(a); err != nil {
			return err
		}
	}
	return nil
}
