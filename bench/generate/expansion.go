package main

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Each bus has a ring line to the next, three kinds of plant and a store.
const (
	buses          = 8
	columnsPerHour = buses * 7 // three plants; charge, discharge and level; the line
)

// expansion writes a capacity expansion over as many hours as give about so many columns. Each
// capacity limits every hour, and the stores tie each hour to the next.
func expansion(w *mpsWriter, columns int) {
	hours, random := max(columns/columnsPerHour, 2), rand.New(rand.NewPCG(3, 4))
	row := func(kind string, bus, hour int) string { return fmt.Sprintf("%s_%d_%d", kind, bus%buses, hour%hours) }
	each := func(do func(bus, hour int)) {
		for k := range buses * hours {
			do(k/hours, k%hours)
		}
	}
	limited := []struct {
		kind            string
		capital, hourly float64
	}{{"wind", 13, 0}, {"sun", 6, 0}, {"gas", 5, 70}, {"level", 1.5, 0}}

	w.line("NAME expansion\nROWS\n N cost\n L emissions")
	each(func(bus, hour int) {
		w.line(" E %s\n E %s", row("balance", bus, hour), row("store", bus, hour))
		for _, l := range limited {
			w.line(" L %s", row(l.kind+"_limit", bus, hour))
		}
	})
	w.line("COLUMNS")
	for _, l := range limited {
		wind := 0.4
		each(func(bus, hour int) {
			capacity := fmt.Sprintf("%s_capacity_%d", l.kind, bus)
			if hour == 0 {
				w.entry(capacity, "cost", l.capital*float64(hours)*(0.8+0.4*random.Float64()))
			}
			wind = min(max(wind+0.02*(0.35-wind)+0.06*random.NormFloat64(), 0.01), 1)
			available := map[string]float64{"wind": wind, "sun": max(0.01, math.Sin(float64(hour)*math.Pi/12)), "gas": 1, "level": 1}
			w.entry(capacity, row(l.kind+"_limit", bus, hour), -available[l.kind])
		})
		each(func(bus, hour int) {
			name := row(l.kind, bus, hour)
			if w.entry(name, row(l.kind+"_limit", bus, hour), 1); l.kind == "level" {
				w.entry(name, row("store", bus, hour), 1)
				w.entry(name, row("store", bus, hour+1), -1)
				return
			}
			if w.entry(name, row("balance", bus, hour), 1); l.hourly > 0 {
				w.entry(name, "cost", l.hourly)
				w.entry(name, "emissions", 0.4)
			}
		})
	}
	each(func(bus, hour int) {
		w.line(" %s %s -1 %s -0.95", row("charge", bus, hour), row("balance", bus, hour), row("store", bus, hour))
		w.line(" %s %s 0.95 %s 1", row("discharge", bus, hour), row("balance", bus, hour), row("store", bus, hour))
		w.line(" %s %s -1 %s 1", row("line", bus, hour), row("balance", bus, hour), row("balance", bus+1, hour))
	})
	w.line("RHS\n rhs emissions %d", 6*buses*hours)
	each(func(bus, hour int) {
		w.entry("rhs", row("balance", bus, hour), 100+20*math.Sin(float64(hour+bus)*math.Pi/12)+10*random.Float64())
	})
	w.line("BOUNDS")
	each(func(bus, hour int) { w.line(" LO b %s -40\n UP b %[1]s 40", row("line", bus, hour)) })
}
