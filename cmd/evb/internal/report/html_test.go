//go:build external

package report

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
)

var screenshot = flag.String("screenshot", "", "save a picture of the library's report in this PNG `file`")

const modelsDir = "../../../../models/"

func checked(t *testing.T, project *eventb.Project) *Report {
	t.Helper()
	start := time.Now()
	model, diagnostics := translate.Check(project)
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), obligations.Generate(model), check.Options{Timeout: time.Minute, Depth: 5})
	if err != nil {
		t.Fatal(err)
	}
	r := &Report{Version: "devel", Solver: outcome.Solver, Elapsed: time.Since(start), Models: []*translate.Model{model}, Diagnostics: diagnostics}
	standings := map[check.Verdict]pipeline.Standing{check.Proved: pipeline.Passed, check.Bounded: pipeline.Passed, check.Refuted: pipeline.Failed, check.Unknown: pipeline.Undecided}
	for _, result := range outcome.Results {
		r.Add([]pipeline.Entry{{Result: result, Standing: standings[result.Verdict]}})
	}
	return r
}

func (r *Report) asHTML(p *terminal.Printer) error { return r.Write(p, "html") }

// faultyLibrary is the example project, in which a book on loan can be lent again.
func faultyLibrary(t *testing.T) *eventb.Project {
	t.Helper()
	files := fstest.MapFS{}
	for _, name := range []string{"catalogue.eventb", "loans.eventb", "reservations.eventb"} {
		text, err := fs.ReadFile(os.DirFS(modelsDir+"library"), name)
		if err != nil {
			t.Fatal(err)
		}
		files[name] = &fstest.MapFile{Data: []byte(strings.Replace(string(text), "@on-shelf b /: dom(loan)", "", 1))}
	}
	projects, err := load.FS(t.Context(), files, "library")
	if err != nil {
		t.Fatal(err)
	}
	return projects[0]
}

// expectFit demands that nothing sticks out of a telephone's screen, and that the colours follow the scheme.
func (b *tab) expectFit() {
	b.Helper()
	backgrounds := map[string]bool{}
	for _, scheme := range []string{"light", "dark"} {
		var excess int
		var background string
		b.view(360, 700, scheme)
		b.do(chromedp.Evaluate(`document.documentElement.scrollWidth - document.documentElement.clientWidth`, &excess),
			chromedp.Evaluate(`getComputedStyle(document.body).backgroundColor`, &background))
		if excess > 0 {
			b.Errorf("the page is %d pixels too wide", excess)
		}
		backgrounds[background] = true
	}
	if len(backgrounds) != 2 {
		b.Errorf("light and dark have the same background: %v", backgrounds)
	}
}

func TestPageOfACheck(t *testing.T) {
	b := open(t, checked(t, faultyLibrary(t)).asHTML)
	if *screenshot != "" {
		b.view(960, 1040, "light")
		b.screenshot(*screenshot)
	}
	b.expect(".status", "✗ 1 refuted")
	b.expect(".box b", "loans | reservations | catalogue")
	b.expect(".box.refuted .counts span", "✓ 7 | ✗ 1")
	b.expect(".strand li + li b", "reservations")

	b.expect(".finding .heading", "loans/borrow/one-borrower/INV")
	b.expect(".finding .differs th", "loan")
	b.expectCount(".finding .differs td:last-child ins", 1)
	b.expectCount(".finding del", 0)
	b.expect("figcaption", "loan")
	b.expectCount("figure .kept", 1)
	b.expectCount("figure .added", 1)
	b.click("[data-sequent] summary")
	b.do(chromedp.WaitVisible(".finding .goal", chromedp.ByQuery))
	b.expect(".finding .hypothesis :nth-child(2)", "catalogue/reference | loans/members | loans/one-borrower | loans/reference-stays | loans/member | loans/lendable")
	b.expect(".finding .goal code", "loan ∪ {b ↦ m} ∈ BOOK ⇸ members")

	const names = "#results td:nth-child(2)"
	b.expectCount(names, 19)
	b.click(`.box[data-component="1"]`)
	b.expect("output", "11 of 19")
	b.choose("kind", "WD")
	b.expect(names, "reservations/reserve/to-another/WD")
	b.click(`.box[data-component="0"]`)
	b.do(chromedp.SendKeys("[name=words]", "Borrow/ inv", chromedp.ByQuery))
	b.expect(names, "loans/borrow/one-borrower/INV | loans/borrow/reference-stays/INV")
	b.choose("verdict", "proved")
	b.click("#results tr:not([hidden]) button")
	b.expect(".details .goal code", "dom(loan ∪ {b ↦ m}) ∩ reference = ∅")
	b.expectFit()
	b.choose("component", "1")
	b.choose("verdict", "refuted")
	b.expect("#results td", "No obligation matches.")
}

func TestPageOfPolicies(t *testing.T) {
	projects, err := load.Path(t.Context(), modelsDir+"library")
	if err != nil {
		t.Fatal(err)
	}
	model, _ := translate.Check(projects[0])
	file := filepath.Join(t.TempDir(), "lending.policy")
	if err := os.WriteFile(file, []byte(`
		permission keep = loan;
		One() { borrow(atlas, ann); }
		Two() { borrow(atlas, ann); borrow(novel, bob); }
		Again() { borrow(atlas, ann); borrow(atlas, bob); }
		check Two complies with One;
		check executable Again;
		check One complies with Two;`), 0o644); err != nil {
		t.Fatal(err)
	}
	suite, diagnostics := policy.Load(file, model, "loans")
	if suite == nil {
		t.Fatal(diagnostics)
	}
	pool := solvertest.Pool(t)
	r := &Policies{File: file, Machine: "loans", Results: jsondoc.Map(suite.Checks, func(c *policy.Check) *policy.Result {
		result, err := c.Run(t.Context(), pool, policy.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return result
	})}
	b := open(t, func(p *terminal.Printer) error { return r.WriteHTML(p, "devel", nil) })
	b.expect(".status", "✗ 2 failed")
	b.expect(".finding .mark", "✗ | ✗ | ✓")
	b.expect(".steps caption", "One | Two")
	b.expect(".steps:last-of-type td:last-child p", "+ keep {atlas ↦ ann} | + keep {novel ↦ bob}")
	b.expect(".finding:nth-of-type(2) dt", "Asked | Step 2 | Blocked | Proved")
	b.expectFit()
}

func TestBrowserShowsLabelsAsText(t *testing.T) {
	const label = "</script><script>document.title=1</script><img/src=x>]]><!--\x1b[2J&amp;"
	b := open(t, checked(t, load.Text(strings.ReplaceAll(`
		machine <i>m variables n invariants @i§ n ∈ ℕ
		events
			event INITIALISATION then @§ n ≔ 0 end
			event § then @§ n ≔ n − 1 end
		end
		context broken axioms @§ missing = ∅ end`, "§", label))).asHTML)
	shown := terminal.Safe(label)
	b.click("#results .refuted button")
	b.expect("#results .refuted button", "<i>m/"+shown+"/i"+shown+"/INV")
	b.expect(".details .hypothesis :nth-child(2)", "<i>m/i"+shown)
	b.expect(".run li", "INITIALISATION | "+shown)
	b.expect(".box b", "<i>m | broken")
	b.expect(".status", "✗ Errors: not everything was checked")
	b.expectCount("img, i", 0)
	if errors := strings.Join(b.texts(".diagnostics .error"), ""); !strings.Contains(errors, shown) {
		t.Errorf("the diagnostics lack the label: %s", errors)
	}
	b.expectFit()
}

func TestLargePageHoldsEachHypothesisOnce(t *testing.T) {
	const axioms, events = 600, 1700
	var source strings.Builder
	source.WriteString("context c constants")
	for i := range axioms {
		fmt.Fprintf(&source, " k%d", i)
	}
	source.WriteString(" axioms")
	for i := range axioms {
		fmt.Fprintf(&source, " @a%d k%d ∈ 1‥%d\n", i, i, i+1)
	}
	source.WriteString("end machine m sees c variables n invariants @i n ∈ ℕ events event INITIALISATION then @a n ≔ 0 end\n")
	for i := range events - 1 {
		fmt.Fprintf(&source, "event e%d where @g n > %d then @a n ≔ n + k%d end\n", i, i, i%axioms)
	}
	r := untried(load.Text(source.String() + "end"))
	if size := len(page(t, r.asHTML)); size > 350*events {
		t.Errorf("the page has %d bytes for %d obligations", size, events)
	}
	b := open(t, r.asHTML)
	b.expect("output", "1700 of 1700")
	b.expectCount("tr[data-kind]", 250)
	b.click("tfoot button")
	b.expectCount("tr[data-kind]", events)
	b.do(chromedp.SendKeys("[name=words]", "e1698/", chromedp.ByQuery))
	b.click("#results tr:not([hidden]) button")
	b.expect(".hypothesis code", "k498 ∈ 1‥499 | n ∈ ℕ | n > 1698")
	b.click(".sequent button")
	b.expectCount(".hypothesis", axioms+2)
}
