//go:build !linux

package schedule

// Here a meter runs on the clock while anything is charged to it.

func processClock(int) clock { return wallClock }

func threadClock() clock { return wallClock }
