package check

// This file names the clauses that a proof uses, and finds the obligations of those clauses
// that are not proved.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// A Use is a hypothesis that a proof needs, and the clause that it comes from.
type Use struct {
	Component  string // in which the clause is written
	Event      string // likewise; empty for an axiom, an invariant or a variant
	Label      string
	Hypothesis *translate.Predicate
}

func usesOf(o *obligations.Obligation, hypotheses []*translate.Predicate) []Use {
	uses := make([]Use, len(hypotheses))
	for i, h := range hypotheses {
		uses[i] = Use{Component: h.From, Label: h.Label, Hypothesis: h}
		if event := eventOf(o, h); event != nil {
			uses[i].Event = event.Label
		}
	}
	return uses
}

// eventOf returns the event in which a hypothesis of an obligation is written, if any.
func eventOf(o *obligations.Obligation, h *translate.Predicate) *translate.Event {
	if h.Role != translate.RoleGuard && h.Role != translate.RoleWitness && h.Role != translate.RoleAction {
		return nil
	}
	event := o.Event
	for m := o.Machine; m.Name != h.From && len(event.Refines) > 0; m = m.Refines {
		event = event.Refines[0]
	}
	return event
}

// A clauseName identifies a clause within the projects of one check.
type clauseName struct{ project, component, event, label string }

// supportingKinds are the obligations that make a clause fit to be assumed.
var supportingKinds = []obligations.Kind{obligations.WD, obligations.WWD, obligations.VWD, obligations.THM}

// linkProofs sets RestsOn. The obligations that support a clause come before those that assume it.
func linkProofs(results []Result) {
	supports, position := map[clauseName][]*Result{}, make(map[*obligations.Obligation]int, len(results))
	for i := range results {
		r, o := &results[i], results[i].Obligation
		position[o] = i
		if o.Fact != nil {
			supports[factName(o.Fact)] = append(supports[factName(o.Fact)], r)
		} else if slices.Contains(supportingKinds, o.Kind) {
			name := clauseName{o.Project, o.Component, "", strings.TrimSuffix(o.Name, "/"+string(o.Kind))}
			if o.Name == string(obligations.VWD) {
				name.label = o.Machine.Variants[0].Label // The only variant is not named.
			} else if o.Event != nil {
				name.event, name.label = o.Event.Label, strings.TrimPrefix(name.label, o.Event.Label+"/")
			}
			supports[name] = append(supports[name], r)
		}
	}
	linked := map[*Result]bool{}
	var link func(*Result)
	link = func(r *Result) {
		if linked[r] {
			return
		}
		linked[r] = true
		for _, use := range r.Uses {
			for _, name := range supportedAs(r.Obligation, use) {
				for _, support := range supports[name] {
					if link(support); support.Verdict != Proved {
						r.RestsOn = append(r.RestsOn, support.Obligation)
					}
					r.RestsOn = append(r.RestsOn, support.RestsOn...)
				}
			}
		}
		slices.SortFunc(r.RestsOn, func(a, b *obligations.Obligation) int { return position[a] - position[b] })
		r.RestsOn = slices.Compact(r.RestsOn)
	}
	for i := range results {
		link(&results[i])
	}
}

// supportedAs returns the names under which a clause may have obligations: its own, and
// for a guard or an action those of the abstract ones that it repeats, whose obligations serve for it.
func supportedAs(o *obligations.Obligation, use Use) []clauseName {
	if isFact(use.Hypothesis) {
		return []clauseName{factName(use.Hypothesis)}
	}
	names := []clauseName{{o.Project, use.Component, use.Event, use.Label}}
	if use.Hypothesis.Role == translate.RoleAction {
		return append(names, repeatedActions(o, use.Hypothesis)...)
	}
	if use.Hypothesis.Role != translate.RoleGuard {
		return names
	}
	var climb func(*translate.Event)
	climb = func(event *translate.Event) {
		for _, abstract := range event.Refines {
			if i := slices.IndexFunc(abstract.Guards, func(g *translate.Predicate) bool { return formula.Equal(g.Formula, use.Hypothesis.Formula) }); i >= 0 {
				names = append(names, clauseName{o.Project, abstract.Guards[i].From, abstract.Label, abstract.Guards[i].Label})
				climb(abstract)
			}
		}
	}
	climb(o.Event)
	return names
}

// repeatedActions returns the abstract actions that are the same as the one that a hypothesis states.
func repeatedActions(o *obligations.Obligation, h *translate.Predicate) (names []clauseName) {
	var stated *translate.Action
	for events := []*translate.Event{o.Event}; len(events) > 0; events = slices.Concat(events[1:], events[0].Refines) {
		for _, a := range events[0].Actions {
			if stated == nil && a.Label == h.Label && a.From == h.From {
				stated = a
			} else if stated != nil && a.Assignment.Equal(stated.Assignment) {
				names = append(names, clauseName{o.Project, a.From, events[0].Label, a.Label})
			}
		}
	}
	return names
}
