package schedule

import (
	"context"
	"errors"
	"sync"
)

// Together runs work for 0 to n − 1 at once, the first on the caller's goroutine, and waits for
// all of it. It is for rounds that are too short for [Each], and nothing is cancelled by an error.
func Together(ctx context.Context, n int, work func(ctx context.Context, i int) error) error {
	failures := make([]error, max(n, 1))
	run := func(i int) {
		defer recovering(&failures[i])
		failures[i] = work(ctx, i)
	}
	var others sync.WaitGroup
	for i := 1; i < n; i++ {
		others.Add(1)
		go func() { defer others.Done(); run(i) }()
	}
	run(0)
	others.Wait()
	return errors.Join(failures...)
}
