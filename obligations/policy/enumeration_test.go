package policy

// This file compares verdicts with those of a plain enumeration of all runs,
// which shares nothing with the sequents.

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// A sample is a random check on the keys model, with the rooms r and s and the people a and b.
type sample struct {
	t            *testing.T
	machine      *translate.Machine
	old, run     []sampleCall
	interference bool // of a with b in run; otherwise run is compared with old
	onR          bool
}

// A sampleCall is an event, and the names given to its parameters.
type sampleCall []string

func randomCalls(random *rand.Rand, most int) []sampleCall {
	room := func() string { return []string{"r", "r", "s"}[random.IntN(3)] }
	person := func() string { return []string{"a", "b"}[random.IntN(2)] }
	calls := make([]sampleCall, 1+random.IntN(most))
	for i := range calls {
		calls[i] = []sampleCall{
			{"build", room(), person()}, {"copy", room(), "a", "b"}, {"copy", room(), "b", "a"},
			{"return", room(), person()}, {"return", room(), person()}, {"rekey", room()},
		}[random.IntN(6)]
	}
	return calls
}

func (s *sample) text() string {
	body := func(calls []sampleCall) (text string) {
		for _, c := range calls {
			text += c[0] + "(" + strings.Join(c[1:], ", ") + "); "
		}
		return text
	}
	check := "New complies with Old"
	if s.interference {
		check = "a does not interfere with b in New"
	} else if s.onR {
		check += " on r"
	}
	return fmt.Sprintf("%sperformer rekey = key[{r}];\nunknown r ∈ ROOM; unknown s ∈ ROOM; unknown a ∈ PERSON; unknown b ∈ PERSON;\n"+
		"Old() { %s}\nNew() { %s}\ncheck %s;", keysVocabulary, body(s.old), body(s.run), check)
}

func members(v eval.Value) []eval.Value { return v.(*eval.Set).Members() }

func subsets(of []eval.Value) []eval.Value {
	all := []eval.Value{eval.NewSet()}
	for _, x := range of {
		for _, set := range all {
			all = append(all, eval.NewSet(append(slices.Clone(members(set)), x)...))
		}
	}
	return all
}

// starts yields every setting of the sets, the variables and the names, up to scope 2.
func starts() iter.Seq[values] {
	carriers := func(values) []eval.Value { return []eval.Value{eval.NewCarrier("1"), eval.NewCarrier("1", "2")} }
	from := func(set string) func(values) []eval.Value {
		return func(v values) []eval.Value { return members(v[set]) }
	}
	all := []values{{"issued": eval.NewInt(0)}}
	for _, choice := range []struct {
		name    string
		options func(values) []eval.Value
	}{
		{"ROOM", carriers}, {"PERSON", carriers},
		{"built", func(v values) []eval.Value { return subsets(members(v["ROOM"])) }},
		{"key", func(v values) []eval.Value {
			var pairs []eval.Value
			for _, room := range members(v["built"]) {
				for _, person := range members(v["PERSON"]) {
					pairs = append(pairs, eval.Pair{Left: room, Right: person})
				}
			}
			return subsets(pairs)
		}},
		{"r", from("ROOM")}, {"s", from("ROOM")}, {"a", from("PERSON")}, {"b", from("PERSON")},
	} {
		var longer []values
		for _, v := range all {
			for _, option := range choice.options(v) {
				longer = append(longer, merge(v, values{choice.name: option}))
			}
		}
		all = longer
	}
	return slices.Values(all)
}

// step returns nil if the call is refused. An action that chooses takes key.
func (s *sample) step(c sampleCall, state values, key eval.Value) values {
	event, arguments := s.machine.Event(c[0]), values{"key'": key}
	for i, p := range event.Parameters {
		arguments[p.Name] = state[c[i+1]]
	}
	after, err := animate.Step(s.t.Context(), event, state, arguments)
	if refusal := (*animate.Refusal)(nil); err != nil && !errors.As(err, &refusal) {
		s.t.Fatal(err)
	}
	return after
}

// runs returns every sequence of states that the calls lead through.
func (s *sample) runs(calls []sampleCall, start values) [][]values {
	runs := [][]values{{start}}
	for _, c := range calls {
		var longer [][]values
		for _, run := range runs {
			choices := []eval.Value{nil}
			if c[0] == "rekey" {
				choices = subsets(members(run[len(run)-1]["key"]))
			}
			for _, key := range choices {
				if after := s.step(c, run[len(run)-1], key); after != nil {
					longer = append(longer, append(slices.Clone(run), after))
				}
			}
		}
		runs = longer
	}
	return runs
}

func holds(state values, pair eval.Value) bool { return state["key"].(*eval.Set).Has(pair) }

func (s *sample) breaches(old, run []values) bool {
	for i, state := range run {
		for _, pair := range members(state["key"]) {
			if s.onR && pair.(eval.Pair).Left != state["r"] {
				continue
			}
			if i == len(run)-1 && !holds(old[len(old)-1], pair) || !slices.ContainsFunc(old, func(o values) bool { return holds(o, pair) }) {
				return true
			}
		}
	}
	return false
}

func (s *sample) interferes(run []values) bool {
	purged := run[0]
	for i, c := range s.run {
		performed := holds(run[i], eval.Pair{Left: purged[c[1]], Right: purged["a"]})
		if c[0] != "rekey" {
			performed = c[2] == "a"
		}
		if after := s.step(c, purged, run[i+1]["key"]); after != nil && !performed {
			purged = after
		}
	}
	return slices.ContainsFunc(members(purged["ROOM"]), func(room eval.Value) bool {
		pair := eval.Pair{Left: room, Right: purged["b"]}
		return holds(purged, pair) != holds(run[len(run)-1], pair)
	})
}

func (s *sample) enumerate() Verdict {
	verdict := NotExecutable
	for start := range starts() {
		for _, run := range s.runs(s.run, start) {
			switch {
			case !s.interference:
				for _, old := range s.runs(s.old, start) {
					if verdict = Complies; s.breaches(old, run) {
						return Breach
					}
				}
			case start["a"] == start["b"]:
			case s.interferes(run):
				return Interferes
			default:
				verdict = NoInterference
			}
		}
	}
	return verdict
}

func TestRandomPoliciesGetTheVerdictOfAnEnumeration(t *testing.T) {
	model, pool := translatetest.Text(t, keys), solvertest.Pool(t)
	random := rand.New(rand.NewPCG(3, 3))
	seen := map[Verdict]int{}
	for i := range 90 {
		s := &sample{t, model.Machines[0], randomCalls(random, 2), randomCalls(random, 3), i%3 == 0, i%3 == 1}
		r, err := mustResolve(t, model, s.text()).Checks[0].Run(t.Context(), pool, Options{Scope: search.Scope{Default: 2}, NoProver: i%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		if want := s.enumerate(); r.Verdict != want {
			t.Errorf("%s\ngot %s, want %s", s.text(), gist(r), want)
		}
		seen[r.Verdict]++
	}
	if len(seen) != 5 || slices.Min(slices.Collect(maps.Values(seen))) < 5 {
		t.Errorf("the samples are lopsided: %v", seen)
	}
}
