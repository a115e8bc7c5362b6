package source

import (
	"fmt"
	"hash/maphash"
	"math/bits"

	"github.com/dikin-solver/dikin/internal/vector"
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
		t.rehash(max(64, 2*len(t.slots)))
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
	t.text = append(vector.Grow(t.text, len(name)), name...)
	t.ends = Push(t.ends, len(t.text))
	t.Longest = max(t.Longest, len(name))
	*s = slot{hash, int32(t.Len())}
	return t.Len() - 1, true, nil
}

// probe returns the slot that holds name, or the empty one where it belongs.
func (t *Names) probe(name []byte) (*slot, uint32) {
	hash, mask := t.hash(name), uint32(len(t.slots)-1)
	for at := hash; ; at++ {
		s := &t.slots[at&mask]
		if s.number == 0 || s.hash == hash && string(t.At(int(s.number)-1)) == string(name) {
			return s, hash
		}
	}
}

// hash puts names that differ only in a last digit, as x10 to x19 or y(10) to y(19)
// do, in neighbouring slots. Files tend to have them together, and ten then
// share the cache miss that is most of the cost of a name.
func (t *Names) hash(name []byte) uint32 {
	var tail uint32
	if last := len(name) - 1; last > 0 && name[last]-'0' > 9 && name[last-1]-'0' <= 9 {
		tail, name = uint32(name[last])*0x9e3779b1, name[:last] // 2³²/φ spreads the byte (Knuth)
	}
	if last := len(name) - 1; last >= 0 && name[last]-'0' <= 9 {
		tail, name = tail+uint32(name[last]), name[:last]
	}
	return uint32(maphash.Bytes(t.seed, name)) + tail
}

// Expect makes room for factor times the names that there are. Numbered names
// get longer, so their text has half as much again.
func (t *Names) Expect(factor float64) {
	t.text, t.ends = Expect(t.text, 1.5*factor), Expect(t.ends, factor)
	// The estimate errs high, and unlike a slice's spare room all of a table is touched.
	if size := 1 << bits.Len(uint(min(cap(t.ends), MaxNames)*3/2)); size > len(t.slots) {
		t.rehash(size)
	}
}

// rehash moves to a table of the given size, a power of two.
func (t *Names) rehash(size int) {
	if t.slots == nil {
		t.seed = maphash.MakeSeed()
	}
	old := t.slots
	t.slots = make([]slot, size)
	clear(t.slots) // a fresh page that is read before it is written faults twice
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
