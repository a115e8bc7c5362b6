// Package pool runs the tasks of one solve on several threads.
//
// Steps of a solve last microseconds, less than it takes to wake a goroutine. So
// helpers spin between jobs, and end by themselves when none comes: a pool needs
// no closing, and running a job allocates nothing.
package pool

import (
	"runtime"
	"sync/atomic"
	"time"
)

// patience is how long a helper waits for the next job.
const patience = 2 * time.Millisecond

// Job does one task, with the workspace of the given thread.
type Job func(task, thread int)

// Pool is used from one goroutine, which is its thread 0.
type Pool struct {
	job        Job
	tasks      int
	unclaimed  atomic.Int64
	unfinished atomic.Int64
	helpers    []helper
}

type helper struct {
	alive atomic.Bool
	run   func()
}

// New returns a pool of at most the given number of threads.
func New(threads int) *Pool {
	p := &Pool{helpers: make([]helper, max(threads, 1)-1)}
	for i := range p.helpers {
		p.helpers[i].run = func() { p.help(i + 1) }
	}
	return p
}

// Threads returns the number of workspaces that a job needs.
func (p *Pool) Threads() int { return len(p.helpers) + 1 }

// Run does the tasks 0 to tasks−1. They begin in that order, so a task may wait
// for an earlier one.
func (p *Pool) Run(tasks int, job Job) {
	if tasks == 1 || len(p.helpers) == 0 {
		for task := range tasks {
			job(task, 0)
		}
		return
	}
	p.job, p.tasks = job, tasks
	p.unfinished.Store(int64(tasks))
	p.unclaimed.Store(int64(tasks))
	for i := range min(len(p.helpers), tasks-1) {
		if h := &p.helpers[i]; !h.alive.Load() {
			h.alive.Store(true)
			go h.run()
		}
	}
	p.drain(0)
	for spins := 0; p.unfinished.Load() > 0; spins++ {
		Pause(spins)
	}
}

// drain does tasks until none is left, and reports whether there was any.
func (p *Pool) drain(thread int) (worked bool) {
	for left := p.unclaimed.Load(); left > 0; left = p.unclaimed.Load() {
		if p.unclaimed.CompareAndSwap(left, left-1) {
			p.job(p.tasks-int(left), thread)
			p.unfinished.Add(-1)
			worked = true
		}
	}
	return worked
}

func (p *Pool) help(thread int) {
	defer p.helpers[thread-1].alive.Store(false)
	for lastBusy := time.Now(); time.Since(lastBusy) < patience; yield() {
		worked := false
		for range spinsBeforeYielding {
			worked = p.drain(thread) || worked
		}
		if worked {
			lastBusy = time.Now()
		}
	}
}

const spinsBeforeYielding = 4096

// Pause is the body of a loop that waits for another thread.
func Pause(spins int) {
	if spins%spinsBeforeYielding == spinsBeforeYielding-1 {
		yield()
	}
}

func yield() {
	runtime.Gosched()
	yieldProcessor()
}
