package proofs_test

import (
	"context"
	"fmt"
	"html"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/convert"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const tank = `machine m variables x n invariants @n n ∈ ℕ @range x ≤ n events
	event fill where @room x < n then @a x ≔ x + 1 end end`

const fill = "fill/range/INV" // its only obligation

// A project is a folder as Rodin has it.
type project struct {
	*testing.T
	dir string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newProject(t *testing.T, source string) project {
	p := project{t, t.TempDir()}
	files, err := convert.Files([]*eventb.Project{load.Text(source)}, p.dir, convert.Rodin)
	must(t, err)
	_, err = files.Write(t.Context())
	must(t, err)
	return p
}

// expand writes out the prefix of Rodin's tags, which the tests abbreviate to a tilde.
func expand(xml string) string { return strings.ReplaceAll(xml, "~", "org.eventb.core.") }

func (p project) write(name, content string) {
	must(p.T, os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0o666))
}

func (p project) files() map[string]string {
	entries, err := os.ReadDir(p.dir)
	must(p.T, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(p.dir, entry.Name()))
		must(p.T, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func (p project) expectFiles(want map[string]string) {
	p.Helper()
	if got := p.files(); !maps.Equal(got, want) {
		p.Errorf("the folder has\n%q\nwant\n%q", got, want)
	}
}

func (p project) obligations() []*obligations.Obligation {
	return obligations.Generate(translatetest.Path(p, p.dir))
}

func (p project) solve(ctx context.Context, list []*obligations.Obligation) ([]check.Result, error) {
	outcome, err := check.Run(ctx, solvertest.Pool(p), list, check.Options{Timeout: time.Minute})
	if err != nil {
		return nil, err
	}
	return outcome.Results, nil
}

// review reviews the project, and returns the state and reason of each obligation, one to a line.
func (p project) review() string {
	p.Helper()
	plan, err := proofs.Review(p.Context(), p.obligations(), p.solve)
	must(p.T, err)
	must(p.T, plan.Write(p.Context()))
	var lines []string
	for _, e := range plan.Entries {
		lines = append(lines, strings.TrimSpace(string(e.State)+" "+strings.ReplaceAll(e.Reason, p.dir+string(filepath.Separator), "")))
	}
	return strings.Join(lines, "\n")
}

func proofFile(entries ...string) string {
	return expand("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<~prFile version=\"1\">\n" + strings.Join(entries, "") + "</~prFile>\n")
}

// discharged returns a proof of fill as Rodin writes one, with each pair of texts replaced.
func discharged(changes ...string) string {
	return strings.NewReplacer(changes...).Replace(`    <~prProof name="fill/range/INV" ~confidence="1000" ~prFresh="" ~prGoal="p0" ~prHyps="p1">
        <~lang name="L"/>
        <~prRule name="r0" ~confidence="1000" ~prDisplay="ah" ~prHyps="">
            <~prAnte name="'" ~prGoal="p2"><~prRule name="r1" ~confidence="1000" ~prDisplay="ML" ~prGoal="p2" ~prHyps="p1"/></~prAnte>
            <~prAnte name="(" ~prHyps="p2"><~prRule name="r1" ~confidence="1000" ~prDisplay="last" ~prGoal="p0" ~prHyps="p2"/></~prAnte>
        </~prRule>
        <~prIdent name="x" ~type="ℤ"/>
        <~prPred name="p0" ~predicate="x+1≤n"/>
        <~prPred name="p1" ~predicate="x&lt;n"/>
        <~prPred name="p2" ~predicate="n&gt;x"/>
        <~prReas name="r0" ~prRID="~seqprover.cut"/>
        <~prReas name="r1" ~prRID="com.clearsy.atelierb.provers.core.externalML:1"/>
    </~prProof>
`)
}

// generated returns a .bpo file with one obligation, over the integers m, n and x.
func generated(name, goal string, hypotheses ...string) string {
	var shared strings.Builder
	for i, h := range hypotheses {
		fmt.Fprintf(&shared, `<~poPredicate name="%d" ~predicate="%s"/>`, i, html.EscapeString(h))
	}
	return expand(`<~poFile>
		<~poPredicateSet name="ABSHYP"><~poIdentifier name="m" ~type="ℤ"/><~poIdentifier name="n" ~type="ℤ"/><~poIdentifier name="x" ~type="ℤ"/></~poPredicateSet>
		<~poPredicateSet name="HYP#" ~parentSet="/p/m.bpo|~poFile#m|~poPredicateSet#ABSHYP">` + shared.String() + `</~poPredicateSet>
		<~poSequent name="` + name + `"><~poPredicateSet name="SEQHYP" ~parentSet="/p/m.bpo|~poFile#m|~poPredicateSet#HYP\#"/>
		<~poPredicate name="goal" ~predicate="` + html.EscapeString(goal) + `"/></~poSequent></~poFile>`)
}

func statusFile(attributes string) string {
	return expand("<~psFile>\n    <~psStatus name=\"other\" ~confidence=\"0\"/>\n    <~psStatus name=\"fill/range/INV\" " + attributes + "/>\n</~psFile>\n")
}
