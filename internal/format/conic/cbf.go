package conic

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// cbfReader reads the Conic Benchmark Format (Friberg 2016), versions 1 to 4.
type cbfReader struct {
	scanner
	builder
	weights map[dikin.ConeKind][][]float64 // of the power cones that the file defines
	long    []longPower
}

var cbfSections = map[string]func(*cbfReader){
	"VER":       (*cbfReader).version,
	"OBJSENSE":  (*cbfReader).sense,
	"POWCONES":  func(r *cbfReader) { r.powers(dikin.Power) },
	"POW*CONES": func(r *cbfReader) { r.powers(dikin.DualPower) },
	"PSDVAR":    func(r *cbfReader) { r.matrices(&r.variables) },
	"PSDCON":    func(r *cbfReader) { r.matrices(&r.rows) },
	"VAR":       func(r *cbfReader) { r.cones(&r.variables, "variables") },
	"CON":       func(r *cbfReader) { r.cones(&r.rows, "constraints") },
	"INT":       func(r *cbfReader) { r.list(func() { r.Integers = append(r.Integers, int(r.variable())) }) },
	"OBJBCOORD": func(r *cbfReader) { r.offset = r.number("the objective's constant") },
	"OBJACOORD": func(r *cbfReader) { r.list(func() { r.addCost(r.variable(), 1) }) },
	"OBJFCOORD": func(r *cbfReader) { r.list(func() { r.addCost(r.entryOf(&r.variables, r.matrix(&r.variables))) }) },
	"ACOORD":    func(r *cbfReader) { r.list(func() { r.add(r.row(), r.variable(), r.value()) }) },
	"BCOORD":    func(r *cbfReader) { r.list(func() { r.addConstant(r.row()) }) },
	"FCOORD": func(r *cbfReader) {
		r.list(func() {
			row := r.row()
			column, copies := r.entryOf(&r.variables, r.matrix(&r.variables))
			r.add(row, column, copies*r.value())
		})
	},
	"HCOORD": func(r *cbfReader) {
		r.list(func() {
			matrix, column := r.matrix(&r.rows), r.variable()
			row, _ := r.entryOf(&r.rows, matrix)
			r.add(row, column, r.value())
		})
	},
	"DCOORD": func(r *cbfReader) {
		r.list(func() {
			row, _ := r.entryOf(&r.rows, r.matrix(&r.rows))
			r.addConstant(row)
		})
	},
}

var cbfCones = map[string]run{
	"F": {}, "L+": {lower: true}, "L-": {upper: true}, "L=": {lower: true, upper: true},
	"Q": {Cone: dikin.Cone{Kind: dikin.SecondOrder}}, "QR": {Cone: dikin.Cone{Kind: dikin.Rotated}},
	"EXP": {Cone: dikin.Cone{Kind: dikin.Exponential}}, "EXP*": {Cone: dikin.Cone{Kind: dikin.DualExponential}},
	"POW": {Cone: dikin.Cone{Kind: dikin.Power}}, "POW*": {Cone: dikin.Cone{Kind: dikin.DualPower}},
}

// IsCBF reports whether a file's first word is that of CBF.
func IsCBF(word []byte) bool { return word[0] == '#' || source.Is(word, "VER") }

// ReadCBF reads a CBF file.
func ReadCBF(lines *source.Lines) (*source.File, error) {
	r := &cbfReader{scanner: scanner{lines: lines, comments: "#", isBlank: source.IsSpace}, weights: map[dikin.ConeKind][][]float64{}}
	seen := map[string]bool{}
	for r.next() {
		word := r.word("")
		name := strings.ToUpper(string(word))
		read, known := cbfSections[name]
		switch {
		case len(seen) == 0 && name != "VER":
			r.fail("after its # comments a CBF file begins with VER, but this one has %s", source.Quote(word))
		case name == "CHANGE":
			r.fail("CHANGE begins a further problem, and a file may hold only one")
		case !known:
			r.fail("%s is no section of CBF, or the count of the one before is too small%s", source.Quote(word), source.Suggest(word, slices.Sorted(maps.Keys(cbfSections))))
		case seen[name]:
			r.fail("this is a second %s section", name)
		default:
			seen[name] = true
			r.end()
			r.need("the data of " + name)
			read(r)
			r.end()
		}
	}
	if !seen["OBJSENSE"] || !seen["VAR"] && !seen["PSDVAR"] {
		r.fail("the file ends without OBJSENSE, or without VAR or PSDVAR; it may have been cut short")
	}
	if r.err != nil {
		return nil, r.err
	}
	r.splitPowers(r.long)
	slices.Sort(r.Integers)
	r.Integers = slices.Compact(r.Integers)
	return r.finish()
}

func (r *cbfReader) version() { r.integer("the version", 1, 4) }

func (r *cbfReader) sense() {
	word := r.word("MIN or MAX")
	if r.maximize = source.Is(word, "MAX"); !r.maximize && !source.Is(word, "MIN") {
		r.fail("the sense must be MIN or MAX, not %s", source.Quote(word))
	}
}

// list reads a count, and then that many lines.
func (r *cbfReader) list(item func()) { r.items(r.integer("the count", 0, 1<<31-1), item) }

func (r *cbfReader) items(count int, item func()) {
	for k := 0; k < count && r.err == nil; k++ {
		if r.end(); r.next() {
			item()
		} else {
			r.fail("the file ends after %d of the %d lines that were announced; it may have been cut short", k, count)
		}
	}
}

func (r *cbfReader) powers(kind dikin.ConeKind) {
	count, total := r.integer("the number of cones", 0, source.MaxNames), r.integer("the number of weights", 0, source.MaxNames)
	announced, line := total, r.lines.Number
	r.items(count, func() {
		var weights []float64
		r.items(r.integer("the number of weights", 1, source.MaxNames), func() {
			if weights = append(weights, r.number("a weight")); !(weights[len(weights)-1] > 0) {
				r.fail("a power cone's weight must be positive")
			}
		})
		r.weights[kind], total = append(r.weights[kind], weights), total-len(weights)
	})
	if total != 0 && r.err == nil {
		r.err = source.Errorf(line, "%d weights are announced, but the cones have %d", announced, announced-total)
	}
}

func (r *cbfReader) matrices(a *axis) {
	r.list(func() {
		a.addMatrix(r.integer("a matrix's order", 1, MaxOrder))
		r.checkSize(&r.scanner)
	})
}

func (r *cbfReader) cones(a *axis, what string) {
	total, line := r.integer("the number of "+what, 0, source.MaxNames), r.lines.Number
	r.items(r.integer("the number of cones", 0, source.MaxNames), func() {
		r.cone(a)
		r.checkSize(&r.scanner)
	})
	if a.scalars != total && r.err == nil {
		r.err = source.Errorf(line, "%d %s are announced, but the sizes of their cones add up to %d", total, what, a.scalars)
	}
}

func (r *cbfReader) cone(a *axis) {
	word := r.word("a cone")
	index, name, isDefined := strings.Cut(strings.ToUpper(string(word)), ":")
	if !isDefined {
		name = index
	}
	c, known := cbfCones[name]
	if isPower := c.Kind == dikin.Power || c.Kind == dikin.DualPower; !known || isDefined != isPower {
		r.fail("%s is no cone; those are F, L+, L-, L=, Q, QR, EXP, EXP*, @k:POW and @k:POW*", source.Quote(word))
		return
	}
	least, most := 1, source.MaxNames
	var weights []float64
	switch c.Kind {
	case dikin.Rotated:
		least = 2
	case dikin.Exponential, dikin.DualExponential:
		least, most = 3, 3
	case dikin.Power, dikin.DualPower:
		k, err := strconv.Atoi(strings.TrimPrefix(index, "@"))
		if err != nil || k < 0 || k >= len(r.weights[c.Kind]) {
			r.fail("%s has not been defined in %sCONES", source.Quote(word), name)
			return
		}
		weights = r.weights[c.Kind][k]
		least = len(weights)
	}
	switch c.Size = r.integer("the size of "+name, least, most); {
	case weights == nil:
	case len(weights) == 2 && c.Size == 3:
		c.Exponent = share(weights[0], weights[0]+weights[1])
	default:
		c.First, c.OnVariables = a.scalars, a == &r.variables
		r.long = append(r.long, longPower{c.Cone, weights})
		c = run{Cone: dikin.Cone{Size: c.Size}, lower: !c.OnVariables, upper: !c.OnVariables}
	}
	a.addRun(c)
}

func (r *cbfReader) variable() int32 {
	return int32(r.integer("a variable's index", 0, r.variables.scalars-1))
}

func (r *cbfReader) row() int32 {
	return int32(r.integer("a constraint's index", 0, r.rows.scalars-1))
}

func (r *cbfReader) matrix(a *axis) int { return r.integer("a matrix's index", 0, len(a.orders)-1) }
func (r *cbfReader) value() float64     { return r.number("the value") }

// entryOf reads a place in a matrix, and returns how many entries it stands for.
func (r *cbfReader) entryOf(a *axis, matrix int) (place int32, copies float64) {
	if r.err != nil {
		return 0, 0
	}
	i, j := r.integer("the row in the matrix", 0, a.orders[matrix]-1), r.integer("the column in the matrix", 0, a.orders[matrix]-1)
	if i == j {
		return a.place(matrix, i, j), 1
	}
	return a.place(matrix, i, j), 2
}

func (r *cbfReader) addCost(column int32, copies float64) {
	r.costs = source.Push(r.costs, source.Entry{Column: column, Value: copies * r.value()})
}

func (r *cbfReader) addConstant(row int32) {
	r.constants = source.Push(r.constants, source.Entry{Row: row, Value: r.value()})
}
