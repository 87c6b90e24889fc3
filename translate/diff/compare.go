package diff

import (
	"slices"
	"strings"
)

// kinds lists the kinds of item in the order of a report.
var kinds = []Kind{Extends, Refines, Sees, Convergence, Set, Constant, Datatype, Operator, Axiom, Theorem, Rule, Variable, Invariant, Variant, Parameter, Guard, Witness, Action}

// isClause reports whether the name of an item is only a label, which may change.
func isClause(kind Kind) bool {
	return kind == Axiom || kind == Theorem || kind == Rule || kind == Invariant || kind == Variant || kind == Guard || kind == Action
}

func isReference(kind Kind) bool { return kind == Extends || kind == Refines || kind == Sees }

// isOrdered reports whether the place of an item matters. Later clauses may rely
// on earlier ones. In generated code, the order of contexts and declarations is
// that of fields and arguments, and choices are arguments too.
func isOrdered(kind Kind, it item) bool {
	return kind != Refines && kind != Witness && (kind != Action || it.chooses)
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
	for _, kind := range kinds {
		olds, news := olds[kind], news[kind]
		if slices.Equal(olds, news) {
			continue
		}
		m := match(olds, news, sameName)
		if isReference(kind) {
			m = match(olds, news, sameFormula, sameName)
		} else if isClause(kind) {
			m = match(olds, news, sameInAll, sameNameAndFormula, sameNameAndText, sameFormula, sameNameAndOrigin, sameName)
		}
		for i, old := range olds {
			if !m.taken[i] && !isDefault(kind, old) {
				changes = append(changes, Change{Kind: kind, Status: Removed, Name: old.name, From: old.from, Old: old.text})
			}
		}
		moved := m.moved(func(i int) bool { return isOrdered(kind, news[i]) })
		for i, it := range news {
			c := Change{Kind: kind, Status: Added, Name: it.name, From: it.from, New: it.text}
			if m.oldOf[i] != unmatched {
				c.relate(olds[m.oldOf[i]], it, moved[i])
			} else if isDefault(kind, it) {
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

// sameContent identifies an event or a component by all but its name.
func sameContent(o outline) [3]string {
	var parts []string
	for kind, items := range o.items {
		for _, it := range items {
			parts = append(parts, string(kind)+"\x00"+it.name+"\x00"+it.key)
		}
	}
	for _, e := range o.events {
		parts = append(parts, e.name+"\x00"+sameContent(e)[0])
	}
	slices.Sort(parts)
	return [3]string{strings.Join(parts, "\x00"), string(o.kind)}
}

// compareEvents matches events by label, or else by content, and returns those that differ.
func compareEvents(olds, news []outline) []Event {
	var events []Event
	m := matchOutlines(olds, news, outline.traits)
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

// compareComponents matches components by name, or else by content. It returns
// those that differ, and what was renamed.
func compareComponents(olds, news []outline) ([]Component, renaming) {
	m := matchOutlines(olds, news, func(o outline) map[string]bool { return o.own().traits() })
	renamed := renaming{map[string]string{}, map[string]map[string]string{}}
	for i, c := range news {
		if m.oldOf[i] != unmatched {
			renamed.components[olds[m.oldOf[i]].name] = c.name
		}
	}
	var components []Component
	compare := func(status Status, named, old, c outline) Component {
		return Component{Kind: named.kind, Status: status, Name: named.name, Changes: compareItems(old.items, c.items), Events: compareEvents(old.events, c.events)}
	}
	for i, c := range news {
		if m.oldOf[i] == unmatched {
			components = append(components, compare(Added, c, outline{}, c.own()))
			continue
		}
		old := olds[m.oldOf[i]]
		component := compare(Changed, c, renamed.follow(old), c)
		renamed.events[old.name] = map[string]string{}
		for _, e := range component.Events {
			if e.OldLabel != "" {
				renamed.events[old.name][e.OldLabel] = e.Label
			}
		}
		edited := len(component.Changes)+len(component.Events) > 0
		if old.name != c.name {
			if component.OldName = old.name; !edited {
				component.Status = Renamed
			}
		}
		if edited || old.name != c.name {
			components = append(components, component)
		}
	}
	for i, old := range olds {
		if !m.taken[i] {
			components = append(components, compare(Removed, old, old.own(), outline{}))
		}
	}
	return components, renamed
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
