package gogen

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/translate/unfold"
	"github.com/evb-toolkit/evb/yicesgen"
)

func TestRunsOfTheExampleModelsAgree(t *testing.T) {
	t.Parallel()
	sources, err := filepath.Glob("../../models/*/m0.bum")
	if err != nil || len(sources) == 0 {
		t.Fatalf("no models: %v", err)
	}
	var scenarios []*scenario
	for _, source := range sources {
		for _, m := range translatetest.Path(t, filepath.Dir(source)).Machines {
			scenarios = append(scenarios, newScenario(t, m, 8).wander())
		}
	}
	withDatatypes, err := unfold.ForCode(translatetest.Path(t, "../../models/queue").Machines...)
	if err != nil {
		t.Fatal(err)
	}
	replay(t, append(scenarios, newScenario(t, withDatatypes[0], 3).wander())...)
}

// operands are the names that the formulas below may use, with their types.
var operands = [][2]string{
	{"x", "S"}, {"y", "S"}, {"z", "T"}, {"i", "ℤ"}, {"j", "ℤ"}, {"s", "ℙ(S)"}, {"t", "ℙ(S)"}, {"u", "ℙ(T)"},
	{"r", "S↔T"}, {"q", "S↔T"}, {"p", "T↔S"}, {"v", "S×T↔S"}, {"w", "S×T↔S"},
	{"f", "S⇸ℤ"}, {"g", "S⇸ℤ"}, {"h", "S⇸ℙ(T)"}, {"k", "S×T⇸ℤ"}, {"n", "S×ℤ"},
	{"A", "ℙ(ℤ)"}, {"B", "ℙ(ℤ)"}, {"F", "ℤ↔ℤ"}, {"G", "ℤ↔ℤ"}, {"K", "ℤ↔S"}, {"X", "ℙ(ℙ(S))"}, {"Y", "ℙ(ℙ(ℤ))"}, {"H", "S⇸ℙ(ℤ)"},
}

func operandScope(t *testing.T) formulatest.Scope {
	t.Helper()
	scope := formulatest.NewScope("S", "T")
	for _, o := range operands {
		scope.Predicate(t, o[0]+"∈"+o[1])
	}
	return scope
}

// calculator returns a machine with one event for each formula, which stores its value.
func calculator(t *testing.T, formulas []*formula.Formula) *translate.Machine {
	t.Helper()
	results := map[*formula.Type]string{}
	var variables, invariants, initial, events string
	for i, f := range formulas {
		if f.IsPredicate() {
			// {c∣P} stands for bool(P), as BOOL would make the width at least 2.
			c := formula.NewIdent("c", formula.GivenType("S"))
			f = formula.NewBinder(formula.Comprehension, []*formula.Formula{c}, f, c)
		}
		if results[f.Type] == "" {
			name, typing := fmt.Sprint("result", len(results)), f.Type.String()
			if lower.ShapeOf(f.Type) == lower.Table {
				typing = fmt.Sprintf("%v ⇸ %v", f.Type.Source(), f.Type.Target())
			}
			results[f.Type], variables = name, variables+" "+name
			invariants += fmt.Sprintf("@%s %[1]s ∈ %s\n", name, typing)
			if f.Type.Kind == formula.Power {
				initial += fmt.Sprintf("@%s %[1]s ≔ ∅\n", name)
			}
		}
		var parameters, guards string
		for _, o := range operands {
			if formula.Mentions(f, o[0]) {
				parameters, guards = parameters+" "+o[0], guards+fmt.Sprintf("@%s %[1]s ∈ %s\n", o[0], o[1])
			}
		}
		if parameters != "" {
			parameters = "any" + parameters + " where\n" + guards
		}
		events += fmt.Sprintf("event e%d %s then @store %s ≔ %s\nend\n", i, parameters, results[f.Type], f.TypedString())
	}
	return translatetest.Text(t, "context c sets S T end machine calculator sees c variables"+variables+"\ninvariants\n"+invariants+
		"events event INITIALISATION then\n"+initial+"end\n"+events+"end").Machines[0]
}

// The formulas are separated by two spaces or a line break.
const (
	everyOperator = `
s∪t  s∩t  s∖t  {x, y}  s∪{x}∪t∪{y}  x∈s  s=t  s=∅  s⊆t  s⊂t  card(s)  partition(s, {x}, {y})  partition(S, s, t)
r∪q  r∩q  r∖q  {x↦z}  x↦z∈r  r=q  r=∅  r⊆q  r⊂q  card(r)  s×u  {x}×u  s◁id  dom(r)  ran(r)  r∼  r[s]  r[{x}]  r(x)
s◁r  s⩤r  r▷u  r⩥u  r<+q  r<+{x↦z}  r;p  r∘p
r∈s↔u  r∈dom(r)<<->u  r∈s<->>ran(r)  r∈dom(q)<<->>ran(r)  r∈S⇸u  r∈dom(r)→T  r∈S⤔T  r∈dom(r)↣T  r∈S⤀ran(r)  r∈dom(r)↠ran(r)  r∈dom(r)⤖ran(r)
{a∣a∈s ∧ r[{a}]⊆u}  {a↦b∣b↦a∈p ∧ a∈s}  ∀a·a∈s ⇒ a∈dom(r)  ∃a·a∈s ∧ r(a)=z  (λa·a∈s∣z)(x)
dom(f)  f(x)  s◁f  s⩤f  f<+g  f<+{x↦i}  f∪{x↦i}  {x↦i, y↦j}  f∪g  s×{i}  min(ran(f))  max(f[s])  f=g  f∈s⇸ℕ  f∈S⤔ℤ  f∼[0‥i]  card(f)
i÷j  i mod j  i∗j−i^2  −i  min({i, j})  max({i, j})  card(i‥j)  ∃a·a∈0‥3 ∧ a∗2=i  min({a·a∈s∣g(a)+i})  (f∪g)(x)
h(x)  h<+{x↦u}  (λa·a∈s∣r[{a}])  union(h[s])  inter(ran(h))  prj2(n)+i  x↦i  {a·a∈s∣z↦a}∼(x)`
	tuples = `
v∪w  v∩w  v∖w  v=w  v=∅  v⊆w  v⊂w  card(v)  x↦z↦y∈v  v(x↦z)  v[{x↦z}]  dom(v)  v<+{x↦z↦y}  v∈r⇸s  r⊗q  r◁prj1  r◁prj2
k(x↦z)  k<+{x↦z↦i}  r◁k  dom(k)  k∈r⇸ℕ  (r∥p)∩(q∥p)  card((r∥p)∖(q∥p))  r∥p⊂(r∪q)∥p  r∥p=q∥p  r∥p=∅  x↦z↦(z↦y)∈(r∥p)∪{x↦z↦(z↦x)}`
	subsets = `
∀a·a⊆(r;p)[a] ⇒ a=∅  ∃a·a⊂s ∧ r[a]=u`
)

func parseAll(t *testing.T, texts string) (formulas []*formula.Formula) {
	t.Helper()
	scope := operandScope(t)
	for _, text := range regexp.MustCompile("  |\n").Split(strings.TrimSpace(texts), -1) {
		unicode, _ := formula.FromASCII(text, func(string) bool { return false })
		if _, err := formula.ParsePredicate(unicode); err == nil {
			formulas = append(formulas, scope.Predicate(t, text))
		} else {
			formulas = append(formulas, scope.Expression(t, text))
		}
	}
	return formulas
}

func TestEveryOperatorAgreesAtEveryWidth(t *testing.T) {
	t.Parallel()
	m := calculator(t, parseAll(t, everyOperator+tuples+subsets))
	var scenarios []*scenario
	for _, width := range []struct{ scope, tries int }{{1, 3}, {3, 8}, {8, 3}, {11, 2}} {
		scenarios = append(scenarios, newScenario(t, m, width.scope).sweep(width.tries))
	}
	wide := newScenario(t, calculator(t, parseAll(t, everyOperator)), 70).sweep(1)
	wide.goOnly = true
	replay(t, append(scenarios, wide)...)
}

func TestTheFormulasReachEveryOperatorOfThePrelude(t *testing.T) {
	code, err := yicesgen.Generate([]*translate.Machine{calculator(t, parseAll(t, everyOperator+tuples+subsets))}, lower.Scope{Size: 3})
	if err != nil {
		t.Fatal(err)
	}
	files := code.Files()
	text := string(files[0].Data) + string(files[1].Data)
	// Other tests have BOOL, and the few operators that no formula becomes. Tables of other values share bfun's text.
	others := regexp.MustCompile(`^bfun-to-|TRUE|FALSE|is-partition|backward-composition|apply-to-elm`)
	for _, match := range regexp.MustCompile(`\(define ([^:]+)::`).FindAllStringSubmatch(string(files[0].Data), -1) {
		if name := match[1]; !others.MatchString(name) && !regexp.MustCompile(`[ (]`+name+`[ )\n]`).MatchString(text) {
			t.Errorf("nothing uses %s", name)
		}
	}
}

var seedFlag = flag.Uint64("seed", 0, "the first seed of the random formulas over lists")

func firstSeed() uint64 { return *seedFlag }

func TestRandomFormulasAgree(t *testing.T) {
	t.Parallel()
	const wanted = 150
	scope := operandScope(t)
	var names, accepted []*formula.Formula
	for _, name := range []string{"x", "z", "i", "s", "r", "f", "h"} {
		names = append(names, formula.NewIdent(name, scope[name]))
	}
	for seed := uint64(0); len(accepted) < wanted; seed++ {
		if seed > 2*wanted {
			t.Fatalf("only %d of %d formulas are accepted", len(accepted), seed)
		}
		p := formulatest.NewGenerator(seed, names...).Predicate(2 + int(seed%2))
		m := calculator(t, []*formula.Formula{p})
		_, goErr := lower.New(m, lower.Scope{Size: 3}, lower.Target{Accept: accept})
		if code, err := yicesgen.Generate([]*translate.Machine{m}, lower.Scope{Size: 3}); err == nil && goErr == nil && !code.Machines[0].Lowered().HasLists() {
			accepted = append(accepted, p)
		}
	}
	replay(t, newScenario(t, calculator(t, accepted), 3).sweep(4).vet())
}

func TestChoicesConstantsAndSimultaneousActionsAgree(t *testing.T) {
	t.Parallel()
	m := translatetest.Text(t, `
context depot sets VAN SHIFT constants early late limit cost
axioms
  @shifts partition(SHIFT, {early}, {late})
  @limit limit = 2 ∗ 3
  @cost cost = (λload·load ∈ ℕ ∣ 2 ∗ load + 1)
end
machine fleet sees depot variables load shift spent saved open
invariants
  @load load ∈ VAN → 0‥limit
  @shift shift ∈ SHIFT
  @money spent ∈ ℕ ∧ saved ∈ ℤ
  @open open ∈ BOOL
  @thrift spent ≤ 9
events
  event INITIALISATION then
    @load load :∈ VAN → {0, 1}
    @money spent, saved ≔ 0, 5
    @shift shift ≔ early
  end
  event fill any van where @room load(van) < limit then
    @load load(van) ≔ load(van) + 1
    @spent spent ≔ spent + cost(load(van))
  end
  event swap then @swap spent, saved ≔ saved, spent end
  event turn then
    @shift shift :∈ SHIFT ∖ {shift}
    @books saved, open :∣ saved' ∈ 0‥limit ∧ (open' = TRUE ⇔ saved' > saved)
  end
end`).Machines[0]
	replay(t, newScenario(t, m, 3).wander())
}

func TestHostileNamesGiveDistinctValidCode(t *testing.T) {
	t.Parallel()
	model := translatetest.Text(t, `
context c sets Set bset Machine SET 集合 constants Scope len select axioms @a Scope = 1 @b len = 2 @c select = 3 end
machine prelude sees c variables s state State x_y xY x_Y _ é true type
invariants @i s∈Set ∧ state∈bset ∧ State∈Machine ∧ x_y∈SET ∧ xY∈集合 ∧ x_Y∈ℤ ∧ _∈ℤ ∧ é∈ℤ ∧ true∈ℤ ∧ type∈ℤ
events event INITIALISATION end
`+hostileEvents(len(hostileLabels))+"end")
	m := model.Machines[0]
	for i, label := range hostileLabels {
		event := m.Events[i+1]
		event.Label, event.Comment, event.Guards[0].Label, event.Actions[0].Label = label, label, label, label
	}
	m.Invariants[0].Label, m.Variables[0].Comment = strings.Join(hostileLabels, ""), strings.Join(hostileLabels, "")
	replay(t, newScenario(t, m, 2).sweep(3).vet())
}

var hostileLabels = []string{
	"go", "Go", "GO", "a b", "a-b", "a_b", "a-b-2", "AB2", "a\nb", "a\r(exit)", "*/", "/*", "//go:build x", "+build x", `"`, "`", `\`, ";", ")", "%d", "{{.}}",
	"1st", "-1", "0b1", "'", "−", "\x00", "\ufeff", "\xff", "\u202e", "\u2028", "日本", "check", "Check go", "go-precondition", "state", "State", "s", "axioms",
	"invariant", "Initialise", "initialisation", "CheckInvariants", "Invariants", "error", "String", "Read Byte", "bv-and", "bset-union", "brel3-row",
	"show-model", "set-param", "if", "mod", "int-div", "TRUE", "x::y", "=>",
}

func hostileEvents(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("event e%d any m err next func add ADD int64 lambda where\n"+
			"@g m+err+next+func+add+ADD+int64+lambda > Scope+len+select ∧ (∃x,X·x∈Set ∧ X∈Set ∧ x≠X)\nthen @a type ≔ m+%[1]d\nend\n", i)
	}
	return text
}
