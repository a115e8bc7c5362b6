package main

import (
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
)

func TestDurations(t *testing.T) {
	const refused = -1
	for text, want := range map[string]time.Duration{
		"90s": 90 * time.Second, "1h30m": 90 * time.Minute, "2.5": 2500 * time.Millisecond, "1e+06s": 1e6 * time.Second,
		"0": 0, "1e-12": 1, "inf": 1 << 62, "-1s": refused, "nan": refused, "soon": refused, "": refused,
	} {
		got := durationValue(refused)
		if err := got.Set(text); time.Duration(got) != want || (err != nil) != (want == refused) {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
}

func TestSizes(t *testing.T) {
	const refused = -1
	for text, want := range map[string]sizeValue{
		"4GB": 4e9, "1.5 gb": 1.5e9, "512MiB": 512 << 20, "2G": 2e9, "1e9": 1e9, "10B": 10,
		"4XB": refused, "GB": refused, "-1MB": refused, "1ig": refused,
	} {
		got := sizeValue(refused)
		if err := got.Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
}

func TestALongLogIsThinnedAndEndsWithTheLastIteration(t *testing.T) {
	var text strings.Builder
	log := newLog(&text, "model")
	for k := range 12_346 {
		log.add(dikin.Iteration{Number: k})
	}
	log.close()
	lines := strings.Split(strings.TrimSpace(text.String()), "\n")
	if want := 3 + 100 + 90 + 90 + 3 + 1; len(lines) != want || !strings.HasPrefix(lines[len(lines)-1], "12345 ") {
		t.Errorf("%d lines, not %d, and the last is %q", len(lines), want, lines[len(lines)-1])
	}
}
