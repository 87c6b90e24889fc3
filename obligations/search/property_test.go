package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// ranges give each name few enough values to enumerate, each from the names before it.
var ranges = []string{
	"x ∈ S", "z ∈ T", "a ∈ ℙ(S)", "r ∈ a ↔ T", "n ∈ −1‥2", "m ∈ {n + 1}", "u ∈ ℙ(0‥1)", "f ∈ S → 0‥1", "g ∈ u ⇸ T", "F ∈ ℙ(ℙ(T))",
}

// A census is what enumeration finds of a sequent.
type census struct{ model, counterexample, undefinedGoal, undecided bool }

func (c *census) take(t *testing.T, values map[string]eval.Value, ranges []*formula.Formula, hypothesis, goal *formula.Formula) {
	evaluator := eval.Evaluator{Names: values, Steps: 20_000}
	if len(ranges) > 0 {
		set, err := evaluator.Value(t.Context(), ranges[0].Args[1])
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range set.(*eval.Set).Members() {
			if values[ranges[0].Args[0].Name] = v; !c.counterexample && !c.undecided {
				c.take(t, values, ranges[1:], hypothesis, goal)
			}
		}
		return
	}
	if holds, err := evaluator.Holds(t.Context(), hypothesis); !holds {
		c.undecided = errors.Is(err, eval.ErrUndecided)
		return
	}
	holds, err := evaluator.Holds(t.Context(), goal)
	c.model, c.counterexample = true, !holds && err == nil
	c.undecided = errors.Is(err, eval.ErrUndecided)
	c.undefinedGoal = c.undefinedGoal || err != nil
}

// needed returns the ranges of the names in p, and of the names in those.
func needed(all []*formula.Formula, p *formula.Formula) (some []*formula.Formula) {
	for _, r := range slices.Backward(all) {
		if formula.Mentions(p, r.Args[0].Name) {
			some, p = slices.Insert(some, 0, r), formula.Conjoin(p, r)
		}
	}
	return some
}

func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	compareWithEnumeration(t, 300, func(_ formulatest.Scope, names []*formula.Formula) func() *formula.Formula {
		generator, random := formulatest.NewGenerator(7, names...), rand.New(rand.NewPCG(7, 7))
		return func() *formula.Formula { return generator.Predicate(1 + random.IntN(2)) }
	})
}

func TestQuantifiersOverAllIntegersAgreeWithEnumeration(t *testing.T) {
	compareWithEnumeration(t, 100, func(scope formulatest.Scope, _ []*formula.Formula) func() *formula.Formula {
		random := rand.New(rand.NewPCG(11, 11))
		return func() *formula.Formula { return scope.Predicate(t, arithmetic(random, []string{"n", "1"}, 3)) }
	})
}

// arithmetic writes a predicate of linear arithmetic whose quantifiers have no bounds.
func arithmetic(random *rand.Rand, terms []string, depth int) string {
	oneOf := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	recent := terms[max(len(terms)-1-random.IntN(2), 0)]
	switch choice := random.IntN(6); {
	case depth == 0 || choice == 0:
		return fmt.Sprintf(oneOf("%s ≤ %s", "%s > %s + 1", "2 ∗ %s = %s", "%s ≠ %s", "%s ∈ u ∪ {%s}", "%s ∈ ℕ ∖ 0‥%s", "%s + %s ∈ ℕ", "%s ∈ {e ∣ e > %s + card(a)}"), recent, oneOf(terms...))
	case choice <= 3:
		x := fmt.Sprint("i", depth)
		return fmt.Sprintf("(%s%s⦂ℤ·%s)", oneOf("∀", "∃"), x, arithmetic(random, append(slices.Clip(terms), x), depth-1))
	default:
		return fmt.Sprintf("(%s %s %s)", arithmetic(random, terms, depth-1), oneOf("∧", "∨", "⇒", "⇔"), arithmetic(random, terms, depth-1))
	}
}

func compareWithEnumeration(t *testing.T, cases int, source func(formulatest.Scope, []*formula.Formula) func() *formula.Formula) {
	scope := formulatest.NewScope("S", "T")
	var all, names []*formula.Formula
	for _, text := range ranges {
		r := scope.Predicate(t, text)
		all, names = append(all, r), append(names, r.Args[0])
	}
	sizes := []*formula.Formula{scope.Predicate(t, "card(S) ≤ 2"), scope.Predicate(t, "card(T) ≤ 2")}
	engine := search.New(solvertest.Pool(t), search.Scope{Default: 2})
	predicate, seen := source(scope, names), map[search.Verdict]int{}
	for i := range cases {
		hypothesis, goal := predicate(), predicate()
		used := needed(all, formula.Conjoin(hypothesis, goal))
		var c census
		for _, s := range [][]string{{"s1"}, {"s1", "s2"}} {
			for _, t2 := range [][]string{{"t1"}, {"t1", "t2"}} {
				if !c.counterexample && !c.undecided {
					c.take(t, map[string]eval.Value{"S": eval.NewCarrier(s...), "T": eval.NewCarrier(t2...)}, used, hypothesis, goal)
				}
			}
		}
		// Every other sequent bounds the carrier sets, so that the search can be exhaustive.
		hypotheses := slices.Concat(sizes[:2*(i%2)], used, []*formula.Formula{hypothesis})
		r, err := engine.Start(hypotheses, goal).Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		wrong := map[search.Verdict]bool{
			search.Proved:  c.counterexample || c.undefinedGoal,
			search.Bounded: c.counterexample || !c.model,
			search.Refuted: !c.counterexample,
			search.Unknown: strings.Contains(r.Reason, "finds otherwise"),
		}
		enlarged := r.Scope["S"] > 2 || r.Scope["T"] > 2 || r.Infinite != nil // by a hypothesis such as card(a) = 3
		if seen[r.Verdict]++; wrong[r.Verdict] && !c.undecided && !enlarged {
			t.Errorf("%v ⊢ %v is %v (%s), but enumeration finds %+v", hypotheses, goal, r.Verdict, show(r), c)
		}
	}
	for _, v := range []search.Verdict{search.Proved, search.Bounded, search.Refuted} {
		if seen[v] < cases/30 {
			t.Errorf("too few sequents were %v: %v", v, seen)
		}
	}
}
