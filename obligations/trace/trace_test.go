package trace_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func lastMachine(t *testing.T, text string) *translate.Machine {
	t.Helper()
	machines := translatetest.Text(t, text).Machines
	return machines[len(machines)-1]
}

func goal(t *testing.T, m *translate.Machine, text string) trace.Target {
	t.Helper()
	p, err := trace.ParseGoal(m, text)
	if err != nil {
		t.Fatal(err)
	}
	return trace.State(p)
}

func find(t *testing.T, m *translate.Machine, depth int, targets ...trace.Target) []trace.Result {
	t.Helper()
	results, err := trace.Find(t.Context(), solvertest.Pool(t), m, targets, trace.Options{Depth: depth})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// tell writes a result as its run after initialisation, or as how deep the search went.
func tell(r trace.Result) string {
	if r.Run == nil {
		return strings.TrimSpace(fmt.Sprintf("none to depth %d %s", r.Depth, r.Reason))
	}
	var steps []string
	for _, step := range r.Run.Steps[1:] {
		text := step.Event
		for _, argument := range step.Arguments {
			text += " " + argument.Value.String()
		}
		steps = append(steps, text)
	}
	return strings.TrimSpace(strings.Join(steps, "; ") + " " + r.Reason)
}

func expect(t *testing.T, results []trace.Result, want ...string) {
	t.Helper()
	for i, r := range results {
		if got := tell(r); got != want[i] {
			t.Errorf("target %d: got %q, want %q", i, got, want[i])
		}
	}
}

const jugs = `machine jugs variables a b invariants @a a : 0..3 @b b : 0..5 events
	event INITIALISATION then @a a := 0 @b b := 0 end
	event fill where @g b < 5 then @b b := 5 end
	event empty where @g a > 0 then @a a := 0 end
	event pour any n where @g n = min({b, 3 - a}) @h n > 0 then @a a := a + n @b b := b - n end
	event spill where @g a > 3 then @a a := 3 end
end`

func TestRunsToGoalsAndEvents(t *testing.T) {
	m := lastMachine(t, jugs)
	expect(t, find(t, m, 8, goal(t, m, "b = 4"), goal(t, m, "a = 0"), trace.Occurrence(m.Event("empty")), trace.Occurrence(m.Event("spill")), trace.Deadlock(m)),
		"fill; pour 3; empty; pour 2; fill; pour 1", "", "fill; pour 3; empty", "none to depth 8", "none to depth 8")
	expect(t, find(t, m, 5, goal(t, m, "b = 4")), "none to depth 5")
}

func TestADeadlockNeedsEveryValueOfTheParametersToFail(t *testing.T) {
	m := lastMachine(t, `context c sets SEAT axioms @size finite(SEAT) & card(SEAT) = 3 end
	machine m sees c variables sold invariants @i sold <: SEAT events
		event INITIALISATION then @a sold := {} end
		event sell any some where @g some <: SEAT \ sold @h card(some) = 2 then @a sold := sold \/ some end
	end`)
	if r := find(t, m, 4, trace.Deadlock(m))[0]; r.Run == nil || len(r.Run.Steps) != 2 {
		t.Errorf("got %s, want one sale", tell(r))
	}
}

func TestActionsChooseValuesAndConstantsAreFound(t *testing.T) {
	m := lastMachine(t, `context c constants top axioms @top top : 7..9 end
	machine m sees c variables x seen invariants @x x : INT @s seen <: INT events
		event INITIALISATION then @a x :: {1, 2} @b seen := {} end
		event jump then @a x :| x' : {2 * x, x + top} @b seen := seen \/ {x} end
	end`)
	expect(t, find(t, m, 4, goal(t, m, "x = 22 & seen = {2, 11}")), "jump 11; jump 22")
}

func TestAShorterRunAtALargerScopeWins(t *testing.T) {
	m := lastMachine(t, `context c sets S end
	machine m sees c variables n invariants @n n : NAT events
		event INITIALISATION then @a n := 0 end
		event one then @a n := n + 1 end
		event many any s where @g s <: S & finite(s) & card(s) = 5 then @a n := 5 end
	end`)
	target := goal(t, m, "n = 5")
	expect(t, find(t, m, 6, target), "many {s1, s2, s3, s4, s5}")
	results, err := trace.Find(t.Context(), solvertest.Pool(t), m, []trace.Target{target}, trace.Options{Depth: 6, Scope: search.Scope{Default: 4}})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, results, "one; one; one; one; one")
}

func TestStepsDoNotShareTheirParameters(t *testing.T) {
	// Step 1 of 1up and step 11 of up are both spelt 11up.
	m := lastMachine(t, `machine m variables n x invariants @n n : NAT @x x : INT events
		event INITIALISATION then @a n := 0 @b x := 0 end
		event 1up any p where @g n = 0 @h p : INT then @a n := 1 @b x := p end
		event wait where @g n : 1..9 then @a n := n + 1 end
		event up any p where @g n = 10 @h p /= x then @a n := 11 end
	end`)
	if r := find(t, m, 11, trace.Occurrence(m.Event("up")))[0]; r.Run == nil {
		t.Errorf("got %s, want a run", tell(r))
	}
}

func TestNoRunTakesAnUndefinedStep(t *testing.T) {
	m := lastMachine(t, `machine m variables x y invariants @x x : INT @y y : INT events
		event INITIALISATION then @a x := 0 @b y := 0 end
		event divide then @a y := 6 / x + 1 end
		event raise then @a x := 2 end
	end`)
	expect(t, find(t, m, 3, trace.Occurrence(m.Event("divide"))), "raise; divide")
}

func TestAMachineThatCannotStartIsNotSearched(t *testing.T) {
	m := lastMachine(t, `context c constants k axioms @a k : NAT & k < 0 end
	machine m sees c variables x invariants @x x : INT events event INITIALISATION then @a x := k end end`)
	if r := find(t, m, 3, trace.Deadlock(m))[0]; r.Run != nil || r.Depth != -1 || !strings.Contains(r.Reason, "allow no state") {
		t.Errorf("got %s", tell(r))
	}
}

func TestADeadlineGivesAReasonAndCancellingAnError(t *testing.T) {
	m, pool := lastMachine(t, jugs), solvertest.Pool(t)
	targets, options := []trace.Target{trace.Deadlock(m)}, trace.Options{Depth: 5}
	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if results, err := trace.Find(late, pool, m, targets, options); err != nil || results[0].Depth != -1 || !strings.Contains(results[0].Reason, "time ran out") {
		t.Errorf("past the deadline: got %v, %v", results, err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := trace.Find(cancelled, pool, m, targets, options); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func breakOwn(t *testing.T, text, event, invariant string) trace.Result {
	t.Helper()
	m := lastMachine(t, text)
	for _, p := range m.OwnInvariants() {
		if p.Label == invariant {
			r, err := trace.Break(t.Context(), solvertest.Pool(t), m, m.Event(event), p.Formula, trace.Options{Depth: 6})
			if err != nil {
				t.Fatal(err)
			}
			return r
		}
	}
	t.Fatalf("no invariant %s", invariant)
	return trace.Result{}
}

func TestOnlyAnInvariantThatIsReallyBrokenGetsARun(t *testing.T) {
	const even = `machine m variables x invariants @x x : INT @not5 x /= 5 @not6 x /= 6 @not0 x /= %d events
		event INITIALISATION then @a x := 0 end
		event add then @a x := x + 2 end
	end`
	expect(t, []trace.Result{
		breakOwn(t, fmt.Sprintf(even, 1), "add", "not6"),
		breakOwn(t, fmt.Sprintf(even, 1), "add", "not5"), // true, but not inductive
		breakOwn(t, fmt.Sprintf(even, 4), "add", "not6"), // only from a state that breaks another
		breakOwn(t, fmt.Sprintf(even, 0), "INITIALISATION", "not0"),
	}, "add; add; add", "none to depth 6", "none to depth 6", "")
}

func TestAGluingInvariantIsFollowedThroughTheWitnesses(t *testing.T) {
	const refinement = `machine a variables total last invariants @t total : NAT @l last : NAT events
		event INITIALISATION then @a total := 0 @b last :: NAT end
		event pay any n where @g n : NAT then @a total := total + n @b last :: NAT end
	end
	machine b refines a variables tens invariants @n tens : NAT @glue total = 10 * tens @same last = tens events
		event INITIALISATION with @last' last' = tens' then @a tens := 0 end
		event pay refines pay with @n n = %s @last' last' = %s then @a tens := tens + 1 end
	end`
	expect(t, []trace.Result{
		breakOwn(t, fmt.Sprintf(refinement, "10 + max({0, tens - 1})", "tens'"), "pay", "glue"),
		breakOwn(t, fmt.Sprintf(refinement, "10", "min({1, tens'})"), "pay", "same"),
		breakOwn(t, fmt.Sprintf(refinement, "10", "tens'"), "pay", "glue"),
	}, "pay 10 1; pay 10 2; pay 11 3", "pay 10 1; pay 10 1", "none to depth 6")
}

// distances returns how many events it takes to reach each value of x and y, breadth first.
func distances(t *testing.T, m *translate.Machine, depth int) map[string]int {
	t.Helper()
	found, frontier, events := map[string]int{}, []animate.Values{{}}, m.Events[:1]
	for d := range depth + 1 {
		var next []animate.Values
		for _, state := range frontier {
			for _, event := range events {
				for p := range int64(3) {
					after, err := animate.Step(t.Context(), event, state, animate.Values{"p": eval.NewInt(p)})
					if refusal := (*animate.Refusal)(nil); errors.As(err, &refusal) {
						continue
					} else if err != nil {
						t.Fatal(err)
					}
					key := fmt.Sprintf("x = %v ∧ y = %v", after["x"], after["y"])
					if _, seen := found[key]; !seen {
						found[key], next = d, append(next, after)
					}
				}
			}
		}
		frontier, events = next, m.Events[1:]
	}
	return found
}

func TestRunsAreAsShortAsBreadthFirstSearchFinds(t *testing.T) {
	const depth = 4
	random := rand.New(rand.NewPCG(7, 7))
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	for range 12 {
		text := "machine m variables x y invariants @x x : INT @y y <: 0..2 events event INITIALISATION then @x x := 0 @y y := {} end\n"
		for i := range 3 {
			text += fmt.Sprintf("event e%d any p where @p p : 0..2 @g %s then @x x := %s @y y := %s end\n", i,
				pick("p /: y", "p : y", "x = p", "x > p", "card(y) <= p"), pick("x + 1", "p", "x - 1", "card(y)"), pick("y \\/ {p}", "y \\ {p}", "{p}", "y"))
		}
		m := lastMachine(t, text+"end")
		want := distances(t, m, depth)
		var goals []string
		var targets []trace.Target
		for x := range 4 {
			for _, y := range []string{"∅", "{1}", "{0, 2}", "{0, 1, 2}"} {
				goals = append(goals, fmt.Sprintf("x = %d ∧ y = %s", x, y))
				targets = append(targets, goal(t, m, goals[len(goals)-1]))
			}
		}
		for i, r := range find(t, m, depth, targets...) {
			if d, reachable := want[goals[i]]; reachable != (r.Run != nil) || reachable && len(r.Run.Steps) != d+1 || r.Reason != "" {
				t.Errorf("%s\n%s: got %s, want reachable = %v after %d", text, goals[i], tell(r), reachable, d)
			}
		}
	}
}

func TestAFaultInAGoalIsPlacedInItsOwnSpelling(t *testing.T) {
	m := lastMachine(t, `machine m variables level invariants @i level : NAT events event INITIALISATION then @a level := 0 end end`)
	_, err := trace.ParseGoal(m, "level : NAT & levl > 2")
	if fault := (*formula.Error)(nil); !errors.As(err, &fault) || fault.Offset != 14 || !strings.HasSuffix(fault.Message, "did you mean level?") {
		t.Errorf("got %#v", err)
	}
}
