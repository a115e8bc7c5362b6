// Command generate writes a linear program of any size on stdout, as free MPS.
//
//	go run ./bench/generate giammarinaro 1000000 > giammarinaro.mps
//	go run ./bench/generate plan 100000 > plan.mps
package main

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"
)

func main() {
	a := flag.Float64("a", 2, "giammarinaro: the cost of every other column")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: generate [-a COST] giammarinaro|plan|expansion|flow COLUMNS")
		flag.PrintDefaults()
	}
	flag.Parse()
	generators := map[string]func(*mpsWriter, int){
		"giammarinaro": func(w *mpsWriter, columns int) { giammarinaro(w, columns, *a) },
		"plan":         plan,
		"expansion":    expansion,
		"flow":         flow,
	}
	columns, err := strconv.ParseFloat(flag.Arg(1), 64) // so that 1e6 will do
	generate := generators[flag.Arg(0)]
	if flag.NArg() != 2 || generate == nil || err != nil || !(columns >= 1 && columns <= 1<<31) {
		flag.Usage()
		os.Exit(2)
	}
	if err := write(os.Stdout, generate, int(columns)); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

// mpsWriter streams a file, so that its size is not limited by memory.
type mpsWriter struct{ out *bufio.Writer }

func (w *mpsWriter) line(format string, args ...any) {
	_, _ = fmt.Fprintf(w.out, format+"\n", args...) // Flush repeats a failure
}

func (w *mpsWriter) entry(column, row string, value float64) {
	w.line(" %s %s %.10g", column, row, value)
}

func write(out io.Writer, generate func(*mpsWriter, int), columns int) error {
	w := &mpsWriter{bufio.NewWriter(out)}
	generate(w, columns)
	w.line("ENDATA")
	return w.out.Flush()
}

// giammarinaro writes Giammarinaro and Gullotto's test of Mehrotra's method:
// minimise cᵀx over Σx = 1, x ≥ 0, with c = (a, 1, a, 1, …).
func giammarinaro(w *mpsWriter, columns int, a float64) {
	w.line("NAME giammarinaro\nROWS\n N cost\n E sum\nCOLUMNS")
	for j := range columns {
		w.line(" x%d cost %g sum 1", j+1, [2]float64{a, 1}[j%2])
	}
	w.line("RHS\n rhs sum 1")
}
