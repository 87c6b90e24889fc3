package gogen

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
)

// BenchmarkCorpusAgrees drives the generated Go, the generated Yices and the evaluator
// through the same random steps, for each machine of each project in $EVB_CORPUS.
// A disagreement fails it. With -v it logs each machine that was not compared in full.
func BenchmarkCorpusAgrees(b *testing.B) {
	folders, _ := filepath.Glob(filepath.Join(os.Getenv("EVB_CORPUS"), "*", "*.bum"))
	if os.Getenv("EVB_CORPUS") == "" || len(folders) == 0 {
		b.Skip("needs $EVB_CORPUS: a folder of Rodin projects")
	}
	for i, file := range folders {
		if folder := filepath.Dir(file); i == 0 || folder != filepath.Dir(folders[i-1]) {
			b.Run(filepath.Base(folder), func(b *testing.B) { compareProject(b, folder) })
		}
	}
}

func compareProject(b *testing.B, folder string) {
	const scope, leastSteps, mostSteps = 8, 30, 60
	projects, err := load.Path(b.Context(), folder)
	if err != nil {
		b.Fatal(err)
	}
	model, _ := translate.Check(projects[0])
	counts := map[string]int{"machines": len(model.Machines)}
	var scenarios []*scenario
	for _, m := range model.Machines {
		code, err := New(m, lower.Scope{Size: scope}, "generated")
		if err != nil {
			continue
		}
		counts["generated"]++
		s, err := solvedScenario(b, code, scope, 10*time.Second)
		if err != nil {
			b.Logf("%s: %v", m.Name, err)
			continue
		}
		if events := s.initialise(); s.state != nil {
			s.walk(events, leastSteps, mostSteps)
		}
		scenarios = append(scenarios, s)
	}
	if len(scenarios) > 0 {
		replayInGo(b, scenarios)
	}
	for _, s := range scenarios {
		if err := s.replayInYices(); err != nil {
			b.Logf("%.300v", err)
		}
		if s.started {
			counts["started"]++
		}
		if !s.started || s.undecided+s.overflows > len(s.steps)/2 {
			b.Logf("%s: %+v", s.machine.Name, s.tally)
		}
		for _, next := range s.steps {
			if next.err == nil {
				counts["occurred"]++
			}
		}
		counts["go-steps"] += s.inGo
		counts["yices-steps"] += s.inYices
		counts["overflows"] += s.overflows
		counts["undecided"] += s.undecided
	}
	for unit, n := range counts {
		b.ReportMetric(float64(n), unit)
	}
}
