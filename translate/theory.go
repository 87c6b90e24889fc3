package translate

// This file checks a theory, kind by kind as Rodin does: type parameters, datatypes, operators,
// axiomatic blocks, theorems and rules. Each element sees only those before it.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

type theoryUnit struct {
	unit
	source    *eventb.Theory
	theory    *Theory
	imported  *Language
	labels    labelSpace
	standsFor *theoryUnit // of a deployed copy: the version that others see
}

func newTheoryUnit(c *checker, source *eventb.Theory) *theoryUnit {
	u := &theoryUnit{source: source, theory: &Theory{Project: source.Project, Origin: source.Origin}, labels: labelSpace{}}
	u.unit = newUnit(c, &source.Component, &u.theory.Component)
	u.found, u.generated = slices.Clone(source.Diagnostics), source.Origin == eventb.Deployed
	u.resolve = func() {
		u.imported = u.join(source.Imports)
		u.skipped = u.faults > 0
	}
	u.check, u.reuse, u.finish = u.checkContent, func() bool { return false }, func() {}
	return u
}

func (u *theoryUnit) checkContent() {
	t := u.theory
	u.speak(u.imported)
	if u.syntax.Operator(formula.Cond.Symbol) == nil {
		u.syntax = u.syntax.With(formula.Cond)
	}
	t.Parameters = u.declareTypes(u.source.Parameters)
	for _, d := range u.source.Datatypes {
		u.datatype(d)
	}
	for _, o := range u.source.Operators {
		u.operator(o, false)
	}
	for _, b := range u.source.Blocks {
		t.Types = append(t.Types, u.declareTypes(b.Types)...)
		for _, o := range b.Operators {
			u.operator(o, true)
		}
		t.Axioms = append(t.Axioms, u.statements(b.Axioms, false)...)
	}
	// Theorems and rules add no meaning, so one with an error costs only itself.
	invalid := t.Invalid
	t.Theorems = u.statements(u.source.Theorems, true)
	for _, b := range u.source.Rules {
		u.ruleBlock(b)
	}
	t.Invalid = invalid
	t.Language, _ = u.imported.with([]*Theory{t})
}

func (u *theoryUnit) declareTypes(names []eventb.Name) (declared []*Declaration) {
	for _, name := range names {
		if s := u.declare(carrierSet, "", name); s != nil {
			s.Type = formula.PowerType(formula.GivenType(s.Name))
			declared = append(declared, s.Declaration)
		}
	}
	return declared
}

func (u *theoryUnit) statements(sources []eventb.Clause, theorems bool) (checked []*Predicate) {
	for i := range sources {
		noun := map[bool]Role{false: RoleAxiom, true: "theorem"}[theorems]
		if p := u.predicate(noun, u.labels, view{}, clausePlace("", &sources[i])); p != nil {
			p.Role, p.Theorem, p.Theory = RoleTheory, theorems, u.theory
			checked = append(checked, p)
		}
	}
	return checked
}

// locally runs a check in which names may be declared, and then forgets them.
func (u *theoryUnit) locally(check func()) {
	outer := u.names
	u.names = maps.Clone(outer)
	check()
	u.names = outer
}

// isFree reports whether a symbol can be given to a new operator, and says why not.
func (u *theoryUnit) isFree(name eventb.Name) bool {
	p := place{pos: name.Pos, element: name.Text}
	switch {
	case !formula.IsSymbol(name.Text):
		u.errorf(codeBadName, p, "%q cannot be a symbol: that is a word or a run of signs, and not one of the core notation", name.Text)
	case u.imported.declarer(name.Text) != nil:
		u.errorf(codeNameClash, p, "%s is declared by the theory %s already", name.Text, u.imported.declarer(name.Text).Name)
	case u.names[name.Text] != nil, u.syntax.Operator(name.Text) != nil && u.syntax.Operator(name.Text) != formula.Cond:
		u.errorf(codeNameClash, p, "%s is declared twice in this theory", name.Text)
	default:
		return true
	}
	u.incomplete = true
	return false
}

// set checks an expression that must be a set.
func (u *theoryUnit) set(p place) *formula.Formula {
	f := u.formula(u.syntax.ParseExpression, view{noun: "declaration"}, p)
	if f != nil && f.Type.Kind != formula.Power {
		u.errorf(codeType, p, "%v is not a set: it has type %v", f, f.Type)
		return nil
	}
	return f
}

// denoted checks an expression that must be a type, and returns that type.
func (u *theoryUnit) denoted(p place) *formula.Type {
	f := u.set(p)
	if f != nil && !f.IsTypeExpression() {
		u.errorf(codeType, p, "%v is not a type; write %v", f, f.Type.Elem)
	} else if f != nil {
		return f.Type.Elem
	}
	return nil
}

// local declares an argument, a name in a pattern or a metavariable. A nil type marks a faulty one.
func (u *theoryUnit) local(owner string, name eventb.Name, t *formula.Type) *formula.Formula {
	s := u.declare(parameter, owner, name)
	if s == nil {
		return nil
	}
	if s.Type, s.broken = t, t == nil; t == nil {
		return nil
	}
	return formula.NewIdent(s.Name, t)
}

func nameOf(c *eventb.Clause) eventb.Name { return eventb.Name{Text: c.Label, Pos: c.Pos} }

// parametersIn returns the theory's type parameters that occur in some types, in its order.
func (u *theoryUnit) parametersIn(types ...*formula.Type) []*formula.Type {
	occurs := map[*formula.Type]bool{}
	for _, t := range types {
		if t != nil {
			t.Leaves(func(leaf *formula.Type) { occurs[leaf] = true })
		}
	}
	return slices.DeleteFunc(u.theory.TypeParameters(), func(t *formula.Type) bool { return !occurs[t] })
}

func (u *theoryUnit) datatype(source *eventb.Datatype) {
	before, at := u.faults, place{pos: source.Pos, element: source.Text}
	var parameters []*formula.Type
	for _, argument := range source.Arguments {
		t := formula.GivenType(argument.Text)
		if !slices.Contains(u.theory.TypeParameters(), t) || slices.Contains(parameters, t) {
			u.errorf(codeDatatype, place{pos: argument.Pos, element: source.Text}, "the arguments of a datatype are distinct type parameters of its theory, and %q is not", argument.Text)
		}
		parameters = append(parameters, t)
	}
	if u.isFree(source.Name); u.faults > before {
		u.incomplete = true
		return
	}
	d := formula.NewDatatype(source.Text, parameters...)
	u.syntax = u.syntax.With(d.Set)
	founded := false
	for _, c := range source.Constructors {
		fields := u.fields(d, c)
		if !u.isFree(c.Name) {
			continue
		}
		constructor := d.AddConstructor(c.Text, fields...)
		u.syntax = u.syntax.With(constructor)
		for _, destructor := range constructor.Destructors {
			if u.isFree(eventb.Name{Text: destructor.Symbol, Pos: c.Pos}) {
				u.syntax = u.syntax.With(destructor)
			}
		}
		founded = founded || !slices.ContainsFunc(fields, func(field *formula.Formula) bool { return d.OccursIn(field.Type) })
	}
	if !founded && u.faults == before {
		u.errorf(codeDatatype, at, "%s has no value: it needs a constructor that is not recursive", d.Name)
	}
	u.incomplete = u.incomplete || u.faults > before
	u.theory.Datatypes = append(u.theory.Datatypes, d)
}

func (u *theoryUnit) fields(d *formula.Datatype, c *eventb.Constructor) (fields []*formula.Formula) {
	for i := range c.Fields {
		p := clausePlace(c.Text, &c.Fields[i])
		t := u.denoted(p)
		if t == nil {
			continue
		}
		if open := slices.DeleteFunc(u.parametersIn(t), func(t *formula.Type) bool { return slices.Contains(d.Parameters, t) }); len(open) > 0 {
			u.errorf(codeDatatype, p, "%v is not an argument of %s", open[0], d.Name)
		} else if fault := faultOfRecursion(d, t); fault != "" {
			u.errorf(codeDatatype, p, "%s", fault)
		} else {
			fields = append(fields, formula.NewIdent(c.Fields[i].Label, t))
		}
	}
	return fields
}

// faultOfRecursion says why a field of type t would not make an inductive datatype, or returns "".
func faultOfRecursion(d *formula.Datatype, t *formula.Type) string {
	whole := d.Of(d.Parameters...)
	switch {
	case t == whole || !d.OccursIn(t):
		return ""
	case t.Kind == formula.Power:
		return d.Name + " cannot hold a set that is built from itself"
	case t.Kind == formula.Product:
		return cmp.Or(faultOfRecursion(d, t.Left), faultOfRecursion(d, t.Right))
	case t.Datatype() == d:
		return d.Name + " can refer to itself only as " + whole.String()
	}
	// Another datatype may hide a set of its argument.
	for _, parameter := range t.Datatype().Parameters {
		argument := t.Arguments()[parameter]
		if d.OccursIn(argument) && isUnderPowerSet(parameter, t.Datatype()) {
			return d.Name + " cannot hold a set that is built from itself, as " + t.String() + " does"
		}
		if fault := faultOfRecursion(d, argument); fault != "" {
			return fault
		}
	}
	return ""
}

// isUnderPowerSet reports whether some value of a datatype holds a set that is built from one of its parameters.
func isUnderPowerSet(parameter *formula.Type, d *formula.Datatype) bool {
	mentions := func(t *formula.Type) (found bool) {
		t.Leaves(func(leaf *formula.Type) { found = found || leaf == parameter })
		return found
	}
	var under func(t *formula.Type) bool
	under = func(t *formula.Type) bool {
		switch {
		case t.Kind == formula.Power:
			return mentions(t)
		case t.Kind == formula.Product:
			return under(t.Left) || under(t.Right)
		case t.Kind != formula.Data || t.Datatype() == d:
			return false
		}
		return slices.ContainsFunc(t.Datatype().Parameters, func(inner *formula.Type) bool {
			argument := t.Arguments()[inner]
			return under(argument) || mentions(argument) && isUnderPowerSet(inner, t.Datatype())
		})
	}
	return slices.ContainsFunc(d.Constructors, func(c *formula.Operator) bool {
		return slices.ContainsFunc(c.Parameters, func(field *formula.Formula) bool { return under(field.Type) })
	})
}
