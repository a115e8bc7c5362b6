package presolve

// entry is a nonzero as its row or its column lists it.
type entry struct {
	index int32 // the column, in a row's list; the row, in a column's
	twin  int32 // the place of the same nonzero in the list of index
	value float64
}

// lines is the matrix by rows or by columns. Lists are unordered and hold only
// live nonzeros: twins let one be removed from both its lists in constant time.
type lines struct {
	list  [][]entry
	spare []entry // storage for lists that outgrow their place
	agenda
}

// spareBlock is the least number of entries allocated at once for growing lists.
const spareBlock = 1024

// loadMatrix copies A, without its zeros, into the rows and the columns.
func (s *reducer) loadMatrix() {
	a := s.original.A
	rows, columns := make([][]entry, a.Rows), make([][]entry, a.Columns)
	s.rows.list, s.columns.list = rows, columns
	filled := make([]int32, a.Rows)
	for _, i := range a.Index[:a.Nonzeros()] {
		filled[i]++
	}
	byRow, byColumn := make([]entry, a.Nonzeros()), make([]entry, a.Nonzeros())
	for i, length := range filled {
		rows[i], byRow = byRow[:0:length], byRow[length:]
	}
	for j := range columns {
		index, value := a.Column(j)
		if s.stopped(len(index)) {
			return
		}
		length := 0
		for k, i := range index {
			if v := value[k]; v != 0 {
				at := len(rows[i])
				rows[i] = rows[i][:at+1]
				rows[i][at] = entry{int32(j), int32(length), v}
				byColumn[length] = entry{i, int32(at), v}
				length++
			}
		}
		columns[j], byColumn = byColumn[:length:length], byColumn[length:]
	}
}

// unlink removes the entry at a place in list i, and leaves its twin in across.
func (l *lines) unlink(i, at int32, across *lines) {
	list := l.list[i]
	last := len(list) - 1
	if int(at) != last {
		moved := list[last]
		list[at] = moved
		across.list[moved.index][moved.twin].twin = at
	}
	l.list[i] = l.list[i][:last]
}

// remove takes line i out of the matrix. Its old list stays readable.
func (l *lines) remove(i int32, across *lines) {
	for _, e := range l.list[i] {
		across.unlink(e.index, e.twin, l)
		across.touch(e.index)
	}
	l.list[i] = l.list[i][:0]
	l.state[i].removed = true
	l.left--
}

// push appends e to list i.
func (l *lines) push(i int32, e entry) {
	list := l.list[i]
	if len(list) == cap(list) {
		room := 2*len(list) + 2
		if len(l.spare) < room {
			l.spare = make([]entry, max(room, spareBlock))
		}
		list, l.spare = append(l.spare[:0:room], list...), l.spare[room:]
	}
	l.list[i] = append(list, e)
}

// find returns the place in row i of the entry for column j, or none. It searches
// the shorter of the two lists.
func (s *reducer) find(i, j int32) int32 {
	row, column := s.rows.list[i], s.columns.list[j]
	if len(row) <= len(column) {
		return s.search(row, j)
	}
	if at := s.search(column, i); at != none {
		return column[at].twin
	}
	return none
}

// search returns the place of an index in a list, or none. A long search overdraws the
// budget if it must, since a substitution cannot stop halfway.
func (s *reducer) search(list []entry, index int32) int32 {
	at := 0
	for at < len(list) && list[at].index != index {
		at++
	}
	if s.effort += at; at > shortLine {
		s.budget -= at
	}
	if at == len(list) {
		return none
	}
	return int32(at)
}

// subtractEntry subtracts v from aᵢⱼ, which may appear or cancel.
func (s *reducer) subtractEntry(i, j int32, v float64) {
	at := s.find(i, j)
	if at == none {
		inRow, inColumn := int32(len(s.rows.list[i])), int32(len(s.columns.list[j]))
		s.rows.push(i, entry{j, inColumn, -v})
		s.columns.push(j, entry{i, inRow, -v})
		return
	}
	e := &s.rows.list[i][at]
	if e.value = difference(e.value, v); e.value != 0 {
		s.columns.list[j][e.twin].value = e.value
		return
	}
	s.columns.unlink(j, e.twin, &s.rows)
	s.rows.unlink(i, at, &s.columns)
}
