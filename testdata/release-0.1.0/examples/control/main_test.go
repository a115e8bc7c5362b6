package main

import (
	"math"
	"testing"
)

// The fastest path is a cycloid, whose wheel turns by φ in the time φ·√(r/g).
func TestThePathIsACycloid(t *testing.T) {
	const radius, turn, steps = 2, 4, 200
	cycloid := func(phi float64) point { return point{radius * (phi - math.Sin(phi)), radius * (1 - math.Cos(phi))} }
	duration, path, err := slide(t.Context(), cycloid(turn), steps)
	if err != nil {
		t.Fatal(err)
	}
	if want := turn * math.Sqrt(radius/gravity); math.Abs(duration-want) > 1e-4 {
		t.Errorf("the slide takes %v, want %v", duration, want)
	}
	for k, got := range path {
		if want := cycloid(turn * float64(k) / steps); math.Hypot(got.x-want.x, got.y-want.y) > 1e-3 {
			t.Fatalf("step %d is at %v, want %v", k, got, want)
		}
	}
}
