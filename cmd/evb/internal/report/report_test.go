package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// untried returns a report in which every obligation of the project is unknown.
func untried(project *eventb.Project) *Report {
	model, diagnostics := translate.Check(project)
	r := &Report{Models: []*translate.Model{model}, Diagnostics: diagnostics}
	r.Add(jsondoc.Map(obligations.Generate(model), func(o *obligations.Obligation) pipeline.Entry {
		return pipeline.Entry{Result: check.Result{Obligation: o, Finding: check.Finding{Verdict: check.Unknown, Reason: "not tried"}}, Standing: pipeline.Undecided}
	}))
	return r
}

func TestPackedSequentsAreWhole(t *testing.T) {
	projects, err := load.Path(t.Context(), "../../../../models/socialnet")
	if err != nil {
		t.Fatal(err)
	}
	r := untried(projects[0])
	store := newSequentStore(&terminal.Printer{}, r)
	if len(r.Entries) == 0 || len(store.Sequents) != len(r.Entries) {
		t.Fatalf("%d sequents for %d obligations", len(store.Sequents), len(r.Entries))
	}
	for i, packed := range store.Sequents {
		var got, want []string
		for _, span := range packed.Ranges {
			for _, h := range store.Hypotheses[span[0]:span[1]] {
				got = append(got, string(store.Texts[h[2]]))
			}
		}
		got = append(got, string(store.Texts[packed.About[0]]))
		hypotheses, goal := r.Entries[i].Obligation.Sequent()
		for _, f := range append(hypotheses, goal) {
			want = append(want, terminal.Safe(f.String()))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%s is unpacked as %q, want %q", r.Name(&r.Entries[i]), got, want)
		}
	}
}

func TestBranchesStartStrands(t *testing.T) {
	r := untried(load.Text(`
		context p end  context q end  context r extends q p end
		machine a end  machine b refines a end  machine c refines a end  machine d refines b end  machine e end`))
	picture := newProjectPicture(r, r.Models[0], nil)
	got := fmt.Sprint(jsondoc.Map(slices.Concat(picture.Machines, picture.Contexts), func(s *strand) string {
		return s.From + fmt.Sprint(jsondoc.Map(s.Boxes, func(b componentBox) string { return b.Name }))
	}))
	if want := "[[a b d] a[c] [e] [p] [q r]]"; got != want {
		t.Errorf("strands %s, want %s", got, want)
	}
	if got, want := picture.Contexts[1].Boxes[1].Caption, "also extends p"; got != want {
		t.Errorf("caption %q, want %q", got, want)
	}
}

func TestEntryOfAnArchivePointsToTheArchive(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("export.zip", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	file, line, _ := sources{}.locate(eventb.Position{File: filepath.Join("export.zip", "project", "m.bum"), Line: 7})
	if file.path != "export.zip" || line != 0 {
		t.Errorf("located at %s:%d", file.path, line)
	}
}

func TestSARIFMessagesHaveNoPlaceholderOrLink(t *testing.T) {
	if got, want := sarifText("r[{1}](2)"), "r[{{1}}] (2)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
