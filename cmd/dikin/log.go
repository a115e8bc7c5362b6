package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
)

// logDelay is how long a line may wait for others. No eye notices it, and a
// solve of a millisecond is spared a system call in every iteration.
const logDelay = 50 * time.Millisecond

const logHeading = "iter  primal objective    dual objective   primal     dual       mu  step p/d"

// measureColumns take the place of the seconds in a textbook method's log.
var measureColumns = []struct {
	key, heading string
	width        int
	verb         string
}{
	{core.Distance, "distance", 8, ".2g"},
	{core.Sigma, "sigma", 8, ".3g"},
	{core.AffineMu, "mu aff", 8, ".1e"},
	{core.Potential, "potential", 11, ".4f"},
	{core.BarrierT, "t", 8, ".3g"},
	{core.Outer, "outer", 5, ".0f"},
	{core.Inner, "inner", 5, ".0f"},
}

// lastColumns returns the end of the heading, and of an iteration's line.
func lastColumns(it dikin.Iteration) (headings, cells string) {
	if it.Measures == nil {
		return "  seconds", fmt.Sprintf(" %8.3f", it.Elapsed.Seconds())
	}
	for _, column := range measureColumns {
		if value, has := it.Measures[column.key]; has {
			cell := ""
			if !math.IsNaN(value) {
				cell = fmt.Sprintf("%"+column.verb, value)
			}
			headings += fmt.Sprintf(" %*s", column.width, column.heading)
			cells += fmt.Sprintf(" %*s", column.width, cell)
		}
	}
	return headings, strings.TrimRight(cells, " ")
}

// log prints the iterations as they come. It only appends, so a file and a terminal get the same.
type log struct {
	out   io.Writer
	timer *time.Timer

	mutex   sync.Mutex
	text    []byte            // due to be written
	pending []dikin.Iteration // likewise, after text
	latest  dikin.Iteration
	skipped bool // latest is neither written nor pending
	headed  bool
	phase   string // of the last line
}

func newLog(out io.Writer, headline string) *log {
	l := &log{out: out, text: []byte(headline + "\n")}
	l.timer = time.AfterFunc(logDelay, l.flush)
	return l
}

// isLogged thins a long solve to 90 lines for each power of ten.
func isLogged(iteration int) bool {
	stride := 1
	for iteration >= 100*stride {
		stride *= 10
	}
	return iteration%stride == 0
}

func (l *log) add(it dikin.Iteration) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	const patience = time.Second // a slow iteration is never left out
	l.skipped = !isLogged(it.Number) && it.Elapsed/patience == l.latest.Elapsed/patience && it.Phase == l.latest.Phase
	if l.latest = it; l.skipped {
		return
	}
	if len(l.text)+len(l.pending) == 0 {
		l.timer.Reset(logDelay)
	}
	l.pending = append(l.pending, it)
}

func (l *log) flush() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.format()
	l.write()
}

func (l *log) close() {
	l.timer.Stop()
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.skipped {
		l.pending = append(l.pending, l.latest)
	}
	l.format()
	l.text = append(l.text, '\n')
	l.write()
}

func (l *log) format() {
	for _, it := range l.pending {
		headings, cells := lastColumns(it)
		if !l.headed {
			l.text, l.headed = append(l.text, "\n"+logHeading+headings+"\n"...), true
		}
		if it.Phase != l.phase {
			l.text, l.phase = fmt.Appendf(l.text, "     -- %s --\n", cmp.Or(it.Phase, "the model itself")), it.Phase
		}
		steps := ""
		if it.Number > 0 {
			steps = fmt.Sprintf("%.2f %.2f", it.PrimalStep, it.DualStep)
		}
		l.text = fmt.Appendf(l.text, "%4d %17.9e %17.9e %8.1e %8.1e %8.1e %9s%s\n", it.Number,
			it.PrimalObjective, it.DualObjective, it.PrimalResidual, it.DualResidual, it.Mu, steps, cells)
	}
	l.pending = l.pending[:0]
}

func (l *log) write() {
	_, _ = l.out.Write(l.text) // a solve is worth finishing without its log
	l.text = l.text[:0]
}
