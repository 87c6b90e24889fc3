// Package symbols says what each name in a project's sources refers to.
//
// It works on the project as written, and not on the checked model, so it still answers where
// there are errors. Each declaration is a [Symbol]. The symbols that are one thing to the modeller,
// such as a variable and its repetitions in the refinements, form a family.
package symbols

import (
	"iter"
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

// A Kind is what a symbol declares.
type Kind string

// The kinds.
const (
	Context   Kind = "context"
	Machine   Kind = "machine"
	Event     Kind = "event"
	Set       Kind = "carrier set"
	Constant  Kind = "constant"
	Variable  Kind = "variable"
	Parameter Kind = "parameter"
	Bound     Kind = "bound variable"

	Theory        Kind = "theory"
	TypeParameter Kind = "type parameter"
	Type          Kind = "type"
	Constructor   Kind = "constructor"
	Destructor    Kind = "destructor"
	Operator      Kind = "operator"
)

// A Symbol is one declaration.
type Symbol struct {
	Kind    Kind
	Name    string
	Comment string
	Span    source.Span // of the name
	Whole   source.Span // of the element
	Parent  *Symbol     // the component or event that declares it
	// Abstract has the declarations that this one repeats, or the events that this one refines.
	Abstract   []*Symbol
	Children   []*Symbol
	Clauses    []*Clause
	Extended   bool   // of an event
	BuiltIn    bool   // of a theory, which then has no file
	Definition string // what follows the symbol of an operator or a constructor

	family *Symbol // towards the family's representative, or nil
	scope  *scope  // of a component or an event
}

// Component returns the component that the symbol is, or is declared in.
func (s *Symbol) Component() *Symbol {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

// Child returns the first declaration within s that has this kind and name, or nil.
func (s *Symbol) Child(kind Kind, name string) *Symbol {
	if i := slices.IndexFunc(s.Children, func(c *Symbol) bool { return c.Kind == kind && c.Name == name }); i >= 0 {
		return s.Children[i]
	}
	return nil
}

func (s *Symbol) representative() *Symbol {
	for s.family != nil {
		s = s.family
	}
	return s
}

func (s *Symbol) join(other *Symbol) {
	if a, b := s.representative(), other.representative(); a != b {
		a.family = b
	}
}

// An Occurrence is a name at one place.
type Occurrence struct {
	Symbol   *Symbol
	Span     source.Span // without any prime; in XML and in quoted formulas it is only near the name
	Declares bool
}

// An Index is the symbols of a project. It is safe for concurrent use.
type Index struct {
	Components []*Symbol
	named      []Occurrence // outside formulas
	clauses    []*Clause
}

// At returns the name at a cursor.
func (x *Index) At(pos eventb.Position) (Occurrence, bool) {
	candidates := x.named
	if c := x.ClauseAt(pos); c != nil {
		candidates = c.Occurrences()
	}
	// Of two that meet at the cursor, the later starts there.
	for _, o := range slices.Backward(candidates) {
		if o.Span.Holds(pos) {
			return o, true
		}
	}
	return Occurrence{}, false
}

// ClauseAt returns the clause at a cursor, or nil.
func (x *Index) ClauseAt(pos eventb.Position) *Clause {
	for _, c := range slices.Backward(x.clauses) {
		if c.Span().Holds(pos) {
			return c
		}
	}
	return nil
}

// Enclosing returns the event at a cursor, or else the component, or nil.
func (x *Index) Enclosing(pos eventb.Position) *Symbol {
	for _, c := range x.Components {
		if !c.Whole.Holds(pos) {
			continue
		}
		for _, e := range c.Children {
			if e.Kind == Event && e.Whole.Holds(pos) {
				return e
			}
		}
		return c
	}
	return nil
}

// Families returns how many different things of a kind the project declares.
func (x *Index) Families(kind Kind) (n int) {
	for _, o := range x.named {
		if o.Declares && o.Symbol.Kind == kind && o.Symbol.family == nil {
			n++
		}
	}
	return n
}

// Occurrences yields the names in one file.
func (x *Index) Occurrences(file string) iter.Seq[Occurrence] {
	return x.search(func(c *Clause) bool { return c.Pos.File == file }, func(o Occurrence) bool { return o.Span.Start.File == file })
}

// References yields every occurrence of a symbol's family, declarations included.
func (x *Index) References(s *Symbol) iter.Seq[Occurrence] {
	family := s.representative()
	return x.search(func(c *Clause) bool { return c.mayMention(s.Name) }, func(o Occurrence) bool { return o.Symbol.representative() == family })
}

func (x *Index) search(within func(*Clause) bool, wanted func(Occurrence) bool) iter.Seq[Occurrence] {
	return func(yield func(Occurrence) bool) {
		each := func(list []Occurrence) bool {
			return !slices.ContainsFunc(list, func(o Occurrence) bool { return wanted(o) && !yield(o) })
		}
		for more, rest := each(x.named), x.clauses; more && len(rest) > 0; rest = rest[1:] {
			more = !within(rest[0]) || each(rest[0].Occurrences())
		}
	}
}

// A Role is the kind of a clause.
type Role string

// The roles.
const (
	Axiom     Role = "axiom"
	Invariant Role = "invariant"
	Variant   Role = "variant"
	Guard     Role = "guard"
	Witness   Role = "witness"
	Action    Role = "action"

	Theorem    Role = "theorem"    // of a theory
	Definition Role = "definition" // of an operator, or its condition
)

// A Clause is a labelled formula, and where it stands.
type Clause struct {
	*eventb.Clause
	Role   Role
	Parent *Symbol // its component or event

	notation    *formula.Language
	once        sync.Once
	occurrences []Occurrence
}

// Span returns the whole clause, with its label.
func (c *Clause) Span() source.Span { return source.Span{Start: c.Start, End: c.End} }
