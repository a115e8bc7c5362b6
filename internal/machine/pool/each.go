package pool

import (
	"context"
	"sync"
)

// Each calls f for 0 to n−1, side by side if there are threads for that. It is for a few
// long calls, which may use Each themselves.
func Each(ctx context.Context, threads, n int, f func(int)) {
	if model := modelOf(ctx); model != nil && threads > 1 {
		model.each(n, f)
		return
	}
	var group sync.WaitGroup
	for i := range n {
		if threads <= 1 || i == n-1 {
			f(i)
		} else {
			group.Go(func() { f(i) })
		}
	}
	group.Wait()
}
