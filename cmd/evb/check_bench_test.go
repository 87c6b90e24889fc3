//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// BenchmarkWarmCheck runs "evb check" with a full cache and "evb obligations" in turn: on the
// social network and, if $EVB_CORPUS is a folder of Rodin projects, on the three largest there.
func BenchmarkWarmCheck(b *testing.B) {
	evb, yices := buildEvb(b), solvertest.Path(b)
	projects := []string{"../../models/socialnet"}
	if corpus := os.Getenv("EVB_CORPUS"); corpus != "" {
		all := sourcesBySize(b, corpus)
		projects = append(projects, all[:min(3, len(all))]...)
	}
	b.Setenv("HOME", b.TempDir())
	b.Setenv("XDG_CACHE_HOME", b.TempDir())
	for _, project := range projects {
		b.Run(filepath.Base(project), func(b *testing.B) {
			check := func() cost {
				// The short limit only makes the first run quicker.
				return measureExiting(b, []status{exitOK, exitFailed, exitUndecided}, evb, "check", project, "--yices", yices, "--timeout", "50ms")
			}
			check()
			var warm, listing cost
			for b.Loop() {
				warm.add(check())
				listing.add(measure(b, evb, "obligations", project))
			}
			warm.report(b, "check")
			listing.report(b, "obligations")
			b.ReportMetric(warm.wall.Seconds()/listing.wall.Seconds(), "ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}
