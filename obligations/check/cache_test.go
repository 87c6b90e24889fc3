package check_test

import (
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// runCached checks a model with the cache in dir, and names what was solved.
func runCached(t *testing.T, dir, source string, options check.Options) (outcome *check.Outcome, solved []string) {
	t.Helper()
	options.Cache = check.OpenCache(dir, "project")
	outcome = run(t, source, options)
	if err := options.Cache.Save(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, r := range outcome.Results {
		if !r.Cached {
			solved = append(solved, r.Obligation.Name)
		}
	}
	return outcome, solved
}

func TestAWarmRunFindsTheSameAndStartsNoSolver(t *testing.T) {
	source := strings.Replace(club, "@new p ∉ members", "@new p ∉ members @old p = chair", 1)
	dir := t.TempDir()
	cold, _ := runCached(t, dir, source, check.Options{Depth: 3})

	pool := solvertest.Pool(t)
	pool.Transcript = func(solver.Mode) io.Writer {
		t.Error("a solver was started")
		return io.Discard
	}
	options := check.Options{Depth: 3, Timeout: time.Minute, Cache: check.OpenCache(dir, "project")}
	warm, err := check.Run(t.Context(), pool, generate(t, source), options)
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(findings(cold), findings(warm)) || len(cold.Warnings) != 1 || !slices.Equal(cold.Warnings, warm.Warnings) {
		t.Errorf("cold: %+v\nwarm: %+v", cold, warm)
	}
}

func TestAnEditSolvesOnlyWhatDependsOnIt(t *testing.T) {
	dir := t.TempDir()
	runCached(t, dir, club, check.Options{})
	for _, edit := range []struct {
		old, new string
		solved   []string
	}{
		{"event join any p where @new", "event   enrol any p where @fresh", nil},
		// Only one of the event's proofs uses the guard.
		{"@member p ∈ members then @a chair", "@member p ∈ members ∖ {chair} then @a chair", []string{"elect/chair/INV"}},
		{"meetings + 1", "meetings + 2", []string{"elect/meetings/INV"}},
		{"members ∖ {p}", "members ∖ {p} @b meetings ≔ 7", []string{"leave/meetings/INV"}},
		// The counterexample still stands under the first new hypothesis, and not under the second.
		{"@meetings meetings ∈ ℕ", "@meetings meetings ∈ ℕ theorem @idle meetings ≥ 0", []string{"idle/THM"}},
		{"@member p ∈ members then @a members", "@member p ∈ members @later meetings > 5 then @a members", []string{"leave/chair/INV"}},
	} {
		if _, solved := runCached(t, dir, strings.Replace(club, edit.old, edit.new, 1), check.Options{}); !slices.Equal(solved, edit.solved) {
			t.Errorf("%q solved %v, want %v", edit.new, solved, edit.solved)
		}
	}
}

func TestAProofIsNotKeptWithoutWhatItUses(t *testing.T) {
	const counter = `context c constants top axioms @top top = 9 end
		machine m sees c variables n invariants @type n ∈ ℤ @low n ≤ 9 events event up where @room n < top then @a n ≔ n + 1 end end`
	for _, edit := range [][2]string{{"top = 9", "top = 10"}, {"n < top", "n ≤ top"}, {"n + 1", "n + 2"}, {"@room n < top", "@room n ∈ ℤ"}} {
		dir := t.TempDir()
		before, _ := runCached(t, dir, counter, check.Options{})
		after, _ := runCached(t, dir, strings.Replace(counter, edit[0], edit[1], 1), check.Options{})
		if was, is := findings(before)["up/low/INV"].Verdict, findings(after)["up/low/INV"].Verdict; was != check.Proved || is != check.Refuted {
			t.Errorf("with %s it goes from %s to %s", edit[1], was, is)
		}
	}
}

func TestAProofIsNotKeptFromAHypothesisThatNowComesLater(t *testing.T) {
	dir := t.TempDir()
	runCached(t, dir, "context c constants n axioms @type n ∈ ℤ @a n > 5 theorem @t n > 0 end", check.Options{})
	outcome, _ := runCached(t, dir, "context c constants n axioms @type n ∈ ℤ theorem @t n > 0 @a n > 5 end", check.Options{})
	if got := findings(outcome)["t/THM"]; got.Verdict != check.Refuted {
		t.Errorf("got %+v", got)
	}
}

func TestAProofIsNotKeptAtAnotherType(t *testing.T) {
	dir := t.TempDir()
	const pigeons = "context c sets S constants a b d axioms @type a ∈ BOOL ∧ b ∈ BOOL ∧ d ∈ BOOL theorem @t a = b ∨ b = d ∨ a = d end"
	runCached(t, dir, pigeons, check.Options{})
	if outcome, _ := runCached(t, dir, strings.ReplaceAll(pigeons, "BOOL", "S"), check.Options{}); findings(outcome)["t/THM"].Verdict != check.Refuted {
		t.Errorf("got %+v", outcome.Results)
	}
}

func TestARunIsLookedForAgainWhenAnotherEventChanges(t *testing.T) {
	const counter = `machine m variables n invariants @type n ∈ ℤ @odd n ≠ 3 events
		event INITIALISATION then @a n ≔ 0 end
		event step then @a n ≔ n + 2 end end`
	dir := t.TempDir()
	for start, steps := range map[string]int{"n ≔ 0": 0, "n ≔ 1": 2} {
		outcome, _ := runCached(t, dir, strings.Replace(counter, "n ≔ 0", start, 1), check.Options{Depth: 3})
		if got := findings(outcome)["step/odd/INV"].Reach; len(got.Run) != steps {
			t.Errorf("from %s: %+v", start, got)
		}
	}
}

func TestOtherSettingsSolveAgain(t *testing.T) {
	dir := t.TempDir()
	for _, options := range []check.Options{
		{}, {NoSearch: true}, {NoProver: true},
		{NoProver: true, Scope: search.Scope{Default: 2}},
		{NoProver: true, Scope: search.Scope{Default: 2, Sets: map[string]int{"PERSON": 3}}},
	} {
		if outcome, solved := runCached(t, dir, club, options); len(solved) != len(outcome.Results) {
			t.Errorf("%+v solved only %v", options, solved)
		}
	}
}

func TestATimeOutIsNotFinalAgainstALongerLimit(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		timeout time.Duration
		verdict check.Verdict
		cached  bool
	}{
		{2, check.Unknown, false},
		{1, check.Unknown, true},
		{time.Minute, check.Refuted, false},
		{time.Hour, check.Refuted, true},
	} {
		outcome, solved := runCached(t, dir, club, check.Options{Timeout: step.timeout})
		if got := findings(outcome)["leave/chair/INV"]; got.Verdict != step.verdict || slices.Contains(solved, "leave/chair/INV") == step.cached {
			t.Errorf("with %v: %+v, and solved %v", step.timeout, got, solved)
		}
	}
}
