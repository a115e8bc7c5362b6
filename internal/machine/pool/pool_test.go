package pool

import (
	"slices"
	"sync/atomic"
	"testing"
)

func TestTasksRunOnceAndMayWaitForEarlierOnes(t *testing.T) {
	p := New(3)
	for tasks := range 50 {
		done, order := make([]atomic.Bool, tasks), []int{}
		p.Run(tasks, func(task, _ int) {
			for spins := 0; task > 0 && !done[task-1].Load(); spins++ {
				Pause(spins)
			}
			order = append(order, task)
			done[task].Store(true)
		})
		if len(order) != tasks || !slices.IsSorted(order) {
			t.Fatalf("%d tasks ran as %v", tasks, order)
		}
	}
}

func TestLoopCoversItsRangeWithoutAllocating(t *testing.T) {
	visits := make([]int, 1001)
	loop := New(2).NewLoop(len(visits), 1e6, func(from, to int) {
		for i := from; i < to; i++ {
			visits[i]++
		}
	})
	const runs = 100
	if allocations := testing.AllocsPerRun(runs, loop.Run); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
	if slices.Min(visits) != runs+1 || slices.Max(visits) != runs+1 {
		t.Errorf("between %d and %d visits", slices.Min(visits), slices.Max(visits))
	}
}
