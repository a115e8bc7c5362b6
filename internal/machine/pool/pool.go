// Package pool runs the tasks of one solve on several threads.
//
// Steps of a solve last microseconds, less than it takes to wake a goroutine. So
// helpers spin between jobs, and end by themselves when none comes: a pool needs
// no closing, and running a job allocates nothing.
package pool

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sys/cpu"
)

// patience is how long a helper waits for the next job.
const patience = 2 * time.Millisecond

// Job does one task, with the workspace of the given thread.
type Job func(task, thread int)

// Pool is used from one goroutine, which is its thread 0.
type Pool struct {
	job      Job
	shares   []queue // of a job that is spread, by thread
	helpers  []helper
	finished []atomic.Uint64 // by task, the last job in which it ended
	model    *Model

	inOrder    queue
	jobs       atomic.Uint64
	_          cpu.CacheLinePad
	unfinished atomic.Int64
}

type helper struct {
	alive atomic.Bool
	run   func()
}

// New returns a pool of at most the given number of threads. It follows the context's Model, if there is one.
func New(ctx context.Context, threads int) *Pool {
	threads = max(threads, 1)
	p := &Pool{shares: make([]queue, threads), helpers: make([]helper, threads-1)}
	if threads > 1 {
		p.model = modelOf(ctx)
	}
	for i := range p.helpers {
		p.helpers[i].run = func() { p.help(i + 1) }
	}
	return p
}

// Serial returns a pool of one thread, for work that is itself a task.
func Serial() *Pool { return &Pool{} }

// Threads returns the number of workspaces that a job needs.
func (p *Pool) Threads() int { return len(p.helpers) + 1 }

// Run does the tasks 0 to tasks−1. They begin in that order, so a task may Await an earlier one.
func (p *Pool) Run(tasks int, job Job) {
	if len(p.finished) < tasks && len(p.helpers) > 0 {
		p.finished = make([]atomic.Uint64, tasks)
	}
	if !p.doAlone(tasks, job) {
		p.begin(tasks, job)
		p.inOrder.fill(0, tasks)
		p.join(tasks)
	}
}

// Spread does independent tasks. Each thread begins with a range of its own, whose data
// stay in its cache from one job to the next, and then takes from the others' ends.
func (p *Pool) Spread(tasks int, job Job) {
	if !p.doAlone(tasks, job) {
		p.begin(tasks, job)
		threads := min(tasks, len(p.shares))
		for i := range threads {
			p.shares[i].fill(tasks*i/threads, tasks*(i+1)/threads)
		}
		p.join(tasks)
	}
}

// Await returns when an earlier task of the present Run has ended.
func (p *Pool) Await(task int) {
	if p.model != nil {
		p.model.await(task)
		return
	}
	for spins := 0; len(p.helpers) > 0 && p.finished[task].Load() != p.jobs.Load(); spins++ {
		pause(spins)
	}
}

func (p *Pool) doAlone(tasks int, job Job) bool {
	switch {
	case tasks <= 1 || len(p.helpers) == 0:
		for task := range tasks {
			job(task, 0)
		}
	case p.model != nil:
		p.model.run(tasks, job)
	default:
		return false
	}
	return true
}

func (p *Pool) begin(tasks int, job Job) {
	p.job = job
	p.unfinished.Store(int64(tasks))
	p.jobs.Add(1)
}

func (p *Pool) join(tasks int) {
	for i := range min(len(p.helpers), tasks-1) {
		if h := &p.helpers[i]; !h.alive.Load() {
			h.alive.Store(true)
			go h.run()
		}
	}
	p.drain(0)
	for spins := 0; p.unfinished.Load() > 0; spins++ {
		pause(spins)
	}
}

// drain does tasks until none is left, and reports whether there was any.
func (p *Pool) drain(thread int) (worked bool) {
	done := int64(0)
	for task := p.inOrder.first(); task >= 0; task, done = p.inOrder.first(), done+1 {
		p.job(task, thread)
		p.finished[task].Store(p.jobs.Load())
	}
	for task := p.shares[thread].first(); task >= 0; task, done = p.shares[thread].first(), done+1 {
		p.job(task, thread)
	}
	if done == 0 && thread > 0 {
		return false // a helper that has nothing of its own leaves the others' queues in their caches
	}
	for i := range p.shares {
		other := &p.shares[(thread+i)%len(p.shares)]
		for task := other.last(); task >= 0; task, done = other.last(), done+1 {
			p.job(task, thread)
		}
	}
	p.unfinished.Add(-done)
	return true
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

// pause is the body of a loop that waits for another thread.
func pause(spins int) {
	if spins%spinsBeforeYielding == spinsBeforeYielding-1 {
		yield()
	}
}

func yield() {
	runtime.Gosched()
	yieldProcessor()
}
