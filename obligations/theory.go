package obligations

// This file generates a theory's own obligations. They have no hypotheses: a proof draws on
// the facts of theories instead, of which it sees those that come before its subject.

import (
	"iter"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// The kinds of a theory's obligations.
const (
	OperatorWD    Kind = "Op-WD"     // a definition is defined where the operator's condition holds
	Commutativity Kind = "Op-COMMUT" // an operator is commutative, as it claims
	Associativity Kind = "Op-ASSOC"  // likewise
	AxiomWD       Kind = "WD-AXM"
	TheoremWD     Kind = "WD-THM"
	TheoremTrue   Kind = "S-THM"
	ConditionWD   Kind = "WD-C" // a rewrite rule's condition is defined where its left side is
	RightSideWD   Kind = "WD-S" // and so is its right side
	RewriteSound  Kind = "S"
	RewriteCovers Kind = "C" // the conditions of a complete rule cover every case
	InferenceTrue Kind = "S-INF"
)

var theoryKinds = []Kind{OperatorWD, Commutativity, Associativity, AxiomWD, TheoremWD, TheoremTrue, ConditionWD, RightSideWD, RewriteSound, RewriteCovers, InferenceTrue}

// Facts returns what a proof may take from theories. That is all that the component's language has,
// except that a theory's own obligation sees only the theory's facts before its subject.
func (o *Obligation) Facts() []*translate.Predicate {
	var facts []*translate.Predicate
	if l := o.Language(); l != nil {
		for _, t := range l.Theories {
			if t != o.Theory {
				facts = append(facts, t.Facts()...)
			}
		}
	}
	return append(facts, o.ownFacts...)
}

// Language returns that of the obligation's component, which is nil for the core notation.
func (o *Obligation) Language() *translate.Language {
	if o.Machine != nil {
		return o.Machine.Language
	}
	return o.Context.Language
}

// OfTheory returns the obligations of a valid theory. Those of a deployed copy that differs from
// its source have the name of its file for their component.
func OfTheory(t *translate.Theory) iter.Seq[*Obligation] {
	return func(yield func(*Obligation) bool) {
		g := theoryGenerator{out: &sink{yield: yield}, y: anyOrder{}, facts: t.Facts(), common: Obligation{
			Project: t.Project, Component: t.Name, Theory: t, Context: &translate.Context{Component: t.Component, Sets: t.Parameters},
		}}
		if t.Outdated {
			g.common.Component += ".dtf"
		}
		for i, o := range t.Operators {
			g.operator(o, t.Operators[i:])
		}
		for _, axiom := range t.Axioms {
			g.about(axiom)
			g.addWD(axiom.Label+"/", AxiomWD, axiom.Formula)
		}
		for _, theorem := range t.Theorems {
			if g.about(theorem); !trivial(theorem.Formula) {
				g.addWD(theorem.Label+"/", TheoremWD, theorem.Formula)
				g.add(theorem.Label+"/", TheoremTrue, "", theorem.Formula, nil)
			}
		}
		for _, r := range t.Rules {
			g.rule(r)
		}
	}
}

type theoryGenerator struct {
	out    *sink
	facts  []*translate.Predicate
	common Obligation
	y      anyOrder
}

// about makes a fact the subject of the next obligations.
func (g *theoryGenerator) about(fact *translate.Predicate) {
	g.common.Fact, g.common.Pos, g.common.Subject = fact, fact.Pos, fact.Formula
	g.common.ownFacts = g.facts[:slices.Index(g.facts, fact)]
}

func (g *theoryGenerator) add(prefix string, kind Kind, suffix string, goal, exact *formula.Formula) {
	if g.out.closed {
		return
	}
	o := g.common
	if o.Name, o.Kind, o.Goal = prefix+string(kind)+suffix, kind, goal; exact != nil {
		o.exact = func() *formula.Formula { return exact }
	}
	g.out.closed = !g.out.yield(&o)
}

func (g *theoryGenerator) addWD(prefix string, kind Kind, f *formula.Formula) {
	if goal := formula.WD(f); !trivial(goal) {
		g.add(prefix, kind, "", goal, formula.Defined(f))
	}
}

func implies(a, b *formula.Formula) *formula.Formula { return formula.New(formula.Implies, a, b) }

// given is implies, without an antecedent that is ⊤.
func given(a, b *formula.Formula) *formula.Formula {
	if a.Op == formula.True {
		return b
	}
	return implies(a, b)
}

func forall(names []*formula.Formula, f *formula.Formula) *formula.Formula {
	if len(names) == 0 {
		return f
	}
	return formula.NewBinder(formula.Forall, names, f)
}

func same(a, b *formula.Formula) *formula.Formula {
	if a.IsPredicate() {
		return formula.New(formula.Iff, a, b)
	}
	return formula.New(formula.Eq, a, b)
}

// operator makes the obligations of the first of the remaining operators.
func (g *theoryGenerator) operator(o *translate.Operator, remaining []*translate.Operator) {
	if o.Meaning == formula.Axiomatic {
		return
	}
	g.about(o.Fact)
	g.common.Subject, g.common.ownFacts = o.Definition, slices.Concat(g.common.ownFacts, g.theoremsWithout(remaining))
	condition := formula.Top
	if o.Condition != nil {
		condition = o.Condition
	}
	if goal := definitionWD(o.Operator, formula.WD); goal.Op != formula.True && !formula.Equal(goal, condition) {
		g.add(o.Symbol+"/", OperatorWD, "", forall(o.Parameters, implies(condition, goal)), forall(o.Parameters, given(o.Needs(), definitionWD(o.Operator, formula.Defined))))
	}
	if o.Meaning != formula.Direct {
		return
	}
	// No proof takes these claims from the theory, so nothing rests on them.
	g.common.Fact = nil
	apply := func(a, b *formula.Formula) *formula.Formula { return o.Apply(nil, a, b).Instantiate(o.Definition) }
	if o.Commutative {
		x, y := o.Parameters[0], o.Parameters[1]
		e := same(apply(x, y), apply(y, x))
		g.add(o.Symbol+"/", Commutativity, "", forall(o.Parameters, implies(formula.WD(e), e)), forall(o.Parameters, given(formula.Defined(e), e)))
	}
	if o.Associative {
		x, y := o.Parameters[0], o.Parameters[1]
		z := formula.NewIdent(formula.FreshName("_z_", func(name string) bool { return name == x.Name || name == y.Name }), x.Type)
		e, names := same(apply(apply(x, y), z), apply(x, apply(y, z))), []*formula.Formula{x, y, z}
		typed := formula.Conjoin(formula.New(formula.In, x, x.Type.Set()), formula.New(formula.In, y, x.Type.Set()), formula.New(formula.In, z, x.Type.Set()))
		g.add(o.Symbol+"/", Associativity, "", forall(names, implies(typed, implies(formula.WD(e), e))), forall(names, given(formula.Defined(e), e)))
	}
}

// theoremsWithout returns the theory's first theorems, as far as they mention none of some
// operators. Their proofs then need none either, unless an axiom brings one in.
func (g *theoryGenerator) theoremsWithout(operators []*translate.Operator) []*translate.Predicate {
	t := g.common.Theory
	if len(t.Axioms) > 0 {
		return nil
	}
	for i, theorem := range t.Theorems {
		mentions := false
		theorem.Formula.Inspect(func(f *formula.Formula) bool {
			mentions = mentions || f.Operator != nil && slices.ContainsFunc(operators, func(o *translate.Operator) bool { return o.Operator == f.Operator })
			return !mentions
		})
		if mentions {
			return t.Theorems[:i]
		}
	}
	return t.Theorems
}

func definitionWD(o *formula.Operator, wd func(*formula.Formula) *formula.Formula) *formula.Formula {
	if o.Meaning == formula.Direct {
		return wd(o.Definition)
	}
	var cases []*formula.Formula
	for _, c := range o.Cases {
		if condition := wd(c.Value); condition.Op != formula.True {
			cases = append(cases, forall(c.Pattern.Args, implies(formula.New(formula.Eq, o.Parameters[o.Inductive], c.Pattern), condition)))
		}
	}
	return formula.Conjoin(cases...)
}

// rule makes the obligations of a rule. A rule is applied only to formulas that are defined, which
// Rodin's goals leave unsaid in part, and the exact goals say.
func (g *theoryGenerator) rule(r *translate.Rule) {
	if r.Left == nil {
		g.about(r.Fact)
		g.add(r.Label+"/", InferenceTrue, "", translate.CloseRule(implies(formula.Top, implies(formula.Conjoin(r.Givens...), r.Conclusion))), r.Fact.Formula)
		return
	}
	left, defined := g.y.of(r.Left), formula.Defined(r.Left)
	var conditions, defineds, exact []*formula.Formula
	for _, right := range r.Rights {
		g.about(right.Fact)
		condition, value, suffix := g.y.of(right.Condition), g.y.of(right.Value), "/"+right.Label
		applies, appliesExactly := formula.Conjoin(left, condition, right.Condition), formula.Conjoin(defined, formula.Defined(right.Condition), right.Condition)
		g.add(r.Label+"/", RewriteSound, suffix, translate.CloseRule(given(formula.Conjoin(applies, value), same(r.Left, right.Value))), right.Fact.Formula)
		// The fact asks for both to be defined, so it does not rest on these.
		if g.common.Fact = nil; !trivial(condition) {
			g.add(r.Label+"/", ConditionWD, suffix, translate.CloseRule(implies(left, condition)), translate.CloseRule(given(formula.Conjoin(defined, left), condition)))
		}
		if !trivial(value) {
			g.add(r.Label+"/", RightSideWD, suffix, translate.CloseRule(given(applies, value)), translate.CloseRule(given(formula.Conjoin(appliesExactly, applies), value)))
		}
		conditions, defineds, exact = append(conditions, right.Condition), append(defineds, condition), append(exact, formula.Defined(right.Condition))
	}
	if some := formula.Disjoin(conditions...); r.Complete && !trivial(some) {
		g.common.Pos = r.Pos
		g.add(r.Label+"/", RewriteCovers, "", translate.CloseRule(given(formula.Conjoin(defineds...), some)), translate.CloseRule(given(formula.Conjoin(exact...), some)))
	}
}

// IsAboutRule reports whether the kind is that of a proof rule's obligation. Its exact goal is what has to be proved.
func (k Kind) IsAboutRule() bool {
	return slices.Contains([]Kind{ConditionWD, RightSideWD, RewriteSound, RewriteCovers, InferenceTrue}, k)
}
