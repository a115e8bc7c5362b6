package result

import (
	"bufio"
	"io"
	"strconv"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// formatVersion rises only when a key changes its meaning; new keys leave it alone.
const formatVersion = 1

// WriteJSON writes the result, with its iterations if history is set. It streams
// one entry to a line, so that a million variables need no memory.
func (r *Result) WriteJSON(w io.Writer, history bool) error {
	return r.WriteSummaryJSON(w, true, history)
}

// WriteSummaryJSON is WriteJSON, with the variables and constraints only if entries is set.
func (r *Result) WriteSummaryJSON(w io.Writer, entries, history bool) error {
	s := r.Solution
	j := &jsonWriter{out: bufio.NewWriterSize(w, 1<<16)}
	j.open('{')
	r.writeVerdict(j)
	r.writeTimes(j)
	warnings := r.Warnings()
	j.list("warnings", len(warnings), func(k int) { j.line = display.AppendJSON(j.line, warnings[k]) })
	if s.Status == dikin.Infeasible {
		r.writeExplanation(j)
	}
	if entries {
		writeSide(j, "variables", r.variables())
		writeSide(j, "constraints", r.constraints())
		writeMatrices(j, "matrix_variables", r.variables())
		writeMatrices(j, "matrix_constraints", r.constraints())
	}
	if history {
		j.objects("history", len(s.History), func(k int) { r.writeIteration(j, s.History[k]) })
	}
	j.line = append(j.line, "\n}\n"...)
	j.send()
	return j.out.Flush()
}

func (r *Result) writeVerdict(j *jsonWriter) {
	s := r.Solution
	j.integer("format_version", formatVersion)
	j.text("solver", "dikin "+r.Version)
	j.optional("method", r.Method)
	j.text("status", string(s.Status))
	j.boolean("local", s.Local)
	j.boolean("relaxed", r.Relaxed > 0)
	j.optional("reason", s.Reason)
	j.number("objective", s.Objective)
	j.integer("iterations", s.Iterations)
	j.number("tolerance", r.Tolerance)
	j.object("accuracy", func() {
		j.number("primal", s.Accuracy.Primal)
		j.number("dual", s.Accuracy.Dual)
		j.number("gap", s.Accuracy.Gap)
	})
}

func (r *Result) writeTimes(j *jsonWriter) {
	j.object("seconds", func() {
		j.number("read", r.ReadTime.Seconds())
		j.number("solve", r.SolveTime.Seconds())
	})
	stages := r.Solution.Stages
	j.objects("stages", len(stages), func(k int) {
		j.text("name", stages[k].Name)
		j.number("seconds", stages[k].Duration.Seconds())
	})
}

func (r *Result) writeExplanation(j *jsonWriter) {
	s := r.Solution
	bound := func(b dikin.Bound) {
		owner := r.owner(b)
		j.text("kind", owner.kind)
		j.text("name", owner.name(b.Index))
		j.text("bound", whichBound(b))
	}
	j.objects("relaxations", len(s.Relaxations), func(k int) {
		bound(s.Relaxations[k].Bound)
		j.number("by", s.Relaxations[k].By)
	})
	if len(s.Relaxations) > 0 {
		j.boolean("relaxations_least", s.RelaxationsLeast)
	}
	if len(r.Alone) > 0 {
		j.objects("lone_repairs", len(r.Alone), func(k int) {
			bound(r.Alone[k].Bound)
			j.number("by", r.Alone[k].By)
		})
	}
	if len(s.Conflict) > 0 {
		j.objects("conflict", len(s.Conflict), func(k int) { bound(s.Conflict[k]) })
		j.boolean("conflict_irreducible", s.ConflictIrreducible)
	}
}

func writeSide(j *jsonWriter, key string, s *side) {
	count, index := s.scalars()
	j.objects(key, count, func(k int) {
		i := index(k)
		j.text("name", s.name(i))
		j.number("value", at(s.values, i))
		j.number("dual", at(s.duals, i))
		if i < len(s.ray) {
			j.number("ray", s.ray[i])
		}
		if i < len(s.basis) {
			j.text("basis", string(s.basis[i]))
		}
		if i < len(s.ranges) {
			j.object("range", func() {
				j.number("lower", s.ranges[i].Lower)
				j.number("upper", s.ranges[i].Upper)
			})
		}
	})
}

// jsonWriter puts each key of the outer object, and each item of a list, on a line of its own.
type jsonWriter struct {
	out   *bufio.Writer
	line  []byte
	depth int
	empty bool // the innermost object has no key yet
}

// send leaves a failure to Flush, which repeats it.
func (j *jsonWriter) send() {
	_, _ = j.out.Write(j.line)
	j.line = j.line[:0]
}

func (j *jsonWriter) open(bracket byte) {
	j.line, j.depth, j.empty = append(j.line, bracket), j.depth+1, true
}

func (j *jsonWriter) close(bracket byte) {
	j.line, j.depth, j.empty = append(j.line, bracket), j.depth-1, false
}

// next separates what follows from what went before.
func (j *jsonWriter) next(space string) {
	if !j.empty {
		j.line = append(j.line, ',')
	}
	if !j.empty || space != " " {
		j.line = append(j.line, space...)
	}
	j.empty = false
}

func (j *jsonWriter) key(key string) {
	if j.depth == 1 {
		j.next("\n  ")
	} else {
		j.next(" ")
	}
	j.line = append(append(append(j.line, '"'), key...), `": `...)
}

func (j *jsonWriter) text(key, value string) {
	j.key(key)
	j.line = display.AppendJSON(j.line, value)
}

func (j *jsonWriter) optional(key, value string) {
	if value != "" {
		j.text(key, value)
	}
}

func (j *jsonWriter) number(key string, value float64) {
	j.key(key)
	j.line = display.AppendExact(j.line, value, "null")
}

func (j *jsonWriter) numbers(key string, values []float64) {
	j.key(key)
	j.open('[')
	for _, v := range values {
		j.next(" ")
		j.line = display.AppendExact(j.line, v, "null")
	}
	j.close(']')
}

func (j *jsonWriter) integer(key string, value int) { j.number(key, float64(value)) }

func (j *jsonWriter) boolean(key string, value bool) {
	j.key(key)
	j.line = strconv.AppendBool(j.line, value)
}

func (j *jsonWriter) object(key string, fields func()) {
	j.key(key)
	j.open('{')
	fields()
	j.close('}')
}

func (j *jsonWriter) list(key string, count int, item func(int)) {
	j.key(key)
	j.open('[')
	for k := range count {
		j.next("\n    ")
		item(k)
		j.send()
	}
	if count > 0 {
		j.line = append(j.line, "\n  "...)
	}
	j.close(']')
}

func (j *jsonWriter) objects(key string, count int, fields func(int)) {
	j.list(key, count, func(k int) {
		j.open('{')
		fields(k)
		j.close('}')
	})
}
