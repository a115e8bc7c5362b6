package source

import (
	"fmt"
	"hash/maphash"
)

// Names numbers distinct names in the order of their coming. Unlike a map of
// strings it holds no pointers, so a million names cost the collector nothing.
// The zero value is empty.
type Names struct {
	// Longest is the length of the longest name, in bytes.
	Longest int

	text  []byte // all the names, end to end
	ends  []int
	slots []slot // open addressing with linear probing; at most half full
	seed  maphash.Seed
}

type slot struct {
	hash   uint32
	number int32 // the index plus one, or 0 in an empty slot
}

// Len returns the number of names.
func (t *Names) Len() int { return len(t.ends) }

// At returns name i.
func (t *Names) At(i int) []byte {
	if i == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[i-1]:t.ends[i]]
}

// Find returns the index of name, or -1.
func (t *Names) Find(name []byte) int {
	if t.slots == nil {
		return -1
	}
	s, _ := t.probe(name)
	return int(s.number) - 1
}

// Add returns the index of name, and whether it is new.
func (t *Names) Add(name []byte) (index int, added bool, err error) {
	if 2*t.Len() >= len(t.slots) {
		t.grow()
	}
	s, hash := t.probe(name)
	switch {
	case s.number != 0:
		return int(s.number) - 1, false, nil
	case len(name) > MaxName:
		return 0, false, fmt.Errorf("the name %s is longer than %d bytes, which is the limit", Quote(name), MaxName)
	case t.Len() == MaxNames:
		return 0, false, fmt.Errorf("there are more than %d rows or columns, which is the limit", MaxNames)
	}
	if len(t.text)+len(name) > cap(t.text) {
		t.text = doubled(t.text, len(name))
	}
	t.text = append(t.text, name...)
	t.ends = Push(t.ends, len(t.text))
	t.Longest = max(t.Longest, len(name))
	*s = slot{hash, int32(t.Len())}
	return t.Len() - 1, true, nil
}

// probe returns the slot that holds name, or the empty one where it belongs.
func (t *Names) probe(name []byte) (*slot, uint32) {
	hash, mask := uint32(maphash.Bytes(t.seed, name)), uint32(len(t.slots)-1)
	for at := hash; ; at++ {
		s := &t.slots[at&mask]
		if s.number == 0 || s.hash == hash && string(t.At(int(s.number)-1)) == string(name) {
			return s, hash
		}
	}
}

func (t *Names) grow() {
	if t.slots == nil {
		t.seed = maphash.MakeSeed()
	}
	old := t.slots
	t.slots = make([]slot, max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.number != 0 {
			at := s.hash
			for t.slots[at&mask].number != 0 {
				at++
			}
			t.slots[at&mask] = s
		}
	}
}

// Strings returns the names, which share one allocation.
func (t *Names) Strings() []string {
	all, names, from := string(t.text), make([]string, t.Len()), 0
	for i, to := range t.ends {
		names[i], from = all[from:to], to
	}
	return names
}
