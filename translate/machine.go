package translate

// This file checks a machine's references, variables, invariants and variants.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

type machineUnit struct {
	unit
	source   *eventb.Machine
	machine  *Machine
	abstract *machineUnit
	sees     []contextClause
	labels   labelSpace // of invariants, variants and events

	variables []*symbol             // of all levels, those without a type too
	events    map[string]*eventUnit // by label, faulty ones too
	refined   map[string]bool       // the labels of abstract events that some event refines
}

func newMachineUnit(c *checker, source *eventb.Machine) *machineUnit {
	u := &machineUnit{source: source, machine: &Machine{}}
	u.unit = newUnit(c, &source.Component, &u.machine.Component)
	u.resolve = func() {
		u.needAbstraction()
		u.sees = u.needContexts("sees", source.Sees)
	}
	u.check, u.reuse, u.remember = u.checkContent, u.takeOver, u.keep
	u.finish = func() { c.model.Machines = append(c.model.Machines, u.machine) }
	return u
}

func (u *machineUnit) needAbstraction() {
	if len(u.source.Refines) == 0 {
		return
	}
	reference := u.source.Refines[0]
	for _, extra := range u.source.Refines[1:] {
		u.errorf(codeMultipleRefines, place{pos: extra.Pos}, "a machine refines at most one other, and %s refines %s already", u.source.Name, reference.Text)
	}
	switch target := u.machines[reference.Text]; {
	case target != nil && u.need(&target.unit, reference):
		u.abstract = target
		u.machine.Refines, u.machine.Invariants = target.machine, target.machine.Invariants
	case target == nil && u.contexts[reference.Text] != nil:
		u.missing(reference, "refines %s, which is a context and not a machine", reference.Text)
	case target == nil:
		meant := u.nearest(reference.Text, othersThan(&u.unit, u.machines, func(m *machineUnit) *unit { return &m.unit }, nil))
		u.missing(reference, "refines %q, but the project has no such machine%s", reference.Text, explainReference(reference, meant))
	}
}

// lostAbstraction reports whether the machine names an abstraction that cannot be had.
func (u *machineUnit) lostAbstraction() bool { return u.abstract == nil && len(u.source.Refines) > 0 }

func (u *machineUnit) checkContent() {
	u.labels = labelSpace{}
	u.importAll()
	own := u.declareVariables()
	u.checkParameterNames(own)
	u.checkInvariants()
	u.machine.Variables = u.typed(own, "", "an invariant")
	for _, s := range u.variables {
		if s.kind != variable && s.Type != nil {
			u.machine.Dropped = append(u.machine.Dropped, s.Declaration)
		}
	}
	u.checkVariants()
	u.checkEvents()
	u.labels, u.refined = nil, nil
}

// importAll declares the names of the abstraction and of the visible contexts.
func (u *machineUnit) importAll() {
	m := u.machine
	inherited := map[*Context]bool{}
	if u.abstract != nil {
		for _, context := range m.Refines.Contexts {
			inherited[context] = true
			u.importNames(context, u.source.Refines[0].Pos)
		}
		u.inheritVariables()
	}
	m.Sees, m.Contexts = u.importContexts(u.sees, inherited)
	if u.abstract == nil {
		return
	}
	for _, context := range m.Contexts {
		delete(inherited, context)
	}
	for _, context := range m.Refines.Contexts {
		if !inherited[context] {
			continue
		}
		m.Contexts = append(m.Contexts, context)
		if slices.Contains(m.Refines.Sees, context) && !u.incomplete {
			u.warnf(codeUnseenContext, place{pos: u.source.Refines[0].Pos}, "%s sees %s, and so should %s", m.Refines.Name, context.Name, m.Name)
		}
	}
}

// inheritVariables declares the abstraction's variables as disappearing, until the machine keeps them.
func (u *machineUnit) inheritVariables() {
	for _, s := range u.abstract.variables {
		if s.kind != gone {
			next := map[symbolKind]symbolKind{variable: disappearing, disappearing: gone}[s.kind]
			s = &symbol{Declaration: s.Declaration, kind: next, typedBy: s.typedBy, broken: s.broken, excused: s.broken}
		}
		u.names[s.Name], u.variables = s, append(u.variables, s)
	}
}

// declareVariables returns the machine's own variables, new and kept.
func (u *machineUnit) declareVariables() []*symbol {
	var own []*symbol
	for _, name := range u.source.Variables {
		if s := u.names[name.Text]; s != nil && s.kind == disappearing {
			kept := u.declaration(name.Text, name)
			kept.Type, kept.From = s.Type, s.From
			s.Declaration, s.kind = kept, variable
			own = append(own, s)
		} else if s := u.declare(variable, "", name); s != nil {
			s.excused = u.lostAbstraction()
			own, u.variables = append(own, s), append(u.variables, s)
		}
	}
	return own
}

// checkParameterNames refuses a new name that an abstract event has as a parameter, since an
// obligation could then mention both.
func (u *machineUnit) checkParameterNames(own []*symbol) {
	if u.abstract == nil {
		return
	}
	for _, event := range u.abstract.machine.Events {
		for _, parameter := range event.Parameters {
			s := u.names[parameter.Name]
			if s == nil || s.broken {
				continue
			}
			p := place{pos: u.source.Pos}
			if slices.Contains(own, s) {
				p = place{pos: s.Pos, element: s.Name}
			} else if len(u.sees) > 0 {
				p.pos = u.clauseBringing(s).pos
			}
			u.errorf(codeNameClash, p, "%s is both %s and a parameter of the event %s of %s", s.Name, s.describe(), event.Label, u.abstract.source.Name)
			s.excused = true
			u.names[s.Name] = &symbol{Declaration: s.Declaration, kind: s.kind, broken: true}
		}
	}
}

// clauseBringing returns the sees clause through which a set or constant is visible.
func (u *machineUnit) clauseBringing(s *symbol) contextClause {
	declares := func(c *Context) bool { return c.Name == s.From }
	i := slices.IndexFunc(u.sees, func(clause contextClause) bool {
		return declares(clause.target.context) || slices.ContainsFunc(clause.target.context.Ancestors, declares)
	})
	return u.sees[max(i, 0)]
}

func (u *machineUnit) checkInvariants() {
	m := u.machine
	for i := range u.source.Invariants {
		if invariant := u.predicate(RoleInvariant, u.labels, view{disappearing: true}, clausePlace("", &u.source.Invariants[i])); invariant != nil {
			m.Invariants = append(m.Invariants, invariant)
		}
	}
	m.Invariants = slices.Clip(m.Invariants) // so that a refinement appends to a copy
}

func (u *machineUnit) checkVariants() {
	for _, source := range u.source.Variants {
		if source.Label == "" {
			source.Label = eventb.DefaultVariantLabel
		}
		p := clausePlace("", &source)
		labelled := u.claim(u.labels, "variant", source.Label, p)
		switch f := u.formula(u.syntax.ParseExpression, view{noun: "variant"}, p); {
		case f != nil && f.Type.Kind != formula.Integer && f.Type.Kind != formula.Power:
			u.errorf(codeVariantType, p.at(0), "a variant is an integer or a set, and this one has type %v", f.Type)
		case f != nil && labelled:
			u.machine.Variants = append(u.machine.Variants, &Variant{Clause: u.clause(&source), Formula: f})
		}
	}
}

func (u *machineUnit) checkEvents() {
	u.events, u.refined = map[string]*eventUnit{}, map[string]bool{}
	before := u.faults
	for _, source := range u.source.Events {
		e := checkEvent(u, source)
		if u.claim(u.labels, "event", source.Label, e.place()) {
			u.machine.Events = append(u.machine.Events, e.event)
		}
		if u.events[source.Label] == nil {
			u.events[source.Label] = e
		}
	}
	if u.events[eventb.Initialisation] == nil {
		u.warnf(codeNoInitialisation, place{pos: u.source.Pos}, "%s has no %s, so nothing checks that its invariants ever hold", u.source.Name, eventb.Initialisation)
	}
	if u.faults == before {
		u.warnOfUnrefinedEvents()
		u.warnOfUnusedVariants()
	}
}

func (u *machineUnit) warnOfUnrefinedEvents() {
	if u.abstract == nil {
		return
	}
	disabled := func(guard *Predicate) bool { return guard.Formula.Op == formula.False }
	for _, event := range u.abstract.machine.Events {
		if !u.refined[event.Label] && !event.IsInitialisation() && !slices.ContainsFunc(event.Guards, disabled) {
			u.warnf(codeUnrefinedEvent, place{pos: u.source.Refines[0].Pos}, "no event refines %s of %s, so it can no longer occur", event.Label, u.abstract.source.Name)
		}
	}
}

func (u *machineUnit) warnOfUnusedVariants() {
	if slices.ContainsFunc(u.machine.Events, (*Event).DecreasesVariant) {
		return
	}
	for _, variant := range u.machine.Variants {
		u.warnf(codeUnusedVariant, place{pos: variant.Pos, element: variant.Label}, "no convergent event needs this variant")
	}
}
