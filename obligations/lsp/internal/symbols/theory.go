package symbols

// This file declares the symbols of theories: the project's own, and those that it uses.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

// use notes references to theories, and returns their scopes.
func (b *builder) use(references []eventb.TheoryReference) (scopes []*scope) {
	for _, r := range references {
		if r.Theory != nil {
			s := b.theory(r.Theory)
			scopes, b.named = append(scopes, s.scope), append(b.named, Occurrence{s, source.Span{Start: r.Pos, End: r.End}, false})
		}
	}
	return scopes
}

func (b *builder) theory(t *eventb.Theory) *Symbol {
	if s := b.theories[t]; s != nil {
		return s
	}
	s := b.component(Theory, &t.Component)
	b.theories[t], s.BuiltIn = s, t.Origin == eventb.BuiltIn
	s.scope.outer = b.use(t.Imports)
	b.declare(s, TypeParameter, t.Parameters)
	for _, d := range t.Datatypes {
		b.declare(s, Type, []eventb.Name{d.Name})
		for _, c := range d.Constructors {
			b.notation(s, Constructor, c.Name, c.Fields)
			for _, field := range c.Fields {
				b.notation(s, Destructor, nameOf(field), nil)
			}
		}
	}
	for _, o := range t.AllOperators() {
		b.operator(s, o)
	}
	for _, block := range t.Blocks {
		b.declare(s, Type, block.Types)
		b.addClauses(s, Axiom, block.Axioms)
	}
	b.addClauses(s, Theorem, t.Theorems)
	return s
}

func nameOf(typed eventb.Clause) eventb.Name {
	return eventb.Name{Text: typed.Label, Comment: typed.Comment, Pos: typed.Pos, End: typed.Pos.After(typed.Label)}
}

// notation declares a symbol that takes arguments.
func (b *builder) notation(theory *Symbol, kind Kind, name eventb.Name, arguments []eventb.Clause) *Symbol {
	b.declare(theory, kind, []eventb.Name{name})
	s := theory.Children[len(theory.Children)-1]
	var typed []string
	for _, a := range arguments {
		typed = append(typed, a.Label+": "+a.Formula.Text)
	}
	if typed != nil {
		s.Definition = "(" + strings.Join(typed, ", ") + ")"
	}
	return s
}

func (b *builder) operator(theory *Symbol, o *eventb.Operator) {
	s := b.notation(theory, Operator, o.Name, o.Arguments)
	s.scope = newScope()
	s.scope.outer = []*scope{theory.scope}
	for _, a := range o.Arguments {
		b.declare(s, Parameter, []eventb.Name{nameOf(a)})
	}
	state := func(lead string, list ...eventb.Clause) {
		for _, c := range list {
			s.Definition += lead + c.Formula.Text
		}
		b.addClauses(s, Definition, slices.DeleteFunc(slices.Clone(list), func(c eventb.Clause) bool { return c.Start.Line == 0 }))
	}
	state(": ", o.Result...)
	state("\n  when ", o.Conditions...)
	state("\n  is ", o.Definitions...)
	for _, c := range o.Cases {
		state("\n  case "+c.Pattern.Formula.Text+" is ", c.Value)
	}
}
