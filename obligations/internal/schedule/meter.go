package schedule

// This file measures work in processor time, which other programs on the machine do not use up.
// Under a context from [Metered], every limit that this package sets is one of processor time.
// Under any other it is one of time on the clock.

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"
)

// A clock reads the processor time of a process or a thread. It fails once that has ended.
type clock func() (time.Duration, bool)

var epoch = time.Now()

func wallClock() (time.Duration, bool) { return time.Since(epoch), true }

// A meter adds up the time of the clocks that are charged to it. One piece of work waits
// for the next, as a search does for its solver, so only the latest clock counts.
type meter struct {
	mu     sync.Mutex
	total  time.Duration
	clocks []*charge
	outer  *meter // is charged the same
}

type charge struct {
	read clock
	last time.Duration
}

type (
	meterKey struct{}
	limitKey struct{}
)

// Metered returns a context whose limits count only the processor time that is charged to it.
// The limits of ctx still hold.
func Metered(ctx context.Context) context.Context {
	return context.WithValue(context.WithValue(ctx, meterKey{}, &meter{outer: meterOf(ctx)}), limitKey{}, NoLimit)
}

func meterOf(ctx context.Context) *meter {
	m, _ := ctx.Value(meterKey{}).(*meter)
	return m
}

// update brings the total up to date, lets change alter the clocks, and returns the total.
func (m *meter) update(change func()) time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.total += m.advance()
	if change != nil {
		change()
		m.advance()
	}
	return m.total
}

func (m *meter) advance() (elapsed time.Duration) {
	if len(m.clocks) > 0 {
		c := m.clocks[len(m.clocks)-1]
		if now, ok := c.read(); ok && now > c.last {
			elapsed, c.last = now-c.last, now
		}
	}
	return elapsed
}

func (m *meter) charge(read clock) (stop func()) {
	if m == nil {
		return func() {}
	}
	c, stopOuter := &charge{read: read}, m.outer.charge(read)
	m.update(func() { m.clocks = append(m.clocks, c) })
	return func() {
		m.update(func() { m.clocks = slices.DeleteFunc(m.clocks, func(other *charge) bool { return other == c }) })
		stopOuter()
	}
}

// ChargeProcess counts the time of a process until stop is called, if ctx is metered.
func ChargeProcess(ctx context.Context, pid int) (stop func()) {
	if m := meterOf(ctx); m != nil {
		return m.charge(processClock(pid))
	}
	return func() {}
}

// ChargeGoroutine counts the caller's own time until it calls stop, if ctx is metered.
func ChargeGoroutine(ctx context.Context) (stop func()) {
	m := meterOf(ctx)
	if m == nil {
		return func() {}
	}
	runtime.LockOSThread()
	uncharge := m.charge(threadClock())
	return func() {
		uncharge()
		runtime.UnlockOSThread()
	}
}

// Now reads the time in which ctx's limits are counted. Only the difference of two readings has a meaning.
func Now(ctx context.Context) time.Duration {
	if m := meterOf(ctx); m != nil {
		return m.update(nil)
	}
	return time.Since(epoch)
}

// Left returns the time that ctx has left, if it has a limit.
func Left(ctx context.Context) (time.Duration, bool) {
	if end, ok := ctx.Value(limitKey{}).(time.Duration); ok && end != NoLimit {
		return end - Now(ctx), true
	}
	deadline, ok := ctx.Deadline()
	return time.Until(deadline), ok
}

var errSpent = errors.New("the allowance of processor time is spent")

// Limit is like [context.WithTimeout], in the time that [Now] reads.
func Limit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	m := meterOf(ctx)
	if m == nil {
		return context.WithTimeout(ctx, limit)
	}
	inner, cancel := context.WithCancelCause(ctx)
	outer, _ := ctx.Value(limitKey{}).(time.Duration)
	l := &limited{Context: inner, parent: ctx, end: min(m.update(nil)+limit, outer)}
	// Work takes at least as long on the clock, so the meter need not be read before then.
	var poll func()
	poll = func() {
		const soonest = 2 * time.Millisecond
		if left := l.end - m.update(nil); left <= 0 {
			cancel(errSpent)
		} else if inner.Err() == nil {
			time.AfterFunc(max(left, soonest), poll)
		}
	}
	poll()
	return l, func() { cancel(nil) }
}

// A limited is a context that ends as if at a deadline when its meter reaches end.
type limited struct {
	context.Context
	parent context.Context
	end    time.Duration
}

func (l *limited) Err() error {
	err := l.Context.Err()
	if err != nil && errors.Is(context.Cause(l.Context), errSpent) {
		return context.DeadlineExceeded
	}
	return err
}

// Value passes over the inner context, so that derived contexts take their error from Err.
func (l *limited) Value(key any) any {
	if key == (limitKey{}) {
		return l.end
	}
	return l.parent.Value(key)
}

// AfterFunc spares each derived context a goroutine.
func (l *limited) AfterFunc(f func()) (stop func() bool) { return context.AfterFunc(l.Context, f) }
