package learn

import (
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
)

func at(x, y int64) sample.Values { return sample.Values{"x": eval.NewInt(x), "y": eval.NewInt(y)} }

func TestEachExampleChangesTheCheapestChoice(t *testing.T) {
	pool, scope := New(t.Context()), formulatest.NewScope()
	offered := map[string]*Candidate{}
	for text, cost := range map[string]int{"x < 2": 5, "x ≤ 5": 6, "y ≤ 1": 7, "x + y ≤ 6": 20} {
		offered[text] = pool.Offer(scope.Predicate(t, text), cost, 0)
	}
	expect := func(why string, want ...string) {
		t.Helper()
		chosen, found := pool.Best(100)
		var got []string
		for _, c := range chosen {
			got = append(got, c.Formula.String())
		}
		if slices.Sort(got); !slices.Equal(got, want) || found != (len(want) > 0) {
			t.Errorf("%s: %q, want %q", why, got, want)
		}
	}
	pool.Add(&Example{Values: at(7, 0)})
	expect("a negative example", "x < 2")
	pool.AddPositive(at(3, 1))
	expect("a positive one", "x ≤ 5")
	pool.Add(&Example{Values: at(4, 3), After: at(7, 3), Culprit: offered["x ≤ 5"]})
	expect("an implication", "x ≤ 5", "y ≤ 1")
	pool.Ban([]*Candidate{offered["y ≤ 1"]}, true)
	expect("a ban", "x + y ≤ 6")
	pool.Add(&Example{Values: at(0, 0)})
	expect("a state that nothing excludes")
}
