package schedule

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"
)

func TestAMeteredLimitEndsWhenTheWorkIsSpentAndNotBefore(t *testing.T) {
	var used atomic.Int64
	metered := Metered(t.Context())
	defer meterOf(metered).charge(func() (time.Duration, bool) { return time.Duration(used.Load()), true })()
	ctx, cancel := Limit(metered, 4*time.Millisecond)
	defer cancel()
	half, cancelHalf := Share(ctx, 2)
	defer cancelHalf()
	derived, cancelDerived := context.WithCancel(ctx)
	defer cancelDerived()

	time.Sleep(20 * time.Millisecond)
	if left, _ := Left(ctx); half.Err() != nil || left != 4*time.Millisecond {
		t.Fatalf("waiting has used the allowance: %v, with %v left", half.Err(), left)
	}
	used.Store(int64(3 * time.Millisecond))
	if <-half.Done(); !errors.Is(half.Err(), context.DeadlineExceeded) || ctx.Err() != nil {
		t.Fatalf("past half, the share has %v and the whole %v", half.Err(), ctx.Err())
	}
	used.Store(int64(4 * time.Millisecond))
	if <-derived.Done(); !errors.Is(derived.Err(), context.DeadlineExceeded) {
		t.Errorf("a derived context has %v", derived.Err())
	}
}

func TestAGoroutineIsChargedForItsOwnWork(t *testing.T) {
	_, err := Within(Metered(t.Context()), time.Millisecond, func(ctx context.Context) (int, error) {
		defer ChargeGoroutine(ctx)()
		for ctx.Err() == nil {
			Now(ctx)
		}
		return 0, ctx.Err()
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
