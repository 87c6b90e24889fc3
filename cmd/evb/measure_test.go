//go:build unix

package main

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A cost is what one or more runs of a program took.
type cost struct {
	wall, cpu time.Duration // in total
	peakMB    float64       // of the largest run
}

func (c *cost) add(other cost) {
	c.wall, c.cpu, c.peakMB = c.wall+other.wall, c.cpu+other.cpu, max(c.peakMB, other.peakMB)
}

// report records the cost of one iteration under metric names that start with who.
func (c *cost) report(b *testing.B, who string) {
	b.ReportMetric(c.wall.Seconds()*1000/float64(b.N), who+"-ms")
	b.ReportMetric(c.cpu.Seconds()*1000/float64(b.N), who+"-cpu-ms")
	b.ReportMetric(c.peakMB, who+"-MB")
}

// measure runs a program that must succeed, and discards its output.
func measure(b *testing.B, program string, args ...string) cost {
	b.Helper()
	return measureExiting(b, []status{exitOK}, program, args...)
}

// measureExiting is like measure, for a program that may end with any of the given codes.
func measureExiting(b *testing.B, codes []status, program string, args ...string) cost {
	b.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(b.Context(), program, args...)
	cmd.Stderr = &complaints
	start := time.Now()
	if err := cmd.Run(); !slices.Contains(codes, status(cmd.ProcessState.ExitCode())) {
		b.Fatalf("%v: %v\n%s", cmd, err, &complaints)
	}
	state := cmd.ProcessState
	peakMB := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" { // bytes there, and kilobytes elsewhere
		peakMB /= 1024
	}
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), peakMB}
}

// buildEvb returns the path of a new evb binary, built as the Makefile builds it.
func buildEvb(b *testing.B) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), "evb")
	b.Setenv("CGO_ENABLED", "0")
	measure(b, "go", "build", "-o", path, ".")
	return path
}
