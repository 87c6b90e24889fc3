package translate

// This file checks an event's actions, and completes an initialisation.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

func (e *eventUnit) checkActions() {
	assigned := map[string]Clause{}
	for _, action := range e.event.Actions {
		for _, x := range action.Assignment.Targets {
			assigned[x.Name] = action.Clause
		}
	}
	before := e.faults
	for i := range e.source.Actions {
		source := &e.source.Actions[i]
		p := clausePlace(e.source.Label, source)
		labelled := e.claim(e.labels, "action", source.Label, p)
		if assignment := e.assignment(assigned, p); assignment != nil && labelled {
			e.event.Actions = append(e.event.Actions, &Action{Clause: e.clause(source), Assignment: assignment})
		}
	}
	if e.event.IsInitialisation() && e.faults == before && !e.unsure {
		e.initialiseRest(assigned)
	}
	e.event.Actions = slices.Clip(e.event.Actions)
}

// assignment checks the formula of an action, and adds its targets to assigned. It returns nil if
// the action is left out.
func (e *eventUnit) assignment(assigned map[string]Clause, p place) *formula.Assignment {
	v := e.view()
	v.noun = "action"
	parsed := parseClause(&e.unit, e.syntax.ParseAssignment, v, p)
	if parsed == nil {
		return nil
	}
	before := e.faults
	for _, x := range parsed.Targets {
		if e.faults == before || !e.crowded(p) {
			e.checkTarget(x, assigned, v, p)
		}
	}
	if !e.visible(parsed.Reads(), v, p) || e.faults > before {
		return nil
	}
	typed, _, err := formula.CheckAssignment(parsed, e.environment(v))
	if err != nil {
		e.rejectTypes(err, parsed.Reads(), v, p)
		return nil
	}
	for _, value := range parsed.Values {
		e.lintBinders(value, nil, p)
	}
	e.lintPrimes(typed, p)
	return typed
}

// lintPrimes warns of each target of a :∣ action about whose new value the predicate says nothing.
func (e *eventUnit) lintPrimes(a *formula.Assignment, p place) {
	if a.Kind != formula.BecomesSuchThat {
		return
	}
	named := map[string]bool{}
	for _, name := range formula.FreeNames(a.Values[0]) {
		named[name.Name] = true
	}
	for _, x := range a.Targets {
		primed := formula.Prime(x).Name
		if named[primed] || e.crowded(p) {
			continue
		}
		advice := fmt.Sprintf("if that is meant, write %s :∈ %v", x.Name, x.Type)
		if named[x.Name] {
			advice = x.Name + " without a prime is the value before the event"
		}
		e.warnf(codeMissingPrime, p.at(int(x.Pos)), "the predicate never names %s, so %s may take any value; %s", primed, x.Name, advice)
	}
}

func (e *eventUnit) checkTarget(x *formula.Formula, assigned map[string]Clause, v view, p place) {
	s := e.lookup(x.Name)
	earlier, twice := assigned[x.Name]
	switch at := int(x.Pos); {
	case s == nil:
		e.undeclared(x.Name, v, p.at(at))
	case s.broken:
		e.drop()
	case s.kind == disappearing || s.kind == gone:
		e.disappeared(s, "this action cannot assign it", p.at(at))
	case s.kind != variable:
		e.errorf(codeNotAssignable, p.at(at), "%s is a %s, and only a variable can be assigned", s.Name, s.kind)
	case s.Name != x.Name:
		e.errorf(codeNotAssignable, p.at(at), "the variable on the left of an action has no prime; write %s", s.Name)
	case twice && earlier.From != e.machine.Name:
		e.errorf(codeAssignedTwice, p.at(at), "%s is assigned already by the action %s inherited from %s", x.Name, earlier.Label, earlier.From)
	case twice:
		e.errorf(codeAssignedTwice, p.at(at), "%s is assigned already by the action %s; an event's actions happen at once", x.Name, earlier.Label)
	default:
		assigned[x.Name] = e.clause(p.clause)
	}
}

// initialiseRest lets the variables that an initialisation leaves out start with any value.
func (e *eventUnit) initialiseRest(assigned map[string]Clause) {
	var targets []*formula.Formula
	var names []string
	for _, x := range e.machine.Variables {
		if _, ok := assigned[x.Name]; !ok {
			targets, names = append(targets, formula.NewIdent(x.Name, x.Type)), append(names, x.Name)
		}
	}
	if len(targets) == 0 {
		return
	}
	e.warnf(codeUninitialised, e.place(), "no action assigns %s, which may start with any value", strings.Join(names, ", "))
	label := "GEN"
	for n := 1; e.labels[label].noun != ""; n++ {
		label += strconv.Itoa(n)
	}
	e.event.Actions = append(e.event.Actions, &Action{
		Clause:     e.generated(label),
		Assignment: &formula.Assignment{Kind: formula.BecomesSuchThat, Targets: targets, Values: []*formula.Formula{formula.Top}},
	})
}

func (e *eventUnit) generated(label string) Clause {
	clause := e.clause(&eventb.Clause{Label: label, Pos: e.source.Pos})
	clause.Generated = true
	return clause
}
