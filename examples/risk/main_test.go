package main

import (
	"math"
	"testing"
)

func TestThePriceOfRiskIsTheSlopeOfTheFrontier(t *testing.T) {
	below, _, _ := invest(t.Context(), 0.099)
	above, _, _ := invest(t.Context(), 0.101)
	_, price, err := invest(t.Context(), 0.1)
	if slope := (above.Objective - below.Objective) / 0.002; err != nil || math.Abs(price-slope) > 1e-3 {
		t.Errorf("%v: the price is %v, and the slope %v", err, price, slope)
	}
}

func TestNoMixIsFreeOfRisk(t *testing.T) {
	if s, _, err := invest(t.Context(), 0.01); err == nil || len(s.Relaxations) == 0 {
		t.Errorf("%+v", s)
	}
}
