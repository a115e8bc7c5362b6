package presolve

// agenda tracks which rows, or which columns, have changed since the local
// rules saw them.
type agenda struct {
	state        []lineState
	queue, taken []int32
	left         int // lines not removed
}

type lineState struct {
	changes int32 // since the last visit
	queued  bool
	removed bool
	summed  bool // a row whose activity is up to date
	altered bool // a column whose entries are no longer those of the original
}

// A line is queued once it has had a change for every entriesPerChange of its
// entries, so that the visits to a dense line cost a constant for each change.
const entriesPerChange = 16

func newAgenda(n int) agenda { return agenda{state: make([]lineState, n), left: n} }

// touch notes a change in line i.
func (l *lines) touch(i int32) {
	state := &l.state[i]
	state.changes++
	state.summed = false
	if !state.queued && int(state.changes)*entriesPerChange >= len(l.list[i]) {
		state.queued = true
		l.queue = append(l.queue, i)
	}
}

// touchAll notes a change in each line that crosses the given one.
func (l *lines) touchAll(crossing []entry) {
	for _, e := range crossing {
		l.touch(e.index)
	}
}

// visit applies reduce to line i, unless it is gone.
func (s *reducer) visit(l *lines, i int32, reduce func(*reducer, int32)) {
	state := &l.state[i]
	state.queued, state.changes = false, 0
	if !state.removed && !s.stopped(len(l.list[i])) {
		reduce(s, i)
	}
}

// visitAll applies the local rules to every line, and then to what they change.
func (s *reducer) visitAll() {
	// A line that waits for its first visit needs no place in the queue.
	for _, l := range [...]*lines{&s.rows, &s.columns} {
		for i := range l.state {
			l.state[i].queued = true
		}
	}
	for j := range s.columns.state {
		s.visit(&s.columns, int32(j), (*reducer).reduceColumn)
	}
	for i := range s.rows.state {
		s.visit(&s.rows, int32(i), (*reducer).reduceRow)
	}
	s.visitChanged()
}

// visitChanged applies the local rules until they change nothing more.
func (s *reducer) visitChanged() {
	s.visitQueued()
	// The long lines whose few changes did not earn them a place in the queue.
	for _, l := range [...]*lines{&s.rows, &s.columns} {
		for i := range l.state {
			if state := &l.state[i]; state.changes > 0 && !state.removed {
				state.queued = true
				l.queue = append(l.queue, int32(i))
			}
		}
	}
	s.visitQueued()
}

func (s *reducer) visitQueued() {
	for len(s.rows.queue)+len(s.columns.queue) > 0 && s.err == nil {
		for _, j := range s.columns.take() {
			s.visit(&s.columns, j, (*reducer).reduceColumn)
		}
		for _, i := range s.rows.take() {
			s.visit(&s.rows, i, (*reducer).reduceRow)
		}
	}
}

// take empties the queue and returns what it held.
func (a *agenda) take() []int32 {
	a.queue, a.taken = a.taken[:0], a.queue
	return a.taken
}
