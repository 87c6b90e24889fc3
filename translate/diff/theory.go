package diff

// This file outlines theories.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// theoriesOf returns the project's own theories, and then the others that its models use.
func theoriesOf(model *translate.Model) []*translate.Theory {
	all := slices.Clone(model.Theories)
	if model.Language != nil {
		for _, t := range model.Language.Theories {
			if model.Theory(t.Name) == nil {
				all = append(all, t)
			}
		}
	}
	return all
}

// clauseKey is [formula.Key], except that it does not change with the definitions of the operators in f.
// Those are compared in their theories.
func clauseKey(f *formula.Formula) string {
	if f.IsCore() {
		return formula.Key(f)
	}
	return formula.Flatten(f).String()
}

func textItem(name, text string) item { return item{name: name, text: text, key: text} }

func theoryOutline(t *translate.Theory) outline {
	fact := func(p *translate.Predicate) item {
		return item{name: p.Label, text: p.Formula.String(), key: clauseKey(p.Formula)}
	}
	items := map[Kind][]item{
		Set:      each(slices.Concat(t.Parameters, t.Types), func(d *translate.Declaration) item { return item{name: d.Name} }),
		Datatype: each(t.Datatypes, datatypeItem), Operator: each(t.Operators, operatorItem),
		Axiom: each(t.Axioms, fact), Theorem: each(t.Theorems, fact),
	}
	for _, p := range t.Facts() {
		if p.Role == translate.RoleTheory && !slices.Contains(t.Axioms, p) && !slices.Contains(t.Theorems, p) {
			items[Rule] = append(items[Rule], fact(p))
		}
	}
	return outline{kind: Theory, name: t.Name, items: items}
}

func signatureText(o *formula.Operator) string {
	if len(o.Parameters) == 0 {
		return o.Symbol
	}
	return o.Symbol + "(" + strings.Join(each(o.Parameters, func(x *formula.Formula) string { return x.Name + ": " + x.Type.String() }), ", ") + ")"
}

func datatypeItem(d *formula.Datatype) item {
	return textItem(d.Name, d.Of(d.Parameters...).String()+" = "+strings.Join(each(d.Constructors, signatureText), ", "))
}

func operatorItem(o *translate.Operator) item {
	words := []string{signatureText(o.Operator)}
	for i, flag := range []bool{o.Infix, o.Associative, o.Commutative} {
		if flag {
			words = append(words, []string{"infix", "associative", "commutative"}[i])
		}
	}
	if o.Meaning == formula.Axiomatic && o.Result != nil {
		words = append(words, ":", o.Result.String())
	}
	if o.Condition != nil {
		words = append(words, "when", o.Condition.String())
	}
	if o.Definition != nil {
		words = append(words, "is", o.Definition.String())
	}
	for _, c := range o.Cases {
		words = append(words, "case", c.Pattern.String(), "is", c.Value.String())
	}
	return textItem(o.Symbol, strings.Join(words, " "))
}

// writtenTheory outlines a theory that has not been checked, by the text of each element.
func writtenTheory(t *eventb.Theory) outline {
	spell := func(name string, part eventb.Theory) item {
		var words []string
		for line := range strings.Lines(string(text.WriteTheory(&part, text.Unicode))) {
			code, _, _ := strings.Cut(line, "//")
			words = append(words, strings.Fields(code)...)
		}
		// The first three words are the theory's and the element's keyword, and the last two are their ends.
		return textItem(name, strings.Join(words[3:len(words)-2], " "))
	}
	items := map[Kind][]item{
		Extends:  each(t.Imports, func(r eventb.TheoryReference) item { return reference(r.Text) }),
		Set:      each(t.Parameters, writtenName),
		Datatype: each(t.Datatypes, func(d *eventb.Datatype) item { return spell(d.Text, eventb.Theory{Datatypes: []*eventb.Datatype{d}}) }),
		Operator: each(t.AllOperators(), func(o *eventb.Operator) item { return spell(o.Text, eventb.Theory{Operators: []*eventb.Operator{o}}) }),
		Theorem:  each(t.Theorems, writtenPredicate),
		Rule:     each(t.Rules, func(b *eventb.RuleBlock) item { return spell(b.Text, eventb.Theory{Rules: []*eventb.RuleBlock{b}}) }),
	}
	for _, b := range t.Blocks {
		items[Set], items[Axiom] = append(items[Set], each(b.Types, writtenName)...), append(items[Axiom], each(b.Axioms, writtenPredicate)...)
	}
	return outline{kind: Theory, name: t.Name, items: items}
}

// writtenUses outlines a theory path, if there is one.
func writtenUses(p *eventb.Project) []outline {
	if len(p.Uses) == 0 {
		return nil
	}
	uses := each(p.Uses, func(r eventb.TheoryReference) item { return reference(strings.TrimPrefix(r.Project+"/"+r.Text, "/")) })
	return []outline{{kind: Theory, name: "path", items: map[Kind][]item{Sees: uses}}}
}

func axiomsOfTheories(o *obligations.Obligation) []*translate.Predicate {
	return slices.DeleteFunc(o.Facts(), func(p *translate.Predicate) bool { return p.Role != translate.RoleTheory || p.Theorem })
}
