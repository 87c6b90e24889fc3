// Package lower restates a machine in terms of a few operations on values of
// fixed size. The Yices and Go generators print the same result, each as calls
// into its own library.
//
// [Shape] says which values can be held. An operator on such values becomes one
// operation (set.go, table.go). Any other is unfolded into membership
// (unfold.go), the bound variables that brings are solved for or bounded
// (cases.go), and the rest become loops (loops.go). What is left is refused.
package lower

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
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
}

// A Machine is a lowered machine.
type Machine struct {
	Source *translate.Machine
	Width  int // the size of the largest carrier set, counting BOOL if it is used

	Sets      []Set
	Constants []Name
	Variables []Name
	// Defaults gives the values, in order, that the axioms suggest for carrier
	// sets and constants.
	Defaults []Assignment

	Axioms     []Clause // the first is about types, and has no label
	Invariants []Clause // likewise
	Events     []*Event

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
	m := &Machine{Source: source, target: target, lowerer: &lowerer{
		names: map[string]*Expr{}, inlined: map[string]*formula.Formula{}, numbers: map[string]*big.Int{},
		lenient: target.Total, total: target.Total,
	}}
	if source.Invalid {
		return nil, m.fault(source.Pos, "its text", refusal("it has errors, or depends on a component that has"))
	}
	for _, phase := range []func() error{func() error { return m.lowerSets(scope) }, m.lowerConstants, m.lowerVariables} {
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
	return m, nil
}

func (m *Machine) fault(pos eventb.Position, element string, reason error) error {
	return &Error{m.Source.Name, pos, element, reason}
}

// Formula lowers a predicate or an expression over the machine's names and the
// given identifiers, which hide them. It also returns a Local for each of those.
// It must not be called from several goroutines at once.
func (m *Machine) Formula(f *formula.Formula, identifiers []*formula.Formula) (e *Expr, locals []*Expr, err error) {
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
		if ShapeOf(f.Type) == Table && !isTable(f) {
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
	outer := l.names
	l.names = maps.Clone(outer)
	return func() { l.names = outer }
}

// lower runs one lowering, and offers the result to the generator.
func (m *Machine) lower(method func(*lowerer) *Expr) (e *Expr, err error) {
	if err := m.lowerer.attempt(func() { e = method(m.lowerer) }); err != nil {
		return nil, err
	}
	return e, m.target.Accept(m, e)
}

// declare makes the names of one kind. A table must be said to be a function by
// one of the facts, as code that holds it cannot hold any other relation.
func (m *Machine) declare(op Op, kind string, declarations []*translate.Declaration, facts []*formula.Formula) ([]Name, Clause, error) {
	var names []Name
	var typed []*Expr
	for _, d := range declarations {
		e, err := m.lower(func(*lowerer) *Expr {
			if reason := unheld(formula.NewIdent(d.Name, d.Type), facts); reason != "" {
				refuse("%s", reason)
			}
			names = append(names, Name{named(op, d.Name, d.Type), oneLine(d.Comment)})
			return wellTyped(names[len(names)-1].Expr)
		})
		if err != nil {
			return nil, Clause{}, m.fault(d.Pos, kind+" "+d.Name, err)
		}
		m.lowerer.names[d.Name], typed = names[len(names)-1].Expr, append(typed, e)
	}
	return names, Clause{Text: "types", Test: conjoin(typed)}, nil
}

// conjoin is and, for a list of any length.
func conjoin(tests []*Expr) *Expr {
	tests = slices.DeleteFunc(tests, func(e *Expr) bool { return e.Op == True })
	if len(tests) < 2 {
		return and(tests...)
	}
	return &Expr{Op: And, Args: tests}
}

// unheld says why the value of x cannot be held, if it cannot.
func unheld(x *formula.Formula, facts []*formula.Formula) string {
	switch shape := ShapeOf(x.Type); {
	case shape == Unheld:
		return fmt.Sprintf("its type is %v, and code can hold only integers, elements, pairs, sets of tuples of elements, "+
			"and functions from such tuples to those", x.Type)
	case shape == Table && !slices.ContainsFunc(facts, func(p *formula.Formula) bool { return makesFunction(p, x) }):
		return fmt.Sprintf("a relation of type %v can be held only if it is a function, and no clause says %s ∈ … ⇸ …", x.Type, x.Name)
	default:
		return ""
	}
}

// makesFunction reports whether p plainly says that x is a function.
func makesFunction(p, x *formula.Formula) bool {
	return slices.ContainsFunc(formula.Conjuncts(p), func(c *formula.Formula) bool {
		if c.Op != formula.In && c.Op != formula.Eq && c.Op != formula.Subset || !isVariable(c.Args[0], x) {
			return false
		}
		other := c.Args[1]
		return other.Op.Arrow().Functional || c.Op != formula.In && (other.IsLambda() || isTable(other) && !formula.Mentions(other, x.Name))
	})
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}

// clauses lowers predicates. It leaves out those about variables that the
// machine no longer has, and the theorems that it cannot lower.
func (m *Machine) clauses(first Clause, owner string, predicates []*translate.Predicate) ([]Clause, error) {
	clauses := []Clause{first}
	for _, p := range predicates {
		c := Clause{Label: p.Label, From: p.From, Text: m.text(p.Clause, p.Formula)}
		abstract := slices.IndexFunc(m.Source.Dropped, func(d *translate.Declaration) bool { return formula.Mentions(p.Formula, d.Name) })
		var err error
		switch {
		case p.Theorem && p.Role == translate.RoleGuard:
			c.Omitted = "it is a theorem"
		case slices.Contains(m.definitions, p.Formula):
			c.Omitted = "its definition stands wherever the constant is used"
		case abstract >= 0:
			c.Omitted = "it is about the abstract variable " + m.Source.Dropped[abstract].Name
		default:
			c.Test, _, err = m.Formula(p.Formula, nil)
		}
		if err != nil && !p.Theorem {
			return nil, m.fault(p.Pos, fmt.Sprintf("%s%s %s", owner, p.Role, c.Text), err)
		} else if err != nil {
			c.Test, c.Omitted = nil, oneLine("it is a theorem, and "+err.Error())
		}
		clauses = append(clauses, c)
	}
	return clauses, nil
}

func (m *Machine) lowerVariables() (err error) {
	var types Clause
	if m.Variables, types, err = m.declare(Variable, "variable", m.Source.Variables, formulas(m.Source.Invariants)); err == nil {
		m.Invariants, err = m.clauses(types, "", m.Source.Invariants)
	}
	return err
}
