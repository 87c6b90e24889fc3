package text

// This file tells whether a component, as it was read, is sure to fail the static checks. Only
// then may a name in it be taken for a keyword, since a valid model must keep its meaning.

import (
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// mentioned returns the words in the formulas of the component just read, without their primes.
func (p *parser) mentioned() map[string]bool {
	words := map[string]bool{}
	note := func(lists ...[]eventb.Clause) {
		for _, c := range slices.Concat(lists...) {
			for _, token := range formula.Tokens(c.Formula.Text[:min(len(c.Formula.Text), formula.MaxLength)]) {
				word, _ := formula.Unprimed(token.Text)
				words[word] = true
			}
		}
	}
	if p.context != nil {
		note(p.context.Axioms)
		return words
	}
	note(p.machine.Invariants, p.machine.Variants)
	for _, e := range p.machine.Events {
		note(e.Guards, e.Witnesses, e.Actions)
	}
	return words
}

// isInvalid reports whether the component just read has an error, whatever the rest of its project holds.
func (p *parser) isInvalid(mentioned map[string]bool) bool {
	untyped := func(name eventb.Name) bool { return !mentioned[name.Text] }
	if c := p.context; c != nil {
		malformed := func(name eventb.Name) bool { return !formula.IsName(name.Text) }
		return slices.ContainsFunc(c.Constants, untyped) || slices.ContainsFunc(c.Sets, malformed) || misusesSets(c)
	}
	m := p.machine
	if len(m.Refines) > 1 || len(m.Refines) == 0 && slices.ContainsFunc(m.Variables, untyped) {
		return true
	}
	variables := map[string]bool{}
	for _, v := range m.Variables {
		variables[v.Text] = true
	}
	assignsAnother := func(action eventb.Clause) bool {
		return slices.ContainsFunc(assignedNames(action.Formula.Text), func(name string) bool { return !variables[name] })
	}
	return slices.ContainsFunc(m.Events, func(e *eventb.Event) bool {
		refinesNothing := len(m.Refines) == 0 && len(e.Refines) > 0 && e.Label != eventb.Initialisation
		return refinesNothing || slices.ContainsFunc(e.Parameters, untyped) || slices.ContainsFunc(e.Actions, assignsAnother)
	})
}

// misusesSets reports whether an axiom is ill-typed on account of the context's own carrier sets.
func misusesSets(c *eventb.Context) bool {
	types := map[string]*formula.Type{}
	for _, set := range c.Sets {
		types[set.Text] = formula.PowerType(formula.GivenType(set.Text))
	}
	return slices.ContainsFunc(c.Axioms, func(axiom eventb.Clause) bool {
		if len(axiom.Formula.Text) > formula.MaxLength {
			return false
		}
		// A word such as NAT may be a name, of this context or of one that it extends.
		isName := func(word string) bool {
			return len(c.Extends) > 0 || types[word] != nil || slices.ContainsFunc(c.Constants, func(k eventb.Name) bool { return k.Text == word })
		}
		text, _ := formula.FromASCII(axiom.Formula.Text, isName)
		parsed, err := formula.ParsePredicate(text)
		if err == nil {
			_, _, err = formula.Check(parsed, func(name string) (*formula.Type, bool) { return types[name], true })
		}
		var fault *formula.Error
		return errors.As(err, &fault) && fault.Kind == formula.MismatchError
	})
}
