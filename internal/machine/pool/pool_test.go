package pool

import (
	"slices"
	"testing"
	"time"
)

func TestTasksRunOnceAndMayWaitForEarlierOnes(t *testing.T) {
	p := New(t.Context(), 3)
	for tasks := range 50 {
		var order []int
		p.Run(tasks, func(task, _ int) {
			if task > 0 {
				p.Await(task - 1)
			}
			order = append(order, task)
		})
		if len(order) != tasks || !slices.IsSorted(order) {
			t.Fatalf("%d tasks ran as %v", tasks, order)
		}
	}
}

func TestLoopCoversItsRangeWithoutAllocating(t *testing.T) {
	visits := make([]int, 1001)
	loop := New(t.Context(), 2).NewLoop(len(visits), 1e6, func(from, to int) {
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

func TestModelSavesNothingOnAChainAndMostOnIndependentTasks(t *testing.T) {
	const tasks = 16
	for _, chained := range []bool{false, true} {
		model := &Model{Cores: tasks}
		p := New(model.Context(t.Context()), tasks)
		p.Run(tasks, func(task, _ int) {
			if chained && task > 0 {
				p.Await(task - 1)
			}
			time.Sleep(time.Millisecond)
		})
		// Both sides are sums of the same readings, so the machine's load does not decide.
		longest := slices.Max(model.unlimited.ends)
		if model.Shared-model.Saved != longest+handOver || (model.CriticalPath == longest) != chained {
			t.Errorf("chained %v: %+v", chained, model)
		}
		if chained && longest < tasks*time.Millisecond {
			t.Errorf("a chain takes %v", longest)
		}
	}
}
