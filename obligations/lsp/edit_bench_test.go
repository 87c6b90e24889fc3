package lsp_test

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func socialNetwork(b *testing.B) map[string]string {
	projects, err := load.Path(b.Context(), "../../models/socialnet")
	if err != nil {
		b.Fatal(err)
	}
	files := map[string]string{}
	for _, c := range projects[0].Contexts {
		files[c.Name+text.Ext] = string(text.WriteContext(c, text.Unicode))
	}
	for _, m := range projects[0].Machines {
		files[m.Name+text.Ext] = string(text.WriteMachine(m, text.Unicode))
	}
	return files
}

// A guard is the place of one in a file.
type guard struct {
	file, event string
	at          int // where its formula starts
}

func guardsOf(files map[string]string) (guards []guard) {
	for level := range 6 {
		file, event, section := fmt.Sprintf("m%d.eventb", level), "", ""
		for _, m := range regexp.MustCompile(`(?m)^ *(?:event (\S+)|(where|with|then|end)$|@\S+ )`).FindAllStringSubmatchIndex(files[file], -1) {
			switch {
			case m[2] >= 0:
				event = files[file][m[2]:m[3]]
			case m[4] >= 0:
				section = files[file][m[4]:m[5]]
			case section == "where":
				guards = append(guards, guard{file, event, m[1]})
			}
		}
	}
	return guards
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2]) / float64(time.Millisecond)
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc+stats.StackInuse) / (1 << 20)
}

// BenchmarkEdits changes each guard of the social network in turn, to a formula that no cache has
// seen. Each change is two edits: a half-typed one, timed until its error is shown, and the whole,
// timed until the event's tally is up to date. Run it with -benchtime 500x for a thousand edits.
func BenchmarkEdits(b *testing.B) {
	files := socialNetwork(b)
	guards := guardsOf(files)
	c := start(b, files, "m0.eventb", "m1.eventb", "m2.eventb", "m3.eventb", "m4.eventb", "m5.eventb")
	var cold, errors, verdicts []time.Duration
	for range 3 {
		began := time.Now()
		s, err := pipeline.Open(b.Context(), c.dir)
		c.check(err)
		checker := pipeline.NewChecker(testOptions(b).Checker)
		_, err = checker.Check(b.Context(), s, pipeline.Request{})
		c.check(err)
		cold = append(cold, time.Since(began))
		checker.Close()
	}
	edits, early, most := 0, 0.0, 0.0
	for b.Loop() {
		g := guards[edits/2*7%len(guards)]
		uri, before, after := c.uri(g.file), files[g.file][:g.at], files[g.file][g.at:]
		formula, rest, _ := strings.Cut(after, "\n")
		formula, _, _ = strings.Cut(formula, "//")

		began := time.Now()
		c.set(g.file, fmt.Sprintf("%s%d ≥ ∧ (%s)\n%s", before, edits, formula, rest))
		c.await("the error", func() bool {
			return int32(*c.published[uri].Version) == c.versions[uri] && len(c.published[uri].Diagnostics) > 0
		})
		errors = append(errors, time.Since(began))

		began = time.Now()
		c.set(g.file, fmt.Sprintf("%s%d ≥ 0 ∧ (%s)\n%s", before, edits, formula, rest))
		upToDate := regexp.MustCompile(`(?m)^event ` + regexp.QuoteMeta(g.event) + ` \| (✓|no obligations)`)
		for !upToDate.MatchString(c.tallies(g.file)) {
			if time.Sleep(2 * time.Millisecond); time.Since(began) > patience {
				b.Fatalf("%v is not proved:\n%s", g, c.problems())
			}
		}
		verdicts = append(verdicts, time.Since(began))

		c.settle()
		c.set(g.file, files[g.file])
		c.settle()
		if edits += 2; edits == 10 {
			early = liveHeap()
		} else if edits%10 == 0 {
			most = max(most, liveHeap())
		}
	}
	b.ReportMetric(median(errors), "error-ms")
	b.ReportMetric(median(verdicts), "verdict-ms")
	b.ReportMetric(median(cold), "cold-ms")
	b.ReportMetric(early, "MiB-after-10")
	b.ReportMetric(most, "MiB-at-most")
}
