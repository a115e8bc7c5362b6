package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/dikin-solver/dikin/internal/machine/atomicfile"
)

// interrupt is what the next signal calls, if there is work to save.
var interrupt atomic.Pointer[context.CancelFunc]

// interruptible returns a context that the first Ctrl-C cancels. A second one ends the process.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	interrupt.Store(&cancel)
	return ctx, func() {
		interrupt.Store(nil)
		cancel()
	}
}

// watchSignals lets none end the process with a draft left behind. A closed pipe is only an error of the write.
func watchSignals() {
	if brokenPipe != nil {
		signal.Ignore(brokenPipe)
	}
	signals := make(chan os.Signal, 2)
	for _, ending := range []os.Signal{os.Interrupt, syscall.SIGTERM, hangUp} {
		if ending != nil && (ending != hangUp || !signal.Ignored(ending)) { // nohup has its way
			signal.Notify(signals, ending)
		}
	}
	go func() {
		for received := range signals {
			if cancel := interrupt.Swap(nil); cancel != nil {
				(*cancel)()
				continue
			}
			atomicfile.Abandon()
			signal.Reset(received)
			if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
				time.Sleep(time.Second) // for it to arrive
			}
			os.Exit(int(exitNoVerdict))
		}
	}()
}
