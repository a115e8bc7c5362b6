package main

import (
	"math"
	"math/rand/v2"
	"testing"
)

// At the best place the customers' pulls cancel, or one who is there holds against the rest.
func TestThePullsBalance(t *testing.T) {
	for seed := range uint64(30) {
		random, customers := rand.New(rand.NewPCG(seed, 1)), make([]customer, 6)
		for k := range customers {
			customers[k] = customer{100 * random.Float64(), 100 * random.Float64(), math.Exp(random.NormFloat64())}
		}
		x, y, err := locate(t.Context(), customers)
		var east, north, hold float64
		for _, c := range customers {
			if distance := math.Hypot(c.x-x, c.y-y); distance < 1e-3 {
				hold += c.trips
			} else {
				east, north = east+c.trips*(c.x-x)/distance, north+c.trips*(c.y-y)/distance
			}
		}
		if err != nil || math.Hypot(east, north) > hold+2e-3 {
			t.Errorf("seed %d: %v, with the pull (%v, %v) against %v", seed, err, east, north, hold)
		}
	}
}
