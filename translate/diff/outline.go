package diff

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// An item is a declaration, clause or reference, reduced to what is compared.
type item struct {
	name, from string
	text       string // as shown
	key        string // equal for formulas that are the same, and for references to the same thing
	about      string // the names that a guard reads or an action assigns, with spaces between
	chooses    bool   // it is a non-deterministic action
}

// An outline is a component or an event, reduced to what is compared.
type outline struct {
	kind   Kind // empty for an event
	name   string
	items  map[Kind][]item
	events []outline
}

func predicateItem(label, from string, theorem bool, text, key string) item {
	if theorem {
		text, key = "theorem "+text, "theorem "+key
	}
	return item{name: label, from: from, text: text, key: key}
}

func assignmentKey(a *formula.Assignment) string {
	keys := []string{string(rune('0' + a.Kind))}
	for _, f := range slices.Concat(a.Targets, a.Values) {
		keys = append(keys, clauseKey(f))
	}
	return strings.Join(keys, "\x00")
}

func each[T, U any](list []T, convert func(T) U) []U {
	converted := make([]U, len(list))
	for i, x := range list {
		converted[i] = convert(x)
	}
	return converted
}

// eventHead returns the items that come before an event's parameters.
func eventHead(label string, convergence eventb.Convergence, extended bool, refines []item) map[Kind][]item {
	items := map[Kind][]item{}
	switch {
	case label == eventb.Initialisation && extended:
		items[Extends] = []item{reference(label)}
	case label == eventb.Initialisation: // it refines its namesake, said or not
	case extended:
		items[Extends] = refines
	default:
		items[Refines] = refines
	}
	items[Convergence] = []item{{text: convergence.String(), key: convergence.String()}}
	return items
}

// A flattener outlines checked components. It prints a predicate once, however
// many machines inherit it.
type flattener map[*translate.Predicate]item

func (f flattener) predicate(p *translate.Predicate) item {
	it, known := f[p]
	if !known {
		it = predicateItem(p.Label, p.From, p.Theorem, p.Formula.String(), clauseKey(p.Formula))
		if p.Role == translate.RoleGuard {
			it.about = names(formula.FreeNames(p.Formula))
		}
		f[p] = it
	}
	return it
}

func declarationItem(d *translate.Declaration) item {
	return item{name: d.Name, from: d.From, text: d.Type.String(), key: d.Type.String()}
}

func setItem(d *translate.Declaration) item { return item{name: d.Name, from: d.From} }

func contextItem(c *translate.Context) item { return reference(c.Name) }

func reference(target string) item { return item{name: target, key: target} }

func names(identifiers []*formula.Formula) string {
	return strings.Join(each(identifiers, func(x *formula.Formula) string { return x.Name }), " ")
}

func variantItem(v *translate.Variant) item {
	return item{name: v.Label, from: v.From, text: v.Formula.String(), key: clauseKey(v.Formula)}
}

func actionItem(a *translate.Action) item {
	return item{
		name: a.Label, from: a.From, text: a.Assignment.String(), key: assignmentKey(a.Assignment),
		about: names(a.Assignment.Targets), chooses: a.Assignment.Kind != formula.BecomesEqual,
	}
}

func (f flattener) context(c *translate.Context) outline {
	return outline{kind: Context, name: c.Name, items: map[Kind][]item{
		Extends:  each(c.Extends, contextItem),
		Set:      each(c.Sets, setItem),
		Constant: each(c.Constants, declarationItem),
		Axiom:    each(c.Axioms, f.predicate),
	}}
}

func (f flattener) machine(m *translate.Machine) outline {
	o := outline{kind: Machine, name: m.Name, events: each(m.Events, f.event), items: map[Kind][]item{
		Sees:      each(m.Sees, contextItem),
		Variable:  each(m.Variables, declarationItem),
		Invariant: each(m.Invariants, f.predicate),
		Variant:   each(m.Variants, variantItem),
	}}
	if m.Refines != nil {
		o.items[Refines] = []item{reference(m.Refines.Name)}
	}
	return o
}

func (f flattener) event(e *translate.Event) outline {
	refines := each(e.Refines, func(abstract *translate.Event) item { return reference(abstract.Label) })
	items := eventHead(e.Label, e.Convergence, e.Extended, refines)
	items[Parameter] = each(e.Parameters, declarationItem)
	items[Guard] = each(e.Guards, f.predicate)
	items[Witness] = each(e.Witnesses, f.predicate)
	items[Action] = each(e.Actions, actionItem)
	return outline{name: e.Label, items: items}
}
