package pool

import (
	"context"
	"slices"
	"time"
)

// Model predicts a solve's time on more cores than the machine has. Under it one thread
// does every task and times it, and each task is booked on the core that is free
// first (Graham 1966). It knows nothing of the bandwidth that cores share.
type Model struct {
	Cores int

	Shared time.Duration // spent in tasks that could run side by side
	Saved  time.Duration // of that, by the cores
	// Of the jobs whose tasks wait for one another, which are mostly factorisations:
	// their time, and the part of it that no number of cores would save.
	Dependent, CriticalPath time.Duration

	onCores, unlimited schedule
	began              time.Time // of the present task
	waits              bool      // some task of the present job has
}

// handOver is the time that it takes to start a job on the cores, and to learn of its end.
const handOver = 2 * time.Microsecond

// schedule is the clock of one job.
type schedule struct {
	offset time.Duration // of the present task: its start, and what it has waited
	ends   []time.Duration
}

func (s *schedule) await(task int, spent time.Duration) { s.offset = max(s.offset, s.ends[task]-spent) }

type modelKey struct{}

// Context returns ctx with the model on it.
func (m *Model) Context(ctx context.Context) context.Context {
	return context.WithValue(ctx, modelKey{}, m)
}

func modelOf(ctx context.Context) *Model {
	m, _ := ctx.Value(modelKey{}).(*Model)
	return m
}

func (m *Model) run(tasks int, job Job) {
	free, work := make([]time.Duration, m.Cores), time.Duration(0)
	m.onCores.ends, m.unlimited.ends, m.waits = m.onCores.ends[:0], m.unlimited.ends[:0], false
	for task := range tasks {
		core := slices.Index(free, slices.Min(free))
		m.onCores.offset, m.unlimited.offset, m.began = free[core], 0, time.Now()
		job(task, 0)
		spent := time.Since(m.began)
		free[core], work = m.onCores.offset+spent, work+spent
		m.onCores.ends, m.unlimited.ends = append(m.onCores.ends, free[core]), append(m.unlimited.ends, m.unlimited.offset+spent)
	}
	m.Shared, m.Saved = m.Shared+work, m.Saved+work-slices.Max(free)-handOver
	if m.waits {
		m.Dependent, m.CriticalPath = m.Dependent+work, m.CriticalPath+slices.Max(m.unlimited.ends)
	}
}

func (m *Model) await(task int) {
	spent := time.Since(m.began)
	m.onCores.await(task, spent)
	m.unlimited.await(task, spent)
	m.waits = true
}

// each takes the longer of the longest call and an even share of all.
func (m *Model) each(n int, f func(int)) {
	shared, saved := m.Shared, m.Saved
	var work, longest time.Duration
	for i := range n {
		began, before := time.Now(), m.Saved
		f(i)
		spent := time.Since(began)
		work, longest = work+spent, max(longest, spent-(m.Saved-before))
	}
	if n > 1 {
		m.Shared, m.Saved = shared+work, saved+work-max(longest, work/time.Duration(m.Cores))
	}
}
