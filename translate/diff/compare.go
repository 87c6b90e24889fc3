package diff

import (
	"slices"
	"strings"
)

// kinds lists the kinds of item in the order of a report, with how they compare.
var kinds = []struct {
	Kind
	relabelled bool // its label is only a label, and may change
	ordered    bool // later ones may rely on earlier ones
}{
	{Kind: Extends}, {Kind: Refines}, {Kind: Sees}, {Kind: Convergence},
	{Kind: Set}, {Kind: Constant}, {Axiom, true, true},
	{Kind: Variable}, {Invariant, true, true}, {Variant, true, true},
	{Kind: Parameter}, {Guard, true, true}, {Kind: Witness}, {Kind: Action, relabelled: true},
}

// Notions of identity, from the strictest. Labels repeat across a chain of
// machines, so the origin breaks ties. A formula that reads the same is the same,
// even if a type in it changed: that change is reported where it is declared.
func sameInAll(it item) [3]string          { return [3]string{it.name, it.key, it.from} }
func sameNameAndFormula(it item) [3]string { return [3]string{it.name, it.key} }
func sameNameAndText(it item) [3]string    { return [3]string{it.name, it.text} }
func sameFormula(it item) [3]string        { return [3]string{it.key} }
func sameNameAndOrigin(it item) [3]string  { return [3]string{it.name, it.from} }
func sameName(it item) [3]string           { return [3]string{it.name} }

// compareItems returns the changes from one outline's items to another's.
func compareItems(olds, news map[Kind][]item) []Change {
	var changes []Change
	for _, k := range kinds {
		olds, news := olds[k.Kind], news[k.Kind]
		if slices.Equal(olds, news) {
			continue
		}
		m := match(olds, news, sameName)
		if k.relabelled {
			m = match(olds, news, sameInAll, sameNameAndFormula, sameNameAndText, sameFormula, sameNameAndOrigin, sameName)
		}
		for i, old := range olds {
			if !m.taken[i] && !isDefault(k.Kind, old) {
				changes = append(changes, Change{Kind: k.Kind, Status: Removed, Name: old.name, From: old.from, Old: old.text})
			}
		}
		moved := m.moved()
		for i, it := range news {
			c := Change{Kind: k.Kind, Status: Added, Name: it.name, From: it.from, New: it.text}
			if m.oldOf[i] != unmatched {
				c.relate(olds[m.oldOf[i]], it, k.ordered && moved[i])
			} else if isDefault(k.Kind, it) {
				continue
			}
			if c.Status != Unchanged {
				changes = append(changes, c)
			}
		}
	}
	return changes
}

// isDefault reports whether an item goes without saying in an event that is listed whole.
func isDefault(kind Kind, it item) bool { return kind == Convergence && it.text == "ordinary" }

// relate fills in how an item differs from its old self.
func (c *Change) relate(old, it item, moved bool) {
	c.Old = old.text
	switch {
	case old.key != it.key && old.text != it.text:
		c.Status, c.Edits = Changed, tokenEdits(old.text, it.text)
	case old.name != it.name:
		c.Status, c.OldName = Renamed, old.name
	case moved:
		c.Status = Moved
	default:
		c.Status = Unchanged
	}
}

// compareEvent returns the differences between two events.
func compareEvent(old, e outline) Event {
	event := Event{Status: Unchanged, Label: e.name, Changes: compareItems(old.items, e.items)}
	if old.name != e.name {
		event.Status, event.OldLabel = Renamed, old.name
	}
	if len(event.Changes) > 0 {
		event.Status = Changed
	}
	return event
}

func addedEvent(e outline) Event {
	return Event{Status: Added, Label: e.name, Changes: compareItems(nil, e.items)}
}

func removedEvent(e outline) Event {
	return Event{Status: Removed, Label: e.name, Changes: compareItems(e.items, nil)}
}

func sameLabel(o outline) [3]string { return [3]string{o.name, string(o.kind)} }

// sameContent identifies an event by all but its label.
func sameContent(o outline) [3]string {
	var parts []string
	for kind, items := range o.items {
		for _, it := range items {
			parts = append(parts, string(kind)+"\x00"+it.name+"\x00"+it.key)
		}
	}
	slices.Sort(parts)
	return [3]string{strings.Join(parts, "\x00")}
}

// compareEvents matches events by label, or else by content, and returns those that differ.
func compareEvents(olds, news []outline) []Event {
	var events []Event
	m := match(olds, news, sameLabel, sameContent)
	for i, old := range olds {
		if !m.taken[i] {
			events = append(events, removedEvent(old))
		}
	}
	for i, e := range news {
		if m.oldOf[i] == unmatched {
			events = append(events, addedEvent(e))
		} else if event := compareEvent(olds[m.oldOf[i]], e); event.Status != Unchanged {
			events = append(events, event)
		}
	}
	return events
}

// compareComponents matches components by name, and returns those that differ.
func compareComponents(olds, news []outline) []Component {
	var components []Component
	add := func(status Status, named, old, c outline) {
		changes, events := compareItems(old.items, c.items), compareEvents(old.events, c.events)
		if status != Changed || len(changes)+len(events) > 0 {
			components = append(components, Component{Kind: named.kind, Status: status, Name: named.name, Changes: changes, Events: events})
		}
	}
	m := match(olds, news, sameLabel)
	for i, c := range news {
		if m.oldOf[i] == unmatched {
			add(Added, c, outline{}, c.own())
		} else {
			add(Changed, c, olds[m.oldOf[i]], c)
		}
	}
	for i, old := range olds {
		if !m.taken[i] {
			add(Removed, old, old.own(), outline{})
		}
	}
	return components
}

// own returns a component without the clauses and declarations that it inherits.
func (o outline) own() outline {
	strip := func(part outline) outline {
		items := map[Kind][]item{}
		for kind, list := range part.items {
			items[kind] = slices.DeleteFunc(slices.Clone(list), func(it item) bool {
				return kind != Variable && it.from != "" && it.from != o.name
			})
		}
		part.items = items
		return part
	}
	own := strip(o)
	own.events = each(o.events, strip)
	return own
}
