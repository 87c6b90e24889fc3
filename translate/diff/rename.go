package diff

// This file finds the components and events that were renamed, and perhaps edited too.

import (
	"cmp"
	"slices"
	"strings"
)

// traits returns what a component or an event could be known by under another
// name. Labels are not among them, since grd1 and act1 are in every event.
func (o outline) traits() map[string]bool {
	traits := map[string]bool{}
	for kind, items := range o.items {
		for _, it := range items {
			switch {
			case isDefault(kind, it):
			case isClause(kind):
				traits[string(kind)+"\x00"+it.key] = true
			default:
				traits[string(kind)+"\x00"+it.name] = true
			}
			for name := range strings.FieldsSeq(it.about) {
				traits[string(kind)+" about\x00"+name] = true
			}
		}
	}
	for _, e := range o.events {
		traits["event\x00"+e.name] = true
		for trait := range e.traits() {
			traits["event's "+trait] = true
		}
	}
	return traits
}

// likeness is the share of their traits that two things have in common, from 0 to 1.
func likeness(a, b map[string]bool) float64 {
	shared := 0
	for trait := range a {
		if b[trait] {
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(len(a)+len(b), 1))
}

// maxPairs bounds the quadratic work of comparing what was removed with what was added.
const maxPairs = 250_000

// matchOutlines pairs things by name, then by content, and then those that are
// more alike than not, the most alike first.
func matchOutlines(olds, news []outline, traits func(outline) map[string]bool) matching {
	m := match(olds, news, sameLabel, sameContent)
	var removed, added []int
	for i := range olds {
		if !m.taken[i] {
			removed = append(removed, i)
		}
	}
	for i := range news {
		if m.oldOf[i] == unmatched {
			added = append(added, i)
		}
	}
	if pairs := len(removed) * len(added); pairs == 0 || pairs > maxPairs {
		return m
	}
	type candidate struct {
		old, new int
		likeness float64
	}
	var candidates []candidate
	before := each(removed, func(i int) map[string]bool { return traits(olds[i]) })
	for _, j := range added {
		after := traits(news[j])
		for k, i := range removed {
			if share := likeness(before[k], after); share > 0.5 && olds[i].kind == news[j].kind {
				candidates = append(candidates, candidate{i, j, share})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.likeness, a.likeness) })
	for _, c := range candidates {
		if !m.taken[c.old] && m.oldOf[c.new] == unmatched {
			m.taken[c.old], m.oldOf[c.new] = true, c.old
		}
	}
	return m
}

// A renaming gives the new names of components, and of the events of each.
type renaming struct {
	components map[string]string
	events     map[string]map[string]string // by the machine's old name
}

func (r renaming) component(old string) string { return cmp.Or(r.components[old], old) }

// obligation returns the new name of an obligation, which may start with an event's label.
func (r renaming) obligation(component, name string) string {
	longest := ""
	for label := range r.events[component] {
		if strings.HasPrefix(name, label+"/") && len(label) > len(longest) {
			longest = label
		}
	}
	return r.events[component][longest] + name[len(longest):]
}

// follow returns an old component whose references lead to what their targets have become.
func (r renaming) follow(old outline) outline {
	redirect := func(o outline, names map[string]string) outline {
		items := map[Kind][]item{}
		for kind, list := range o.items {
			items[kind] = each(list, func(it item) item {
				if isReference(kind) {
					it.key = cmp.Or(names[it.name], it.name)
				}
				it.from = r.component(it.from)
				return it
			})
		}
		o.items = items
		return o
	}
	var abstractEvents map[string]string
	if abstract := old.items[Refines]; len(abstract) > 0 {
		abstractEvents = r.events[abstract[0].name]
	}
	old.events = each(old.events, func(e outline) outline { return redirect(e, abstractEvents) })
	return redirect(old, r.components)
}
