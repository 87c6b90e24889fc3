package suggest_test

// This file takes one clause out of a proved machine, and has it made good.

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/suggest"
	"github.com/evb-toolkit/evb/translate"
)

const socialNetwork = "../../models/socialnet"

// A loss is an invariant or a guard that a machine might be without.
type loss struct {
	machine, event string
	*translate.Predicate
}

func (l loss) String() string {
	return strings.ReplaceAll(l.machine+"/"+l.event+"/"+l.Label, "//", "/")
}

func lossesOf(m *translate.Machine) (losses []loss) {
	add := func(event string, list []*translate.Predicate) {
		for _, p := range list {
			if p.From == m.Name && !p.Theorem {
				losses = append(losses, loss{m.Name, event, p})
			}
		}
	}
	add("", m.Invariants)
	for _, e := range m.Events {
		add(e.Label, e.Guards)
	}
	return losses
}

// request asks for a clause of the lost kind, in a file that lacks it.
func (l loss) request(t testing.TB) suggest.Request {
	data, err := os.ReadFile(l.Pos.File)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.SplitAfter(string(data), "\n")
	offset := func(p eventb.Position) int {
		return len(strings.Join(lines[:p.Line-1], "")) + len(string([]rune(lines[p.Line-1])[:p.Column-1]))
	}
	return suggest.Request{
		Selection: pipeline.Selection{Components: []string{l.machine}}, Add: []translate.Role{l.Role},
		Overlay: load.Overlay{l.Pos.File: slices.Concat(data[:offset(l.Start)], data[offset(l.End):])},
	}
}

// verdicts counts those of the machine that a request selects. It has none if the project has errors.
func verdicts(t testing.TB, checker *pipeline.Checker, path string, request suggest.Request) map[check.Verdict]int {
	snapshot, err := pipeline.Load(t.Context(), pipeline.Sources{Path: path, Overlay: request.Overlay})
	if err != nil {
		t.Fatal(err)
	}
	if len(snapshot.Invalid()) > 0 {
		return nil
	}
	report, err := checker.Check(t.Context(), snapshot, pipeline.Request{Selection: request.Selection})
	if err != nil {
		t.Fatal(err)
	}
	counts := map[check.Verdict]int{}
	for _, e := range report.Entries {
		counts[e.Verdict]++
	}
	return counts
}

func TestLostGuardsOfTheSocialNetworkAreMadeGood(t *testing.T) {
	whole, err := pipeline.Open(t.Context(), socialNetwork)
	if err != nil {
		t.Fatal(err)
	}
	checker := pipeline.NewChecker(pipeline.Options{Options: check.Options{Timeout: time.Minute}, Yices: solvertest.Path(t)})
	defer checker.Close()
	model, mended := whole.Models()[0], 0
	for _, l := range slices.Concat(lossesOf(model.Machine("m0")), lossesOf(model.Machine("m1"))) {
		request := l.request(t)
		if l.Role != translate.RoleGuard || verdicts(t, checker, socialNetwork, request)[check.Refuted] == 0 {
			continue
		}
		report := find(t, checker, socialNetwork, request)
		t.Logf("%v %v: %q", l, l.Formula, summary(report))
		for _, e := range slices.Backward(report.Edits) {
			data := request.Overlay[e.Path]
			if data == nil || e.Path != l.Pos.File {
				t.Errorf("without %v, %s gets a clause", l, e.Path)
				continue
			}
			request.Overlay[e.Path] = slices.Concat(data[:e.Start], []byte(e.Text), data[e.End:])
		}
		if after := verdicts(t, checker, socialNetwork, request); !report.Complete || len(after) != 1 || after[check.Proved] == 0 {
			t.Errorf("without %v: complete %v with %q, and then the verdicts are %v; remaining: %v", l, report.Complete, summary(report), after, report.Remaining)
		}
		mended++
	}
	if mended < 10 {
		t.Errorf("the loss of only %d guards is refuted", mended)
	}
}

func TestDraftOfTheSocialNetworkGetsNoIdleGuard(t *testing.T) {
	report := find(t, newChecker(t), socialNetwork+"-draft", suggest.Request{})
	want := []string{"guard m0/delete @guard5 persons ⊆ ran(({c} ∪ cts) ⩤ owner)", "invariant m0 @inv5 owner ⊆ pages"}
	if got := summary(report); !slices.Equal(got, want) || !report.Complete {
		t.Errorf("complete %v with %q", report.Complete, got)
	}
}

// BenchmarkRepairs times the repair of lost clauses against a check of the machine without them, both cold and from
// the files. It takes up to three invariants and three guards, whose loss is refuted, from the proved machines of
// the social network or, if $EVB_CORPUS is a folder of Rodin projects, of each project there.
func BenchmarkRepairs(b *testing.B) {
	const perKind, tries = 3, 40
	projects := []string{socialNetwork}
	if corpus := os.Getenv("EVB_CORPUS"); corpus != "" {
		projects, _ = filepath.Glob(filepath.Join(corpus, "*"))
	}
	cold := func(work func(*pipeline.Checker)) float64 {
		start, checker := time.Now(), pipeline.NewChecker(pipeline.Options{Yices: solvertest.Path(b), NoCache: true})
		work(checker)
		checker.Close()
		return time.Since(start).Seconds()
	}
	var seconds, ratios []float64
	complete := 0
	repair := func(path string, l loss) (isRefuted bool) {
		request := l.request(b)
		checking := cold(func(c *pipeline.Checker) { isRefuted = verdicts(b, c, path, request)[check.Refuted] > 0 })
		if !isRefuted {
			return false
		}
		mending := cold(func(c *pipeline.Checker) {
			snapshot, err := pipeline.Load(b.Context(), pipeline.Sources{Path: path, Overlay: request.Overlay})
			if err != nil {
				b.Fatal(err)
			}
			if report, err := suggest.Find(b.Context(), c, snapshot, request); err != nil {
				b.Fatal(err)
			} else if report.Complete {
				complete++
			}
		})
		seconds, ratios = append(seconds, mending), append(ratios, mending/checking)
		return true
	}
	for b.Loop() {
		seconds, ratios, complete = nil, nil, 0
		for _, path := range projects {
			snapshot, err := pipeline.Open(b.Context(), path)
			if err != nil || len(snapshot.Invalid()) > 0 {
				continue
			}
			var losses []loss
			for _, m := range snapshot.Models()[0].Machines {
				losses = append(losses, lossesOf(m)...)
			}
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(losses), func(i, j int) { losses[i], losses[j] = losses[j], losses[i] })
			isProved, taken := map[string]bool{}, map[translate.Role]int{}
			for _, l := range losses[:min(len(losses), tries)] {
				if _, known := isProved[l.machine]; !known {
					cold(func(c *pipeline.Checker) {
						counts := verdicts(b, c, path, suggest.Request{Selection: pipeline.Selection{Components: []string{l.machine}}})
						isProved[l.machine] = len(counts) == 1 && counts[check.Proved] > 0
					})
				}
				if isProved[l.machine] && taken[l.Role] < perKind && repair(path, l) {
					taken[l.Role]++
				}
			}
		}
	}
	if len(seconds) == 0 {
		b.Fatal("no loss is refuted")
	}
	slices.Sort(seconds)
	slices.Sort(ratios)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(seconds)), "losses")
	b.ReportMetric(float64(complete), "complete")
	b.ReportMetric(seconds[len(seconds)/2], "median-s")
	b.ReportMetric(slices.Max(seconds), "worst-s")
	b.ReportMetric(ratios[len(ratios)/2], "median-ratio")
	b.ReportMetric(slices.Max(ratios), "worst-ratio")
}
