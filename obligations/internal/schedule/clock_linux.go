package schedule

import (
	"time"

	"golang.org/x/sys/unix"
)

// The kernel numbers the clock of a process or thread by its id, inverted, above three bits
// that say which kind of time it counts.
const (
	scheduledTime = 2
	ofThread      = 4
)

func processClock(pid int) clock { return cpuClock(int32(^pid<<3 | scheduledTime)) }

func threadClock() clock { return cpuClock(int32(^unix.Gettid()<<3 | ofThread | scheduledTime)) }

func cpuClock(id int32) clock {
	read := func() (time.Duration, bool) {
		var t unix.Timespec
		err := unix.ClockGettime(id, &t)
		return time.Duration(t.Nano()), err == nil
	}
	if _, ok := read(); !ok {
		return wallClock // Some sandboxes have no such clocks.
	}
	return read
}
