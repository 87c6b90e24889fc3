package obligations

// This file holds what the obligations of an event share: the substitutions that lead from the
// state before to the state after, and the hypotheses about what is chosen on the way.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

type substitution = map[string]*formula.Formula

type eventGenerator struct {
	generator
	index           *machineIndex
	event           *translate.Event
	abstractActions []*translate.Action // merged events have the same ones
	guardKeys       map[*translate.Predicate]string

	prime      substitution // x to x', for each variable that the event assigns
	values     substitution // x' to E, for each x ≔ E
	parameters substitution // p to E, for each witness p = E
	outcomes   substitution // v' to E, for each witness v' = E

	choices   []choice               // the non-deterministic actions
	witnesses []*translate.Predicate // the non-deterministic ones, about the state after
}

// A choice is a non-deterministic action as a hypothesis, with the primed names that it constrains.
type choice struct {
	*translate.Predicate
	primed []string
}

func newEventGenerator(g generator, index *machineIndex, event *translate.Event) *eventGenerator {
	e := &eventGenerator{
		generator: g, index: index, event: event, guardKeys: map[*translate.Predicate]string{},
		prime: substitution{}, values: substitution{}, parameters: substitution{}, outcomes: substitution{},
	}
	e.common.Event = event
	if event.IsInitialisation() {
		e.common.stated = nil
	}
	if len(event.Refines) > 0 {
		e.abstractActions = event.Refines[0].Actions
	}
	for _, action := range event.Actions {
		e.learnAction(action)
	}
	for _, witness := range event.Witnesses {
		e.learnWitness(witness)
	}
	return e
}

func (e *eventGenerator) learnAction(action *translate.Action) {
	a := action.Assignment
	for i, x := range a.Targets {
		primed := formula.Prime(x)
		e.prime[x.Name] = primed
		if a.Kind == formula.BecomesEqual {
			e.values[primed.Name] = a.Values[i]
		}
	}
	if a.Kind != formula.BecomesEqual {
		relation := a.BeforeAfter()
		e.choices = append(e.choices, choice{actionHypothesis(action, relation), primedNames(relation)})
	}
}

func actionHypothesis(action *translate.Action, f *formula.Formula) *translate.Predicate {
	return &translate.Predicate{Clause: action.Clause, Role: translate.RoleAction, Formula: f}
}

func primedNames(f *formula.Formula) []string {
	var names []string
	for _, x := range formula.FreeNames(f) {
		if isPrimed(x.Name) {
			names = append(names, x.Name)
		}
	}
	return names
}

func isPrimed(name string) bool {
	_, primed := formula.Unprimed(name)
	return primed
}

func (e *eventGenerator) learnWitness(witness *translate.Predicate) {
	switch value := witnessValue(witness); {
	case value == nil:
		hypothesis := *witness
		hypothesis.Formula = e.after(witness.Formula)
		e.witnesses = append(e.witnesses, &hypothesis)
	case isPrimed(witness.Label):
		e.outcomes[witness.Label] = value
	default:
		e.parameters[witness.Label] = value
	}
}

// witnessValue returns E for a deterministic witness w = E, and otherwise nil.
func witnessValue(witness *translate.Predicate) *formula.Formula {
	f := witness.Formula
	if f.Op == formula.Eq && f.Args[0].Op == formula.Ident && f.Args[0].Name == witness.Label && !formula.Mentions(f.Args[1], witness.Label) {
		return f.Args[1]
	}
	return nil
}

// after replaces each primed variable of the machine whose value is known: x' by E after x ≔ E,
// and by x if the event leaves x alone.
func (e *eventGenerator) after(f *formula.Formula) *formula.Formula {
	known := e.values
	if len(e.event.Witnesses) > 0 || len(e.abstractActions) > 0 { // only these speak of other primed names
		known = substitution{}
		for _, x := range formula.FreeNames(f) {
			stem, primed := formula.Unprimed(x.Name)
			if value := e.values[x.Name]; value != nil {
				known[x.Name] = value
			} else if primed && e.index.variables[stem] && e.prime[stem] == nil {
				known[x.Name] = formula.NewIdent(stem, x.Type)
			}
		}
	}
	return formula.Substitute(f, known)
}

// concretely restates a formula of the abstract event in the terms of the concrete one.
func (e *eventGenerator) concretely(f *formula.Formula) *formula.Formula {
	return e.after(formula.Substitute(f, e.parameters))
}

// choicesAbout returns the non-deterministic actions that constrain a name for which wanted is true.
func (e *eventGenerator) choicesAbout(wanted func(name string) bool) []*translate.Predicate {
	var hypotheses []*translate.Predicate
	for _, c := range e.choices {
		if slices.ContainsFunc(c.primed, wanted) {
			hypotheses = append(hypotheses, c.Predicate)
		}
	}
	return hypotheses
}

// addWithChoices adds an obligation under the non-deterministic actions that bear on its goal.
func (e *eventGenerator) addWithChoices(kind Kind, a about, goal *formula.Formula) {
	e.add(kind, a, goal, e.choicesAbout(func(name string) bool { return formula.Mentions(goal, name) }))
}

// addWithWitnesses adds an obligation under the non-deterministic witnesses that bear on its goal,
// and the actions that bear on either.
func (e *eventGenerator) addWithWitnesses(kind Kind, a about, goal *formula.Formula) {
	var local []*translate.Predicate
	names := map[string]bool{}
	if len(e.witnesses)+len(e.choices) > 0 {
		addFreeNames(names, goal)
	}
	for _, witness := range e.witnesses {
		if names[witness.Label] {
			local = append(local, witness)
		}
	}
	for _, witness := range local {
		addFreeNames(names, witness.Formula)
	}
	e.add(kind, a, goal, append(local, e.choicesAbout(func(name string) bool { return names[name] })...))
}

func addFreeNames(set map[string]bool, f *formula.Formula) {
	for _, x := range formula.FreeNames(f) {
		set[x.Name] = true
	}
}

func (e *eventGenerator) generate() {
	e.guards()
	e.common.guards = e.event.Guards
	e.witnessObligations()
	e.invariants()
	e.strengthening()
	e.actions()
	e.simulation()
	e.frame()
	e.variants()
}

func (e *eventGenerator) witnessObligations() {
	for _, witness := range e.event.Witnesses {
		a := aboutPredicate(witness)
		e.addWithChoices(WWD, a, e.after(formula.WD(witness.Formula)))
		if witnessValue(witness) != nil || trivial(witness.Formula) {
			continue
		}
		goal := witness.Formula
		for _, x := range formula.FreeNames(goal) {
			if x.Name == witness.Label {
				goal = formula.NewBinder(formula.Exists, []*formula.Formula{x}, goal)
			}
		}
		e.addWithChoices(WFIS, a, e.after(goal))
	}
}

func (e *eventGenerator) invariants() {
	invariants := e.index.invariants
	if !e.event.IsInitialisation() {
		invariants = e.index.invariantsAssignedBy(slices.Concat(e.event.Actions, e.abstractActions))
	}
	next := e.nextState()
	for _, invariant := range invariants {
		e.addWithWitnesses(INV, aboutPredicate(invariant), e.concretely(formula.Substitute(invariant.Formula, next)))
	}
}

// nextState maps each variable that the event or its abstraction changes to its value afterwards.
func (e *eventGenerator) nextState() substitution {
	next := maps.Clone(e.prime)
	for _, action := range e.abstractActions {
		for i, x := range action.Assignment.Targets {
			if e.index.variables[x.Name] {
				continue
			}
			if action.Assignment.Kind == formula.BecomesEqual {
				next[x.Name] = action.Assignment.Values[i]
			} else {
				next[x.Name] = formula.Substitute(formula.Prime(x), e.outcomes)
			}
		}
	}
	return next
}
