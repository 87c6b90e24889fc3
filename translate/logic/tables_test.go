package logic

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// claim returns what a rule says, as a predicate.
func (r rule) claim() *formula.Formula {
	same := formula.Eq
	if r.left.IsPredicate() {
		same = formula.Iff
	}
	claim := formula.New(same, r.left, r.results[len(r.conditions)])
	for i, condition := range slices.Backward(r.conditions) {
		claim = formula.New(formula.And,
			formula.New(formula.Implies, condition, formula.New(same, r.left, r.results[i])),
			formula.New(formula.Or, condition, claim))
	}
	return claim
}

// claims returns what every entry of the tables says.
func claims() (all []*formula.Formula) {
	for _, text := range allRules() {
		all = append(all, parseRule(text).claim())
	}
	for _, l := range allLemmas() {
		all = append(all, newSchema(l).statement())
	}
	return append(all, choice().statement(), counting().statement(), tangentPlanes().statement())
}

// totalised reads the partial operators as this package does: r(x) is
// choose(r[{x}]), and inter(F) is within the whole type.
func totalised(f *formula.Formula) *formula.Formula {
	f = f.Map(totalised)
	switch {
	case f.Op == formula.Apply && f.Type.Kind == formula.Given:
		image := formula.New(formula.Image, f.Args[0], formula.New(formula.Enumeration, f.Args[1]))
		return formula.New(formula.Apply, formula.NewIdent("choose"+f.Type.Name, formula.RelationType(image.Type, f.Type)), image)
	case f.Op == formula.GeneralInter:
		return f.WithArgs(formula.New(formula.Union, f.Args[0], formula.New(formula.Enumeration, f.Type.Elem.Set())))
	default:
		return f
	}
}

// choiceFunction maps each subset to a random member, and ∅ to any element.
func choiceFunction(random *rand.Rand, elements []eval.Value) eval.Value {
	var pairs []eval.Value
	for mask := range 1 << len(elements) {
		var subset []eval.Value
		for i, x := range elements {
			if mask>>i&1 == 1 {
				subset = append(subset, x)
			}
		}
		options := subset
		if mask == 0 {
			options = elements
		}
		pairs = append(pairs, eval.Pair{Left: eval.NewSet(subset...), Right: options[random.IntN(len(options))]})
	}
	return eval.NewSet(pairs...)
}

// faultOnSmallValues returns how a claim fails, or "" if it is defined and true
// on all the values tried.
func faultOnSmallValues(t *testing.T, claim *formula.Formula) string {
	random := rand.New(rand.NewPCG(1, 2))
	total := totalised(claim)
	for range 150 {
		world := evaltest.NewWorld(random, formula.FreeNames(claim)...)
		for _, name := range typeVariables {
			world.Names["choose"+name] = choiceFunction(random, world.Carrier(name))
		}
		if holds, err := (eval.Evaluator{Names: world.Names}).Holds(t.Context(), total); err != nil {
			return err.Error()
		} else if !holds {
			return "false"
		}
	}
	return ""
}

func TestEveryEntryIsDefinedAndTrueOnSmallValues(t *testing.T) {
	for _, claim := range claims() {
		if fault := faultOnSmallValues(t, claim); fault != "" {
			t.Errorf("%v: %s", claim, fault)
		}
	}
}

// A name that matching gives no value would be read as a constant of the model.
func TestMatchingGivesAValueToEveryName(t *testing.T) {
	wantAmong := func(statement *formula.Formula, patterns ...*formula.Formula) {
		for _, x := range formula.FreeNames(statement) {
			matched := slices.ContainsFunc(patterns, func(p *formula.Formula) bool { return formula.Mentions(p, x.Name) })
			if x.Op == formula.Ident && !matched {
				t.Errorf("%v: %s is not in %v", statement, x.Name, patterns)
			}
		}
	}
	for _, text := range allRules() {
		r := parseRule(text)
		wantAmong(r.claim(), r.left)
	}
	for _, l := range allLemmas() {
		schema := newSchema(l)
		wantAmong(schema.statement(), schema.triggers...)
	}
}

var infiniteValues = map[string][]string{
	"ℤ":        {"0", "1", "−2"},
	"ℙ(ℤ)":     {"0‥−1", "{0, 1}", "ℕ", "ℕ1", "ℤ ∖ ℕ", "ℤ"},
	"ℙ(ℤ × ℤ)": {"{0 ↦ 1}", "succ", "ℕ ◁ succ", "ℕ ◁ id", "ℕ × {0}", "{0} × ℕ", "ℕ × ℕ"},
	"ℙ(ℙ(ℤ))":  {"{ℕ}", "{{0}, ℕ1}", "ℙ(ℕ)", "{{0}}"},
}

// faultOnInfiniteSets reads every carrier set as ℤ. It returns an instance of
// the claim that is false, and the number that the evaluator decided.
func faultOnInfiniteSets(t *testing.T, claim *formula.Formula) (fault *formula.Formula, decided int) {
	scope := formulatest.NewScope()
	overIntegers := regexp.MustCompile(`\b[ABCD]\b`).ReplaceAllString
	for _, x := range formula.FreeNames(claim) {
		if x.Op == formula.Ident {
			scope.Predicate(t, overIntegers(x.Name+" ∈ "+x.Type.String(), "ℤ"))
		}
	}
	claim = scope.Predicate(t, overIntegers(claim.TypedString(), "ℤ"))
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		values := map[string]*formula.Formula{}
		for _, x := range formula.FreeNames(claim) {
			options := infiniteValues[x.Type.String()]
			values[x.Name] = scope.Expression(t, options[random.IntN(len(options))])
		}
		instance := formula.Substitute(claim, values)
		holds, err := eval.Evaluator{Steps: 5000}.Holds(t.Context(), instance)
		if err == nil && !holds {
			return instance, decided
		}
		if !errors.Is(err, eval.ErrUndecided) {
			decided++
		}
	}
	return nil, decided
}

func TestNoEntryIsFalseOnInfiniteSets(t *testing.T) {
	tested := 0
	for _, claim := range claims() {
		fault, decided := faultOnInfiniteSets(t, claim)
		if fault != nil {
			t.Errorf("%v fails as %v", claim, fault)
		}
		tested += min(decided, 1)
	}
	if total := len(claims()); tested < total*9/10 {
		t.Errorf("the evaluator decided instances of only %d of %d entries", tested, total)
	}
}

func TestWrongEntriesAreCaught(t *testing.T) {
	for _, text := range []string{"x ∈ dom(r) ∧ x ↦ y ∈ r ⇒ r(x) = y", "N ≠ ∅ ∨ min(N) ∉ N", "m mod 2 ≥ 0"} {
		if faultOnSmallValues(t, entry(text)) == "" {
			t.Errorf("%s passes on small values", text)
		}
	}
	for _, text := range []string{"finite(dom(r)) ⇒ finite(r)", "finite(s ∖ t) ⇒ finite(s)"} {
		if fault, _ := faultOnInfiniteSets(t, entry(text)); fault == nil {
			t.Errorf("%s passes on infinite sets", text)
		}
	}
}
