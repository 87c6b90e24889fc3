package obligations

// This file generates the obligations of guards: WD, THM, GRD and MRG.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

func (e *eventGenerator) guards() {
	guards := e.event.Guards
	if e.event.Extended && len(guards) == len(e.event.Refines[0].Guards) {
		return
	}
	defined, proved := e.coveredGuards()
	for i, guard := range guards {
		e.common.guards = guards[:i]
		if !defined[i] {
			e.add(WD, aboutPredicate(guard), formula.WD(guard.Formula), nil)
		}
		if guard.Theorem && !proved[i] {
			e.add(THM, aboutPredicate(guard), guard.Formula, nil)
		}
	}
}

// coveredGuards says for each guard whether an abstract event has shown it to be well defined, and
// to be a theorem: it has the same guard, after none that the event does not have before it.
func (e *eventGenerator) coveredGuards() (defined, proved []bool) {
	guards := e.event.Guards
	defined, proved = make([]bool, len(guards)), make([]bool, len(guards))
	for _, abstract := range e.event.Refines {
		own, theirs := e.guardIndex(e.event), e.guardIndex(abstract)
		// latest[j] is the last position that the event gives to any of the first j abstract guards.
		latest := []int{-1}
		for j, guard := range abstract.Guards {
			i, found := own[e.key(guard)]
			if !found {
				i = len(guards)
			}
			latest = append(latest, max(latest[j], i))
		}
		for i, guard := range guards {
			if j, found := theirs[e.key(guard)]; found && latest[j] < i {
				defined[i], proved[i] = true, proved[i] || abstract.Guards[j].Theorem
			}
		}
	}
	return defined, proved
}

// guardIndex maps the key of each guard of an event to the position where it first occurs.
func (e *eventGenerator) guardIndex(event *translate.Event) map[string]int {
	index := make(map[string]int, len(event.Guards))
	for i, guard := range slices.Backward(event.Guards) {
		index[e.key(guard)] = i
	}
	return index
}

func (e *eventGenerator) key(guard *translate.Predicate) string {
	key, known := e.guardKeys[guard]
	if !known {
		key = formula.Key(guard.Formula)
		e.guardKeys[guard] = key
	}
	return key
}

// strengthening makes GRD for one abstract event, and MRG for several.
func (e *eventGenerator) strengthening() {
	if len(e.event.Refines) == 0 || e.event.Extended {
		return
	}
	own := e.guardIndex(e.event)
	if len(e.event.Refines) == 1 {
		for _, guard := range e.guardsToImply(e.event.Refines[0], own) {
			e.addWithWitnesses(GRD, about{guard.Label, e.event.Pos, guard.Formula}, e.concretely(guard.Formula))
		}
		return
	}
	var alternatives []*formula.Formula
	for _, abstract := range e.event.Refines {
		var conjuncts []*formula.Formula
		for _, guard := range e.guardsToImply(abstract, own) {
			conjuncts = append(conjuncts, guard.Formula)
		}
		if len(conjuncts) == 0 {
			return
		}
		alternatives = append(alternatives, formula.Conjoin(conjuncts...))
	}
	e.addWithWitnesses(MRG, about{pos: e.event.Pos}, e.concretely(formula.New(formula.Or, alternatives...)))
}

// guardsToImply returns the guards of an abstract event that are not theorems, trivial or repeated.
func (e *eventGenerator) guardsToImply(abstract *translate.Event, own map[string]int) []*translate.Predicate {
	return slices.DeleteFunc(slices.Clone(abstract.Guards), func(guard *translate.Predicate) bool {
		_, repeated := own[e.key(guard)]
		return repeated || guard.Theorem || trivial(guard.Formula)
	})
}
