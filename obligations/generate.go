package obligations

// This file generates the obligations of axioms, invariants and variants.

import (
	"iter"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// Generate returns the obligations of the model's valid components, in model order.
func Generate(model *translate.Model) []*Obligation { return slices.Collect(All(model)) }

// All is like [Generate], but makes each obligation when it is asked for. Their number can be the
// product of a machine's events and invariants.
func All(model *translate.Model) iter.Seq[*Obligation] {
	return func(yield func(*Obligation) bool) {
		out, classes := &sink{yield: yield}, newGuardClasses()
		for _, t := range model.Theories {
			if !t.Invalid && !out.closed {
				OfTheory(t)(func(o *Obligation) bool {
					out.closed = !yield(o)
					return !out.closed
				})
			}
		}
		for _, c := range model.Contexts {
			if !c.Invalid && !out.closed {
				g := generator{out, classes, Obligation{Project: model.Name, Component: c.Name, Context: c}}
				g.statements(c.Axioms, 0)
			}
		}
		for _, m := range model.Machines {
			if !m.Invalid && !out.closed {
				g := generator{out, classes, Obligation{Project: model.Name, Component: m.Name, Machine: m}}
				g.machine(m)
			}
		}
	}
}

// A sink takes obligations until its consumer has had enough.
type sink struct {
	yield  func(*Obligation) bool
	closed bool
}

// A generator makes obligations that have a component, and perhaps an event, in common.
type generator struct {
	out     *sink
	classes guardClasses
	common  Obligation
}

// An about says which element an obligation is named after, and where to look if it fails.
type about struct {
	label   string // "" if the name has none
	pos     eventb.Position
	subject *formula.Formula
	exact   func() *formula.Formula // see [Obligation.ExactGoal]
}

func aboutPredicate(p *translate.Predicate) about { return about{p.Label, p.Pos, p.Formula, nil} }

// beingDefined returns a for the obligation that its subject is well defined.
func (a about) beingDefined() about {
	a.exact = func() *formula.Formula { return formula.Defined(a.subject) }
	return a
}

// add makes an obligation with the common hypotheses and then local, unless its goal is trivial.
func (g *generator) add(kind Kind, a about, goal *formula.Formula, local []*translate.Predicate) {
	if g.out.closed || trivial(goal) {
		return
	}
	parts := make([]string, 0, 3)
	if g.common.Event != nil {
		parts = append(parts, g.common.Event.Label)
	}
	if a.label != "" {
		parts = append(parts, a.label)
	}
	o := g.common
	o.Name, o.Kind, o.Pos, o.Subject = strings.Join(append(parts, string(kind)), "/"), kind, a.pos, a.subject
	o.Goal, o.local, o.exact = goal, local, a.exact
	g.out.closed = !g.out.yield(&o)
}

// trivial reports whether a predicate is true by typing alone.
func trivial(p *formula.Formula) bool {
	return p.Op == formula.True || (p.Op == formula.In || p.Op == formula.Subset) && p.Args[1].IsTypeExpression()
}

// statements makes the obligations of the axioms or invariants from index first on.
func (g *generator) statements(list []*translate.Predicate, first int) {
	for i := first; i < len(list); i++ {
		g.common.stated = list[:i]
		g.add(WD, aboutPredicate(list[i]).beingDefined(), formula.WD(list[i].Formula), nil)
		if list[i].Theorem {
			g.add(THM, aboutPredicate(list[i]), list[i].Formula, nil)
		}
	}
	g.common.stated = list
}

func (g *generator) machine(m *translate.Machine) {
	g.statements(m.Invariants, len(m.Invariants)-len(m.OwnInvariants()))
	for _, v := range m.Variants {
		a := about{variantLabel(m, v), v.Pos, v.Formula, nil}
		g.add(VWD, a.beingDefined(), formula.WD(v.Formula), nil)
		if v.Formula.Type.Kind == formula.Power && mayBeInfinite(v.Formula.Type) {
			g.add(FIN, a, formula.New(formula.Finite, v.Formula), nil)
		}
	}
	index := newMachineIndex(m)
	for _, e := range m.Events {
		if !g.out.closed {
			newEventGenerator(*g, index, e).generate()
		}
	}
}

func mayBeInfinite(t *formula.Type) bool {
	infinite := false
	t.Leaves(func(leaf *formula.Type) { infinite = infinite || leaf.Kind != formula.Boolean })
	return infinite
}

// A machineIndex answers what every event asks of its machine, at a cost that does not grow with
// the machine.
type machineIndex struct {
	variables  map[string]bool
	abstract   map[string]bool // the variables of the abstract machine
	invariants []*translate.Predicate
	mentions   map[string][]int // for each name, the invariants in which it is free
}

func newMachineIndex(m *translate.Machine) *machineIndex {
	index := &machineIndex{variables: nameSet(m.Variables), mentions: map[string][]int{}}
	if m.Refines != nil {
		index.abstract = nameSet(m.Refines.Variables)
	}
	for _, invariant := range m.OwnInvariants() {
		if invariant.Theorem || trivial(invariant.Formula) {
			continue
		}
		for _, x := range formula.FreeNames(invariant.Formula) {
			index.mentions[x.Name] = append(index.mentions[x.Name], len(index.invariants))
		}
		index.invariants = append(index.invariants, invariant)
	}
	return index
}

// invariantsAssignedBy returns the invariants to be preserved that mention a target of the actions.
func (index *machineIndex) invariantsAssignedBy(actions []*translate.Action) []*translate.Predicate {
	var positions []int
	for _, action := range actions {
		for _, x := range action.Assignment.Targets {
			positions = append(positions, index.mentions[x.Name]...)
		}
	}
	return pick(index.invariants, positions)
}

// pick returns the predicates at the given positions, each once and in the order of the list.
func pick(list []*translate.Predicate, positions []int) []*translate.Predicate {
	slices.Sort(positions)
	var picked []*translate.Predicate
	for _, i := range slices.Compact(positions) {
		picked = append(picked, list[i])
	}
	return picked
}

func nameSet(declarations []*translate.Declaration) map[string]bool {
	set := make(map[string]bool, len(declarations))
	for _, d := range declarations {
		set[d.Name] = true
	}
	return set
}
