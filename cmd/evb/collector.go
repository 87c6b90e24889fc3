package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets the heap reach 16 MB before it is first collected, which most projects never
// do, and keeps a large heap from doubling between collections. $GOGC overrides it.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
		afterNextCollection()
	}
}

func afterNextCollection() {
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		debug.SetGCPercent(growthPercent(live[0].Value.Uint64()))
		afterNextCollection()
	}, struct{}{})
}

// growthPercent returns how much a heap may grow before the next collection.
func growthPercent(liveBytes uint64) int {
	const mostGarbage, usual, least = 96 << 20, 100, 35
	return int(min(max(100*mostGarbage/max(liveBytes, 1), least), usual))
}
