package proofs_test

import (
	"archive/zip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/store"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// accept returns what becomes of an obligation that was left unknown: its verdict and why.
func accept(t *testing.T, o *obligations.Obligation) (string, []eventb.Diagnostic) {
	results := []check.Result{{Obligation: o, Finding: check.Finding{Verdict: check.Unknown}}}
	warnings, err := proofs.Accept(t.Context(), results)
	must(t, err)
	if r := results[0]; r.Rodin != nil && r.Rodin.Unfit != "" {
		return string(r.Verdict) + ": " + r.Rodin.Unfit, warnings
	}
	return string(results[0].Verdict), warnings
}

func TestOnlyADischargedProofOfTodaysSequentIsAccepted(t *testing.T) {
	edited := func(changes ...string) string { return strings.NewReplacer(changes...).Replace(tank) }
	const summary = `~prGoal="p0" ~prHyps="p1">`
	for _, test := range []struct{ name, source, proof, want string }{
		{"as it was", tank, discharged(), "accepted"},
		{"other labels, layout and unused hypotheses", edited("@room x < n", "@space (x)<n", "n ∈ ℕ", "n ∈ ℕ1"), discharged(), "accepted"},
		{"by hand", tank, discharged(`~prFresh=""`, `~psManual="true"`), "accepted"},
		{"a guard edited", edited("x < n", "x < n − 1"), discharged(), "unknown: it needs the hypothesis x<n"},
		{"an action edited", edited("x + 1", "x + 2"), discharged(), "unknown: it is for another goal, x+1≤n"},
		{"another type", tank, discharged(`~type="ℤ"`, `~type="BOOL"`), "unknown: it takes x to have the type BOOL"},
		{"a set's name reused", tank, discharged(`~prFresh=""`, `~prSets="n"`), "unknown: it takes n to have the type ℙ(n)"},
		{"a fresh name taken", tank, discharged(`~prFresh=""`, `~prFresh="y,n"`), "unknown: it introduces the name n, which is now taken"},
		{"no goal in the summary", edited("x + 1", "x + 2"), discharged(summary, `~prHyps="p1">`), "unknown: it is for another goal, x+1≤n"},
		{"no hypothesis in the summary", edited("x < n", "x ≠ n"), discharged(summary, `~prGoal="p0" ~prHyps="">`), "unknown: it needs the hypothesis x<n"},
		{"a predicate lost", tank, discharged(`prPred name="p1"`, `prPred name="p9"`), `unknown: it lacks its predicate "p1"`},
		{"reviewed", tank, discharged(`"1000" ~prFresh`, `"500" ~prFresh`), "unknown: it is reviewed, which is not a proof"},
		{"one step reviewed", tank, discharged(`"1000" ~prDisplay="last"`, `"500" ~prDisplay="last"`), "unknown: it is reviewed, which is not a proof"},
		{"a review with full confidence", tank, discharged("seqprover.cut", "seqprover.review"), "unknown: it is reviewed, which is not a proof"},
		{"an open branch", tank, discharged(`<~prRule name="r1" ~confidence="1000" ~prDisplay="last" ~prGoal="p0" ~prHyps="p2"/>`, ""), "unknown"},
		{"pending", tank, discharged(`"1000" ~prFresh`, `"0" ~prFresh`), "unknown"},
		{"no rule", tank, `<~prProof name="fill/range/INV" ~confidence="1000"/>`, "unknown"},
		{"another name", tank, discharged("fill/", "pour/"), "unknown"},
		{"the first of two", tank, `<~prProof name="fill/range/INV"/>` + discharged(), "unknown"},
		{"an old reasoner", tank, discharged("ML:1", "ML:0"), "unknown: it uses com.clearsy.atelierb.provers.core.externalML:0, and Rodin has since revised that reasoner"},
		{"an unknown reasoner", tank, discharged("~seqprover.cut", "my.oracle"), "unknown: it uses the reasoner my.oracle, which evb does not know"},
	} {
		p := newProject(t, test.source)
		p.write("m.bpr", proofFile(test.proof))
		p.write("m.bps", statusFile(`~confidence="1000"`))
		if got, warnings := accept(t, p.obligations()[0]); got != test.want || len(warnings) > 0 {
			t.Errorf("%s: got %q and %v, want %q", test.name, got, warnings, test.want)
		}
	}
}

func TestARefutationWinsOverAStoredProof(t *testing.T) {
	p := newProject(t, strings.Replace(tank, "x + 1", "x + 2", 1))
	p.write("m.bpr", proofFile(discharged("x+1", "x+2")))
	results, err := p.solve(t.Context(), p.obligations())
	must(t, err)
	_, err = proofs.Accept(t.Context(), results)
	must(t, err)
	if r := results[0]; r.Verdict != check.Refuted || r.Rodin == nil || r.Rodin.Unfit != "" || r.Rodin.Pos.Line != 3 {
		t.Errorf("got %s and %+v", r.Verdict, r.Rodin)
	}
	if got, want := p.review(), "refuted this conflicts with the proof at m.bpr:3"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// savings returns a file as other editors and systems would save it.
func savings(t *testing.T) map[string]func(string) string {
	return map[string]func(string) string{
		"as it is": func(s string) string { return s },
		"BOM":      func(s string) string { return "\ufeff" + s },
		"CRLF":     func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":       func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"UTF-16": func(s string) string {
			wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			must(t, err)
			return wide
		},
		"Latin-1": strings.NewReplacer("UTF-8", "ISO-8859-1", "≤", "&#8804;", "ℤ", "&#8484;", "∈", "&#8712;", "ℕ", "&#8469;").Replace,
	}
}

func TestAProofIsAcceptedHoweverItsFileWasSaved(t *testing.T) {
	p := newProject(t, tank)
	for name, save := range savings(t) {
		p.write("m.bpr", save(proofFile(discharged())))
		if got, warnings := accept(t, p.obligations()[0]); got != "accepted" {
			t.Errorf("%s: got %s and %v", name, got, warnings)
		}
		file, err := store.OpenProofs(filepath.Join(p.dir, "m.bpr"))
		if must(t, err); file.Proof(fill).Pos.Line != 3 {
			t.Errorf("%s: the proof is at %s", name, file.Proof(fill).Pos)
		}
	}
}

func (p project) archive() string {
	out, err := os.Create(filepath.Join(p.TempDir(), "export.zip"))
	must(p.T, err)
	w := zip.NewWriter(out)
	for name, content := range p.files() {
		entry, err := w.Create("./p/" + name)
		must(p.T, err)
		_, err = entry.Write([]byte(content))
		must(p.T, err)
	}
	must(p.T, errors.Join(w.Close(), out.Close()))
	return out.Name()
}

func TestAnArchivesProofsAreReadAndNotWritten(t *testing.T) {
	p := newProject(t, tank)
	p.write("m.bpr", proofFile(discharged()))
	list := obligations.Generate(translatetest.Path(t, p.archive()))
	if got, warnings := accept(t, list[0]); got != "accepted" {
		t.Errorf("got %s and %v", got, warnings)
	}
	if _, err := proofs.Review(t.Context(), list, p.solve); err == nil || !strings.Contains(err.Error(), "export.zip is an archive") {
		t.Errorf("got %v", err)
	}
}

// nested returns a proof of fill with that many more steps before its first.
func nested(steps int) string {
	const step = `<~prRule name="r0" ~confidence="1000" ~prHyps=""><~prAnte name="'">`
	return discharged(`<~lang name="L"/>`, strings.Repeat(step, steps), `<~prIdent`, strings.Repeat("</~prAnte></~prRule>", steps)+"<~prIdent")
}

func TestAProofMayNestFarDeeperThanASource(t *testing.T) {
	p := newProject(t, tank)
	p.write("m.bpr", proofFile(nested(5000)))
	if got, warnings := accept(t, p.obligations()[0]); got != "accepted" {
		t.Errorf("got %s and %v", got, warnings)
	}
}

func TestAFileThatCannotBeUsedAcceptsNothingAndIsNotWritten(t *testing.T) {
	whole := proofFile(discharged())
	for content, want := range map[string]eventb.Code{
		"":                   eventb.CodeEmptyFile,
		whole[:len(whole)-9]: eventb.CodeMalformedXML,
		whole + whole:        eventb.CodeMalformedXML,
		whole + "text":       eventb.CodeMalformedXML,

		strings.ReplaceAll(whole, "prFile", "psFile"):                        eventb.CodeMalformedXML,
		strings.Replace(whole, "&lt;", "<", 1):                               eventb.CodeMalformedXML,
		strings.Replace(whole, `name="L"`, `name="L" name="M"`, 1):           eventb.CodeMalformedXML,
		strings.Replace(whole, "?>", `?><!DOCTYPE a [<!ENTITY b "c">]>`, 1):  eventb.CodeMalformedXML,
		strings.Replace(whole, `version="1"`, `version="2"`, 1):              eventb.CodeFileVersion,
		strings.Replace(whole, "UTF-8", "runic", 1):                          eventb.CodeEncoding,
		proofFile("<<<<<<< HEAD\n", discharged(), "=======\n>>>>>>> side\n"): eventb.CodeMergeConflict,
		proofFile(strings.Repeat("<a>", store.MaxDepth)):                     eventb.CodeFileTooLarge,
	} {
		p := newProject(t, tank)
		p.write("m.bpr", content)
		if got, warnings := accept(t, p.obligations()[0]); got != "unknown" || len(warnings) != 1 || warnings[0].Code != want {
			t.Errorf("%.200q: got %s and %v, want %s", content, got, warnings, want)
		}
		if _, err := proofs.Review(t.Context(), p.obligations(), p.solve); err == nil || !strings.Contains(err.Error(), "m.bpr") {
			t.Errorf("%.200q: the review gives %v", content, err)
		}
	}
}
