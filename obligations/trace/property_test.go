package trace_test

// This file compares the search with a breadth-first enumeration, on random machines
// whose guards and actions are undefined or infeasible in many states.

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

var samples = flag.Int("samples", 24, "how many random machines to try")

type dice struct{ *rand.Rand }

func (d dice) pick(options ...string) string { return options[d.IntN(len(options))] }

// number is an integer over x, s and f, and the name p.
func (d dice) number(p string) string {
	return d.pick("x", p, "1", "2", "f("+p+")", "f(x)", "4 ÷ x", "x ÷ "+p, "("+p+" mod x)", "min(s)", "max(s ∪ {"+p+"})", "card(s)", "x ∗ "+p, "(x − 1)")
}

func (d dice) predicate(p string, depth int) string {
	if depth == 0 || d.IntN(4) == 0 {
		if d.IntN(2) == 0 {
			return d.pick(p+" ∈ dom(f)", p+" ∉ s", "x ∈ s", "x ≠ 0", "s ≠ ∅", "x ∈ dom(f)", p+" ≠ x")
		}
		return d.number(p) + d.pick(" = ", " ≠ ", " ≤ ", " > ") + d.number(p)
	}
	switch a, b := d.predicate(p, depth-1), d.predicate(p, depth-1); d.IntN(8) {
	case 0:
		return "¬(" + a + ")"
	case 1:
		return "(∀q·q ∈ s ⇒ (" + d.predicate("q", depth-1) + "))"
	case 2: // A part that is repeated makes a condition of definedness look redundant.
		return fmt.Sprintf("((((%s) ⇒ (%s)) ∧ (%s)) ⇒ (%s))", a, b, d.predicate(p, 0), b)
	default:
		return "((" + a + ")" + d.pick(" ∧ ", " ∨ ", " ∨ ", " ⇒ ", " ⇔ ") + "(" + b + "))"
	}
}

// machine keeps x, the parameters and all members within 0‥3.
func (d dice) machine() string {
	text := fmt.Sprintf(`machine m variables x s f invariants @x x ∈ ℤ @s s ⊆ ℤ @f f ∈ ℤ ⇸ ℤ @i %s events
		event INITIALISATION then @x %s @s s ≔ %s @f f ≔ {1 ↦ 2, 2 ↦ 0} end`,
		d.pick("x ≠ 3", "card(s) < 3", "x ∈ dom(f) ⇒ f(x) ≠ 1", "x ≥ 0"), d.pick("x ≔ 1", "x ≔ 2", "x :∈ 1‥2"), d.pick("∅", "{1}"))
	for i := range 1 + d.IntN(3) {
		event := fmt.Sprintf("\nevent e%d any p where @p %s @g %s then @x %s @y %s end", i,
			d.pick("p ∈ 0‥3", "p ∈ 1‥2", "p > x ∧ p < 4", "p ∈ ℕ ∧ 2 ∗ p ≤ x + 1", "p = x"), d.predicate("p", 2),
			d.pick("x ≔ p", "x ≔ (x + 1) mod 4", "x ≔ ("+d.number("p")+") mod 4", "x :∈ s", "x :∈ 0‥x − 1", "x :∣ x' ∈ 0‥3 ∧ "+d.predicate("x'", 0)),
			d.pick("s ≔ s ∪ {p}", "s ≔ s ∖ {x}", "s ≔ s ∖ {min(s)}", "f(p) ≔ x", "f ≔ {p} ⩤ f", "f(x) ≔ f(p)"))
		// A divisor with no bound that the search can see is rightly left undecided, but slowly.
		if strings.Contains(event, "÷ p") {
			event = strings.Replace(event, "p ∈ ℕ", "p ∈ 0‥3", 1)
		}
		text += event
	}
	return text + "\nend"
}

// An enumeration holds the states that are first reached by each number of events.
type enumeration struct {
	t      *testing.T
	layers [][]animate.Values
}

// choices returns the state with every value of p and of x'.
func choices(state animate.Values) (all []animate.Values) {
	for i := range int64(16) {
		values := maps.Clone(state)
		values["p"], values["x'"] = eval.NewInt(i/4), eval.NewInt(i%4)
		all = append(all, values)
	}
	return all
}

func (e *enumeration) successors(state animate.Values, events ...*translate.Event) (all []animate.Values) {
	for _, event := range events {
		for _, arguments := range choices(state) {
			after, err := animate.Step(e.t.Context(), event, state, arguments)
			if refusal := (*animate.Refusal)(nil); err == nil {
				all = append(all, after)
			} else if !errors.As(err, &refusal) && !errors.Is(err, eval.ErrUndefined) {
				e.t.Fatal(err)
			}
		}
	}
	return all
}

func enumerate(t *testing.T, m *translate.Machine, depth int) *enumeration {
	e, seen := &enumeration{t: t}, map[string]bool{}
	for frontier, events := []animate.Values{{}}, m.Events[:1]; len(e.layers) <= depth; events = m.Events[1:] {
		var next []animate.Values
		for _, state := range frontier {
			for _, after := range e.successors(state, events...) {
				if key := fmt.Sprint(after); !seen[key] {
					seen[key], next = true, append(next, after)
				}
			}
		}
		frontier, e.layers = next, append(e.layers, next)
	}
	return e
}

func (e *enumeration) holds(values animate.Values, predicates ...*formula.Formula) bool {
	for _, p := range predicates {
		holds, err := eval.Evaluator{Names: values}.Holds(e.t.Context(), p)
		if err != nil && !errors.Is(err, eval.ErrUndefined) {
			e.t.Fatal(err)
		}
		if !holds {
			return false
		}
	}
	return true
}

// distance returns the fewest events to a state that passes the test, plus some more, or −1.
func (e *enumeration) distance(more int, test func(animate.Values) bool) int {
	for d, layer := range e.layers {
		if slices.ContainsFunc(layer, test) {
			return d + more
		}
	}
	return -1
}

// failure returns the length of a shortest run that shows an obligation false, or −1.
func (e *enumeration) failure(o *obligations.Obligation) int {
	hypotheses, _ := o.Sequent()
	facts := append(hypotheses, formula.New(formula.Not, o.ExactGoal()))
	if o.Event == nil {
		return e.distance(0, func(state animate.Values) bool { return e.holds(state, facts...) })
	}
	fails := func(state animate.Values) bool {
		return slices.ContainsFunc(choices(state), func(values animate.Values) bool {
			_, err := animate.Step(e.t.Context(), o.Event, state, values)
			return e.holds(values, facts...) && (err == nil || o.Kind != obligations.INV)
		})
	}
	return e.distance(1, fails)
}

func TestRunsAgreeWithAnEnumerationOfPartialMachines(t *testing.T) {
	const depth = 3
	pool, seen := solvertest.Pool(t), map[string]int{}
	for seed := range uint64(*samples) {
		d := dice{rand.New(rand.NewPCG(seed, 11))}
		text, wanted := d.machine(), d.predicate("x", 1)
		model := translatetest.Text(t, text)
		m := model.Machines[0]
		all := enumerate(t, m, 2*depth)
		compare := func(kind, name string, r trace.Result, want int) {
			if r.Proved && want >= 0 {
				t.Errorf("seed %d, %s: proved unreachable, but %d events reach it\n%s", seed, name, want, text)
			}
			got := -1
			if r.Run != nil {
				got = len(r.Run.Steps) - 1
			}
			if want > depth {
				want = -1
			}
			switch {
			case got == want && (r.Run != nil || r.Complete()):
				seen[fmt.Sprint(kind, " ", got >= 0)]++
			case !r.Complete() && (got < 0 || want >= 0 && got > want):
				seen["undecided"]++
				t.Logf("seed %d, %s: undecided: %s %s", seed, name, r.Reason, r.Narrowed)
			default:
				t.Errorf("seed %d, %s: got %s, want a run of length %d\n%s", seed, name, tell(r), want, text)
			}
		}

		p, err := trace.ParseGoal(m, wanted)
		if err != nil {
			t.Fatal(err)
		}
		event := m.Events[len(m.Events)-1]
		targets := []trace.Target{trace.Deadlock(m), trace.State(p), trace.Occurrence(event)}
		results, err := trace.Find(t.Context(), pool, m, targets, trace.Options{Depth: depth, Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		compare("deadlock", "deadlock", results[0], all.distance(0, func(s animate.Values) bool { return len(all.successors(s, m.Events[1:]...)) == 0 }))
		compare("goal", wanted, results[1], all.distance(0, func(s animate.Values) bool { return all.holds(s, p) }))
		compare("event", event.Label, results[2], all.distance(1, func(s animate.Values) bool { return len(all.successors(s, event)) > 0 }))
		// Whether a proof is found in time is left out of the comparison.
		again, err := trace.Find(t.Context(), pool, m, targets, trace.Options{Depth: depth, Jobs: 3})
		if err != nil || again[0].Proved == results[0].Proved && !reflect.DeepEqual(again, results) {
			t.Errorf("seed %d: three jobs give %v, %v; one gives %v", seed, again, err, results)
		}

		list := slices.DeleteFunc(obligations.Generate(model), func(o *obligations.Obligation) bool { return o.Event != nil && o.Event.IsInitialisation() })
		for _, i := range d.Perm(len(list))[:min(len(list), 3)] {
			f, err := trace.Falsify(t.Context(), pool, list[i], trace.Options{Depth: depth})
			if err != nil {
				t.Fatal(err)
			}
			compare("obligation", list[i].Name, f.Result, all.failure(list[i]))
			if (f.Run != nil) != (f.Counterexample != nil) {
				t.Errorf("seed %d, %s: a run and a counterexample must come together\n%s", seed, list[i].Name, text)
			}
			if list[i].Kind == obligations.INV && f.Run == nil && f.Complete() {
				broken := all.distance(0, func(s animate.Values) bool { return !all.holds(s, list[i].Subject) })
				if (f.Detour != nil) != (broken >= 0 && broken <= depth) {
					t.Errorf("seed %d, %s: got the detour %v, and the invariant breaks after %d\n%s", seed, list[i].Name, f.Detour, broken, text)
				}
			}
		}
	}
	t.Log(seen)
	undecided := seen["undecided"]
	if delete(seen, "undecided"); len(seen) != 8 || undecided > *samples/10 {
		t.Errorf("the samples are lopsided: %v, and %d undecided", seen, undecided)
	}
}
