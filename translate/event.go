package translate

// This file checks an event's abstractions, parameters and guards.

import (
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
)

// An eventUnit holds the state of checking one event.
type eventUnit struct {
	*machineUnit
	source *eventb.Event
	event  *Event
	labels labelSpace // of guards and actions

	unsure bool // an event that it refines is missing or faulty
	faulty bool // some of it is left out
}

func checkEvent(u *machineUnit, source *eventb.Event) *eventUnit {
	e := &eventUnit{machineUnit: u, source: source}
	e.event = &Event{Label: source.Label, Pos: source.Pos, Start: source.Start, End: source.End, Comment: source.Comment}
	before := u.faults
	if e.event.IsInitialisation() {
		e.refineInitialisation()
	} else {
		e.refineEvents()
	}
	e.checkConvergence()
	e.labels = make(labelSpace, e.expectedLabels())
	shadowed := e.shadowedNames()
	e.checkGuards(e.declareParameters(e.inherit()))
	e.checkActions()
	e.checkWitnesses(u.faults == before)
	for name, s := range shadowed {
		if u.names[name] = s; s == nil {
			delete(u.names, name)
		}
	}
	e.faulty, e.labels = e.unsure || u.faults > before, nil
	return e
}

func (e *eventUnit) expectedLabels() int {
	count := len(e.source.Guards) + len(e.source.Actions)
	if e.source.Extended && len(e.event.Refines) > 0 {
		count += len(e.event.Refines[0].Guards) + len(e.event.Refines[0].Actions)
	}
	return count
}

// shadowedNames returns what the names of the event's parameters stand for outside it.
func (e *eventUnit) shadowedNames() map[string]*symbol {
	shadowed := map[string]*symbol{}
	for _, name := range e.source.Parameters {
		meant := meantName(name.Text)
		shadowed[meant] = e.names[meant]
	}
	for _, abstract := range e.event.Refines {
		for _, parameter := range abstract.Parameters {
			shadowed[parameter.Name] = e.names[parameter.Name]
		}
	}
	return shadowed
}

func (e *eventUnit) place() place { return place{pos: e.source.Pos, element: e.source.Label} }

func (e *eventUnit) placeOf(reference eventb.Name) place {
	return place{pos: reference.Pos, element: e.source.Label}
}

func (e *eventUnit) refine(abstract *eventUnit) {
	e.event.Refines = append(e.event.Refines, abstract.event)
	e.refined[abstract.source.Label] = true
	e.unsure = e.unsure || abstract.faulty
}

func (e *eventUnit) refineInitialisation() {
	for _, reference := range e.source.Refines {
		e.warnf(codeRedundant, e.placeOf(reference), "%s always refines the abstract %[1]s, so this clause is ignored", eventb.Initialisation)
	}
	switch {
	case e.abstract == nil:
		e.unsure = e.lostAbstraction()
	case e.abstract.events[eventb.Initialisation] == nil:
		e.errorf(codeInitialisation, e.place(), "%s has no %s for this one to refine", e.abstract.source.Name, eventb.Initialisation)
		e.unsure = true
	default:
		e.refine(e.abstract.events[eventb.Initialisation])
	}
}

func (e *eventUnit) refineEvents() {
	label := e.source.Label
	if strings.EqualFold(label, eventb.Initialisation) || strings.EqualFold(label, "initialization") {
		e.warnf(codeInitialisationLabel, e.place(), "this is an ordinary event; the one that starts a machine is spelt %s", eventb.Initialisation)
	}
	for _, reference := range e.source.Refines {
		switch abstract := e.abstractEvent(reference); {
		case abstract == nil && text.Unsupported(reference.Text) != "":
			e.unsure = true
			return
		case abstract == nil:
			e.unsure = true
		case slices.Contains(e.event.Refines, abstract.event):
			e.warnf(codeRedundant, e.placeOf(reference), "%s is refined twice", reference.Text)
		default:
			e.refine(abstract)
		}
	}
	if e.unsure {
		return
	}
	if e.abstract != nil && e.abstract.events[label] != nil && !slices.Contains(e.event.Refines, e.abstract.events[label].event) {
		e.warnf(codeSameLabel, e.place(), "%s has an event %s, but this one does not refine it", e.abstract.source.Name, label)
	}
	if len(e.event.Refines) > 1 {
		e.checkMerge()
	}
}

// abstractEvent returns the event that a refines clause names, or nil after an error.
func (e *eventUnit) abstractEvent(reference eventb.Name) *eventUnit {
	p := e.placeOf(reference)
	switch {
	case e.lostAbstraction():
		e.drop()
	case e.abstract == nil:
		if !e.repeated("refines nothing", p) {
			e.errorf(codeMissingEvent, p, "the event refines %q, but %s refines no machine", reference.Text, e.machine.Name)
		}
	case reference.Text == eventb.Initialisation:
		e.errorf(codeInitialisation, p, "only %s can refine %[1]s", eventb.Initialisation)
	case e.abstract.events[reference.Text] == nil && e.isCamilleX(reference, p):
	case e.abstract.events[reference.Text] == nil || reference.Text == "":
		labels := slices.DeleteFunc(slices.Collect(maps.Keys(e.abstract.events)), func(label string) bool {
			return label == eventb.Initialisation || isNamed(e.source.Refines, label)
		})
		meant := e.nearest(reference.Text, slices.Values(labels))
		e.errorf(codeMissingEvent, p, "%s has no event %q to refine%s", e.abstract.source.Name, reference.Text, explainReference(reference, meant))
	default:
		return e.abstract.events[reference.Text]
	}
	return nil
}

// checkMerge demands that merged events have the same actions, and agree on their parameters' types.
func (e *eventUnit) checkMerge() {
	first := e.event.Refines[0]
	types := map[string]*formula.Type{}
	for _, abstract := range e.event.Refines {
		if !maps.Equal(actionTexts(first), actionTexts(abstract)) {
			e.errorf(codeMerge, e.place(), "%s and %s cannot be merged, for their actions differ in label or formula", first.Label, abstract.Label)
			e.unsure = true
		}
		for _, p := range abstract.Parameters {
			if t := types[p.Name]; t != nil && t != p.Type {
				e.errorf(codeMerge, e.place(), "the merged events give the parameter %s the types %v and %v", p.Name, t, p.Type)
				e.unsure = true
			}
			types[p.Name] = p.Type
		}
	}
}

func actionTexts(event *Event) map[string]string {
	texts := map[string]string{}
	for _, action := range event.Actions {
		texts[action.Label] = action.Assignment.String()
	}
	return texts
}

// inherit starts an extended event with its abstraction's content, and returns the parameters.
func (e *eventUnit) inherit() []*symbol {
	if !e.source.Extended {
		return nil
	}
	if count := len(e.event.Refines); count != 1 {
		if !e.unsure && !e.event.IsInitialisation() {
			e.errorf(codeExtension, e.place(), "an extended event refines exactly one event, and this one refines %d", count)
			e.unsure = true
		}
		return nil
	}
	abstract := e.event.Refines[0]
	e.event.Extended, e.event.Guards, e.event.Actions = true, slices.Clip(abstract.Guards), slices.Clip(abstract.Actions)
	for _, guard := range abstract.Guards {
		e.inheritClause("guard", guard.Clause, guard.Formula)
	}
	for _, action := range abstract.Actions {
		e.inheritClause("action", action.Clause, action.Assignment.Targets...)
		e.inheritClause("action", action.Clause, action.Assignment.Values...)
	}
	parameters := make([]*symbol, len(abstract.Parameters))
	for i, declaration := range abstract.Parameters {
		parameters[i] = &symbol{Declaration: declaration, kind: parameter}
		if e.names[declaration.Name] == nil {
			e.names[declaration.Name] = parameters[i]
		}
	}
	return parameters
}

func (e *eventUnit) inheritClause(noun string, clause Clause, parts ...*formula.Formula) {
	e.labels[clause.Label] = labelled{noun: noun, from: clause.From}
	if len(e.machine.Dropped) == 0 {
		return
	}
	for _, part := range parts {
		for _, x := range formula.FreeNames(part) {
			if s := e.lookup(x.Name); s != nil && (s.kind == disappearing || s.kind == gone) {
				e.disappeared(s, "the event cannot inherit the "+noun+" "+clause.Label, e.place())
			}
		}
	}
}

func (e *eventUnit) declareParameters(parameters []*symbol) []*symbol {
	label := e.source.Label
	if len(e.source.Parameters) > 0 && strings.Contains(label, eventb.Initialisation) {
		p := e.placeOf(e.source.Parameters[0])
		if e.event.IsInitialisation() {
			e.errorf(codeInitialisation, p, "%s cannot have parameters", label)
		} else {
			e.errorf(codeInitialisation, p, "Rodin refuses parameters in any event whose label contains %s", eventb.Initialisation)
		}
	}
	for _, name := range e.source.Parameters {
		if s := e.declare(parameter, label, name); s != nil {
			s.excused = e.event.IsInitialisation()
			parameters = append(parameters, s)
		}
	}
	return parameters
}

func (e *eventUnit) view() view {
	return view{initial: e.event.IsInitialisation(), abstract: e.event.Refines, unsure: e.unsure && e.source.Extended}
}

func (e *eventUnit) checkGuards(parameters []*symbol) {
	for i := range e.source.Guards {
		source := &e.source.Guards[i]
		p, v := clausePlace(e.source.Label, source), e.view()
		v.disappearing = source.Theorem
		if v.initial {
			e.errorf(codeInitialisation, p, "%s cannot have guards", eventb.Initialisation)
		} else if guard := e.predicate(RoleGuard, e.labels, v, p); guard != nil {
			e.event.Guards = append(e.event.Guards, guard)
		}
	}
	e.event.Guards = slices.Clip(e.event.Guards)
	e.event.Parameters = e.typed(parameters, e.source.Label, "a guard")
	if !e.event.Extended && !e.unsure {
		e.checkParameterTypes()
	}
}

// checkParameterTypes compares with every abstract event, where Rodin looks at the first alone.
func (e *eventUnit) checkParameterTypes() {
	for _, abstract := range e.event.Refines {
		for _, old := range abstract.Parameters {
			if s := e.names[old.Name]; s != nil && s.kind == parameter && !s.broken && s.Type != old.Type {
				p := place{pos: s.Pos, element: within(e.source.Label, s.Name)}
				e.errorf(codeParameterType, p, "the guards give %s the type %v, but in the abstract event %s it has type %v", s.Name, s.Type, abstract.Label, old.Type)
				s.broken = true
			}
		}
	}
}
