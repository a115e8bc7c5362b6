package main

import (
	"strings"
	"testing"
)

func TestTheFunctionFallsForEveryStiffnessBetween(t *testing.T) {
	p, err := common(t.Context(), spring(1), spring(3))
	for k := 1.0; k <= 3; k += 0.25 {
		first, both, second := -2*k*p[0][1], p[0][0]-p[0][1]-k*p[1][1], 2*(p[0][1]-p[1][1])
		if err != nil || first >= 0 || first*second <= both*both {
			t.Errorf("%v at the stiffness %v: %v", p, k, err)
		}
	}
}

// There is one only while the roots of the stiffnesses differ by less than the damping.
func TestStiffnessesTooFarApart(t *testing.T) {
	if _, err := common(t.Context(), spring(1), spring(5)); err == nil || !strings.Contains(err.Error(), "infeasible") {
		t.Error(err)
	}
}
