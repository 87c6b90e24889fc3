package diff

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/translate"
)

// Machines compares two valid machines of one model, with all that they inherit
// and see. If one refines the other, at any distance, the report goes from the
// abstract to the concrete one, whichever is given first, and follows each
// event's refinements. Otherwise events are matched by label.
func Machines(a, b *translate.Machine) Report {
	if chain(b, a) != nil {
		a, b = b, a
	}
	f := flattener{}
	old, c := f.withContexts(a), f.withContexts(b)
	component := Component{Kind: Machine, Status: Changed, Name: b.Name, OldName: a.Name}
	levels := chain(a, b)
	if levels != nil {
		// Variants belong to one level, and a refinement takes none away.
		old.items[Variant], c.items[Variant] = nil, nil
		for _, m := range levels {
			c.items[Variant] = append(c.items[Variant], each(m.Variants, variantItem)...)
		}
		component.Events = f.refinedEvents(a, b, len(levels))
	} else {
		component.Events = compareEvents(old.events, c.events)
	}
	component.Changes = compareItems(old.items, c.items)
	if levels != nil {
		// A refinement lists its variables afresh, so their order is no edit.
		component.Changes = slices.DeleteFunc(component.Changes, func(c Change) bool { return c.Kind == Variable && c.Status == Moved })
	}
	if len(component.Changes) == 0 && !slices.ContainsFunc(component.Events, func(e Event) bool { return e.Status != Unchanged }) {
		return Report{}
	}
	return Report{Components: []Component{component}}
}

// chain returns the machines after abstract up to concrete, or nil if concrete
// does not refine it.
func chain(abstract, concrete *translate.Machine) []*translate.Machine {
	var levels []*translate.Machine
	for m := concrete; m != nil; m = m.Refines {
		if m == abstract {
			slices.Reverse(levels)
			return levels
		}
		levels = append(levels, m)
	}
	return nil
}

// withContexts outlines a machine and all that it sees, without its place in the chain.
func (f flattener) withContexts(m *translate.Machine) outline {
	o := f.machine(m)
	contexts := slices.SortedFunc(slices.Values(m.Contexts), byDepthAndName)
	o.items[Refines], o.items[Sees] = nil, each(contexts, contextItem)
	for _, c := range contexts {
		for kind, items := range f.context(c).items {
			if kind != Extends {
				o.items[kind] = append(o.items[kind], items...)
			}
		}
	}
	return o
}

// byDepthAndName puts contexts after their ancestors, whatever the order of sees clauses.
func byDepthAndName(a, b *translate.Context) int {
	return cmp.Or(cmp.Compare(len(a.Ancestors), len(b.Ancestors)), cmp.Compare(a.Name, b.Name))
}

// A lineage is what lies between an event and a machine some levels up.
type lineage struct {
	ancestors []*translate.Event     // in that machine
	witnesses []*translate.Predicate // of the levels between, the most abstract first
	extended  bool                   // at every level
}

func trace(e *translate.Event, levels int) lineage {
	l := lineage{ancestors: []*translate.Event{e}, extended: true}
	for range levels {
		var above []*translate.Event
		for _, e := range l.ancestors {
			l.witnesses = slices.Concat(e.Witnesses, l.witnesses)
			l.extended = l.extended && e.Extended
			for _, abstract := range e.Refines {
				if !slices.Contains(above, abstract) {
					above = append(above, abstract)
				}
			}
		}
		l.ancestors = above
	}
	return l
}

// refinedEvents compares each concrete event with each abstract one that it refines.
func (f flattener) refinedEvents(abstract, concrete *translate.Machine, levels int) []Event {
	lineages := each(concrete.Events, func(e *translate.Event) lineage { return trace(e, levels) })
	refinements := map[*translate.Event]int{}
	for _, l := range lineages {
		for _, ancestor := range l.ancestors {
			refinements[ancestor]++
		}
	}
	var events []Event
	for i, e := range concrete.Events {
		l := lineages[i]
		body := f.body(e, l.witnesses)
		if len(l.ancestors) == 0 {
			event := addedEvent(body)
			event.Relations = []Relation{New}
			events = append(events, event)
		}
		for _, ancestor := range l.ancestors {
			event := compareEvent(f.body(ancestor, nil), body)
			event.Relations = l.relations(refinements[ancestor])
			events = append(events, event)
		}
	}
	for _, e := range abstract.Events {
		if refinements[e] == 0 {
			events = append(events, Event{Status: Removed, Label: e.Label, Relations: []Relation{Unrefined}})
		}
	}
	return events
}

// body outlines an event without its ties to the level above it, and with the given witnesses.
func (f flattener) body(e *translate.Event, witnesses []*translate.Predicate) outline {
	o := f.event(e)
	o.items[Refines], o.items[Extends], o.items[Witness] = nil, nil, each(witnesses, f.predicate)
	return o
}

// relations names the tie to an ancestor that has so many refinements.
func (l lineage) relations(refinements int) []Relation {
	relations := []Relation{Refined}
	if l.extended {
		relations[0] = Extended
	}
	if refinements > 1 {
		relations = append(relations, Split)
	}
	if len(l.ancestors) > 1 {
		relations = append(relations, Merged)
	}
	return relations
}
