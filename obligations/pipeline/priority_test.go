package pipeline_test

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func TestPriorityOrdersTheWorkAndNotTheReport(t *testing.T) {
	const source = "context c axioms\ntheorem @a 1 < 2\ntheorem @b 2 < 3\ntheorem @c 3 < 4 end"
	s, err := pipeline.Load(t.Context(), pipeline.Sources{Path: "p", FS: fstest.MapFS{"c.eventb": {Data: []byte(source)}}})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	report, err := newChecker(t, check.Options{Jobs: 1}).Check(t.Context(), s, pipeline.Request{
		Priority: func(o *obligations.Obligation) int { return -o.Pos.Line },
		Each:     func(r *check.Result) { names = append(names, r.Obligation.Name) },
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range report.Entries {
		names = append(names, e.Obligation.Name)
	}
	if want := []string{"c/THM", "b/THM", "a/THM", "a/THM", "b/THM", "c/THM"}; !slices.Equal(names, want) {
		t.Errorf("solved and then reported %v, want %v", names, want)
	}
}
