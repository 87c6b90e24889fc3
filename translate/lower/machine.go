// Package lower restates a machine in terms of a few operations on finite values.
// The Yices and Go generators print the same result, each as calls into its own library.
//
// [Shape] and [Layout] say how values are held. An operator on such values becomes
// one operation (set.go, table.go, list.go). Any other is unfolded into membership
// (unfold.go), the bound variables that brings are solved for or given a range
// (cases.go, ranges.go), and the rest become loops (loops.go). An infinite constant
// is replaced by its definition (context.go) or computed from its equations
// (function.go). What is left is refused.
package lower

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Scope gives the largest size of the carrier sets whose axioms leave it open.
type Scope struct {
	Size int
	Sets map[string]int // by name, in place of Size
}

// A Target describes a generator.
type Target struct {
	// Total says that an undefined formula may have any value, and needs no check.
	Total bool
	// Accept returns an error if the generator cannot print an expression. It may be nil.
	Accept func(m *Machine, e *Expr) error
	// Lists, unless it is nil, says that the generator has the shape Listed and the
	// operations for it. They are used only for a machine that cannot do without.
	Lists *Lists
}

// Lists gives the limits of a generator that has lists.
type Lists struct {
	MaxWidth   int // a larger carrier set has no sets of shape Bits
	MaxMembers int // of a list
	// Fits reports whether a set of tuples of shape Bits, or a table, is small enough at a width.
	Fits func(t *formula.Type, width int) bool
}

// A Machine is a lowered machine.
type Machine struct {
	Source *translate.Machine
	Width  int // the size of the largest carrier set that is not Large, counting BOOL if it is used
	*Layout

	Sets      []Set
	Constants []Name
	Variables []Name
	// Defaults gives the values, in order, that the axioms suggest for carrier
	// sets and constants.
	Defaults []Assignment

	Axioms     []Clause // the first is about types, and has no label
	Invariants []Clause // likewise
	Events     []*Event
	Functions  []*Function // each after those that it calls

	// Warnings name the axioms that were left out, and those that plainly cannot hold.
	Warnings []eventb.Diagnostic

	defaults    map[string]eval.Value // as far as Defaults gives them
	smallest    map[string]int        // the least size of each carrier set
	lowerer     *lowerer
	target      Target
	definitions []*formula.Formula // the equations that were inlined
}

// A Name is a declared name.
type Name struct {
	*Expr
	Comment string // on one line
}

// A Set is a carrier set, of up to Size elements.
type Set struct {
	Name
	Size int
	// Large says that it is too large for bits. It then has exactly Size elements,
	// and is no constant: its Expr is a Prefix.
	Large bool
}

// An Assignment gives a name a value.
type Assignment struct{ Target, Value *Expr }

// A Clause is a labelled predicate.
type Clause struct {
	Label   string
	From    string // the component in which it is written
	Text    string // the label and the formula, on one line, for a comment
	Test    *Expr  // nil if the clause is left out
	Omitted string // why it is left out

	Pos     eventb.Position
	Theorem bool
	Formula *formula.Formula // of a predicate, with definitions in the place of their constants
}

// An Event is a lowered event.
type Event struct {
	Source     *translate.Event
	Comment    string
	Parameters []*Expr
	Choices    []*Expr  // the values chosen by non-deterministic actions, named x'
	Guards     []Clause // the first is about the parameters' types, and has no label
	Actions    []Action
}

// An Action is a lowered action. Its Test says that the chosen values are allowed.
type Action struct {
	Clause
	Assignments []Assignment
	Fits        *Expr // that each relation that is assigned to a table is a function
}

// An Error says which part of a machine is beyond a generator, and why.
type Error struct {
	Machine string
	Pos     eventb.Position
	Element string
	Reason  error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%v: cannot generate code for machine %s: %s: %v", e.Pos, e.Machine, e.Element, e.Reason)
}

// New lowers a valid machine. The error is an [*Error].
func New(source *translate.Machine, scope Scope, target Target) (*Machine, error) {
	if target.Accept == nil {
		target.Accept = func(*Machine, *Expr) error { return nil }
	}
	m, err := lowerAs(source, scope, target, &Layout{})
	if err == nil || target.Lists == nil {
		return m, err
	}
	for listed := map[*formula.Type]bool{}; ; {
		if t := catchRelisting(func() { m, err = lowerAs(source, scope, target, &Layout{lists: true, listed: listed}) }); t != nil {
			listed[t] = true
		} else {
			return m, err
		}
	}
}

func catchRelisting(lower func()) (t *formula.Type) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case relisting:
			t = r.t
		default:
			panic(r)
		}
	}()
	lower()
	return nil
}

func lowerAs(source *translate.Machine, scope Scope, target Target, layout *Layout) (*Machine, error) {
	m := &Machine{Source: source, Layout: layout, target: target, defaults: map[string]eval.Value{}, smallest: map[string]int{}}
	m.lowerer = &lowerer{
		Layout: layout, names: map[string]*Expr{}, inlined: map[string]*formula.Formula{}, numbers: map[string]*big.Int{},
		known: map[string]eval.Value{}, absent: map[string]string{}, functions: map[string]*function{},
		relied: map[string]bool{}, declared: map[string]bool{}, lenient: target.Total, total: target.Total,
		extents: &extents{layout: layout, spans: map[string]span{}, members: map[string]span{}, room: map[*formula.Type]int{}},
	}
	if source.Invalid {
		return nil, m.fault(source.Pos, "its text", refusal("it has errors, or depends on a component that has"))
	}
	for _, phase := range []func() error{m.requireCore, func() error { return m.lowerSets(scope) }, m.lowerConstants, m.lowerVariables} {
		if err := phase(); err != nil {
			return nil, err
		}
	}
	for _, event := range source.Events {
		lowered, err := m.lowerEvent(event)
		if err != nil {
			return nil, err
		}
		m.Events = append(m.Events, lowered)
	}
	if err := m.finish(); err != nil {
		return nil, err
	}
	return m, nil
}

// finish adds what the formulas turned out to need.
func (m *Machine) finish() error {
	m.Functions = m.lowerer.called
	for _, f := range m.Functions {
		for _, c := range f.Cases {
			if err := cmp.Or(m.target.Accept(m, f.Domain), m.target.Accept(m, c.Test), m.target.Accept(m, c.Value)); err != nil {
				return m.fault(c.Pos, "axiom "+c.Text, err)
			}
		}
	}
	for _, c := range m.Constants {
		if !m.lowerer.relied[c.Name] {
			continue
		}
		fixed, err := m.lower(func(l *lowerer) *Expr { return test(Equal, c.Expr, l.literal(l.known[c.Name], c.Type)) })
		if err != nil {
			return m.fault(m.Source.Pos, "constant "+c.Name, err)
		}
		m.Axioms[0].Test = conjoin(append(slices.Clone(m.Axioms[0].Test.conjuncts()), fixed))
	}
	m.warnIfHollow()
	return nil
}

// HasLists reports whether the machine needs what only a target with [Lists] has.
func (m *Machine) HasLists() bool { return m.lists }

// Room returns how many members the lists of a type should have room for, as far as
// the clauses show, in a target where that must be fixed. It may be 0.
func (m *Machine) Room(t *formula.Type) int { return m.lowerer.extents.room[t] }

func (m *Machine) fault(pos eventb.Position, element string, reason error) error {
	return &Error{m.Source.Name, pos, element, reason}
}

// Formula lowers a predicate or an expression over the machine's names and the
// given identifiers, which hide them. It also returns a Local for each of those.
// It must not be called from several goroutines at once.
func (m *Machine) Formula(f *formula.Formula, identifiers []*formula.Formula) (e *Expr, locals []*Expr, err error) {
	m.lowerer.optional = true // as the layout is settled
	defer func() { m.lowerer.optional = false }()
	return m.formula(f, identifiers)
}

func (m *Machine) formula(f *formula.Formula, identifiers []*formula.Formula) (e *Expr, locals []*Expr, err error) {
	defer m.lowerer.enter()()
	locals = each(identifiers, m.lowerer.local)
	e, err = m.lower(func(l *lowerer) *Expr {
		definitions := maps.Clone(l.inlined)
		for _, x := range identifiers {
			delete(definitions, x.Name)
		}
		if f = formula.Substitute(f, definitions); f.IsPredicate() {
			return l.predicate(f)
		}
		if l.ShapeOf(f.Type) == Table && !l.isTable(f) {
			refuse("%s may not be a function", f)
		}
		return l.value(f)
	})
	return e, locals, err
}

// Inspect visits every part of every formula of the machine.
func (m *Machine) Inspect(visit func(*Expr)) {
	walk := func(e *Expr) {
		if e != nil {
			e.Any(func(part *Expr) bool { visit(part); return false })
		}
	}
	clauses, assignments := slices.Concat(m.Axioms, m.Invariants), slices.Clone(m.Defaults)
	for _, event := range m.Events {
		clauses = append(clauses, event.Guards...)
		for _, action := range event.Actions {
			clauses, assignments = append(clauses, action.Clause), append(assignments, action.Assignments...)
			walk(action.Fits)
		}
	}
	for _, f := range m.Functions {
		walk(f.Domain)
		for _, c := range f.Cases {
			walk(c.Test)
			walk(c.Value)
		}
	}
	for _, c := range clauses {
		walk(c.Test)
	}
	for _, a := range assignments {
		walk(a.Target)
		walk(a.Value)
	}
}

// enter starts a scope of names, and returns the function that ends it.
func (l *lowerer) enter() (leave func()) {
	outer, extents := l.names, l.extents
	l.names, l.extents = maps.Clone(outer), extents.clone()
	return func() { l.names, l.extents = outer, extents }
}

// lower runs one lowering, and offers the result to the generator.
func (m *Machine) lower(method func(*lowerer) *Expr) (e *Expr, err error) {
	if err := m.lowerer.attempt(func() { e = method(m.lowerer) }); err != nil {
		return nil, err
	}
	return e, m.target.Accept(m, e)
}
