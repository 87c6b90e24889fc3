package pipeline_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// BenchmarkEditedGuard changes a guard of the social network, in its first machine and in its
// last, and times the reload and the whole check against those of a new checker.
func BenchmarkEditedGuard(b *testing.B) {
	const project = "../../models/socialnet"
	for _, edit := range [][2]string{{"m0.bum", `label="guard2"`}, {"m5.bum", `org.eventb.core.guard `}} {
		file, guard := edit[0], edit[1]
		b.Run(file, func(b *testing.B) {
			path := filepath.Join(project, file)
			source, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			at := bytes.Index(source, []byte(guard))
			at += bytes.Index(source[at:], []byte(`predicate="`)) + len(`predicate="`)

			start := time.Now()
			s, err := pipeline.Open(b.Context(), project)
			if err != nil {
				b.Fatal(err)
			}
			c := newChecker(b, check.Options{})
			solved(b, c, s)
			cold, again, edits := time.Since(start), 0, 0
			for b.Loop() {
				edits++
				edited := fmt.Appendf(bytes.Clone(source[:at]), "%d ≥ 0 ∧ %s", edits, source[at:])
				if s, err = s.Reload(b.Context(), load.Overlay{path: edited}); err != nil {
					b.Fatal(err)
				}
				names, failed := solved(b, c, s)
				if again += len(names); len(names) == 0 || failed != nil || len(s.Invalid()) > 0 {
					b.Fatalf("it solved %v, %v failed, and %v are invalid", names, failed, s.Invalid())
				}
			}
			b.ReportMetric(float64(cold.Milliseconds()), "cold-ms")
			b.ReportMetric(float64(b.Elapsed())/float64(edits)/float64(cold), "of-cold")
			b.ReportMetric(float64(again)/float64(edits), "solved/edit")
		})
	}
}
