package symbols

// This file resolves the names in formulas.

import (
	"iter"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

// A scope is the names that a component or an event declares or inherits.
type scope struct {
	names     map[string]*Symbol
	declared  []*Symbol // the same, in order
	outer     []*scope
	witnessed []*scope // of the abstract events
}

func newScope() *scope { return &scope{names: map[string]*Symbol{}} }

func (s *scope) add(symbol *Symbol) {
	if s.names[symbol.Name] == nil {
		s.names[symbol.Name], s.declared = symbol, append(s.declared, symbol)
	}
}

func scopesOf(list []*Symbol) (scopes []*scope) {
	for _, s := range list {
		scopes = append(scopes, s.scope)
	}
	return scopes
}

// chain returns the scopes that the clause can see, the nearest first. References may form a cycle.
func (c *Clause) chain() []*scope {
	chain, seen := []*scope{c.Parent.scope}, map[*scope]bool{c.Parent.scope: true}
	for i := 0; i < len(chain); i++ {
		for _, outer := range chain[i].outer {
			if !seen[outer] {
				chain, seen[outer] = append(chain, outer), true
			}
		}
	}
	if c.Role == Witness {
		chain = append(chain, c.Parent.scope.witnessed...)
	}
	return chain
}

// Visible yields the names that the clause may use, the nearest first.
func (c *Clause) Visible() iter.Seq[*Symbol] {
	return func(yield func(*Symbol) bool) {
		seen, glues := map[string]bool{}, c.Role == Invariant || c.Role == Witness
		for _, scope := range c.chain() {
			for _, s := range scope.declared {
				dropped := s.Kind == Variable && s.Parent != c.Parent.Component()
				foreign := s.Kind == TypeParameter && s.Parent != c.Parent.Component()
				if !seen[s.Name] && (glues || !dropped) && !foreign && !yield(s) {
					return
				}
				seen[s.Name] = true
			}
		}
	}
}

func (c *Clause) mayMention(name string) bool {
	return strings.Contains(c.Formula.Text, name) || strings.HasPrefix(c.Label, name)
}

// Occurrences returns the names in the clause that refer to something, in order.
func (c *Clause) Occurrences() []Occurrence {
	c.once.Do(c.resolve)
	return c.occurrences
}

// maxFormula is in bytes. Locating a token takes time in proportion to its formula.
const maxFormula = 32 << 10

// Tokens returns the tokens of the clause's formula, or none if that is huge.
func (c *Clause) Tokens() []formula.Token {
	if len(c.Formula.Text) > maxFormula {
		return nil
	}
	return formula.Tokens(c.Formula.Text)
}

// TokenSpan returns the place of one of those tokens, however it is spelt.
func (c *Clause) TokenSpan(token formula.Token) source.Span {
	return source.Span{Start: c.PositionAt(token.Offset), End: c.PositionAt(token.Offset + len(token.Text))}
}

func (c *Clause) resolve() {
	chain := c.chain()
	lookup := func(name string) *Symbol {
		for _, scope := range chain {
			if s := scope.names[name]; s != nil {
				return s
			}
		}
		return nil
	}
	if name, _ := formula.Unprimed(c.Label); c.Role == Witness && lookup(name) != nil {
		c.occurrences = append(c.occurrences, Occurrence{lookup(name), source.Word(c.Pos.After("@"), name), false})
	}
	tokens := c.Tokens()
	if tokens == nil {
		return
	}
	bound := c.boundNames()
	for _, token := range tokens {
		if token.Kind != formula.NameToken && token.Kind != formula.InvalidToken { // A theory may have declared the latter.
			continue
		}
		name, _ := formula.Unprimed(token.Text)
		s := bound[token.Offset]
		if s == nil {
			s = lookup(name)
		}
		if s != nil {
			span := source.Word(c.PositionAt(token.Offset), name)
			c.occurrences = append(c.occurrences, Occurrence{s, span, s.Kind == Bound && span.Start == s.Span.Start})
		}
	}
}

// boundNames maps the offset of each bound name to its symbol. In a formula that does not parse, none is bound.
func (c *Clause) boundNames() map[int]*Symbol {
	found := map[int]*Symbol{}
	var walk func(f *formula.Formula, scope []*Symbol)
	walk = func(f *formula.Formula, scope []*Symbol) {
		for _, x := range f.Bound {
			span := source.Word(c.PositionAt(int(x.Pos)), x.Name)
			s := &Symbol{Kind: Bound, Name: x.Name, Span: span, Whole: span, Parent: c.Parent}
			found[int(x.Pos)], scope = s, append(slices.Clip(scope), s)
		}
		for _, s := range scope {
			if f.Op == formula.Ident && s.Name == f.Name {
				found[int(f.Pos)] = s
			}
		}
		for _, arg := range f.Args {
			walk(arg, scope)
		}
	}
	for _, f := range c.parse() {
		walk(f, nil)
	}
	return found
}

func (c *Clause) parse() []*formula.Formula {
	if c.Role == Action {
		if a, err := c.notation.ParseAssignment(c.Formula.Text); err == nil {
			return a.Values
		}
	} else if f, err := c.notation.ParseFormula(c.Formula.Text); err == nil {
		return []*formula.Formula{f}
	}
	return nil
}
