package translate

// This file settles what an event promises about the variants.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
)

var convergencesByStrength = []eventb.Convergence{eventb.Ordinary, eventb.Anticipated, eventb.Convergent}

// abstractConvergence returns the weakest convergence among the events that e refines, if any.
func (e *Event) abstractConvergence() (eventb.Convergence, bool) {
	for _, convergence := range convergencesByStrength {
		if slices.ContainsFunc(e.Refines, func(abstract *Event) bool { return abstract.Convergence == convergence }) {
			return convergence, true
		}
	}
	return eventb.Ordinary, false
}

// DecreasesVariant reports whether e must decrease its machine's variant: it is convergent, and
// does not have that from the events it refines.
func (e *Event) DecreasesVariant() bool {
	abstract, _ := e.abstractConvergence()
	return e.Convergence == eventb.Convergent && abstract != eventb.Convergent
}

func (e *eventUnit) checkConvergence() {
	event := e.event
	event.Convergence = e.source.Convergence
	if e.unsure {
		return
	}
	abstract, refines := event.abstractConvergence()
	if slices.ContainsFunc(event.Refines, func(other *Event) bool { return other.Convergence != abstract }) {
		e.warnf(codeConvergence, e.place(), "the merged events differ in convergence, and count as %v", abstract)
	}
	reason := ""
	switch {
	case event.Convergence == eventb.Ordinary:
	case event.IsInitialisation():
		reason = "it occurs only once"
	case refines && abstract == eventb.Ordinary:
		reason = "it refines an ordinary event"
	case event.DecreasesVariant() && len(e.machineUnit.source.Variants) == 0:
		reason = "the machine has no variant"
	}
	if reason != "" {
		e.warnf(codeConvergence, e.place(), "the event is checked as ordinary and not as %v, because %s", event.Convergence, reason)
		event.Convergence = eventb.Ordinary
	}
}
