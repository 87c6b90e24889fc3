// Package parallel runs numbered pieces of work side by side.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Jobs returns how many pieces may run at once: the number asked for, or else one
// for each processor.
func Jobs(asked int) int { return cmp.Or(max(asked, 0), runtime.GOMAXPROCS(0)) }

// Each starts work for 0 to n − 1 in that order, at most limit at a time, and waits
// for all of it. The first error or panic cancels the rest, and is returned.
func Each(ctx context.Context, n, limit int, work func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(limit)
	for i := range n {
		group.Go(func() (err error) {
			defer func() {
				if r := recover(); r != nil {
					err = fmt.Errorf("internal error: %v", r)
				}
			}()
			return work(ctx, i)
		})
	}
	return group.Wait()
}
