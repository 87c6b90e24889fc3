package diff

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// AsWritten compares two versions of some components without checking or
// flattening them, so it needs none of the components that they refer to. A
// formula that does not parse is compared as text.
func AsWritten(before, after *eventb.Project) Report {
	return Report{Components: compareComponents(writtenOutlines(before), writtenOutlines(after))}
}

func writtenOutlines(p *eventb.Project) []outline {
	return append(each(p.Contexts, writtenContext), each(p.Machines, writtenMachine)...)
}

func writtenContext(c *eventb.Context) outline {
	return outline{kind: Context, name: c.Name, items: map[Kind][]item{
		Extends:  each(c.Extends, writtenName),
		Set:      each(c.Sets, writtenName),
		Constant: each(c.Constants, writtenName),
		Axiom:    each(c.Axioms, writtenPredicate),
	}}
}

func writtenMachine(m *eventb.Machine) outline {
	return outline{kind: Machine, name: m.Name, events: each(m.Events, writtenEvent), items: map[Kind][]item{
		Refines:   each(m.Refines, writtenName),
		Sees:      each(m.Sees, writtenName),
		Variable:  each(m.Variables, writtenName),
		Invariant: each(m.Invariants, writtenPredicate),
		Variant:   each(m.Variants, writtenVariant),
	}}
}

func writtenEvent(e *eventb.Event) outline {
	items := eventHead(e.Label, e.Convergence, e.Extended, each(e.Refines, writtenName))
	items[Parameter] = each(e.Parameters, writtenName)
	items[Guard] = each(e.Guards, writtenPredicate)
	items[Witness] = each(e.Witnesses, writtenPredicate)
	items[Action] = each(e.Actions, writtenAction)
	return outline{name: e.Label, items: items}
}

func writtenName(n eventb.Name) item { return item{name: n.Text} }

func writtenPredicate(c eventb.Clause) item {
	return writtenClause(c, formula.ParsePredicate, formula.Key)
}

func writtenVariant(c eventb.Clause) item {
	return writtenClause(c, formula.ParseExpression, formula.Key)
}

func writtenAction(c eventb.Clause) item {
	return writtenClause(c, formula.ParseAssignment, assignmentKey)
}

func writtenClause[T interface{ String() string }](c eventb.Clause, parse func(string) (T, error), key func(T) string) item {
	parsed, err := parse(c.Formula.Text)
	if err != nil {
		text := strings.Join(strings.Fields(c.Formula.Text), " ")
		return predicateItem(c.Label, "", c.Theorem, text, text)
	}
	return predicateItem(c.Label, "", c.Theorem, parsed.String(), key(parsed))
}
