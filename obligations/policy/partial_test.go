package policy

// This file compares verdicts with those of an enumeration, on random machines whose
// guards and actions are undefined or infeasible in many states.

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

var partialSamples = flag.Int("samples", 60, "how many random machines to try")

type dice struct{ *rand.Rand }

func (d dice) pick(options ...string) string { return options[d.IntN(len(options))] }

func (d dice) guard(u string, depth int) string {
	if depth == 0 || d.IntN(5) == 0 {
		return d.pick(u+" ∈ in", u+" ∉ in", u+" ∈ dom(boss)", "boss("+u+") ∈ in", "boss("+u+") = "+u, "boss(boss("+u+")) ≠ "+u,
			"n ≠ 0", "2 ÷ n = 1", "2 mod card(in) = 0", "boss∼("+u+") ∉ in", "⊥")
	}
	switch a, b := d.guard(u, depth-1), d.guard(u, depth-1); d.IntN(7) {
	case 0:
		return "¬(" + a + ")"
	case 1:
		return "(" + d.pick("∀v·v ∈ in ⇒ ", "∃v·v ∈ dom(boss) ∧ ") + "(" + d.guard("v", depth-1) + "))"
	case 2: // A part that is repeated makes a condition of definedness look redundant.
		return fmt.Sprintf("((((%s) ⇒ (%s)) ∧ %s ∈ dom(boss)) ⇒ (%s))", a, b, u, b)
	default:
		return "((" + a + ")" + d.pick(" ∧ ", " ∨ ", " ⇒ ", " ⇔ ") + "(" + b + "))"
	}
}

func (d dice) machine() string {
	text := `context c sets USER constants ann ben axioms @two partition(USER, {ann}, {ben}) end
		machine m sees c variables in boss n invariants @in in ⊆ USER @boss boss ∈ USER ⇸ USER @n n ∈ 0‥2
		events event INITIALISATION then @a in, boss, n ≔ ∅, ∅, 0 end`
	for i := range 3 {
		text += fmt.Sprintf("\nevent e%d any u where @u u ∈ USER @g %s then @a %s @b %s end", i, d.guard("u", 2),
			d.pick("in ≔ in ∪ {u}", "in ≔ in ∖ {u}", "in ≔ in ∪ ({u} ∖ dom(boss))", "in ≔ in ∖ {boss(u)}", "in ≔ in ∪ {boss(u)}", "in ≔ in"),
			d.pick("n ≔ n", "n ≔ 2 ÷ n", "n :∈ 0‥n − 1", "n :∣ n' ∈ 0‥2 ∧ 2 ÷ n' > n", "boss ≔ {u} ⩤ boss", "boss(u) ≔ ann"))
	}
	return text + "\nend"
}

// A partialCall is an event, and the name of its argument.
type partialCall struct {
	event *translate.Event
	name  string
}

func (d dice) calls(m *translate.Machine) (calls []partialCall, text string) {
	for range 1 + d.IntN(2) {
		c := partialCall{m.Events[1+d.IntN(3)], d.pick("a", "b")}
		calls, text = append(calls, c), text+c.event.Label+"("+c.name+"); "
	}
	return calls, text
}

// partialStarts returns every state that satisfies the invariants, with all values of a and b.
func partialStarts() (all []values) {
	carrier := eval.NewCarrier("ann", "ben")
	users := members(carrier)
	for i := range 4 * 9 * 3 * 4 {
		var pairs []eval.Value
		for u, boss := range []int{i / 4 % 3, i / 12 % 3} {
			if boss < len(users) {
				pairs = append(pairs, eval.Pair{Left: users[u], Right: users[boss]})
			}
		}
		all = append(all, values{
			"USER": carrier, "ann": users[0], "ben": users[1], "in": subsets(users)[i%4], "boss": eval.NewSet(pairs...),
			"n": eval.NewInt(int64(i / 36 % 3)), "a": users[i/108%2], "b": users[i/216],
		})
	}
	return all
}

// take returns nil if the call cannot be made. An action that chooses takes n.
func (c partialCall) take(t *testing.T, state values, n eval.Value) values {
	after, err := animate.Step(t.Context(), c.event, state, values{"u": state[c.name], "n'": n})
	if refusal := (*animate.Refusal)(nil); err != nil && !errors.As(err, &refusal) && !isUndefined(err) {
		t.Fatal(err)
	}
	return after
}

func partialRuns(t *testing.T, calls []partialCall, start values) [][]values {
	runs := [][]values{{start}}
	for _, c := range calls {
		var longer [][]values
		for _, run := range runs {
			for n := range int64(1 + 2*(len(animate.Inputs(c.event))-1)) {
				if after := c.take(t, run[len(run)-1], eval.NewInt(n)); after != nil {
					longer = append(longer, append(slices.Clone(run), after))
				}
			}
		}
		runs = longer
	}
	return runs
}

func isIn(user eval.Value) func(values) bool {
	return func(state values) bool { return state["in"].(*eval.Set).Has(user) }
}

func gainsOver(old, run []values) bool {
	return slices.ContainsFunc(members(run[0]["USER"]), func(user eval.Value) bool {
		in := isIn(user)
		return in(run[len(run)-1]) && !in(old[len(old)-1]) || slices.ContainsFunc(run, in) && !slices.ContainsFunc(old, in)
	})
}

// enumeratePartial returns the verdicts on executability, compliance and non-interference.
func enumeratePartial(t *testing.T, old, calls []partialCall) []Verdict {
	verdicts := []Verdict{NotExecutable, NotExecutable, NotExecutable}
	note := func(check int, failed bool, failure, pass Verdict) {
		if verdicts[check] != failure {
			verdicts[check] = map[bool]Verdict{true: failure, false: pass}[failed]
		}
	}
	for _, start := range partialStarts() {
		for _, run := range partialRuns(t, calls, start) {
			verdicts[0] = Executable
			for _, oldRun := range partialRuns(t, old, start) {
				note(1, gainsOver(oldRun, run), Breach, Complies)
			}
			purged := start
			for i, c := range calls {
				if after := c.take(t, purged, run[i+1]["n"]); after != nil && c.name != "a" {
					purged = after
				}
			}
			if in := isIn(start["b"]); start["a"] != start["b"] {
				note(2, in(purged) != in(run[len(run)-1]), Interferes, NoInterference)
			}
		}
	}
	return verdicts
}

func TestPoliciesOnPartialMachinesGetTheVerdictOfAnEnumeration(t *testing.T) {
	pool, seen := solvertest.Pool(t), map[Verdict]int{}
	for seed := range uint64(*partialSamples) {
		d := dice{rand.New(rand.NewPCG(seed, 11))}
		machine := d.machine()
		model := translatetest.Text(t, machine)
		old, oldText := d.calls(model.Machines[0])
		calls, newText := d.calls(model.Machines[0])
		text := `permission enter = in; observe self(w) = bool(w ∈ in);
			performer e0 = u; performer e1 = u; performer e2 = u; unknown a ∈ USER; unknown b ∈ USER;
			Old() { ` + oldText + `} New() { ` + newText + `}
			check executable New; check New complies with Old; check a does not interfere with b in New;`
		results, err := mustResolve(t, model, text).Run(t.Context(), pool, Options{NoProver: seed%2 == 0}, Schedule{})
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range enumeratePartial(t, old, calls) {
			if seen[results[i].Verdict]++; results[i].Verdict != want {
				t.Errorf("seed %d, %s: got %s, want %s\n%s\n%s", seed, results[i].Check.Text, gist(results[i]), want, machine, text)
			}
		}
	}
	if t.Log(seen); len(seen) != 6 {
		t.Errorf("the samples are lopsided: %v", seen)
	}
}
