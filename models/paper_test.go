package models_test

// This file tests each error of the paper that docs/social-network.md lists,
// beside its correction.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func events(run []check.Step) string {
	var labels []string
	for _, step := range run {
		labels = append(labels, step.Event)
	}
	return strings.Join(labels, " ")
}

func TestDeleteReallyBreaksTheDraftAndHideOnlyLacksAnInvariant(t *testing.T) {
	options := check.Options{Depth: 5}
	options.Scope.Default = 4
	results := unproved(t, obligations.Generate(translatetest.Path(t, "socialnet-draft")), options)
	want := map[string]string{
		"m0/delete/inv3/INV": "INITIALISATION create-account upload delete",
		"m0/delete/inv4/INV": "INITIALISATION create-account upload delete",
		"m0/hide/inv4/INV":   "",
	}
	if got := slices.Sorted(maps.Keys(results)); !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
		t.Fatalf("unproved: %v", got)
	}
	for name, r := range results {
		if r.Verdict != check.Refuted || events(r.Reach.Run) != want[name] || r.Reach.Reason != "" {
			t.Errorf("%s: got %s with %+v, want the run %q", name, r.Verdict, r.Reach, want[name])
		}
	}
}

func decideText(t *testing.T, text string) *policy.Result {
	t.Helper()
	return decide(t, loadPolicies(t, "socialnet", besidePolicies(t, "socialnet", text)), policy.Options{})
}

func TestOneHarmlessRunIsNotCompliance(t *testing.T) {
	harmless := decideText(t, `import "comment.policy";
		check executable CommentPolicy after OriginalPolicy assuming work ⊆ close-friends;`)
	all := decideText(t, `import "comment.policy";
		check CommentPolicy after OriginalPolicy complies with OriginalPolicy on c1;`)
	if harmless.Verdict != policy.Executable || all.Verdict != policy.Breach {
		t.Errorf("got %s and %s", harmless.Verdict, all.Verdict)
	}
}

func TestContentCannotBeUploadedTwice(t *testing.T) {
	for file, want := range map[string]policy.Verdict{"upload-twice": policy.NotExecutable, "public-reset": policy.Executable} {
		if r := decideText(t, `import "`+file+`.policy"; check executable NewPolicy;`); r.Verdict != want {
			t.Errorf("%s: got %s, want %s", file, r.Verdict, want)
		}
	}
}

func TestPurgingGoesThroughTheWholeSequence(t *testing.T) {
	r := decideText(t, `import "interference.policy";
		Afterwards() { upload(more, a); }
		check b does not interfere with a in Afterwards after Conversation;`)
	if r.Verdict != policy.Interferes {
		t.Fatalf("got %s", r.Verdict)
	}
	var got []policy.Outcome
	for _, step := range r.Story.Runs[1].Steps {
		got = append(got, step.Outcome)
	}
	if want := []policy.Outcome{policy.Taken, policy.Taken, policy.Purged, policy.Taken}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRangeRestrictionComposesOnTheRight(t *testing.T) {
	model := translatetest.Text(t, `context c sets S axioms
		theorem @printed   ∀r, s·r ∈ S ↔ S ⇒ r ▷ s = (s ◁ id) ; r
		end
		context d sets T axioms
		theorem @corrected ∀r, s·r ∈ T ↔ T ⇒ r ▷ s = r ; (s ◁ id)
		end`)
	results := unproved(t, obligations.Generate(model), check.Options{})
	if len(results) != 1 || results["c/printed/THM"].Verdict != check.Refuted {
		t.Errorf("got %v", results)
	}
}

func TestDeleteRemovesContentAndItsComments(t *testing.T) {
	for _, name := range []string{"ca", "cmt"} {
		r := decideText(t, `import "interference.policy";
			Remove() { delete(ca); }
			Send() { transmit(`+name+`, ∅); }
			check executable Send after Remove after Conversation;`)
		if r.Verdict != policy.NotExecutable || r.Obstacle.Condition != name+" ∈ contents" {
			t.Errorf("%s: got %s with %+v", name, r.Verdict, r.Obstacle)
		}
	}
}

// withOperations runs a script after the generated code of m5.
func withOperations(t *testing.T, script string) string {
	t.Helper()
	dir := export(t, loadPolicies(t, "socialnet", "socialnet/policies/comment.policy"), 8)
	return strings.Join(strings.Fields(solvertest.Run(t, dir, `(include "m5.ys")`+script)), " ")
}

func TestConcatenatingRowZeroFirstReversesARelation(t *testing.T) {
	var rows []string
	for row := range 8 {
		rows = append(rows, fmt.Sprintf("(bv-and (bv-extract %d %d r) s)", 8*row+7, 8*row))
	}
	// Restricting {0 ↦ 1} to {1} must give it back.
	got := withOperations(t, `
		(define r::brel (mk-bv 64 2))
		(define s::bset (bset-singleton 1))
		(define printed::brel (bv-concat `+strings.Join(rows, " ")+`))
		(check)
		(eval (brel-is-member printed 7 1))
		(eval (= printed r))
		(eval (= (brel-ran-restriction r s) r))`)
	if want := "sat true false true"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAConditionMustTieEachStateToTheOneBefore(t *testing.T) {
	// Creating one account twice is impossible. The first step's link is p1 as printed, and should be q1.
	got := withOperations(t, `
		(define s1::state)
		(define p1::bool (and axioms (create-account-precondition INITIALISATION 0 0)))
		(define q1::bool (= s1 (create-account INITIALISATION 0 0)))
		(define p2::bool (create-account-precondition s1 0 0))
		(define printed::bool (and p1 (=> p1 p2)))
		(define corrected::bool (and p1 q1 (=> q1 p2)))
		(check-assuming printed)
		(check-assuming corrected)`)
	if want := "sat unsat"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
