package bitvec_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

// A layout gives S and T their real sizes, and the sizes that the encoder allows for.
type layout struct {
	name        string
	real, space [2]int
}

// Sets over ℤ and sets of sets are lists in every layout. Above 64, so are all others.
var layouts = []layout{
	{"dense, equal sizes", [2]int{3, 3}, [2]int{3, 3}},
	{"dense, unequal sizes", [2]int{2, 3}, [2]int{2, 3}},
	{"dense, with absent elements", [2]int{3, 1}, [2]int{4, 2}},
	{"lists, equal sizes", [2]int{2, 2}, [2]int{70, 70}},
	{"lists and dense, unequal sizes", [2]int{2, 3}, [2]int{70, 3}},
}

const declarations = "a ⊆ S ∧ b ⊆ S ∧ c ⊆ T ∧ r ∈ S ↔ T ∧ q ∈ S ↔ T ∧ h ∈ S ↔ S ∧ g ∈ T ↔ S ∧ x ∈ S ∧ y ∈ S ∧ z ∈ T ∧ " +
	"m ∈ ℤ ∧ n ∈ ℤ ∧ on ∈ BOOL ∧ u ⊆ ℤ ∧ v ⊆ ℤ ∧ f ∈ S ↔ ℤ ∧ k ∈ ℤ ↔ T ∧ j ∈ ℤ ↔ ℤ ∧ F ⊆ ℙ(S) ∧ G ⊆ ℙ(ℤ) ∧ w ∈ S ↔ ℙ(T)"

// A bench compares one encoder, run through Yices, with the evaluator.
type bench struct {
	*testing.T
	layout
	random  *rand.Rand
	scope   formulatest.Scope
	names   []*formula.Formula
	pool    *solver.Pool
	graph   *term.Graph
	encoder *bitvec.Encoder
	fixed   map[string]eval.Value // the carrier sets and their elements
	plan    *bitvec.Plan
}

func newBench(t *testing.T, l layout, seed uint64) *bench {
	b := &bench{
		T: t, layout: l, random: rand.New(rand.NewPCG(seed, 1)), scope: formulatest.NewScope("S", "T"),
		pool: solvertest.Pool(t), graph: term.NewGraph(), fixed: map[string]eval.Value{},
	}
	b.names = slices.DeleteFunc(formula.FreeNames(b.scope.Predicate(t, declarations)), func(x *formula.Formula) bool { return x.Op != formula.Ident })
	scope := bitvec.Scope{Members: 4, Sets: map[string]bitvec.Size{}}
	var elements []*formula.Formula
	for i, set := range []string{"S", "T"} {
		var names []string
		for n := range l.real[i] {
			name := fmt.Sprint(strings.ToLower(set), n+1)
			names, elements = append(names, name), append(elements, formula.NewIdent(name, formula.GivenType(set)))
			b.scope[name], b.fixed[name] = formula.GivenType(set), eval.Element{Index: n, Name: name}
		}
		scope.Sets[set], b.fixed[set] = bitvec.Size{Min: 1, Max: l.space[i], Elements: names}, eval.NewCarrier(names...)
	}
	b.encoder, b.plan = bitvec.New(b.graph, scope), bitvec.NewPlan(elements, nil, bitvec.Extents{})
	return b
}

// literal writes a random value. Relations are functions half of the time.
func (b *bench) literal(t *formula.Type) string {
	switch t.Kind {
	case formula.Integer:
		return fmt.Sprintf("(%d)", b.random.IntN(7)-2)
	case formula.Boolean:
		return []string{"FALSE", "TRUE"}[b.random.IntN(2)]
	case formula.Given:
		members := b.fixed[t.Name].(*eval.Set).Members()
		return members[b.random.IntN(len(members))].String()
	case formula.Product:
		return "(" + b.literal(t.Left) + " ↦ " + b.literal(t.Right) + ")"
	}
	members, functional := map[string]string{}, t.IsRelation() && b.random.IntN(2) == 0
	for range b.random.IntN(5) {
		m := b.literal(t.Elem)
		if key, _, _ := strings.Cut(m, "↦"); functional {
			members[key] = m
		} else {
			members[m] = m
		}
	}
	return "{" + strings.Join(slices.Sorted(maps.Values(members)), ", ") + "}"
}

func must[T any](b *bench) func(T, error) T {
	return func(v T, err error) T {
		b.Helper()
		if err != nil {
			b.Fatal(err)
		}
		return v
	}
}

// state gives the names of f random values, and returns the term that pins the unknowns to them.
func (b *bench) state(f *formula.Formula) (values map[string]eval.Value, env *bitvec.Env, pinned term.Term) {
	values, env = maps.Clone(b.fixed), must[*bitvec.Env](b)(b.encoder.Bind(b.Context(), nil, b.plan, ""))
	pins := []string{fmt.Sprintf("card(S) = %d ∧ card(T) = %d", b.real[0], b.real[1])}
	for _, x := range formula.FreeNames(f) {
		if x.Op == formula.Ident {
			pin := x.Name + " = " + b.literal(x.Type)
			values[x.Name] = must[eval.Value](b)(eval.Evaluator{Names: b.fixed}.Value(b.Context(), b.scope.Predicate(b, pin).Args[1]))
			env, pins = env.With(x.Name, must[bitvec.Value](b)(b.encoder.Fresh(b.Context(), x.Name, x.Type))), append(pins, pin)
		}
	}
	return values, env, must[term.Term](b)(b.encoder.Predicate(b.Context(), b.scope.Predicate(b, strings.Join(pins, " ∧ ")), env))
}

// solve returns a model of t, or nil.
func (b *bench) solve(t term.Term) *term.Substitution {
	session := must[*solver.Session](b)(b.pool.Acquire(b.Context(), solver.Linear))
	defer session.Release()
	script := yicesgen.NewTermScript(b.graph, session.Prefix())
	if must[solver.Status](b)(session.Check(b.Context(), script.Assert(t))) != solver.Sat {
		return nil
	}
	var texts []string
	for _, v := range must[[]solver.Value](b)(session.Values(b.Context(), script.Variables())) {
		texts = append(texts, string(v))
	}
	return must[*term.Substitution](b)(script.Model(texts))
}

// compare checks a predicate, or an expression, in one random state. It reports
// whether both the encoder and the evaluator had an answer.
func (b *bench) compare(f *formula.Formula) bool {
	b.encoder.Conditions()
	values, env, pinned := b.state(f)
	pinned = b.graph.And(pinned, b.encoder.Conditions().Term)
	evaluator := eval.Evaluator{Names: values, Steps: 100_000}
	if !f.IsPredicate() {
		want, err := evaluator.Value(b.Context(), f)
		return err == nil && b.compareValue(f, env, pinned, want, values)
	}
	want, err := evaluator.Holds(b.Context(), f)
	if errors.Is(err, eval.ErrUndecided) {
		return false
	}
	if condition := formula.WD(f); condition.Op != formula.True {
		b.compareTruth(condition, env, pinned, err == nil, values)
	}
	return err == nil && b.compareTruth(f, env, pinned, want, values)
}

func (b *bench) compareTruth(p *formula.Formula, env *bitvec.Env, pinned term.Term, want bool, values map[string]eval.Value) bool {
	holds, err := b.encoder.Predicate(b.Context(), p, env)
	if err != nil {
		return false
	}
	c := b.encoder.Conditions()
	state, right := b.graph.And(pinned, c.Term), b.graph.Eq(holds, term.Truth(want))
	if wrong := b.solve(b.graph.And(state, right.Not())); wrong != nil && !b.doubted(c, wrong) {
		b.Errorf("%v can be %v in %v", p, !want, values)
	}
	if b.solve(b.graph.And(state, right)) != nil {
		return true
	}
	if c.Narrowed == "" {
		b.Errorf("%v cannot be %v in %v", p, want, values)
	}
	return false
}

func (b *bench) doubted(c bitvec.Conditions, model *term.Substitution) bool {
	doubt := b.encoder.Doubt(c, model)
	return doubt.Lasting != "" || b.solve(doubt.Term) != nil
}

// compareValue checks decoding, which is all that an expression adds to predicates.
func (b *bench) compareValue(f *formula.Formula, env *bitvec.Env, pinned term.Term, want eval.Value, values map[string]eval.Value) bool {
	symbolic, err := b.encoder.Expression(b.Context(), f, env)
	if err != nil {
		return false
	}
	// A set is listed when something ranges over it.
	if f.Type.Kind == formula.Power {
		if _, err := b.encoder.Expression(b.Context(), formula.New(formula.Card, f), env); err != nil {
			return false
		}
	}
	c := b.encoder.Conditions()
	model := b.solve(b.graph.And(pinned, c.Term))
	if model == nil || c.Unexpanded() != "" {
		return false
	}
	got, err := b.encoder.Decode(b.Context(), model, symbolic, b.fixed)
	if _, listed := want.(*eval.Set); err != nil || f.Type.Kind == formula.Power && !listed {
		return false
	}
	if got.String() != want.String() {
		b.Errorf("%v is %v, want %v, in %v", f, got, want, values)
	}
	return true
}

// operators has each operator on each kind of operand, and on symbolic sets.
var operators = strings.Split(`a ∪ b|a ∩ b|a ∖ b|a × c|u ∪ v|u ∩ v|u ∖ v|u × c|F ∪ {a}|F ∩ ℙ(b)|G ∖ {u}|
r∼|f∼|dom(r)|ran(r)|dom(k)|ran(f)|ran(w)|a ◁ r|a ⩤ r|r ▷ c|r ⩥ c|a ◁ f|u ⩤ k|f ▷ u|f ⩥ u|r <+ q|f <+ {x ↦ m}|w <+ {x ↦ c}|
r ; g|g ∘ r|f ; k|j ; j|r ⊗ q|r ⊗ f|r ∥ g|f ∥ r|r[a]|f[a]|k[u]|w[a]|r(x)|f(x)|k(m)|w(x)|(r ⊗ h)(x)|(r ⊗ h)∼(z ↦ y)|
a ◁ id|u ◁ id|r ◁ prj1|f ◁ prj2|succ[u]|u ◁ pred|ℙ(a)|ℙ1(a)|ℙ(u)|union(F)|inter(F)|union(G)|inter(G)|
card(a)|card(r)|card(u ∪ v)|card(F)|card(f)|card(m‥n)|min(u)|max(u)|min(m‥n)|max(ran(f) ∪ {m})|m‥n|
m + n|m − n|−m|m ∗ n|m ÷ n|m ÷ (−2)|m mod n|m mod 3|m ^ n|2 ^ n|m ^ 3|bool(x = y)|{m, n}|{a, b}|
{e·e ∈ a ∣ r[{e}]}|{i ∣ i ∈ u ∧ i > m}|{i, l·0 ≤ i ∧ i < l ∧ l ≤ n ∣ i + l}|{i ∣ i = m ∨ i ∈ u}|{i ∣ ∃l·l ∈ u ∧ i = l + 1}|
(λi·i ∈ ℕ ∣ i + m)(n)|(λi·i ∈ ℤ ∣ 2 ∗ i)[u]|(⋃e·e ∈ a ∣ f[{e}])|(⋂e·e ∈ a ∣ r[{e}])|
a = b|u = v|F = {a}|x ↦ m = y ↦ n|a ⊂ b|u ⊂ v|a ⊄ b|u ⊈ v|r ⊆ q|u ⊆ m‥n|m‥n ⊆ u|ℕ ⊆ u|m‥n ⊆ ℕ|x ↦ z ∈ r|a ∈ F|u ∉ G|
m < n|m ≤ n|m > n|m ≥ n|m ≠ n|m ∈ ℕ1|on = TRUE ⇔ x ∈ a|finite(u)|finite(ℕ ∖ u)|finite(a × ℕ)|partition(S, a, b)|partition(u, v, {m})|
∀e·e ∈ a ⇒ e ∈ b|∃e, d·e ↦ d ∈ r ∧ d ∉ c|∀s·s ⊆ a ⇒ s ∈ F|∀i·i ∈ ℕ ⇒ i + m > n|∃i·2 ∗ i = m|∃p·p ∈ a → c|∃p·p ∈ a ↔ c ∧ p = r`, "|")

var arrows = strings.Fields("<-> <<-> <->> <<->> +-> --> >+> >-> +->> -->> >->>")

func TestEveryOperatorAgreesWithTheEvaluator(t *testing.T) {
	texts := slices.Clone(operators)
	for _, arrow := range arrows {
		for _, pattern := range []string{"r ∈ a @ c", "r ∈ dom(r) @ ran(r)", "f ∈ a @ u", "k ∈ dom(k) @ ran(k)", "j ∈ ℕ @ ℤ"} {
			texts = append(texts, strings.Replace(pattern, "@", arrow, 1))
		}
	}
	for _, l := range layouts {
		t.Run(l.name, func(t *testing.T) {
			b := newBench(t, l, 1)
			for _, text := range texts {
				f, compared := b.parse(text), 0
				for try := 0; try < 60 && compared < 3; try++ {
					if b.compare(f) {
						compared++
					}
				}
				if compared == 0 {
					t.Errorf("%s was never compared", text)
				}
			}
		})
	}
}

func (b *bench) parse(text string) *formula.Formula {
	unicode, _ := formula.FromASCII(text, func(string) bool { return false })
	if _, err := formula.ParsePredicate(unicode); err == nil {
		return b.scope.Predicate(b, text)
	}
	return b.scope.Expression(b, text)
}

func TestRandomPredicatesAgreeWithTheEvaluator(t *testing.T) {
	const cases = 200
	for i, l := range layouts {
		t.Run(l.name, func(t *testing.T) {
			b := newBench(t, l, uint64(i))
			generator := formulatest.NewGenerator(uint64(i), b.names...)
			compared := 0
			for n := range cases {
				if b.compare(generator.Predicate(1 + n%3)) {
					compared++
				}
			}
			if compared < cases/2 {
				t.Errorf("only %d of %d predicates were compared", compared, cases)
			}
		})
	}
}
