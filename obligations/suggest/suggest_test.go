package suggest_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/suggest"
)

// patience is a time that a busy machine does not reach.
const patience = 10 * time.Minute

func newChecker(t testing.TB) *pipeline.Checker {
	checker := pipeline.NewChecker(pipeline.Options{Options: check.Options{Timeout: time.Minute}, Yices: solvertest.Path(t), NoCache: true})
	t.Cleanup(checker.Close)
	return checker
}

func write(t testing.TB, source string) (path string) {
	path = filepath.Join(t.TempDir(), "m.eventb")
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	return filepath.Dir(path)
}

func find(t testing.TB, checker *pipeline.Checker, path string, request suggest.Request) *suggest.Report {
	t.Helper()
	snapshot, err := pipeline.Load(t.Context(), pipeline.Sources{Path: path, Overlay: request.Overlay})
	if err != nil || len(snapshot.Invalid()) > 0 {
		t.Fatal(err, snapshot.Diagnostics())
	}
	request.Timeout = patience
	report, err := suggest.Find(t.Context(), checker, snapshot, request)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// summary spells each suggestion as "KIND OWNER @LABEL PREDICATE [before LABEL]".
func summary(report *suggest.Report) (lines []string) {
	for _, s := range report.Suggestions {
		line := string(s.Kind) + " " + strings.TrimSuffix(s.Component+"/"+s.Event, "/") + " @" + s.Label + " " + s.Predicate
		if s.Before != "" {
			line += " before " + s.Before
		}
		lines = append(lines, line)
	}
	return lines
}

// unproved checks what is at a path from scratch.
func unproved(t testing.TB, checker *pipeline.Checker, path string) (names []string) {
	t.Helper()
	snapshot, err := pipeline.Open(t.Context(), path)
	if err != nil || len(snapshot.Invalid()) > 0 {
		t.Fatal(err, snapshot.Diagnostics())
	}
	report, err := checker.Check(t.Context(), snapshot, pipeline.Request{})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range report.Entries {
		if e.Verdict != check.Proved {
			names = append(names, e.Obligation.FullName())
		}
	}
	for _, w := range report.Warnings {
		names = append(names, w.Message)
	}
	return names
}

const counters = `machine m0 variables x y invariants @inv1 x ∈ ℕ @inv2 y ∈ ℤ
events event INITIALISATION then @a x, y ≔ 0, 0 end
event up then @a x, y ≔ x + 1, y + 2 end
event down then @a x, y ≔ x − 1, y − 2 end
end
machine m1 refines m0 variables x y z invariants @inv1 z ∈ ℕ
events event INITIALISATION extends INITIALISATION then @b z ≔ 0 end
event up extends up end
event down refines down then @a x, y ≔ x − 1, y − 2 end
event read then @a z ≔ y end
end
`

var mendable = []struct {
	name, source string
	want         []string
}{
	{"a guard goes down the refinements, and an invariant up", counters,
		[]string{"guard m0/down @grd1 x > 0", "guard m1/down @grd1 x > 0", "invariant m0 @inv3 2 ∗ x = y"}},
}

func TestAppliedSuggestionsProveEverything(t *testing.T) {
	checker := newChecker(t)
	for _, c := range mendable {
		t.Run(c.name, func(t *testing.T) {
			path := write(t, c.source)
			report := find(t, checker, path, suggest.Request{})
			if got := summary(report); !slices.Equal(got, c.want) || !report.Complete {
				t.Fatalf("complete %v with\n%s\nwant\n%s\nremaining: %v", report.Complete, strings.Join(got, "\n"), strings.Join(c.want, "\n"), report.Remaining)
			}
			if _, err := report.Apply(t.Context()); err != nil {
				t.Fatal(err)
			}
			if left := unproved(t, checker, path); len(left) > 0 {
				t.Errorf("after applying them: %v", left)
			}
		})
	}
}
