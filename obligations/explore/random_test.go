package explore

// This file compares the explorer with a brute-force walk by the evaluator, on random machines.

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A drafter makes a machine whose every input has finitely many values that matter.
type drafter struct {
	*testing.T
	*rand.Rand
	scope     formulatest.Scope
	variables []*formula.Formula
	labels    int
}

func pick[T any](d *drafter, list ...T) T { return list[d.IntN(len(list))] }

func (d *drafter) clause() translate.Clause {
	d.labels++
	return translate.Clause{Label: "c" + strconv.Itoa(d.labels)}
}

func declarations(names []*formula.Formula) (list []*translate.Declaration) {
	for _, x := range names {
		list = append(list, &translate.Declaration{Name: x.Name, Type: x.Type})
	}
	return list
}

func (d *drafter) ident(name string) *formula.Formula { return formula.NewIdent(name, d.scope[name]) }

func (d *drafter) predicate(text string) *formula.Formula { return d.scope.Predicate(d.T, text) }

func draft(t *testing.T, seed uint64) *translate.Machine {
	d := &drafter{T: t, Rand: rand.New(rand.NewPCG(seed, 2)), scope: formulatest.NewScope("S")}
	d.predicate("a∈S ∧ i∈ℤ ∧ s⊆S ∧ r∈S↔BOOL ∧ e∈S ∧ k∈ℤ ∧ n∈ℤ ∧ u⊆S ∧ b∈BOOL ∧ w∈S×BOOL")
	for _, name := range []string{"a", "i", "s", "r"} {
		d.variables = append(d.variables, d.ident(name))
	}
	sets := declarations([]*formula.Formula{d.ident("S")})
	m := &translate.Machine{Contexts: []*translate.Context{{Sets: sets}}, Variables: declarations(d.variables)}
	if d.IntN(2) == 0 {
		invariant := formula.Disjoin(d.predicate("i ≠ 2"), formulatest.NewGenerator(d.Uint64(), d.variables...).Predicate(2))
		m.Invariants = []*translate.Predicate{{Clause: d.clause(), Role: translate.RoleInvariant, Formula: invariant}}
	}
	first := &translate.Event{Label: eventb.Initialisation}
	for _, text := range []string{"a :∈ S", "i ≔ 0", pick(d, "s ≔ ∅", "s :∣ card(s') = 1"), pick(d, "r ≔ ∅", "r :∈ S → BOOL")} {
		first.Actions = append(first.Actions, &translate.Action{Clause: d.clause(), Assignment: d.scope.Assignment(t, text)})
	}
	m.Events = []*translate.Event{first}
	for i := range 3 {
		m.Events = append(m.Events, d.event("e"+strconv.Itoa(i)))
	}
	return m
}

// The forms of guard from which candidates are read. Those of an integer keep it within window.
var sources = map[string][]string{
	"e": {"e ∈ S", "e ∈ s", "e ∉ s", "e = a", "e ↦ TRUE ∈ r", "e ∈ dom(r) ∧ r(e) = TRUE", "e ↦ r(a) ∈ r"},
	"k": {"k ∈ 0‥2", "k ∈ ℕ ∧ k < i", "−1 < k ∧ i ≥ k", "k = 2 ÷ (i + 1)", "k ∈ {i, card(s)}", "k ∈ ℕ ∧ k ∗ 2 ≤ 3", "k = 0 ∨ k = i", "k ∈ ℕ1 ∧ 2 mod k = 0 ∧ k ≤ 2"},
	"n": {"n ∈ 1‥2", "n ≥ 0 ∧ n ≤ 2 mod (i + 1)", "n ↦ a ∈ {1, 2} × s", "n ↦ TRUE = i ↦ bool(a ∈ s)"},
	"u": {"u ⊆ s", "u ⊂ S", "u ∈ ℙ1(s)", "u = s ∖ {a}", "u ∩ s = ∅"},
	"b": {"b ∈ BOOL", "a ↦ b ∈ r", "b = r(a)"},
	"w": {"w ∈ r", "w ∈ s × BOOL", "w ∉ r"},
}

var window = []int64{-1, 0, 1, 2, 3}

func (d *drafter) event(label string) *translate.Event {
	e, names := &translate.Event{Label: label}, slices.Clone(d.variables)
	var guards []*formula.Formula
	for _, i := range d.Perm(len(sources))[:d.IntN(3)] {
		name := slices.Sorted(maps.Keys(sources))[i]
		names, guards = append(names, d.ident(name)), append(guards, d.predicate(pick(d, sources[name]...)))
	}
	generator := formulatest.NewGenerator(d.Uint64(), names...)
	if d.IntN(3) > 0 {
		guards = slices.Insert(guards, d.IntN(len(guards)+1), generator.Predicate(1+d.IntN(2)))
	}
	e.Parameters = declarations(names[len(d.variables):])
	for _, guard := range guards {
		e.Guards = append(e.Guards, &translate.Predicate{Clause: d.clause(), Role: translate.RoleGuard, Formula: guard})
	}
	for _, i := range d.Perm(len(d.variables))[:1+d.IntN(2)] {
		x := d.variables[i]
		a := &formula.Assignment{Targets: []*formula.Formula{x}, Values: []*formula.Formula{generator.Expression(x.Type, 2)}}
		switch kind := d.IntN(5); {
		case x.Type == formula.IntegerType && kind < 2:
			a = d.scope.Assignment(d.T, pick(d, "i :∈ i‥1", "i :∣ i' = 0 ∨ i' = 2 − i", "i ≔ (i + 1) mod 3"))
		case x.Type == formula.IntegerType:
			a.Values[0] = formula.Substitute(d.scope.Expression(d.T, "min({2, max({0, k})})"), map[string]*formula.Formula{"k": a.Values[0]})
		case kind == 0:
			a.Kind, a.Values[0] = formula.BecomesMember, generator.Expression(formula.PowerType(x.Type), 1)
		case kind == 1:
			a.Kind, a.Values[0] = formula.BecomesSuchThat, formulatest.NewGenerator(d.Uint64(), append(slices.Clip(names), formula.Prime(x))...).Predicate(1)
		}
		e.Actions = append(e.Actions, &translate.Action{Clause: d.clause(), Assignment: a})
	}
	return e
}

// A walk is what trying every value of every input in every state shows.
type walk struct {
	depths map[string]int // of the states
	counts []int
	faults map[string]int // the events in a shortest run to each, by kind
	unsure bool
}

func spell(m *translate.Machine, state animate.Values) string {
	var texts []string
	for _, d := range m.Variables {
		texts = append(texts, state[d.Name].String())
	}
	return strings.Join(texts, "; ")
}

func combinations(t *testing.T, setting animate.Values, inputs []*formula.Formula) []animate.Values {
	all := []animate.Values{{}}
	for _, x := range inputs {
		var values []eval.Value
		if x.Type == formula.IntegerType {
			for _, n := range window {
				values = append(values, eval.NewInt(n))
			}
		} else {
			set, err := eval.Evaluator{Names: setting}.Value(t.Context(), x.Type.Set())
			if err != nil {
				t.Fatal(err)
			}
			values = set.(*eval.Set).Members()
		}
		var longer []animate.Values
		for _, known := range all {
			for _, v := range values {
				longer = append(longer, maps.Clone(known))
				longer[len(longer)-1][x.Name] = v
			}
		}
		all = longer
	}
	return all
}

func bruteForce(t *testing.T, m *translate.Machine, setting animate.Values) *walk {
	w := &walk{depths: map[string]int{}, counts: make([]int, len(m.Events)), faults: map[string]int{}}
	fault := func(kind Kind, length int, err error) {
		w.unsure = w.unsure || errors.Is(err, eval.ErrUndecided)
		if known, ok := w.faults[string(kind)]; !ok || length < known {
			w.faults[string(kind)] = length
		}
	}
	var queue []animate.Values
	fire := func(state animate.Values, event, depth int) (stuck bool) {
		stuck = true
		for _, arguments := range combinations(t, setting, animate.Inputs(m.Events[event])) {
			after, err := animate.Step(t.Context(), m.Events[event], state, arguments)
			if refusal := (*animate.Refusal)(nil); errors.As(err, &refusal) {
				continue
			} else if stuck = false; err != nil {
				fault(Undefined, depth+1, err)
				continue
			}
			if _, known := w.depths[spell(m, after)]; !known {
				w.depths[spell(m, after)], queue = depth+1, append(queue, after)
			}
			w.counts[event]++
		}
		return stuck
	}
	fire(setting, 0, -1)
	for ; len(queue) > 0 && !w.unsure; queue = queue[1:] {
		state, stuck := queue[0], true
		depth := w.depths[spell(m, state)]
		if holds, err := (eval.Evaluator{Names: state}).Holds(t.Context(), formula.Conjoin(translate.Stated(m.Invariants)...)); err != nil {
			fault(Undefined, depth, err)
			continue
		} else if !holds {
			fault(Invariant, depth, nil)
			continue
		}
		for event := 1; event < len(m.Events); event++ {
			stuck = fire(state, event, depth) && stuck
		}
		if stuck {
			fault(Deadlock, depth, nil)
		}
	}
	return w
}

func describeMachine(m *translate.Machine) string {
	text := fmt.Sprintln(translate.Stated(m.Invariants))
	for _, e := range m.Events {
		text += fmt.Sprint(e.Label, translate.Stated(e.Guards))
		for _, a := range e.Actions {
			text += fmt.Sprint("  ", a.Assignment)
		}
		text += "\n"
	}
	return text
}

func TestRandomMachinesAgreeWithABruteForceWalk(t *testing.T) {
	const rounds = 100
	exact, states := 0, 0
	for seed := range uint64(rounds) {
		m := draft(t, seed)
		in, err := Prepare(t.Context(), m, Setup{Size: 2})
		if err != nil {
			t.Fatal(err)
		}
		want := bruteForce(t, m, in.Start())
		if want.unsure {
			continue
		}
		got, err := in.Explore(t.Context(), Options{Jobs: 1 + int(seed%3)})
		if err != nil {
			t.Fatal(err)
		}
		if difference := compare(m, got, want); difference != "" {
			t.Fatalf("seed %d: %s\n%s", seed, difference, describeMachine(m))
		}
		if len(got.Narrowed) == 0 {
			exact, states = exact+1, states+got.States
		}
	}
	if exact < rounds*3/4 || states < 10*rounds {
		t.Errorf("only %d of %d machines were explored without narrowing, with %d states", exact, rounds, states)
	}
}

func compare(m *translate.Machine, got *Result, want *walk) string {
	for state := range got.States {
		if _, known := want.depths[spell(m, got.Values(state))]; !known {
			return "the state " + spell(m, got.Values(state)) + " cannot be reached"
		}
	}
	for _, gap := range got.Unchecked {
		if strings.Contains(gap.Reason, "could not confirm") && !strings.Contains(gap.Reason, "cannot decide") {
			return gap.Reason
		}
	}
	if len(got.Narrowed) > 0 {
		return ""
	}
	if got.States != len(want.depths) || got.Depth != slices.Max(slices.Collect(maps.Values(want.depths))) {
		return fmt.Sprintf("%d states to depth %d, want %v", got.States, got.Depth, want.depths)
	}
	for i, c := range got.Events {
		if c.Count != want.counts[i] {
			return fmt.Sprintf("%s occurs %d times, want %d", c.Event.Label, c.Count, want.counts[i])
		}
	}
	found := map[string]int{}
	for _, v := range slices.Backward(got.Violations) {
		found[string(v.Kind)] = len(v.Run.Steps) - 1
	}
	for kind, length := range want.faults {
		// The explorer may also find something undefined outside the window, or an action that has no outcome.
		if n, ok := found[kind]; len(got.Unchecked) == 0 && (!ok || n > length) && (kind != string(Deadlock) || found[string(Undefined)] == 0) {
			return fmt.Sprintf("found %v, want %v", found, want.faults)
		}
	}
	return ""
}
