package format

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// checkAnyInput holds for any bytes: they are refused with a place and printable
// text, or they are a problem that can be written and read back.
func checkAnyInput(t *testing.T, text []byte) {
	f, err := Read(bytes.NewReader(text), "f")
	if err != nil {
		if _, ok := errors.AsType[*Error](err); !ok || !utf8.ValidString(err.Error()) || strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Fatalf("%q gives the error %q", text, err)
		}
		return
	}
	if err := Write(io.Discard, f, LP); err != nil {
		if !strings.Contains(err.Error(), "Inf") && !strings.Contains(err.Error(), "finite") && !strings.Contains(err.Error(), "nonlinear") {
			t.Fatalf("%q is read, but: %v", text, err) // only sums that overflow may pass the reader
		}
		return
	}
	checkRoundTrip(t, f, LP)
}

func fuzz(f *testing.F, seeds []reading) {
	for _, r := range seeds {
		f.Add([]byte(r.file()))
	}
	f.Fuzz(checkAnyInput)
}

func FuzzMPS(f *testing.F) { fuzz(f, mpsReadings) }
func FuzzLP(f *testing.F)  { fuzz(f, lpReadings) }

func TestDamagedFiles(t *testing.T) {
	random, seeds := rand.New(rand.NewPCG(3, 4)), slices.Concat(mpsReadings, lpReadings)
	for range 10_000 {
		text := []byte(seeds[random.IntN(len(seeds))].file())
		for range 1 + random.IntN(2) {
			donor := seeds[random.IntN(len(seeds))].file()
			at, from := random.IntN(len(text)+1), random.IntN(len(donor))
			text = slices.Concat(text[:at], []byte(donor[from:min(len(donor), from+random.IntN(8))]), text[min(len(text), at+random.IntN(4)):])
		}
		checkAnyInput(t, text)
	}
}

func TestNoTruncationIsAccepted(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, kind := range slices.Repeat(kinds, 10) {
		var text bytes.Buffer
		must(0, Write(&text, randomFile(random), kind))
		for size := range text.Len() - len("\n") {
			if _, err := Read(bytes.NewReader(text.Bytes()[:size]), "f"); err == nil {
				t.Fatalf("this is accepted:\n%s", text.Bytes()[:size])
			}
		}
	}
}
