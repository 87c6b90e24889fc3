package translate

// This file checks the witnesses that tie what an event drops to what it has.

import (
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// witnessed returns the names that need a witness: the abstract parameters that the event lacks,
// and the primed disappearing variables that its abstraction assigns non-deterministically.
func (e *eventUnit) witnessed() []*Declaration {
	var needed []*Declaration
	seen := map[string]bool{}
	for _, abstract := range e.event.Refines {
		for _, p := range abstract.Parameters {
			if e.names[p.Name] == nil && !seen[p.Name] {
				needed, seen[p.Name] = append(needed, p), true
			}
		}
	}
	if len(e.event.Refines) == 0 {
		return needed
	}
	for _, action := range e.event.Refines[0].Actions {
		for _, x := range action.Assignment.Targets {
			if action.Assignment.Kind != formula.BecomesEqual && e.names[x.Name].kind == disappearing {
				needed = append(needed, &Declaration{Name: formula.Prime(x).Name, Type: x.Type})
			}
		}
	}
	return needed
}

// checkWitnesses adds ⊤ for each missing witness, with a warning if the event is sound so far.
func (e *eventUnit) checkWitnesses(sound bool) {
	needed := e.witnessed()
	byName := map[string]*Declaration{}
	for _, name := range needed {
		byName[name.Name] = name
	}
	labels, before := labelSpace{}, e.faults
	for i := range e.source.Witnesses {
		source := &e.source.Witnesses[i]
		p, v := clausePlace(e.source.Label, source), e.view()
		v.disappearing, v.primed, v.witnessed = true, true, byName[source.Label]
		if v.witnessed == nil {
			e.rejectWitness(byName, p)
		} else if witness := e.predicate(RoleWitness, labels, v, p); witness != nil {
			e.event.Witnesses = append(e.event.Witnesses, witness)
		}
	}
	for _, name := range needed {
		if _, given := labels[name.Name]; given {
			continue
		}
		if sound && e.faults == before && !e.unsure {
			e.warnf(codeMissingWitness, e.place(), "%s has no witness, so the obligations must hold for every value of it", name.Name)
		}
		e.event.Witnesses = append(e.event.Witnesses, &Predicate{Clause: e.generated(name.Name), Role: RoleWitness, Formula: formula.Top})
	}
}

func (e *eventUnit) rejectWitness(needed map[string]*Declaration, p place) {
	label := p.clause.Label
	switch s := e.lookup(label); {
	case strings.TrimSpace(label) == "":
		e.errorf(codeMissingLabel, p, "this witness has no label; it must be the name that is witnessed")
	case e.unsure || s != nil && s.broken:
		e.drop()
	case len(needed) > 0:
		names := slices.Sorted(maps.Keys(needed))
		e.errorf(codeUnexpectedWitness, p, "%q needs no witness; a witness's label is the name witnessed, here %s", label, strings.Join(names, " or "))
	default:
		e.errorf(codeUnexpectedWitness, p, "%q needs no witness: the event drops no abstract parameter, and no variable assigned with :∈ or :∣", label)
	}
}
