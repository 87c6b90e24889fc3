package translate

// This file checks a theory's proof rules, and reads each as a theorem.

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

func (u *theoryUnit) ruleBlock(b *eventb.RuleBlock) {
	u.locally(func() {
		for i := range b.Variables {
			u.local(b.Text, nameOf(&b.Variables[i]), u.denoted(clausePlace(b.Text, &b.Variables[i])))
		}
		for _, source := range b.Rewrites {
			u.rule(source.Name, func(r *Rule) { u.rewriteRule(source, r) })
		}
		for _, source := range b.Inferences {
			u.rule(source.Name, func(r *Rule) { u.inferenceRule(source, r) })
		}
	})
}

// rule keeps a rule if its check finds no fault.
func (u *theoryUnit) rule(label eventb.Name, check func(*Rule)) {
	before, r := u.faults, &Rule{Clause: u.fact(label, nil).Clause}
	u.claim(u.labels, "rule", label.Text, place{pos: label.Pos, element: label.Text})
	if check(r); u.faults == before {
		u.theory.Rules = append(u.theory.Rules, r)
	}
}

func (u *theoryUnit) rewriteRule(source *eventb.RewriteRule, r *Rule) {
	v, labels := view{noun: "rule"}, labelSpace{}
	if r.Left, r.Complete = u.formula(u.syntax.ParseFormula, v, clausePlace(r.Label, &source.Left)), source.Complete; r.Left == nil {
		return
	}
	if len(source.Rights) == 0 {
		u.errorf(codeOperator, place{pos: r.Pos, element: r.Label}, "a rewrite rule needs a right side")
	}
	for i := range source.Rights {
		written := &source.Rights[i]
		p := clausePlace(r.Label, &written.Value)
		right := &Rewriting{Clause: u.clause(&written.Value), Condition: u.formula(u.syntax.ParsePredicate, v, clausePlace(r.Label, &written.Condition))}
		if u.claim(labels, "right side", right.Label, p); r.Left.IsPredicate() {
			right.Value = u.formula(u.syntax.ParsePredicate, v, p)
		} else {
			right.Value = u.expression(r.Left.Type, v, p)
		}
		if right.Condition != nil && right.Value != nil {
			right.Fact = u.fact(eventb.Name{Text: r.Label + "/" + right.Label, Pos: right.Pos}, whereDefined(right.Condition, same(r.Left, right.Value), r.Left))
			r.Rights = append(r.Rights, right)
		}
	}
}

func (u *theoryUnit) inferenceRule(source *eventb.InferenceRule, r *Rule) {
	before := u.faults
	predicate := func(c *eventb.Clause) *formula.Formula {
		return u.formula(u.syntax.ParsePredicate, view{noun: "rule"}, clausePlace(r.Label, c))
	}
	for i := range source.Givens {
		r.Givens = append(r.Givens, predicate(&source.Givens[i].Clause))
	}
	if len(source.Conclusions) != 1 {
		u.errorf(codeOperator, place{pos: r.Pos, element: r.Label}, "an inference rule has exactly one conclusion")
	} else if r.Conclusion = predicate(&source.Conclusions[0]); u.faults == before {
		r.Fact = u.fact(source.Name, whereDefined(formula.Conjoin(r.Givens...), r.Conclusion))
	}
}

// whereDefined returns a rule as a closed predicate. A rule is applied only to formulas that
// are defined, so it says nothing of others.
func whereDefined(premise, conclusion *formula.Formula, first ...*formula.Formula) *formula.Formula {
	var conditions []*formula.Formula
	for _, f := range first {
		conditions = append(conditions, formula.Defined(f))
	}
	conditions = append(conditions, formula.Defined(premise), premise, formula.Defined(conclusion))
	var distinct []*formula.Formula
	for _, c := range formula.Conjuncts(formula.Conjoin(conditions...)) {
		if !slices.ContainsFunc(distinct, func(known *formula.Formula) bool { return formula.Equal(known, c) }) {
			distinct = append(distinct, c)
		}
	}
	if premise = formula.Conjoin(distinct...); premise.Op != formula.True {
		conclusion = formula.New(formula.Implies, premise, conclusion)
	}
	return CloseRule(conclusion)
}

// CloseRule binds the metavariables of a predicate about a rule, sorted by name as in Rodin.
func CloseRule(f *formula.Formula) *formula.Formula {
	names := slices.DeleteFunc(formula.FreeNames(f), func(x *formula.Formula) bool { return x.Op != formula.Ident })
	slices.SortFunc(names, func(a, b *formula.Formula) int { return cmp.Compare(a.Name, b.Name) })
	for i, x := range names {
		names[i] = formula.NewIdent(x.Name, x.Type)
	}
	return closeOver(names, f)
}
