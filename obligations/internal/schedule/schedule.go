// Package schedule runs the work of every command that solves: side by side, under
// deadlines, and without letting a panic end the program.
package schedule

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// A PanicError is a fault in evb that ended one piece of work.
type PanicError struct{ Value any }

func (e *PanicError) Error() string { return fmt.Sprintf("internal error: %v", e.Value) }

func recovering(err *error) {
	if r := recover(); r != nil {
		*err = &PanicError{r}
	}
}

// Jobs returns how many pieces may run at once: the number asked for, or else one
// for each processor.
func Jobs(asked int) int { return cmp.Or(max(asked, 0), runtime.GOMAXPROCS(0)) }

// Each starts work for 0 to n − 1 in that order, at most limit at a time, and waits
// for all of it. The first error or panic cancels the context of the rest, and is returned.
func Each(ctx context.Context, n, limit int, work func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, limit) {
		group.Go(func() (err error) {
			defer recovering(&err)
			for i := int(next.Add(1)) - 1; i < n && err == nil; i = int(next.Add(1)) - 1 {
				err = work(ctx, i)
			}
			return err
		})
	}
	return group.Wait()
}

// grace is how long work may overrun its deadline before it is left behind.
const grace = time.Second

// NoLimit is the limit of work that has only the deadline of its context, if any.
const NoLimit time.Duration = math.MaxInt64

// Within runs work under a time limit. It returns a [*PanicError] if the work panics,
// and does not wait for work that fails to notice the limit.
func Within[T any](ctx context.Context, limit time.Duration, work func(context.Context) (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	var none T
	if limit != NoLimit {
		var cancel context.CancelFunc
		ctx, cancel = Limit(ctx, limit)
		defer cancel()
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() { done <- o }()
		defer recovering(&o.err)
		o.value, o.err = work(ctx)
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		return none, ctx.Err()
	}
}

// Share returns a context that has one of so many equal parts of the time that ctx has left.
func Share(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	if left, ok := Left(ctx); ok {
		return Limit(ctx, left/time.Duration(parts))
	}
	return context.WithCancel(ctx)
}
