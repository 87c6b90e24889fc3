package suggest_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/suggest"
	"github.com/evb-toolkit/evb/translate"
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

const bank = `context c sets ACCOUNT end
machine bank sees c variables balance invariants @type balance ∈ ACCOUNT → ℕ
events event INITIALISATION then @a balance ≔ ACCOUNT × {0} end
event withdraw any a v where @who a ∈ ACCOUNT @sum v ∈ ℕ1 then @a balance(a) ≔ balance(a) − v end
event pay any a v where @who a ∈ ACCOUNT @sum v ∈ ℕ1 then @a balance(a) ≔ balance(a) + v end
end
`

const members = `context c sets P axioms @a finite(P) end
machine m0 sees c variables s invariants @i s ⊆ P
events event INITIALISATION then @a s ≔ ∅ end
event add any p where @g p ∉ s then @a s ≔ s ∪ {p} end
event remove any p where @g p ∈ s then @a s ≔ s ∖ {p} end
event idle where @g s = ∅ end
end
`

var mendable = []struct {
	name, source string
	want         []string
}{
	{"nothing is missing", members, nil},
	{"a guard goes down the refinements, and an invariant up", counters,
		[]string{"guard m0/down @grd1 x > 0", "guard m1/down @grd1 x > 0", "invariant m0 @inv3 2 ∗ x = y"}},
	{"a guard is the simplified precondition", bank, []string{"guard bank/withdraw @grd1 balance(a) ≥ v"}},
	{"a guard precedes the one that it makes defined", `context c sets K end
machine m sees c variables f invariants @inv1 f ∈ K ⇸ ℕ
events event INITIALISATION then @a f ≔ ∅ end
event put any k where @grd1 k ∈ K then @a f(k) ≔ 1 end
event spend any k where @grd_07 k ∈ K @grd_08 f(k) > 0 then @a f(k) ≔ f(k) − 1 end end`,
		[]string{"guard m/spend @grd_09 k ∈ dom(f) before grd_08"}},
	{"a guard for a failure that only a long run reaches", `machine m variables x invariants @inv1 x ∈ 0‥1000
events event INITIALISATION then @a x ≔ 0 end event up then @a x ≔ x + 1 end end`, []string{"guard m/up @grd1 x < 1000"}},
	{"a guard, and not the invariant that its event is dead", `context c sets K end machine m sees c variables f invariants @inv1 f ∈ K ⇸ ℕ
events event INITIALISATION then @a f ≔ ∅ end event spend any k where @grd1 k ∈ dom(f) then @a f(k) ≔ f(k) − 1 end end`,
		[]string{"guard m/spend @grd2 f(k) > 0"}},
	{"a guard speaks of the concrete variables", `machine m0 variables open invariants @inv1 open ∈ BOOL
events event INITIALISATION then @a open ≔ FALSE end
event unlock then @a open ≔ TRUE end event pass where @g open = TRUE end end
machine m1 refines m0 variables angle invariants @inv1 angle ∈ {0, 90} @inv2 open = TRUE ⇔ angle = 90
events event INITIALISATION then @a angle ≔ 0 end
event unlock refines unlock then @a angle ≔ 90 end event pass refines pass end end`, []string{"guard m1/pass @grd1 angle = 90"}},
	{"a counter is glued to a set", members + `machine m1 refines m0 sees c variables s n invariants @n n ∈ ℕ
events event INITIALISATION extends INITIALISATION then @b n ≔ 0 end
event add extends add then @b n ≔ n + 1 end event remove extends remove then @b n ≔ n − 1 end
event idle refines idle where @g n = 0 end end`, []string{"invariant m1 @inv1 n = card(s)"}},
	{"a function is glued to a set that is dropped", members + `machine m1 refines m0 sees c variables f invariants @f f ∈ P → BOOL
events event INITIALISATION then @b f ≔ P × {FALSE} end
event add refines add any p where @g f(p) = FALSE then @b f(p) ≔ TRUE end
event remove refines remove any p where @g f(p) = TRUE then @b f(p) ≔ FALSE end end`, []string{"invariant m1 @inv1 ∀p·f(p) = TRUE ⇔ p ∈ s"}},
	{"an invariant precedes the one that it makes defined", `context c sets K end
machine m sees c variables keys f invariants @inv1 keys ⊆ K @inv2 f ⊆ K × ℕ @inv3 ∀k·k ∈ keys ⇒ f(k) ≤ 9
events event INITIALISATION then @a keys, f ≔ ∅, ∅ end
event put any k where @g k ∉ keys then @a keys, f ≔ keys ∪ {k}, f ∪ {k ↦ 1} end end`, []string{"invariant m @inv4 f ∈ keys → ℕ before inv3"}},
	{"a loop invariant is got from the postcondition", `context c constants n f axioms @a n ∈ ℕ1 @b f ∈ 1‥n → ℕ end
machine m0 sees c events event INITIALISATION end
event done any b where @g ∀k·k ∈ 1‥n ⇒ f(k) ≤ b end end
machine m1 refines m0 sees c variables i top invariants @inv1 i ∈ 1‥n @inv2 top ∈ ℕ
events event INITIALISATION then @a i, top ≔ 1, f(1) end
event done refines done where @g i = n with @b b = top end
event skip where @g i < n @h f(i + 1) ≤ top then @a i ≔ i + 1 end
event take where @g i < n @h f(i + 1) > top then @a i, top ≔ i + 1, f(i + 1) end end`, []string{"invariant m1 @inv3 ∀k·k ∈ 1‥i ⇒ f(k) ≤ top"}},
	{"clauses use the notation of a theory", `uses Lights
theory Lights datatype Colour red green end operator double(n: ℤ) is 2 ∗ n end end
machine m variables c x y invariants @inv1 c ∈ Colour @inv2 x ∈ ℕ @inv3 double(x) ≤ 10 @inv4 y ∈ ℕ
events event INITIALISATION then @a c, x, y ≔ red, 0, 0 end
event up then @a x ≔ x + 1 end
event open where @g c = red then @a c, y ≔ green, y + 1 end
event close where @g c = green then @a c, y ≔ red, y − 1 end end`, []string{"guard m/up @grd1 double(x) < 10", "invariant m @inv5 c = green ⇒ y > 0"}},
	{"a set must be finite", `context c sets P end
machine m sees c variables s n invariants @t s ⊆ P @n n = card(s)
events event INITIALISATION then @a s, n ≔ ∅, 0 end end`, []string{"axiom c @axm1 finite(P)"}},
	{"constants must differ, and a bound must be one", `context c0 sets COLOUR constants red green axioms @axm1 COLOUR = {red, green} end
context c1 extends c0 constants n axioms @axm1 n ∈ ℤ end
machine m sees c1 variables a b k invariants @inv1 a ∈ COLOUR ∧ b ∈ COLOUR @inv2 k ∈ 0‥n @inv3 a ≠ b
events event INITIALISATION then @a a, b, k ≔ red, green, 0 end end`,
		[]string{"axiom c1 @axm2 n ≥ 0", "axiom c0 @axm2 partition(COLOUR, {red}, {green})"}},
	{"an axiom precedes the one that it makes defined", `context c constants n d q axioms @axm1 n ∈ ℕ @axm2 d ∈ ℕ @axm3 q = n ÷ d end`,
		[]string{"axiom c @axm4 d ≠ 0 before axm3"}},
	{"an invariant holds only with an axiom", `context c sets S constants on off axioms @a1 on ∈ S @a2 off ∈ S end
machine m sees c variables s n invariants @i1 s ∈ {on, off} @i2 n ∈ 0‥1
events event INITIALISATION then @a s, n ≔ off, 0 end
event start where @g s = off then @a s, n ≔ on, n + 1 end
event stop where @g s = on then @a s, n ≔ off, n − 1 end end`, []string{"axiom c @a3 on ≠ off", "invariant m @i3 n = 1 ⇔ s ≠ off"}},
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

func TestTicketLockIsProvedFromMutualExclusion(t *testing.T) {
	checker := newChecker(t)
	path := write(t, `context c sets P PC constants idle waiting critical axioms @a partition(PC, {idle}, {waiting}, {critical}) end
machine m sees c variables pc ticket next serving
invariants @inv1 pc ∈ P → PC @inv2 ticket ∈ P → ℕ @inv3 next ∈ ℕ @inv4 serving ∈ ℕ @mutex ∀p, q·pc(p) = critical ∧ pc(q) = critical ⇒ p = q
events event INITIALISATION then @a pc ≔ P × {idle} @b ticket ≔ P × {0} @c next, serving ≔ 0, 0 end
event take any p where @g pc(p) = idle then @a pc(p) ≔ waiting @b ticket(p) ≔ next @c next ≔ next + 1 end
event enter any p where @g pc(p) = waiting @h ticket(p) = serving then @a pc(p) ≔ critical end
event leave any p where @g pc(p) = critical then @a pc(p) ≔ idle @b serving ≔ serving + 1 end end`)
	report := find(t, checker, path, suggest.Request{})
	if !report.Complete || slices.ContainsFunc(report.Suggestions, func(s suggest.Suggestion) bool { return s.Kind != translate.RoleInvariant }) {
		t.Fatalf("complete %v with %q", report.Complete, summary(report))
	}
	if _, err := report.Apply(t.Context()); err != nil {
		t.Fatal(err)
	}
	if left := unproved(t, checker, path); len(left) > 0 {
		t.Errorf("after applying %q: %v", summary(report), left)
	}
}

func TestWhatNoClauseMayMendIsLeftWithAReason(t *testing.T) {
	const counter = `machine m variables x invariants @inv1 x ∈ 0‥5 events `
	checker := newChecker(t)
	for _, c := range []struct {
		name, source, reason string
		add                  []translate.Role
	}{
		{"initialisation", counter + `event INITIALISATION then @a x ≔ 7 end end`, "the initialisation is at fault", nil},
		{"an action that is always wrong", counter + `event INITIALISATION then @a x ≔ 0 end event jump then @a x ≔ x + 10 end end`,
			"it fails whenever jump occurs", nil},
		{"an event that no run could take with the guard", counter + `event INITIALISATION then @a x ≔ 0 end event down then @a x ≔ x − 1 end end`,
			"it fails whenever a run reaches down", nil},
		{"a false theorem", `context c constants n axioms @a n ∈ ℕ theorem @t n > 7 end`, "no clause", nil},
		{"an axiom that would contradict another", `context c constants n axioms @a n < 0 end
machine m sees c variables x invariants @i x ∈ 0‥n events event INITIALISATION then @a x ≔ 0 end end`, "the initialisation is at fault", nil},
		{"an axiom that would contradict that of an extension", `context c constants n axioms @a n ∈ ℤ end context d extends c axioms @a n < 0 end
machine m sees c variables x invariants @i x ∈ 0‥n events event INITIALISATION then @a x ≔ 0 end end`, "satisfy the axioms of d", nil},
		{"a false theorem as an axiom", `context c constants n axioms @a n ∈ ℕ theorem @t n > 0 end context d extends c axioms @a n = 0 end`, "satisfy the axioms of d", nil},
		{"an axiom that would contradict one after an undefined one", `context c constants n axioms @a n ∈ ℕ @b 10 ÷ n > 0 ∨ n = 0 @c n = 0 end`, "satisfy the axioms of c", nil},
		{"a guard that would disable a refinement", counter + `event INITIALISATION then @a x ≔ 0 end event up then @a x ≔ x + 1 end end
machine n refines m variables x events event INITIALISATION extends INITIALISATION end
event up extends up end event last extends up where @g x = 5 end end`, "n/last can occur", nil},
		{"a guard that a refinement contradicts", counter + `event INITIALISATION then @a x ≔ 0 end event up then @a x ≔ x + 1 end end
machine n refines m variables x events event INITIALISATION extends INITIALISATION end
event last refines up where @g x = 5 then @a x ≔ x + 1 end end`, "n/last/grd1/GRD is not proved", nil},
		{"an invariant that shows an event to be dead", counter + `event INITIALISATION then @a x ≔ 0 end event jump where @g x > 0 then @a x ≔ x + 3 end end`,
			"shows that jump can never occur", []translate.Role{translate.RoleInvariant}},
		{"a change that the abstraction does not make", counter + `event INITIALISATION then @a x ≔ 0 end event up where @g x < 5 then @a x ≔ x + 1 end end
machine n refines m variables x events event INITIALISATION extends INITIALISATION end
event up extends up end event reset then @a x ≔ 0 end end`, "an action is at fault: it changes", nil},
		{"a missing witness", counter + `event INITIALISATION then @a x ≔ 0 end event look any k where @g k ≤ x end end
machine n refines m variables x events event INITIALISATION extends INITIALISATION end event look refines look end end`, "k has no witness", nil},
		{"a kind that is not allowed", bank, "a run reaches the failure", []translate.Role{translate.RoleInvariant, translate.RoleAxiom}},
	} {
		t.Run(c.name, func(t *testing.T) {
			report := find(t, checker, write(t, c.source), suggest.Request{Add: c.add})
			if report.Complete || len(report.Suggestions) > 0 || len(report.Remaining) != 1 || !strings.Contains(report.Remaining[0].Reason, c.reason) {
				t.Errorf("complete %v with %q, and %v remaining; want the reason %q", report.Complete, summary(report), report.Remaining, c.reason)
			}
		})
	}
}

func TestGuardNamesARunThatItForbids(t *testing.T) {
	report := find(t, newChecker(t), write(t, bank), suggest.Request{})
	s := report.Suggestions[0]
	if f := s.Forbids; !f.Exact || f.Unseen || len(f.Run) != 2 || f.Run[1].Event != "withdraw" || !slices.Equal(s.Mends, []string{"bank/withdraw/type/INV"}) {
		t.Errorf("it mends %v and forbids %+v", s.Mends, f)
	}
}

func TestSelectionKeepsInvariantsInItsMachine(t *testing.T) {
	report := find(t, newChecker(t), write(t, strings.ReplaceAll(counters, "then @a x, y ≔ x − 1", "where @g x > 0 then @a x, y ≔ x − 1")),
		suggest.Request{Selection: pipeline.Selection{Components: []string{"m1"}}})
	if got := summary(report); !slices.Equal(got, []string{"invariant m1 @inv2 2 ∗ x = y"}) || !report.Complete {
		t.Errorf("complete %v with %q", report.Complete, got)
	}
}

func TestOneFileIsFollowedIntoItsRefinements(t *testing.T) {
	abstract, concrete, _ := strings.Cut(counters, "machine m1")
	dir := write(t, abstract)
	if err := os.WriteFile(filepath.Join(dir, "m1.eventb"), []byte("machine m1"+concrete), 0o644); err != nil {
		t.Fatal(err)
	}
	report := find(t, newChecker(t), filepath.Join(dir, "m.eventb"), suggest.Request{})
	if got := summary(report); !slices.Equal(got, []string{"guard m0/down @grd1 x > 0", "guard m1/down @grd1 x > 0"}) || !report.Complete {
		t.Errorf("complete %v with %q", report.Complete, got)
	}
}

func TestEditsAreOfTheOverlay(t *testing.T) {
	dir := write(t, members)
	path := filepath.Join(dir, "m.eventb")
	report := find(t, newChecker(t), dir, suggest.Request{Overlay: load.Overlay{path: []byte(bank)}})
	if len(report.Edits) != 1 || !slices.Equal(report.Edits, report.Suggestions[0].Edits) {
		t.Fatalf("edits %v", report.Edits)
	}
	e := report.Edits[0]
	if got, want := bank[:e.Start]+e.Text+bank[e.End:], strings.Replace(bank, "ℕ1", "ℕ1 @grd1 balance(a) ≥ v", 1); e.Path != path || got != want {
		t.Errorf("%s becomes\n%s", e.Path, got)
	}
}

func TestApplyRefusesSourcesThatHaveChanged(t *testing.T) {
	sets, machine, _ := strings.Cut(bank, "\n")
	for _, changed := range []string{"m.eventb", "c.eventb"} {
		dir := write(t, machine)
		files := map[string]string{"m.eventb": machine, "c.eventb": sets}
		save := func() {
			for name, text := range files {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		}
		save()
		report := find(t, newChecker(t), dir, suggest.Request{})
		files[changed] += "\n// saved meanwhile\n"
		save()
		written, err := report.Apply(t.Context())
		if data, _ := os.ReadFile(filepath.Join(dir, "m.eventb")); !errors.Is(err, output.ErrChanged) || written != nil || string(data) != files["m.eventb"] {
			t.Errorf("after a change to %s: wrote %v, with the error %v", changed, written, err)
		}
	}
}
