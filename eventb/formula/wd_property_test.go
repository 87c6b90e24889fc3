package formula_test

import (
	"errors"
	"flag"
	"maps"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

var conditionSamples = flag.Int("conditions", 6000, "how many random formulas to test the WD goals of")

// A repetitive generator writes predicates with few different atoms, some of which
// are the conditions of others. It often repeats a part, or puts the same parts
// under a quantifier in two ways, so that pruning has much to do.
type repetitive struct {
	random *rand.Rand
	made   []string
}

func (r *repetitive) pick(choices ...string) string { return choices[r.random.IntN(len(choices))] }

func (r *repetitive) predicate(depth int) string {
	if len(r.made) > 0 && r.random.IntN(3) == 0 {
		return r.pick(r.made...)
	}
	x := r.pick("a", "b")
	var text string
	switch shape := r.random.IntN(12); {
	case depth <= 0 || shape == 0:
		text = r.pick(x+" ≠ 0", x+" ≠ 0", "c ≠ 0", "c > 0", x+" > 0", "1 ÷ "+x+" = 1", "1 ÷ c = 1", "1 ÷ (1 ÷ "+x+") = 1", "1 ÷ "+x+" ≠ 0")
	case shape <= 2:
		text = "(" + r.pick("∀", "∀", "∃") + x + "·" + r.predicate(depth-1) + ")"
	case shape <= 5:
		text = r.twins(x, depth)
	default:
		text = "(" + r.predicate(depth-1) + r.connective() + r.predicate(depth-1) + ")"
	}
	r.made = append(r.made, text)
	return text
}

// twins joins parts that differ only in the reach of a ∀, and then one that has a condition. Their
// atoms are mostly defined everywhere, since a part that is undefined hides what follows it.
func (r *repetitive) twins(x string, depth int) string {
	p, q := r.pick(x+" ≠ 0", x+" > 0", x+" = 0"), r.pick("c ≠ 0", "c ≠ 0", "c = 0", "a ≠ 0", "b ≠ 0")
	if r.random.IntN(4) == 0 {
		p, q = r.predicate(depth-2), r.predicate(depth-2)
	}
	twins := []string{"((∀" + x + "·" + p + ") ⇒ " + q + ")", "(∀" + x + "·" + p + " ⇒ " + q + ")"}
	r.made = append(r.made, twins...)
	r.random.Shuffle(2, func(i, j int) { twins[i], twins[j] = twins[j], twins[i] })
	join := func(left, right string) string { return "(" + left + r.connective() + right + ")" }
	last := r.pick("1 ÷ c = 1", "1 ÷ c = 1", r.predicate(depth-2))
	switch r.random.IntN(6) {
	case 0:
		return join(twins[0], join(twins[1], last))
	case 1, 2: // A condition between the twins puts them in different antecedents.
		return join(twins[0], join(r.pick("1 ÷ a = 1", "1 ÷ b = 1"), join(twins[1], last)))
	case 3:
		return join(join(twins[0], twins[1]), last)
	default:
		return join(join(twins[0], join(twins[1], r.pick("c ≠ 0", "c = 0", "b = 0"))), last)
	}
}

func (r *repetitive) connective() string {
	return r.pick(" ∧ ", " ∧ ", " ⇒ ", " ⇒ ", " ⇒ ", " ∨ ", " ⇔ ", " ⇔ ")
}

// readLeftToRight is the meaning of the generator's formulas, with quantifiers over
// 0 and 1. Unlike the evaluator it builds no condition.
func readLeftToRight(f *formula.Formula, names map[string]int64) (value int64, defined bool) {
	truth := func(b bool) (int64, bool) { return map[bool]int64{true: 1}[b], true }
	switch f.Op {
	case formula.True:
		return 1, true
	case formula.Literal:
		return f.Int.Int64(), true
	case formula.Ident:
		return names[f.Name], true
	case formula.Forall, formula.Exists:
		var sum int64
		for bits := range 1 << len(f.Bound) {
			inner := maps.Clone(names)
			for i, x := range f.Bound {
				inner[x.Name] = int64(bits >> i & 1)
			}
			v, ok := readLeftToRight(f.Args[0], inner)
			if !ok {
				return 0, false
			}
			sum += v
		}
		return truth(sum == 1<<len(f.Bound) || f.Op == formula.Exists && sum > 0)
	}
	var v []int64
	for i, arg := range f.Args {
		operand, ok := readLeftToRight(arg, names)
		switch last := i == len(f.Args)-1; {
		case !ok:
			return 0, false
		case f.Op == formula.Implies && !last && operand == 0:
			return 1, true
		case f.Op == formula.And && operand == 0, f.Op == formula.Or && operand == 1,
			last && (f.Op == formula.And || f.Op == formula.Or || f.Op == formula.Implies):
			return operand, true
		}
		v = append(v, operand)
	}
	switch f.Op {
	case formula.Divide: // by 0 or 1
		return v[0], v[1] != 0
	case formula.Greater:
		return truth(v[0] > v[1])
	default:
		return truth((v[0] == v[1]) == (f.Op != formula.NotEq))
	}
}

// totalised replaces each 1 ÷ x by a term that is the same at 1, and has the given value at 0.
func totalised(f *formula.Formula, atZero int64) *formula.Formula {
	f = f.Map(func(arg *formula.Formula) *formula.Formula { return totalised(arg, atZero) })
	if f.Op == formula.Divide {
		return f.Args[1-atZero]
	}
	return f
}

// typed reads a predicate whose bound variables are integers, used or not.
func typed(t *testing.T, text string) *formula.Formula {
	return formulatest.NewScope().Predicate(t, strings.NewReplacer("a·", "a⦂ℤ·", "b·", "b⦂ℤ·").Replace(text))
}

func TestTheConditionsHoldJustWhereTheFormulaIsDefined(t *testing.T) {
	random, pruned := rand.New(rand.NewPCG(7, 8)), 0
	for i := range *conditionSamples {
		f := typed(t, (&repetitive{random: random}).predicate(1+i%4))
		exact, goal := formula.Defined(f), formula.WD(f)
		if !formula.Equal(exact, goal) {
			pruned++
		}
		for bits := range int64(8) {
			names := map[string]int64{"a": bits & 1, "b": bits >> 1 & 1, "c": bits >> 2}
			_, want := readLeftToRight(f, names)
			// The prover reads the goal with some value for each undefined term.
			for _, condition := range []*formula.Formula{exact, totalised(goal, 0), totalised(goal, 1)} {
				if holds, defined := readLeftToRight(condition, names); !defined || (holds == 1) != want {
					t.Fatalf("%v at %v: defined is %t, but %v gives %d, %t", f, names, want, condition, holds, defined)
				}
			}
		}
	}
	if pruned < *conditionSamples/4 {
		t.Errorf("only %d conditions had a part to prune", pruned)
	}
}

func TestTheEvaluatorFindsAFormulaDefinedJustWhereItsGoalIsTrue(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(9, 10)), 0
	// Over a small type the evaluator can try every instance.
	overBooleans := regexp.MustCompile(`\b[ab]\b ?·?`)
	for range *conditionSamples / 5 {
		text := overBooleans.ReplaceAllStringFunc((&repetitive{random: random}).predicate(3), func(name string) string {
			if strings.HasSuffix(name, "·") {
				return name[:1] + "⦂BOOL·"
			}
			return "card({" + name[:1] + "} ∩ {TRUE}) "
		})
		f := formulatest.NewScope().Predicate(t, text)
		goal := formula.WD(f)
		for bits := range int64(8) {
			evaluator := eval.Evaluator{Names: map[string]eval.Value{
				"a": eval.Bool(bits&1 == 1), "b": eval.Bool(bits&2 == 2), "c": eval.NewInt(bits >> 2),
			}}
			_, err := evaluator.Holds(t.Context(), f)
			holds, goalErr := evaluator.Holds(t.Context(), goal)
			// Where the goal itself is undefined, the test above gives its terms values.
			if errors.Is(err, eval.ErrUndecided) || goalErr != nil {
				continue
			}
			if decided++; holds != (err == nil) {
				t.Fatalf("%v at %v: evaluation gives %v, but %v gives %t, %v", f, evaluator.Names, err, goal, holds, goalErr)
			}
		}
	}
	if decided < *conditionSamples {
		t.Errorf("only %d evaluations were decided", decided)
	}
}
