package explore

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const hanoi = `
context discs constants n axioms @n n ∈ ℕ1 end
machine hanoi sees discs variables peg invariants @peg peg ∈ 1‥n → 1‥3
events
  event INITIALISATION then @a peg ≔ (1‥n) × {1} end
  event move any d to where
    @d d ∈ 1‥n
    @to to ∈ (1‥3) ∖ {peg(d)}
    @free ∀e·e ∈ 1‥d − 1 ⇒ peg(e) ≠ peg(d) ∧ peg(e) ≠ to
  then @a peg(d) ≔ to end
end`

// try prepares the last machine of a source, with the real solver.
func try(t testing.TB, source string, setup Setup) (*Instance, error) {
	t.Helper()
	pool, machines := solvertest.Pool(t), translatetest.Text(t, source).Machines
	setup.Solvers = func(context.Context) (*solver.Pool, error) { return pool, nil }
	return Prepare(t.Context(), machines[len(machines)-1], setup)
}

func prepare(t testing.TB, source string, set ...string) *Instance {
	t.Helper()
	in, err := try(t, source, Setup{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func visit(t testing.TB, in *Instance, options Options) *Result {
	t.Helper()
	r, err := in.Explore(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func spellRun(run *trace.Run) string {
	var steps []string
	for _, step := range run.Steps {
		text := step.Event
		for _, b := range step.Arguments {
			text += fmt.Sprintf(" %s=%v", b.Name, b.Value)
		}
		steps = append(steps, strings.TrimPrefix(text, "INITIALISATION"))
	}
	return strings.Join(steps, "; ")
}

// digest sums up a result in a line.
func digest(r *Result) string {
	parts := []string{fmt.Sprintf("%d states, %d transitions", r.States, r.Transitions)}
	if r.Stopped != "" {
		parts = append(parts, "stopped: "+string(r.Stopped))
	}
	for _, v := range r.Violations {
		parts = append(parts, fmt.Sprintf("%s %s [%s]", v.Kind, v.Label, spellRun(v.Run)))
	}
	for _, c := range r.Events {
		if c.Obstacle != nil && len(r.Violations) == 0 {
			parts = append(parts, c.Event.Label+" held by "+c.Obstacle.Label)
		}
	}
	for _, gap := range r.Narrowed {
		parts = append(parts, "narrowed "+gap.Input+gap.Label)
	}
	for _, gap := range r.Unchecked {
		parts = append(parts, "unchecked "+gap.Label)
	}
	return strings.Join(parts, " | ")
}

func TestWhatIsFound(t *testing.T) {
	machine := func(invariants, start, events string) string {
		return "machine m variables x invariants " + invariants + " events event INITIALISATION then @a " + start + " end " + events + " end"
	}
	const abstract = `machine a variables n invariants @t n ∈ 0‥3 events event INITIALISATION then @a n ≔ 0 end
		event add any k where @g k ∈ 1‥2 then @a n ≔ (n + k) mod 4 end end
		machine b refines a variables y invariants @twice y = 2 ∗ n events event INITIALISATION then @a y ≔ 0 end
		event add refines add with @k k = 1 then @a y ≔ (y + 2) mod 8 end end
		machine c refines b variables z invariants @t2 z ∈ ℤ @thrice 2 ∗ z = 3 ∗ y events event INITIALISATION then @a z ≔ 0 end `
	for _, c := range []struct{ name, source, want string }{
		{"a deadlock", machine("@t x ∈ ℕ", "x ≔ 0", "event up where @g x < 2 then @a x ≔ x + 1 end"),
			"3 states, 2 transitions | deadlock  [; up; up]"},
		{"an undefined guard is no deadlock", machine("@t x ∈ ℕ", "x ≔ 1", "event down where @g 4 ÷ x > 0 then @a x ≔ x − 1 end"),
			"2 states, 1 transitions | undefined g [; down; down]"},
		{"an undefined invariant", machine("@t x ∈ ℤ @d 4 mod x ≥ 0", "x ≔ 1", "event down then @a x ≔ x − 1 end"),
			"2 states, 1 transitions | stopped: invariant | undefined d [; down]"},
		{"a false theorem", machine("@t x ∈ ℕ theorem @th x = 0", "x ≔ 0", "event up then @a x ≔ 1 end"),
			"2 states, 1 transitions | stopped: invariant | invariant th [; up]"},
		{"an instance after the one that settles a quantifier is undefined", machine("@t x ∈ ℕ", "x ≔ 0", "event e where @g ∃k·k ∈ 0‥2 ∧ 1 ÷ (2 − k) = 0 end"),
			"1 states, 0 transitions | undefined g [; e]"},
		{"a guard is undefined for a value that a later one rules out", machine("@t x ∈ ℕ", "x ≔ 0", "event e any k where @n k ∈ ℕ @d 6 ÷ k > 0 @few k ∈ {1, 2} end"),
			"1 states, 2 transitions | undefined d [; e k=0]"},
		{"the same, beyond the sample", machine("@t x ∈ ℕ", "x ≔ 0", "event e any k where @n k ∈ ℕ @d 6 ÷ (k − 70 − 70) ≤ 0 @few k ∈ {1, 2} end"),
			"1 states, 2 transitions | unchecked d"},
		{"an action with no outcome", machine("@t x ∈ ℕ", "x ≔ 0", "event e then @b x :∈ 1‥x end event skip end"),
			"1 states, 1 transitions | undefined b [; e]"},
		{"no initial state", machine("@t x ∈ ℕ", "x :∣ x' ∈ ℕ ∧ x' < 0", ""), "0 states, 0 transitions | undefined a []"},
		{"integers beyond a word", machine("@t x ∈ ℕ", "x ≔ 2^60", "event twice where @g x < 2^65 then @a x ≔ 2 ∗ x end event half where @g x > 2^60 then @a x ≔ x ÷ 2 end"),
			"6 states, 10 transitions"},
		{"a large set is one state however it is made", machine("@t x ⊆ ℕ", "x ≔ 1‥2000", "event e then @a x ≔ (x ∖ {5}) ∪ {k·k ∈ ℕ ∧ k ∗ k = 25 ∣ k} end"),
			"1 states, 1 transitions"},
		{"an infinite set", machine("@t x ⊆ ℤ @no0 0 ∉ x", "x ≔ ℕ1", "event e then @a x ≔ ℕ end"),
			"2 states, 1 transitions | stopped: invariant | invariant no0 [; e]"},
		{"sets of sets", machine("@t x ⊆ ℙ(1‥2)", "x ≔ ∅", "event e any s where @g s ⊆ 1‥2 then @a x ≔ x ∪ {s} end"), "16 states, 64 transitions"},
		{"an unbounded parameter is narrowed", machine("@t x ∈ ℕ", "x ≔ 0", "event e any k where @g k ∈ ℕ then @a x ≔ k end"),
			"3 states, 9 transitions | narrowed k"},
		{"the sample has a value beyond the machine's numbers", machine("@t x ∈ 0‥99", "x ≔ 0", "event e any k where @g k ∈ ℕ then @a x ≔ k end"),
			"4 states, 12 transitions | stopped: invariant | invariant t [; e k=100] | narrowed k"},
		{"the solver finds what the sample lacks", machine("@t x ∈ 0‥1", "x ≔ 0", "event e any k where @g k ∈ ℕ @h k mod 997 = 500 then @a x ≔ 1 end"),
			"2 states, 2 transitions | narrowed k"},
		{"arithmetic bounds a parameter", machine("@t x ∈ ℕ", "x ≔ 0", "event e any p q where @g p ∈ ℕ ∧ q ∈ ℕ @h p + q = 2 then @a x ≔ p end"),
			"3 states, 9 transitions"},
		{"an unbounded parameter that no value fits is not narrowed", machine("@t x ∈ ℕ", "x ≔ 1", "event skip end event e any k where @g k ∈ ℕ @h 2 ÷ x = 0 end"),
			"1 states, 1 transitions | e held by h"},
		{"an invariant beyond the evaluator is named", machine("@t x ∈ ℕ @hard ∀f·f ∈ ℕ ⤖ ℕ ⇒ x ∈ ran(f)", "x ≔ 0", "event skip end"),
			"1 states, 1 transitions | unchecked hard"},
		{"an abstract variable is not taken for an element", `context c sets PROCESS end
			machine a sees c variables p1 invariants @t p1 ∈ ℤ events event INITIALISATION then @a p1 ≔ 0 end event e then @a p1 ≔ 1 − p1 end end
			machine m refines a sees c variables y invariants @same y = p1 events event INITIALISATION then @a y ≔ 0 end event e refines e end end`,
			"1 states, 1 transitions | invariant same [; e] | unchecked t"},
		{"a gluing invariant holds", abstract + "event add refines add then @a z ≔ (z + 3) mod 12 end end", "4 states, 4 transitions"},
		{"a gluing invariant is broken", abstract + "event add refines add then @a z ≔ (z + 3) mod 9 end end",
			"3 states, 3 transitions | invariant thrice [; add k=1; add k=1; add k=1] | unchecked t | unchecked twice"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := digest(visit(t, prepare(t, c.source), Options{})); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestAnyNumberOfJobsGivesTheSameStatesAndRuns(t *testing.T) {
	in := prepare(t, `context c sets S end
		machine m sees c variables f g invariants @f f ∈ S ⇸ ℙ(S) @g g ∈ ℕ @few card(f) + g < 6 events
		event INITIALISATION then @a f, g ≔ ∅, 0 end
		event put any x s where @x x ∈ S @s s ⊆ S then @a f(x) ≔ s end
		event grow any k where @k k ∈ ℕ ∧ k ≠ g then @a g ≔ g + k mod 2 end end`)
	var first string
	for _, jobs := range []int{1, 2, 7} {
		r := visit(t, in, Options{Jobs: jobs, States: 3000})
		got := fmt.Sprint(digest(r), r.Sample(50))
		if jobs == 1 {
			first = got
		}
		if got != first || r.States != 3000 || r.Visited != 3000 || len(r.Violations) != 1 {
			t.Errorf("with %d jobs: %.300s\nwith one: %.300s", jobs, got, first)
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	in := prepare(t, hanoi, "n=4")
	if got := digest(visit(t, in, Options{States: 81})); got != "81 states, 240 transitions" {
		t.Errorf("with room for just all the states: %s", got)
	}
	if r := visit(t, in, Options{States: 80}); r.Complete() || r.Stopped != StopStates || r.States != 80 {
		t.Errorf("with room for one state less: %s", digest(r))
	}
	endless := prepare(t, "machine m variables x invariants @t x ∈ ℕ events event INITIALISATION then @a x ≔ 0 end event up then @a x ≔ x + 1 end end")
	if r := visit(t, endless, Options{Memory: 1 << 20}); r.Stopped != StopMemory || r.States < 10_000 || r.seen.Bytes() > 2<<20 {
		t.Errorf("within a megabyte: %s", digest(r))
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := endless.Explore(ctx, Options{Progress: func(visited, _ int) {
		if visited == 10 {
			cancel()
		}
	}})
	if err != nil || r.Stopped != StopInterrupted || r.Visited != 10 {
		t.Errorf("after an interrupt: %s, %v", digest(r), err)
	}
	if r, err := in.Explore(ctx, Options{}); err != nil || r.Complete() {
		t.Errorf("after an interrupt at the start: %s, %v", digest(r), err)
	}
}

func TestProvedLemmasChangeNoResult(t *testing.T) {
	in := prepare(t, strings.Replace(hanoi, "@d d ∈ 1‥n", "@d d ∈ 1‥n @odd peg(d + card(peg∼[{3}]) ÷ n) > 0", 1), "n=5")
	want := digest(visit(t, in, Options{}))
	in.newSearch(Options{}).proveLemmas(t.Context())
	if got := digest(visit(t, in, Options{})); got != want || !strings.Contains(got, "undefined odd") {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

const parking = `context c sets CAR COLOUR constants red green mine yours room allowed axioms
	@colours partition(COLOUR, {red}, {green}) @mine mine ∈ CAR ∧ yours ∈ CAR @room room ∈ ℕ @allowed allowed ⊆ CAR @fits card(allowed) ≤ room end
	machine m sees c events event INITIALISATION end end`

func TestASettingIsNotDegenerateAndCanBeRepeated(t *testing.T) {
	in := prepare(t, parking)
	f, err := in.Parse("card(CAR) = 3 ∧ room ≥ 3 ∧ card(allowed) ≥ 2 ∧ mine ≠ yours", nil)
	if err != nil {
		t.Fatal(err)
	}
	if v, err := in.Evaluate(t.Context(), in.Start(), f); err != nil || v.String() != "TRUE" {
		t.Errorf("%v is degenerate: %v", in.Setting, err)
	}
	named, sized := in.Setup(), in.Setup()
	named.Sizes, sized.Elements = nil, nil
	for _, setup := range []Setup{named, sized} { // with no solver
		if again, err := Prepare(t.Context(), in.Machine, setup); err != nil || fmt.Sprint(again.Setting) != fmt.Sprint(in.Setting) {
			t.Errorf("%v gives %v, %v; want %v", setup, again, err, in.Setting)
		}
	}
}

func TestASettingThatBreaksAnAxiomNamesIt(t *testing.T) {
	for axiom, setup := range map[string]Setup{
		"room":    {Set: []string{"room=-1"}},
		"fits":    {Set: []string{"room=1", "allowed={CAR1, CAR2}"}},
		"colours": {Sizes: map[string]int{"COLOUR": 3}},
	} {
		_, err := try(t, parking, setup)
		if failure := (*SettingError)(nil); !errors.As(err, &failure) || !failure.Certain || !strings.Contains(failure.Reason, "axiom "+axiom) {
			t.Errorf("%v: got %v, want the axiom %s", setup, err, axiom)
		}
	}
}

func TestAViolationIsUnconfirmedIfAnAxiomIsAssumed(t *testing.T) {
	in := prepare(t, `context c constants n axioms @n n ∈ ℕ @hard ∀f·f ∈ ℕ ⤖ ℕ ⇒ n ∈ ran(f) end
		machine m sees c variables x invariants @t x ∈ 0‥1 events event INITIALISATION then @a x ≔ n + 2 end end`)
	r := visit(t, in, Options{})
	if len(in.Assumed) != 1 || len(r.Violations) != 0 || len(r.Unconfirmed) != 1 || !slices.ContainsFunc(r.Unchecked, func(g Gap) bool { return g.Label == "hard" }) {
		t.Errorf("assumed %v: %s", in.Assumed, digest(r))
	}
}

func TestAGraphJoinsTheStatesThatLookAlike(t *testing.T) {
	in := prepare(t, hanoi, "n=3")
	r := visit(t, in, Options{KeepEdges: true})
	largest, err := in.Parse("peg(n)", nil)
	if err != nil {
		t.Fatal(err)
	}
	g := r.Graph(t.Context(), []*formula.Formula{largest}, 2)
	if got := fmt.Sprint(g.Nodes, g.Arcs, g.Omitted); got != "[{[1] 9 false} {[2] 9 false}] [{-1 0 0 1} {0 0 1 24} {0 1 1 1} {1 0 1 1} {1 1 1 24}] 9" {
		t.Errorf("got %s", got)
	}
	if whole := r.Graph(t.Context(), nil, 27); len(whole.Nodes) != 27 || len(whole.Arcs) != 1+78 || r.Fits(t.Context(), largest, 2) {
		t.Errorf("the whole graph has %d nodes and %d arcs", len(whole.Nodes), len(whole.Arcs))
	}
}
