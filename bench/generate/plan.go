package main

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A longer plan has more weeks, not a larger factory, so that the factor grows linearly.
const (
	items           = 30
	machines        = 10
	machinesPerItem = 3
	columnsPerWeek  = 3*items + machines // make, stock and sell; overtime
)

type item struct {
	cost, price, demand, season float64
	machines                    []int
	hours                       [machinesPerItem]float64
}

// factory has items that compete for machines and for one store, with a demand that
// follows the seasons. Stock links each week to the next, which presolve cannot undo.
type factory struct {
	*mpsWriter
	random *rand.Rand
	weeks  int
	items  [items]item
	load   [machines]float64 // the hours that the mean demand takes
}

// plan writes a production plan with about the given number of columns.
func plan(w *mpsWriter, columns int) {
	f := &factory{mpsWriter: w, random: rand.New(rand.NewPCG(1, 2)), weeks: max(columns/columnsPerWeek, 1)}
	for i := range f.items {
		cost := f.between(5, 50)
		it := item{cost: cost, price: cost * f.between(1.3, 2.5), demand: f.between(20, 200), season: f.between(0, 2*math.Pi),
			machines: f.random.Perm(machines)[:machinesPerItem]}
		for k, machine := range it.machines {
			it.hours[k] = f.between(0.05, 0.5)
			f.load[machine] += it.hours[k] * it.demand
		}
		f.items[i] = it
	}
	for _, section := range []struct {
		heading string
		week    func(int)
	}{{"NAME plan\nROWS\n N cost", f.rows}, {"COLUMNS", f.columns}, {"RHS", f.limits}, {"BOUNDS", f.bounds}} {
		f.line("%s", section.heading)
		for t := range f.weeks {
			section.week(t)
		}
	}
}

// between returns a random number with three decimals.
func (f *factory) between(low, high float64) float64 {
	return math.Round(1000*(low+(high-low)*f.random.Float64())) / 1000
}

func name(kind string, index, week int) string { return fmt.Sprintf("%s%d_%d", kind, index, week) }

func (f *factory) rows(t int) {
	for i := range items {
		f.line(" E %s", name("balance", i, t))
	}
	for k := range machines {
		f.line(" L %s", name("hours", k, t))
	}
	f.line(" L %s", name("store", 0, t))
}

func (f *factory) columns(t int) {
	for i, it := range f.items {
		made, stock, sold, balance := name("make", i, t), name("stock", i, t), name("sell", i, t), name("balance", i, t)
		f.entry(made, "cost", it.cost*f.between(0.95, 1.05))
		f.entry(made, balance, 1)
		for k, machine := range it.machines {
			f.entry(made, name("hours", machine, t), it.hours[k])
		}
		f.entry(stock, "cost", it.cost/100)
		f.entry(stock, balance, -1)
		f.entry(stock, name("store", 0, t), 1)
		if t+1 < f.weeks {
			f.entry(stock, name("balance", i, t+1), 0.99) // a little spoils
		}
		f.entry(sold, "cost", -it.price)
		f.entry(sold, balance, -1)
	}
	for k := range machines {
		f.entry(name("overtime", k, t), "cost", f.between(20, 40))
		f.entry(name("overtime", k, t), name("hours", k, t), -1)
	}
}

func (f *factory) limits(t int) {
	for k, load := range f.load {
		f.entry("rhs", name("hours", k, t), load*f.between(0.7, 1.1))
	}
	f.entry("rhs", name("store", 0, t), 100*items)
}

func (f *factory) bounds(t int) {
	const weeksPerYear = 52
	for i, it := range f.items {
		season := 1 + math.Sin(2*math.Pi*float64(t)/weeksPerYear+it.season)/2
		f.line(" UP bound %s %.1f", name("sell", i, t), it.demand*season*f.between(0.8, 1.2))
	}
	for k, load := range f.load {
		f.line(" UP bound %s %.1f", name("overtime", k, t), load/5)
	}
}
