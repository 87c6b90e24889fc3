package models_test

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// unproved checks the obligations, and returns by name those that get no proof.
func unproved(t *testing.T, list []*obligations.Obligation, options check.Options) map[string]check.Result {
	t.Helper()
	options.Timeout = time.Minute // so that a busy machine gives the same verdicts
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), list, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range outcome.Warnings {
		t.Error(warning)
	}
	results := map[string]check.Result{}
	for _, r := range outcome.Results {
		if r.Verdict != check.Proved {
			results[r.Obligation.FullName()] = r
		}
	}
	return results
}

func TestEveryObligationIsProved(t *testing.T) {
	for _, project := range []string{"socialnet", "documents"} {
		for name, r := range unproved(t, obligations.Generate(translatetest.Path(t, project)), check.Options{}) {
			t.Errorf("%s/%s is %s: %s", project, name, r.Verdict, r.Reason)
		}
	}
}

func TestEveryEventCanOccur(t *testing.T) {
	pool := solvertest.Pool(t)
	for _, project := range []string{"socialnet", "socialnet-draft", "documents"} {
		for _, m := range translatetest.Path(t, project).Machines {
			var targets []trace.Target
			for _, event := range m.Events {
				targets = append(targets, trace.Occurrence(event))
			}
			options := trace.Options{Depth: 5}
			options.Scope.Default = 3
			results, err := trace.Find(t.Context(), pool, m, targets, options)
			if err != nil {
				t.Fatal(err)
			}
			for i, r := range results {
				if r.Run == nil {
					t.Errorf("%s/%s/%s does not occur within %d events %s", project, m.Name, m.Events[i].Label, r.Depth, r.Reason)
				}
			}
		}
	}
}

func TestEachLevelExtendsEveryEventOfTheLast(t *testing.T) {
	machines := translatetest.Path(t, "socialnet").Machines
	if len(machines) != 6 {
		t.Fatalf("got %d machines, want 6", len(machines))
	}
	for i, m := range machines[1:] {
		for _, abstract := range machines[i].Events {
			if event := m.Event(abstract.Label); event == nil || !event.Extended || event.Refines[0] != abstract {
				t.Errorf("%s does not extend %s of %s", m.Name, abstract.Label, machines[i].Name)
			}
		}
	}
}

// unneeded gives, for each guard of m0 and m1 that no invariant needs, the reason.
var unneeded = map[string]string{
	"m0/create-account/guard1":        "for someone who has an account, the event would only upload",
	"m0/delete-account/guard1":        "someone with no account has nothing to remove",
	"m0/delete-account/guard2":        "removing content that does not exist changes nothing",
	"m0/hide/guard1":                  "guard3 and inv4 imply it",
	"m0/hide/guard2":                  "guard3 and inv4 imply it",
	"m0/hide/guard3":                  "taking content off a page that lacks it only removes permissions",
	"m0/make-visible/guard3":          "showing content twice changes nothing",
	"m0/delete/guard2":                "the paper's guard, which guard5 implies",
	"m0/delete/guard3":                "removing content that does not exist changes nothing",
	"m0/delete/guard4":                "c is removed whether or not it is in cts",
	"m0/transmit/guard3":              "the owner has c on their page, and may view it, already",
	"m1/edit-not-owned/guard5":        "it is access control: a copy belongs to p whoever may edit the original",
	"m1/grant-view-permission/guard3": "the owner may view already",
	"m1/grant-edit-permission/guard2": "guard4 and inv6 imply it",
	"m1/grant-edit-permission/guard3": "the owner may edit already",
}

// ofEvent returns the obligations of an event, and of those that refine it at any depth.
func ofEvent(model *translate.Model, event *translate.Event) []*obligations.Obligation {
	return slices.DeleteFunc(obligations.Generate(model), func(o *obligations.Obligation) bool {
		e := o.Event
		for e != nil && e != event && len(e.Refines) > 0 {
			e = e.Refines[0]
		}
		return e != event
	})
}

// isNeeded drops a guard, and reports whether some obligation is then refuted.
// If none is, all must be proved.
func isNeeded(t *testing.T, model *translate.Model, event *translate.Event, guard *translate.Predicate) bool {
	t.Helper()
	defer func(f *formula.Formula) { guard.Formula = f }(guard.Formula)
	guard.Formula = formula.Top
	list := ofEvent(model, event)
	for _, m := range model.Machines {
		own := slices.DeleteFunc(slices.Clone(list), func(o *obligations.Obligation) bool { return o.Machine != m })
		results := slices.Collect(maps.Values(unproved(t, own, check.Options{})))
		if slices.ContainsFunc(results, func(r check.Result) bool { return r.Verdict == check.Refuted }) {
			return true
		}
		for _, r := range results {
			t.Errorf("without %s, %s is %s", guard.Label, r.Obligation.FullName(), r.Verdict)
		}
	}
	return false
}

func TestDroppingAGuardIsRefutedOrHasAReason(t *testing.T) {
	model, left := translatetest.Path(t, "socialnet"), maps.Clone(unneeded)
	for _, m := range model.Machines[:2] {
		for _, event := range m.Events {
			for _, guard := range event.Guards {
				if guard.From != m.Name {
					continue
				}
				name := strings.Join([]string{m.Name, event.Label, guard.Label}, "/")
				if needed := isNeeded(t, model, event, guard); needed == (unneeded[name] != "") {
					t.Errorf("%s, %v: needed = %v, and its reason is %q", name, guard.Formula, needed, unneeded[name])
				}
				delete(left, name)
			}
		}
	}
	for name := range left {
		t.Errorf("there is no guard %s", name)
	}
}
