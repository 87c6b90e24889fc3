package obligations

// This file generates the obligations of guards: WD, THM, GRD and MRG.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

func (e *eventGenerator) guards() {
	guards, inherited := e.event.Guards, 0
	if e.event.Extended {
		inherited = len(e.event.Refines[0].Guards)
	}
	for i, guard := range guards {
		e.common.guards = guards[:i]
		if i >= inherited { // the others are covered
			if condition := formula.WD(guard.Formula); !trivial(condition) && !e.coverage()[i].defined {
				e.add(WD, aboutPredicate(guard).beingDefined(), condition, nil)
			}
		}
		if guard.Theorem && !e.coverage()[i].proved {
			e.add(THM, aboutPredicate(guard), guard.Formula, nil)
		}
	}
}

// A cover says what an abstract event has shown about a guard already.
type cover struct{ defined, proved bool }

// coverage returns the cover of each guard. An abstract event covers a guard if it has the same
// one, after none that the concrete event does not have before it.
func (e *eventGenerator) coverage() []cover {
	if e.covers != nil {
		return e.covers
	}
	guards := e.event.Guards
	e.covers = make([]cover, len(guards))
	for _, abstract := range e.event.Refines {
		own, theirs := e.classes.positions(guards), e.classes.positions(abstract.Guards)
		// latest[j] is the last position that the event gives to any of the first j abstract guards.
		latest := []int{-1}
		for j, guard := range abstract.Guards {
			i, found := own[e.classes.of(guard)]
			if !found {
				i = len(guards)
			}
			latest = append(latest, max(latest[j], i))
		}
		for i, guard := range guards {
			if j, found := theirs[e.classes.of(guard)]; found && latest[j] < i {
				e.covers[i] = cover{defined: true, proved: e.covers[i].proved || abstract.Guards[j].Theorem}
			}
		}
	}
	return e.covers
}

// guardClasses numbers guards so that those that are the same, labels aside, get one number.
type guardClasses struct {
	byGuard map[*translate.Predicate]int
	byKey   map[string]int
}

func newGuardClasses() guardClasses {
	return guardClasses{map[*translate.Predicate]int{}, map[string]int{}}
}

func (c guardClasses) of(guard *translate.Predicate) int {
	class, known := c.byGuard[guard]
	if known {
		return class
	}
	key := formula.Key(guard.Formula)
	if class, known = c.byKey[key]; !known {
		class = len(c.byKey)
		c.byKey[key] = class
	}
	c.byGuard[guard] = class
	return class
}

// positions maps the class of each guard to the position where it first occurs.
func (c guardClasses) positions(guards []*translate.Predicate) map[int]int {
	positions := make(map[int]int, len(guards))
	for i, guard := range slices.Backward(guards) {
		positions[c.of(guard)] = i
	}
	return positions
}

// strengthening makes GRD for one abstract event, and MRG for several.
func (e *eventGenerator) strengthening() {
	if len(e.event.Refines) == 0 || e.event.Extended {
		return
	}
	own := e.classes.positions(e.event.Guards)
	if len(e.event.Refines) == 1 {
		for _, guard := range e.guardsToImply(e.event.Refines[0], own) {
			e.addWithWitnesses(GRD, about{guard.Label, e.event.Pos, guard.Formula, nil}, e.concretely(guard.Formula))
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
func (e *eventGenerator) guardsToImply(abstract *translate.Event, own map[int]int) []*translate.Predicate {
	return slices.DeleteFunc(slices.Clone(abstract.Guards), func(guard *translate.Predicate) bool {
		_, repeated := own[e.classes.of(guard)]
		return repeated || guard.Theorem || trivial(guard.Formula)
	})
}
