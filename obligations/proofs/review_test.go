package proofs_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs"
)

const recorded = `    <~prProof name="fill/range/INV" ~confidence="500" ~prGoal="p0" ~prHyps="p1" ~comment="proved by evb" ~prFresh="" ~psManual="true">
        <~prRule name="r0" ~confidence="500" ~prGoal="p0" ~prHyps="p1" ~prDisplay="evb"/>
        <~prIdent name="n" ~type="ℤ"/>
        <~prIdent name="x" ~type="ℤ"/>
        <~prPred name="p0" ~predicate="x + 1 ≤ n"/>
        <~prPred name="p1" ~predicate="x &lt; n"/>
        <~prReas name="r0" ~prRID="~seqprover.review"/>
    </~prProof>
`

func TestAReviewChangesOneProofAndItsStatusAndNoOtherByte(t *testing.T) {
	const before, after = "<!-- kept -->\t<~prProof   name='a&#10;b'\n/>\n", "  <~prProof name=\"z\"><x.y>text</x.y></~prProof>\n"
	for name, save := range savings(t) {
		p := newProject(t, tank)
		p.write("m.bpr", save(proofFile(before, discharged("x+1", "x+2"), after)))
		p.write("m.bps", save(statusFile(`~confidence="1000" ~psBroken="true"`)))
		want := p.files()
		want["m.bpr"] = save(proofFile(before, recorded, after))
		want["m.bps"] = save(expand("<~psFile>\n    <~psStatus name=\"other\" ~confidence=\"0\"/>\n</~psFile>\n"))
		for _, state := range []string{"recorded", "closed"} {
			if got := p.review(); got != state {
				t.Errorf("%s: got %q, want %q", name, got, state)
			}
			p.expectFiles(want)
		}
	}
}

func TestAReviewAddsAProofWhereThereIsNone(t *testing.T) {
	for _, content := range []string{"", proofFile(), strings.Replace(proofFile(), expand(">\n</~prFile>"), "/>", 1)} {
		p := newProject(t, tank)
		if content != "" {
			p.write("m.bpr", content)
		}
		want := p.files()
		want["m.bpr"] = proofFile(recorded)
		p.review()
		p.expectFiles(want)
		if got, _ := accept(t, p.obligations()[0]); got != "unknown: it is reviewed, which is not a proof" {
			t.Errorf("evb takes its own word: %s", got)
		}
	}
}

func TestWhatAReviewKeepsAndWhatItReplaces(t *testing.T) {
	const manual, pending = `~psManual="true" ~prFresh`, `"0" ~prFresh`
	today := generated(fill, "x+1≤n", "n∈ℕ", "x≤n", "x<n")
	for _, test := range []struct{ name, proof, obligations, status, want string }{
		{"discharged", discharged(), today, `~confidence="1000" ~psBroken="true"`, "closed"},
		{"reviewed by a person", discharged("seqprover.cut", "seqprover.review"), "", "", "closed"},
		{"pending, automatic", discharged(`"1000" ~prFresh`, pending), today, "", "recorded"},
		{"pending, by hand", discharged(`"1000" ~prFresh`, `"0" `+manual), today, "", "left someone has worked on its proof"},
		{"broken, by hand", discharged("~prFresh", manual, "x+1", "x+2"), today, "", "left someone has worked on its proof"},
		{"broken, by evb", strings.Replace(recorded, "x + 1", "x + 2", 1), today, "", "recorded"},
		{"an old reasoner", discharged("ML:1", "ML:0"), today, `~confidence="1000" ~psBroken="true"`, "recorded"},
		{"an old reasoner in an old Rodin", discharged("ML:1", "ML:0"), today, `~confidence="1000"`, "closed"},
		{"an unknown reasoner", discharged("~seqprover.cut", "my.oracle"), today, "", "left its proof may be valid"},
		{"a theory's operator", discharged("x&lt;n", "x below n"), today, "", "left its proof may be valid"},
		{"valid when Rodin last built it", discharged("x&lt;n", "x≠n"), generated(fill, "x+1≤n", "x≠n", "x<n"), "", "left its proof fits only one"},
		{"another goal in Rodin", "", generated(fill, "x+2≤n", "x<n"), "", "left its goal in m.bpo is another"},
		{"a hypothesis that Rodin lacks", "", generated(fill, "x+1≤n", "n∈ℕ", "x≤n", "n>x"), "", "left evb's proof uses room, which m.bpo lacks"},
		{"no such obligation in Rodin", "", generated("other", "⊤"), "", "left it is not in m.bpo"},
	} {
		p := newProject(t, tank)
		p.write("m.bpr", proofFile(test.proof))
		p.write("m.bps", statusFile(test.status))
		if test.obligations != "" {
			p.write("m.bpo", test.obligations)
		}
		before := p.files()
		if got := p.review(); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
		if changed := p.files()["m.bpr"] != before["m.bpr"]; changed != (test.want == "recorded") {
			t.Errorf("%s: the proofs are now\n%s", test.name, p.files()["m.bpr"])
		}
	}
}

func TestAReviewHasRodinsOwnTextOfEachPredicate(t *testing.T) {
	p := newProject(t, tank)
	p.write("m.bpo", generated(fill, "(x+1)≤n", "n∈ℕ", "x≤n", "x<(n)"))
	p.review()
	if got, want := p.files()["m.bpr"], proofFile(strings.NewReplacer("x + 1 ≤ n", "(x+1)≤n", "x &lt; n", "x&lt;(n)").Replace(recorded)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAGoalThatRodinWordsDifferentlyIsProvedInItsOwnRight(t *testing.T) {
	// Rodin drops the first part of this axiom's condition, m > 0 ⇒ n ≠ 0.
	const weaker = "(m > 0 ⇒ 1 ÷ n = 1) ∧ n ≠ 0 ⇒ 2 ≠ 0"
	source := func(known string) string {
		return "context m constants m n axioms @k m + n ∈ ℤ ∧ " + known + " @a (m > 0 ⇒ 1 ÷ n = 1) ∧ (n ≠ 0 ⇒ 1 ÷ 2 = 0) end"
	}
	p := newProject(t, source("n > 0"))
	if got := p.review() + p.review(); got != "recordedclosed" || !strings.Contains(p.files()["m.bpr"], `"`+strings.ReplaceAll(weaker, ">", "&gt;")+`"`) {
		t.Errorf("got %s, with\n%s", got, p.files()["m.bpr"])
	}

	p = newProject(t, source("n > 0"))
	p.write("m.bpo", generated("a/WD", "n≠1", "m+n∈ℤ∧n>0"))
	if got, want := p.review(), "left Rodin words its goal differently, and evb did not prove that one"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}

	p = newProject(t, source("n ≥ 0"))
	p.write("m.bpr", proofFile(`<~prProof name="a/WD" ~confidence="1000" ~prGoal="p0" ~prHyps="">
		<~prRule name="org.eventb.pp.pp:1" ~confidence="1000" ~prGoal="p0" ~prHyps=""/><~prPred name="p0" ~predicate="`+weaker+`"/></~prProof>`))
	if got, _ := accept(t, p.obligations()[0]); !strings.HasPrefix(got, "unknown: it is for another goal") {
		t.Errorf("a proof of the weaker goal gives %s", got)
	}
}

func TestAReviewNamesCarrierSetsAndEscapesLabels(t *testing.T) {
	p := newProject(t, `context m sets S T constants s axioms @a s ⊆ S theorem @"<\"&\n" s × (∅ ⦂ ℙ(T)) = ∅ end`)
	if got := p.review() + p.review(); got != "recordedclosed" {
		t.Errorf("got %s", got)
	}
	for _, want := range []string{`name="&lt;&quot;&amp;&#10;/THM"`, `prSets="S,T"`, `name="s" ~type="ℙ(S)"`, `(∅ ⦂ ℙ(S × T))`} {
		if got := p.files()["m.bpr"]; !strings.Contains(got, expand(want)) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestAFileThatChangesDuringAReviewStopsIt(t *testing.T) {
	for _, name := range []string{"m.bpr", "m.bps", "m.bpo", "m.bum"} {
		p := newProject(t, tank)
		p.write("m.bpr", proofFile())
		p.write("m.bps", statusFile(""))
		var want map[string]string
		plan, err := proofs.Review(t.Context(), p.obligations(), func(ctx context.Context, list []*obligations.Obligation) ([]check.Result, error) {
			p.write(name, p.files()[name]+" ")
			want = p.files()
			return p.solve(ctx, list)
		})
		must(t, err)
		if err := plan.Write(t.Context()); !errors.Is(err, output.ErrChanged) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
		p.expectFiles(want)
	}
}

func TestAnInterruptedReviewChangesNothing(t *testing.T) {
	p := newProject(t, tank)
	p.write("m.bpr", proofFile())
	p.write("m.bps", statusFile(""))
	want := p.files()
	plan, err := proofs.Review(t.Context(), p.obligations(), p.solve)
	must(t, err)
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	if err := plan.Write(interrupted); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	p.expectFiles(want)
}
