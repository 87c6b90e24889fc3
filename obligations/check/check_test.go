package check_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// club has one fault: leave lets the chair go.
const club = `
context people
sets PERSON
constants founder
axioms @founder founder ∈ PERSON
end
machine club sees people
variables members chair meetings
invariants
  @members members ⊆ PERSON
  @chair chair ∈ members
  @meetings meetings ∈ ℕ
events
  event INITIALISATION then @a members, chair, meetings ≔ {founder}, founder, 0 end
  event join any p where @new p ∉ members then @a members ≔ members ∪ {p} end
  event leave any p where @member p ∈ members then @a members ≔ members ∖ {p} end
  event elect any p where @member p ∈ members then @a chair ≔ p @b meetings ≔ meetings + 1 end
end`

func generate(t testing.TB, source string) []*obligations.Obligation {
	t.Helper()
	return obligations.Generate(translatetest.Text(t, source))
}

// run checks a model with time to spare, unless the options say otherwise.
func run(t testing.TB, source string, options check.Options) *check.Outcome {
	t.Helper()
	if options.Timeout == 0 {
		options.Timeout = time.Minute
	}
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), generate(t, source), options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func findings(outcome *check.Outcome) map[string]check.Finding {
	byName := map[string]check.Finding{}
	for _, r := range outcome.Results {
		byName[r.Obligation.Name] = r.Finding
	}
	return byName
}

func TestEachEngineMakesOnlyItsOwnPromises(t *testing.T) {
	for name, test := range map[string]struct {
		options     check.Options
		join, leave check.Verdict
	}{
		"both":   {check.Options{}, check.Proved, check.Refuted},
		"prove":  {check.Options{NoSearch: true}, check.Proved, check.Unknown},
		"search": {check.Options{NoProver: true}, check.Bounded, check.Refuted},
	} {
		got := findings(run(t, club, test.options))
		join, leave := got["join/chair/INV"], got["leave/chair/INV"]
		if join.Verdict != test.join || leave.Verdict != test.leave {
			t.Errorf("%s: join is %s and leave is %s", name, join.Verdict, leave.Verdict)
		}
		if join.Verdict == check.Bounded && !maps.Equal(join.Scope, map[string]int{"PERSON": 8}) {
			t.Errorf("%s: the scope is %v", name, join.Scope)
		}
		if leave.Verdict == check.Unknown && (leave.Reason == "" || leave.Advice == "") {
			t.Errorf("%s: no reason or no advice in %+v", name, leave)
		}
	}
}

func TestACounterexampleTellsAStory(t *testing.T) {
	got := findings(run(t, club, check.Options{Depth: 4}))["leave/chair/INV"]
	c := got.Counterexample
	person := c.Arguments[0].Value
	if got.Scope["PERSON"] != 1 ||
		!slices.Contains(c.Before, check.Binding{Name: "chair", Value: person}) ||
		!slices.Equal(c.After, []check.Binding{{Name: "members", Value: "∅"}}) ||
		c.Because != fmt.Sprintf("chair ∈ members is false, as chair = %s and members = ∅", person) {
		t.Errorf("got %+v at scope %v", c, got.Scope)
	}
	if steps := got.Reach.Run; len(steps) != 2 || steps[0].Event != "INITIALISATION" || steps[1].Event != "leave" {
		t.Errorf("reached by %+v", got.Reach)
	}
}

func TestAnInvariantThatIsTrueButNotInductiveHasNoRun(t *testing.T) {
	const evens = `machine m variables n invariants @type n ∈ ℤ @odd n ≠ 5 events
		event INITIALISATION then @a n ≔ 0 end
		event step then @a n ≔ n + 2 end end`
	got := findings(run(t, evens, check.Options{Depth: 4}))["step/odd/INV"]
	if got.Verdict != check.Refuted || got.Reach.Run != nil || got.Reach.Depth != 4 || got.Reach.Reason != "" {
		t.Errorf("got %s, %+v", got.Verdict, got.Reach)
	}
}

func TestFindingsDoNotDependOnJobs(t *testing.T) {
	source := club + `
machine small refines club sees people
variables members chair meetings
invariants @few finite(members) ∧ card(members) ≤ 2 @rare meetings < 3
events
  event INITIALISATION extends INITIALISATION end
  event join extends join end
  event leave extends leave end
  event elect extends elect end
end`
	one := run(t, source, check.Options{Jobs: 1, Depth: 4})
	many := run(t, source, check.Options{Jobs: 5, Depth: 4})
	for i, r := range one.Results {
		if other := many.Results[i]; r.Obligation.FullName() != other.Obligation.FullName() || !reflect.DeepEqual(r.Finding, other.Finding) {
			t.Errorf("%s is %+v with one job; %s is %+v with five", r.Obligation.FullName(), r.Finding, other.Obligation.FullName(), other.Finding)
		}
	}
}

func TestAnInterruptedRunHasNoOutcome(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome, err := check.Run(ctx, solvertest.Pool(t), generate(t, club), check.Options{Progress: func(*check.Result) { cancel() }})
	if outcome != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", outcome, err)
	}
}

func TestAContradictionIsWarnedOfOnceByName(t *testing.T) {
	const model = `
context base constants k axioms @type k ∈ ℕ @base %s end
context left extends base axioms @left %s end
context right extends base axioms @right k < 10 end
machine m sees left right variables n
invariants @type n ∈ ℕ @inv %s @spare n < 100
events
  event INITIALISATION then @a n ≔ 0 end
  event e any p where @type p ∈ ℤ @low p > n @high %s then @a n ≔ n − 1 end
end
machine r refines m sees left right variables n
invariants @more n ≤ 50
events
  event INITIALISATION extends INITIALISATION end
  event e extends e end
end`
	for want, clauses := range map[string][]any{
		"": {"k > 0", "k > 1", "n ≠ 7", "p < 200"},
		"contradictory-axioms base (see type, base)":                {"k < 0", "k > 1", "n ≠ 7", "p < 200"},
		"contradictory-axioms left (see left)":                      {"k > 0", "k = 0", "n ≠ 7", "p < 200"},
		"contradictory-axioms m (see left of left, right of right)": {"k > 0", "k > 20", "n ≠ 7", "p < 200"},
		"contradictory-invariants m (see type, inv)":                {"k > 0", "k > 1", "n + k = 0", "p < 200"},
		"contradictory-guards m/e (see low, high)":                  {"k > 0", "k > 1", "n ≠ 7", "p < 0"},
	} {
		var got []string
		for _, w := range run(t, fmt.Sprintf(model, clauses...), check.Options{}).Warnings {
			got = append(got, fmt.Sprint(w.Code, " ", w.Element, " ", w.Message[strings.Index(w.Message, "("):strings.Index(w.Message, ")")+1]))
		}
		if strings.Join(got, "\n") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
