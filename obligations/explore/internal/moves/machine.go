// Package moves lists what a machine can do from a state, for one setting of its sets and constants.
//
// Each event is planned once (plan.go): a list of instructions that give an input its candidates
// (source.go) or test a conjunct of a guard. A [Worker] follows the plans (walk.go) on packed
// states (state.go). A formula runs as a closure if it can, and otherwise the evaluator takes it
// (clause.go), so only the evaluator ever says that something is undefined. Where candidates
// cannot be listed, a sample stands for them (sample.go), and that is reported.
package moves

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/closure"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Machine is a valid machine, planned for a setting. It is safe for concurrent use.
type Machine struct {
	Source *translate.Machine
	// Abstract has the invariants that a state cannot be tested against in full, each with the
	// dropped variable that it mentions.
	Abstract []*Site
	// Solve, if set, looks for values of the inputs that make some facts true in a state.
	Solve func(ctx context.Context, state animate.Values, inputs, facts []*formula.Formula) animate.Values

	setting     animate.Values
	definitions map[string]*formula.Formula
	codec       *words.Codec
	layout      *closure.Layout
	registers   []*register // the variables come first
	byName      map[nameAndType]*register
	invariants  []*invariant
	events      []*event // as in Source
	beyond      int64    // an integer greater than those that the machine names
}

// A register is the place of a variable, a parameter or a chosen value.
type register struct {
	*formula.Formula
	index, slot int
	width       int // of its row
	isSet       bool
	invariants  []int // that read it
}

type nameAndType struct {
	name string
	t    *formula.Type
}

// A Site is a place in the machine that a [Finding] is about.
type Site struct {
	Event *translate.Event // nil for an invariant
	Role  translate.Role
	translate.Clause
	// Formula is a conjunct of the clause, or the value that it assigns.
	Formula *formula.Formula
	// Earlier has the conjuncts of the event that come before Formula.
	Earlier []*formula.Formula
	Name    string // of an input or a dropped variable, if the finding is about one
}

// An invariant is one conjunct of one.
type invariant struct {
	*clause
	site *Site
}

// New plans a machine. The setting has the values of its carrier sets, which must be listed,
// of their elements, and of its constants. Definitions has expressions for those constants that are not listed.
func New(source *translate.Machine, setting animate.Values, definitions map[string]*formula.Formula) *Machine {
	m := &Machine{
		Source: source, setting: setting, definitions: definitions,
		codec: &words.Codec{Carriers: map[string][]eval.Value{}}, byName: map[nameAndType]*register{},
	}
	m.layout = &closure.Layout{Table: &m.codec.Table, Sizes: map[string]int{}, Constants: map[string][]int64{}}
	for _, d := range source.Sets() {
		members := setting[d.Name].(*eval.Set).Members()
		m.codec.Carriers[d.Name], m.layout.Sizes[d.Name] = members, len(members)
		for i, element := range members {
			m.layout.Constants[element.String()] = []int64{int64(i)}
		}
	}
	for _, d := range source.Constants() {
		if value, ok := m.codec.Encode(setting[d.Name], d.Type); ok {
			m.layout.Constants[d.Name] = value
		}
	}
	for _, d := range source.Variables {
		m.declare(formula.NewIdent(d.Name, d.Type))
	}
	for _, e := range source.Events {
		for _, x := range animate.Inputs(e) {
			m.declare(x)
		}
	}
	m.planInvariants()
	m.beyond = m.beyondLiterals()
	for _, e := range source.Events {
		m.events = append(m.events, m.plan(e))
	}
	return m
}

func (m *Machine) declare(x *formula.Formula) {
	if m.register(x) == nil {
		r := &register{Formula: x, index: len(m.registers), slot: m.layout.Slot(x.Name, x.Type), width: words.Width(x.Type), isSet: x.Type.Kind == formula.Power}
		m.registers, m.byName[nameAndType{x.Name, x.Type}] = append(m.registers, r), r
	}
}

// register returns nil for a carrier set or a constant.
func (m *Machine) register(x *formula.Formula) *register {
	return m.byName[nameAndType{x.Name, x.Type}]
}

func (m *Machine) variables() []*register { return m.registers[:len(m.Source.Variables)] }

func (m *Machine) planInvariants() {
	for _, p := range m.Source.Invariants {
		whole := true
		for _, part := range formula.Conjuncts(p.Formula) {
			site := &Site{Role: translate.RoleInvariant, Clause: p.Clause, Formula: part}
			if i := slices.IndexFunc(m.Source.Dropped, func(d *translate.Declaration) bool { return formula.Mentions(part, d.Name) }); i >= 0 {
				if site.Name = m.Source.Dropped[i].Name; whole {
					m.Abstract, whole = append(m.Abstract, site), false
				}
				continue
			}
			c := m.clause(part)
			for _, r := range c.reads {
				r.invariants = append(r.invariants, len(m.invariants))
			}
			m.invariants = append(m.invariants, &invariant{clause: c, site: site})
		}
	}
}

// Bytes estimates the memory held for sets inside other values, and for values without words.
func (m *Machine) Bytes() int64 { return m.codec.Bytes() }

// A Lemma says that a formula is defined wherever it is evaluated.
type Lemma struct {
	Hypotheses []*formula.Formula // besides the axioms
	Goal       *formula.Formula
	// Accept says that the lemma is proved, so that the formula needs no check from now on. That changes no result.
	Accept func()
}

// Lemmas returns those that would speed up the machine, the ones for its events first.
func (m *Machine) Lemmas() (lemmas []Lemma) {
	var invariants []*formula.Formula
	for _, inv := range m.invariants {
		invariants = append(invariants, inv.formula)
	}
	add := func(c *clause, hypotheses []*formula.Formula) {
		if c.partial {
			lemmas = append(lemmas, Lemma{hypotheses, formula.WD(c.formula), func() { m.trust(c) }})
		}
	}
	for _, e := range m.events {
		if e.source.IsInitialisation() {
			continue
		}
		for _, c := range e.conjuncts {
			add(c.clause, slices.Concat(invariants, c.site.Earlier))
		}
		for _, write := range e.writes {
			add(write.clause, slices.Concat(invariants, write.site.Earlier))
		}
	}
	for i, inv := range m.invariants {
		add(inv.clause, invariants[:i:i])
	}
	return lemmas
}
