package diff

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// AsWritten compares two versions of some components without checking or
// flattening them, so it needs none of the components that they refer to. A
// formula that does not parse is compared as text.
func AsWritten(before, after *eventb.Project) Report {
	components, _ := compareComponents(writtenOutlines(before), writtenOutlines(after))
	return Report{Components: components}
}

func writtenOutlines(p *eventb.Project) []outline {
	return slices.Concat(writtenUses(p), each(p.Theories, writtenTheory), each(p.Contexts, writtenContext), each(p.Machines, writtenMachine))
}

func writtenContext(c *eventb.Context) outline {
	return outline{kind: Context, name: c.Name, items: map[Kind][]item{
		Extends:  each(c.Extends, writtenReference),
		Set:      each(c.Sets, writtenName),
		Constant: each(c.Constants, writtenName),
		Axiom:    each(c.Axioms, writtenPredicate),
	}}
}

func writtenMachine(m *eventb.Machine) outline {
	return outline{kind: Machine, name: m.Name, events: each(m.Events, writtenEvent), items: map[Kind][]item{
		Refines:   each(m.Refines, writtenReference),
		Sees:      each(m.Sees, writtenReference),
		Variable:  each(m.Variables, writtenName),
		Invariant: each(m.Invariants, writtenPredicate),
		Variant:   each(m.Variants, writtenVariant),
	}}
}

func writtenEvent(e *eventb.Event) outline {
	items := eventHead(e.Label, e.Convergence, e.Extended, each(e.Refines, writtenReference))
	items[Parameter] = each(e.Parameters, writtenName)
	items[Guard] = each(e.Guards, writtenGuard)
	items[Witness] = each(e.Witnesses, writtenPredicate)
	items[Action] = each(e.Actions, writtenAction)
	return outline{name: e.Label, items: items}
}

func writtenName(n eventb.Name) item { return item{name: n.Text} }

func writtenReference(n eventb.Name) item { return reference(n.Text) }

func writtenGuard(c eventb.Clause) item {
	it := writtenPredicate(c)
	if p, err := formula.ParsePredicate(c.Formula.Text); err == nil {
		it.about = names(formula.FreeNames(p))
	}
	return it
}

func writtenPredicate(c eventb.Clause) item {
	return writtenClause(c, formula.ParsePredicate, formula.Key)
}

func writtenVariant(c eventb.Clause) item {
	return writtenClause(c, formula.ParseExpression, formula.Key)
}

func writtenAction(c eventb.Clause) item {
	it := writtenClause(c, formula.ParseAssignment, assignmentKey)
	if a, err := formula.ParseAssignment(c.Formula.Text); err == nil {
		it.about, it.chooses = names(a.Targets), a.Kind != formula.BecomesEqual
	}
	return it
}

func writtenClause[T interface{ String() string }](c eventb.Clause, parse func(string) (T, error), key func(T) string) item {
	parsed, err := parse(c.Formula.Text)
	if err != nil {
		text := strings.Join(strings.Fields(c.Formula.Text), " ")
		return predicateItem(c.Label, "", c.Theorem, text, text)
	}
	return predicateItem(c.Label, "", c.Theorem, parsed.String(), key(parsed))
}
