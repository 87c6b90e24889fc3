package translate

// This file keeps the one name space of sets, constants, variables and parameters, and says which
// names each kind of formula can see.

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A symbol is a name in scope. Its type is nil until a formula gives it one.
type symbol struct {
	*Declaration
	kind    symbolKind
	typedBy string // the element that gave it its type

	excused bool // a faulty formula might have typed it, so its lack of a type is no new error
	broken  bool // it never got a type, so formulas that use it are left out in silence
}

type symbolKind int

const (
	carrierSet symbolKind = iota
	constant
	variable     // declared by this machine
	disappearing // declared by the abstract machine, and not by this one
	gone         // disappeared at an earlier level
	parameter
)

func (k symbolKind) String() string {
	return [...]string{"carrier set", "constant", "variable", "variable", "variable", "parameter"}[k]
}

func (s *symbol) describe() string { return fmt.Sprintf("a %s of %s", s.kind, s.From) }

// meantName strips what is often added to a declared name by mistake.
func meantName(text string) string { return strings.TrimSuffix(strings.TrimSpace(text), "'") }

// validName reports whether a declared name is an identifier. The name returned is the one meant.
func (u *unit) validName(kind symbolKind, event string, name eventb.Name) (string, bool) {
	if u.syntax.Operator(name.Text) != nil {
		u.errorf(codeBadName, place{pos: name.Pos, element: within(event, name.Text)}, "%s is an operator of a theory, and cannot name a %s", name.Text, kind)
		return "", false
	}
	if formula.IsName(name.Text) {
		return name.Text, true
	}
	p := place{pos: name.Pos, element: within(event, name.Text)}
	meant := meantName(name.Text)
	tokens := formula.Tokens(name.Text)
	if advice := adviseOnDeclaration(kind, name.Text, tokens); advice != "" {
		p.element = within(event, tokens[0].Text)
		u.errorf(codeBadName, p, "%s", advice)
		u.incomplete = true // It may have swallowed other names.
		return "", false
	}
	switch why := eventb.ExplainSpelling(name.Text, ""); {
	case why != "":
		u.errorf(codeBadName, p, "%q is not an identifier%s", name.Text, why)
	case len(tokens) == 0:
		u.errorf(codeBadName, p, "this %s has no name", kind)
	case formula.IsName(meant):
		u.errorf(codeBadName, p, "%q is not an identifier; did you mean %s?", name.Text, meant)
	case len(tokens) == 1 && tokens[0].Kind == formula.SymbolToken:
		u.errorf(codeBadName, p, "%s is part of the notation, and cannot name a %s", tokens[0].Text, kind)
	default:
		u.errorf(codeBadName, p, "%q is not an identifier", name.Text)
	}
	return meant, formula.IsName(meant)
}

// declare adds a new name to the scope. It returns nil if the name is malformed or taken.
func (u *unit) declare(kind symbolKind, event string, name eventb.Name) *symbol {
	text, ok := u.validName(kind, event, name)
	if !ok {
		return nil
	}
	p := place{pos: name.Pos, element: within(event, text)}
	switch earlier := u.names[text]; {
	case earlier == nil:
		u.names[text] = &symbol{Declaration: u.declaration(text, name), kind: kind}
		return u.names[text]
	case earlier.kind == gone:
		u.errorf(codeNameClash, p, "%s was %s and has disappeared; its name cannot be used again", text, earlier.describe())
	case earlier.kind == kind && earlier.Pos.File == name.Pos.File && (kind == variable || earlier.From == u.component.Name):
		u.errorf(codeNameClash, p, "%s is declared twice; the first is on line %d", text, earlier.Pos.Line)
	default:
		u.errorf(codeNameClash, p, "the %s %s has the name of %s", kind, text, earlier.describe())
		u.names[text] = &symbol{Declaration: earlier.Declaration, kind: earlier.kind, broken: true} // which of them is meant?
	}
	return nil
}

func (u *unit) declaration(text string, name eventb.Name) *Declaration {
	return &Declaration{Name: text, From: u.component.Name, Pos: name.Pos, End: name.End, Comment: name.Comment}
}

// typed ends the typing of new names, and returns the declarations of those that have a type.
func (u *unit) typed(symbols []*symbol, event, typers string) []*Declaration {
	declarations := make([]*Declaration, 0, len(symbols))
	for _, s := range symbols {
		switch {
		case s.Type != nil:
			declarations = append(declarations, s.Declaration)
		case s.excused:
			u.drop()
		default:
			u.errorf(codeUntyped, place{pos: s.Pos, element: within(event, s.Name)}, "the %s %s has no type; add %s such as %s ∈ ℕ", s.kind, s.Name, typers, s.Name)
		}
		s.broken = s.broken || s.Type == nil
	}
	return declarations
}

// A view says which variables a formula may mention.
type view struct {
	noun         string // the kind of element
	disappearing bool   // those of the abstract machine too
	initial      bool   // none unprimed, for there is no state yet
	primed       bool   // the machine's own may be primed

	witnessed *Declaration // a name that only this formula can see
	abstract  []*Event     // those that the formula's event refines
	unsure    bool         // the element inherits names from something faulty
}

// lookup returns the symbol behind a name, primed or not.
func (u *unit) lookup(name string) *symbol {
	stem, _ := formula.Unprimed(name)
	return u.names[stem]
}

func (u *unit) environment(v view) formula.Environment {
	return func(name string) (*formula.Type, bool) {
		if v.witnessed != nil && name == v.witnessed.Name {
			return v.witnessed.Type, true
		}
		if s := u.lookup(name); s != nil {
			return s.Type, true
		}
		return nil, false
	}
}

// visible reports whether a formula may mention all the names, and says why not for each.
func (u *unit) visible(names []*formula.Formula, v view, p place) bool {
	before := u.faults
	for _, x := range names {
		if u.faults > before && u.crowded(p) {
			break
		}
		if v.witnessed == nil || x.Name != v.witnessed.Name {
			u.checkVisible(x, v, p)
		}
	}
	return u.faults == before
}

func (u *unit) checkVisible(x *formula.Formula, v view, p place) {
	s := u.lookup(x.Name)
	stem, primed := formula.Unprimed(x.Name)
	switch {
	case s == nil:
		u.undeclared(stem, v, p.at(int(x.Pos)))
	case s.broken:
		u.drop()
	case s.kind == gone || s.kind == disappearing && !v.disappearing:
		u.disappeared(s, "this "+v.noun+" cannot use it", p.at(int(x.Pos)))
	case primed && s.kind == disappearing:
		u.errorf(codeNotVisible, p.at(int(x.Pos)), "%s has disappeared, so %s can occur only in its own witness", stem, x.Name)
	case primed && s.kind != variable:
		u.errorf(codeNotVisible, p.at(int(x.Pos)), "%s is a %s, and only a variable can be primed", stem, s.kind)
	case primed && !v.primed:
		u.errorf(codeNotVisible, p.at(int(x.Pos)), "%s can occur only in a witness, or in a :∣ action that assigns %s", x.Name, stem)
	case !primed && v.initial && (s.kind == variable || s.kind == disappearing):
		u.errorf(codeNotVisible, p.at(int(x.Pos)), "the variable %s has no value yet in %s", stem, eventb.Initialisation)
	}
}

// disappeared reports the use of a variable that the machine does not declare.
func (u *unit) disappeared(s *symbol, consequence string, p place) {
	if !u.repeated(s.Name, p) {
		u.errorf(codeNotVisible, p, "%s is %s that %s does not declare, so %s", s.Name, s.describe(), u.component.Name, consequence)
	}
}

func (u *unit) undeclared(name string, v view, p place) {
	if symbol, ok := formula.SymbolFor(name); ok {
		u.errorf(codeUndeclared, p, "“%s” is a keyboard spelling: write “%s”", name, symbol)
		return
	}
	if u.incomplete || v.unsure {
		u.drop()
		return
	}
	if u.repeated(name, p) {
		return
	}
	for _, event := range v.abstract {
		if find(event.Parameters, func(d *Declaration) bool { return d.Name == name }) != nil {
			u.errorf(codeNotVisible, p, "%s is a parameter of the abstract event %s; declare it again, or use it only in its own witness", name, event.Label)
			return
		}
	}
	meant := cmp.Or(u.sameButInvisibly(name), u.nearest(name, u.usableNames()))
	if s := u.names[meant]; s != nil && s.Type == nil {
		s.excused = true
	}
	u.errorf(codeUndeclared, p, "%s is not declared%s", name, u.hint(name, meant))
}

// hint says where an undeclared name can be had, or else what may have been meant.
func (u *unit) hint(name, meant string) string {
	if context := u.contextDeclaring(name); context != "" {
		return fmt.Sprintf("; it is in %s, which %s cannot see", context, u.component.Name)
	}
	return offer(name, meant)
}

func (u *unit) usableNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, word := range []string{"BOOL", "TRUE", "FALSE", "card", "dom", "ran", "min", "max"} {
			if !yield(word) {
				return
			}
		}
		for name, s := range u.names {
			if s.kind != gone && !yield(name) {
				return
			}
		}
	}
}
