package unfold

// This file restates a whole machine, for runs and for code.

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// ContextName is that of the context which declares what the encoding of theories adds to a machine.
const ContextName = "theories"

// How many levels of a recursive operator a machine has written out.
const (
	linearLevels    = 10
	branchingLevels = 4
)

// A Core is a machine in the core notation that has the same runs as one that uses theories.
type Core struct {
	*translate.Machine
	// Predicates are the encodings of those that were given with the machine.
	Predicates []*formula.Formula
	// Cut is empty unless the machine has a recursive operator. It then says where the two
	// machines part: this one has no meaning for the values that it describes.
	Cut string

	u     *Unfolder
	types map[string][]*formula.Type // of the names that have datatypes, in the original
	added map[string]bool
}

// An Error is a clause that has no form in the core notation.
type Error struct {
	Pos                eventb.Position
	Component, Element string
	Reason             string
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %s: %s", e.Pos, e.Element, e.Reason) }
func (e *Error) Unwrap() error { return ErrCannotUnfold }

// Machine restates a valid machine with its abstractions and contexts, and some predicates over it.
// One that uses no theory is kept as it is. The error is an [*Error].
func Machine(m *translate.Machine, predicates ...*formula.Formula) (*Core, error) {
	cores, err := restate([]*translate.Machine{m}, predicates, false)
	if err != nil {
		return nil, err
	}
	return cores[0], nil
}

// ForCode is like [Machine] for a generator, and for some machines of one project, which then share
// what they shared before. Code has no place for a recursion that is cut short, so that is an error.
func ForCode(machines ...*translate.Machine) ([]*translate.Machine, error) {
	cores, err := restate(machines, nil, true)
	restated := make([]*translate.Machine, len(cores))
	for i, c := range cores {
		restated[i] = c.Machine
	}
	return restated, err
}

func restate(machines []*translate.Machine, predicates []*formula.Formula, whole bool) ([]*Core, error) {
	cores := make([]*Core, len(machines))
	for i, m := range machines {
		cores[i] = &Core{Machine: m, Predicates: predicates}
	}
	if len(machines) == 0 || machines[0].Language == nil {
		return cores, nil
	}
	u := New(machines[0].Language)
	t := &translation{Unfolder: u, whole: whole, done: map[any]any{}, types: map[string][]*formula.Type{}, added: map[string]bool{}, first: &translate.Context{}}
	u.unfolded.keepsTyping, t.unroller = true, u.unfolded.unroller(levelsOf)
	err := u.locked(func() {
		encoded := make([]*formula.Formula, len(predicates))
		for i, p := range predicates {
			t.clause = translate.Clause{Label: p.String(), From: machines[0].Name, Pos: machines[0].Pos}
			encoded[i] = t.strictly(p)
		}
		for i, m := range machines {
			cores[i] = &Core{Machine: t.machine(m), Predicates: encoded, u: u, types: t.types, added: t.added}
		}
		t.declareTheories(machines[0])
	})
	if err != nil {
		return nil, &Error{t.clause.Pos, t.clause.From, t.clause.Label, err.Error()}
	}
	for _, c := range cores {
		if cut := t.unroller.cut; len(cut) > 0 {
			c.Cut = fmt.Sprintf("%s is worked out only where its recursion is structural and at most %d calls deep", cut[0].Symbol, levelsOf(cut[0]))
		}
	}
	return cores, nil
}

func levelsOf(o *formula.Operator) int {
	if branchesOf(o.Parameters[o.Inductive].Type.Datatype()) > 1 {
		return branchingLevels
	}
	return linearLevels
}

// Restore returns the value that one of the core machine's stands for. The setting has its constants. A
// name that only the encoding has gives nil. What cannot be decoded is returned as it is.
func (c *Core) Restore(name string, v eval.Value, setting map[string]eval.Value) eval.Value {
	if c.added[name] {
		return nil
	}
	if restored := c.Decode(name, v, setting); restored != nil {
		return restored
	}
	return v
}

// Decode is like [Core.Restore] for a name whose type has a datatype in it, and returns nil if it fails.
func (c *Core) Decode(name string, v eval.Value, setting map[string]eval.Value) (restored eval.Value) {
	stem, _ := formula.Unprimed(name)
	for _, t := range c.types[stem] {
		// Two events may have parameters of one name and two types, and only one fits the value.
		if c.u.locked(func() { restored = decoder{c.u.exact, setting}.valueIfTyped(t, v) }) == nil && restored != nil {
			return restored
		}
	}
	return nil
}

// Declared returns a valid machine with one more context, if it needs one. That has a carrier set for each
// axiomatic type that the machine uses, and a constant for each axiomatic operator, whose value is the
// operator's table. The evaluator can run the machine once these have values. The error is an [*Error].
func Declared(m *translate.Machine) (*translate.Machine, error) {
	core, err := Machine(m)
	if err != nil || m.Language == nil || len(core.Contexts) == len(m.Contexts) || slices.ContainsFunc(m.Contexts, isDeclared) {
		return m, err
	}
	all, open := core.Contexts[0], &translate.Context{}
	open.Component = all.Component
	open.Sets = slices.DeleteFunc(slices.Clone(all.Sets), func(d *translate.Declaration) bool { return core.added[d.Name] })
	for _, d := range all.Constants {
		if table := *d; !core.added[d.Name] {
			table.Type, open.Constants = core.types[d.Name][0], append(open.Constants, &table)
		}
	}
	declared := *m
	declared.Contexts = slices.Insert(slices.Clip(m.Contexts), 0, open)
	return &declared, nil
}

// isDeclared reports whether [Declared] made a context of a machine that uses theories.
func isDeclared(c *translate.Context) bool { return c.Name == ContextName && c.Language == nil }

// Adds reports whether a carrier set or a constant is one that only the encoding has.
func (c *Core) Adds(name string) bool { return c.added[name] }

// valueIfTyped is [decoder.value] for a value that may not be of the encoded type.
func (d decoder) valueIfTyped(t *formula.Type, v eval.Value) eval.Value {
	if !hasType(v, d.coreType(t)) {
		return nil
	}
	return d.value(t, v)
}

func hasType(v eval.Value, t *formula.Type) bool {
	switch v := v.(type) {
	case eval.Int:
		return t.Kind == formula.Integer
	case eval.Bool:
		return t.Kind == formula.Boolean
	case eval.Element:
		return t.Kind == formula.Given
	case eval.Pair:
		return t.Kind == formula.Product && hasType(v.Left, t.Left) && hasType(v.Right, t.Right)
	case *eval.Set:
		return t.Kind == formula.Power && !slices.ContainsFunc(v.Members(), func(m eval.Value) bool { return !hasType(m, t.Elem) })
	}
	return false
}

// A translation is the work on some machines.
type translation struct {
	*Unfolder
	unroller *unroller
	whole    bool        // no recursion may be cut
	done     map[any]any // from each part of the model to its restatement
	symbols  symbolSet
	first    *translate.Context // the one called ContextName
	seeing   []*translate.Machine
	types    map[string][]*formula.Type
	added    map[string]bool
	clause   translate.Clause // being worked on
}

// once returns the restatement of a part of the model, which it makes at the first call.
func once[T any](t *translation, part *T, restate func(T) T) *T {
	if part == nil {
		return nil
	}
	if t.done[part] == nil {
		restated := restate(*part)
		t.done[part] = &restated
	}
	return t.done[part].(*T)
}

func each[T any](list []T, restate func(T) T) []T {
	restated := make([]T, len(list))
	for i, x := range list {
		restated[i] = restate(x)
	}
	return restated
}

func (t *translation) core(f *formula.Formula) *formula.Formula {
	t.unfolded.workLeft = maxWork
	if t.reach(&t.symbols, f); f.IsCore() {
		return f
	}
	f = t.unroller.unroll(t.unfolded.expand(f))
	if cut := t.unroller.cut; t.whole && len(cut) > 0 {
		refuse("%s is recursive, and code is generated only for direct definitions and datatypes", cut[0].Symbol)
	}
	return t.exact.encode(f)
}

// mayLoseConditions reports whether the encoding of f could be defined where f is not: because an
// operator has a condition, or because an operand may have been dropped.
func (t *translation) mayLoseConditions(f *formula.Formula) bool {
	if f.IsCore() {
		return false
	}
	found := t.unfolded.expand(f) != f
	f.Inspect(func(part *formula.Formula) bool {
		o := part.Operator
		found = found || o != nil && (o.Condition != nil || o.Meaning == formula.Recursive || o.Meaning == formula.DataSet && !part.IsTypeExpression())
		return !found
	})
	return found
}

// demand returns an expression that is TRUE if a condition holds, and otherwise has no value.
func demand(condition *formula.Formula) *formula.Formula {
	return apply(singleton(pair(trueValue, trueValue)), formula.New(formula.Bool, condition))
}

// strictly returns the encoding of f, which is defined only where f is.
func (t *translation) strictly(f *formula.Formula) *formula.Formula {
	encoded := t.core(f)
	if !t.mayLoseConditions(f) {
		return encoded
	}
	condition := t.core(formula.Defined(f))
	switch {
	case condition.Op == formula.True:
		return encoded
	case f.IsPredicate():
		return formula.Conjoin(same(demand(condition), trueValue), encoded)
	}
	both := pair(demand(condition), encoded)
	return apply(formula.NewGeneric(formula.Prj2, formula.RelationType(both.Type, encoded.Type)), both)
}

func (t *translation) statement(p *translate.Predicate) *translate.Predicate {
	return once(t, p, func(p translate.Predicate) translate.Predicate {
		t.clause = p.Clause
		p.Formula = t.strictly(p.Formula)
		return p
	})
}

func (t *translation) declaration(d *translate.Declaration) *translate.Declaration {
	return once(t, d, func(d translate.Declaration) translate.Declaration {
		t.clause = translate.Clause{Label: d.Name, From: d.From, Pos: d.Pos}
		if t.reach(&t.symbols, formula.NewIdent(d.Name, d.Type)); d.Type.HasData() && !slices.Contains(t.types[d.Name], d.Type) {
			t.types[d.Name] = append(t.types[d.Name], d.Type)
		}
		d.Type = t.exact.coreType(d.Type)
		return d
	})
}

// typed returns some clauses, after one for each name that they leave free to be no encoding at all.
func (t *translation) typed(names []*translate.Declaration, clauses []*translate.Predicate, role translate.Role) (restated []*translate.Predicate) {
	for _, d := range names {
		x := formula.NewIdent(d.Name, d.Type)
		if !d.Type.HasData() || slices.ContainsFunc(clauses, func(p *translate.Predicate) bool { return !p.Theorem && confines(p.Formula, x) }) {
			continue
		}
		if t.done[typingOf{d}] == nil {
			clause := translate.Clause{Label: "type of " + d.Name, From: d.From, Pos: d.Pos, Generated: true}
			t.clause = clause
			t.done[typingOf{d}] = &translate.Predicate{Clause: clause, Role: role, Formula: t.exact.typing(x)}
		}
		if p := t.done[typingOf{d}].(*translate.Predicate); p.Formula.Op != formula.True {
			restated = append(restated, p)
		}
	}
	return append(restated, each(clauses, t.statement)...)
}

type typingOf struct{ *translate.Declaration }

// confines reports whether p puts x in a set that depends on no other value of a datatype.
func confines(p, x *formula.Formula) bool {
	return slices.ContainsFunc(formula.Conjuncts(p), func(c *formula.Formula) bool {
		return (c.Op == formula.In || c.Op == formula.Subset) && isName(c.Args[0], x) && isBuiltFromSets(c.Args[1])
	})
}

func isBuiltFromSets(set *formula.Formula) bool {
	structural := set.Op.IsArrow() || set.Op == formula.PowerSet || set.Op == formula.Cross || set.Applies(formula.DataSet)
	return !set.Type.HasData() || structural && !slices.ContainsFunc(set.Args, func(arg *formula.Formula) bool { return !isBuiltFromSets(arg) })
}

func (t *translation) context(c *translate.Context) *translate.Context {
	return once(t, c, func(c translate.Context) translate.Context {
		c.Language, c.Extends, c.Ancestors = nil, each(c.Extends, t.context), each(c.Ancestors, t.context)
		c.Axioms, c.Constants = t.typed(c.Constants, c.Axioms, translate.RoleAxiom), each(c.Constants, t.declaration)
		return c
	})
}

func (t *translation) machine(original *translate.Machine) *translate.Machine {
	m := once(t, original, func(m translate.Machine) translate.Machine {
		own := original.OwnInvariants()
		seen := slices.DeleteFunc(slices.Clone(m.Contexts), isDeclared)
		m.Language, m.Refines, m.Sees, m.Contexts, m.Invariants = nil, t.machine(m.Refines), each(m.Sees, t.context), each(seen, t.context), nil
		if m.Refines != nil {
			m.Invariants = m.Refines.Invariants
		}
		introduced := slices.DeleteFunc(slices.Clone(m.Variables), func(d *translate.Declaration) bool { return d.From != m.Name })
		m.Invariants = slices.Concat(m.Invariants, t.typed(introduced, own, translate.RoleInvariant))
		m.Variables, m.Dropped, m.Events = each(m.Variables, t.declaration), each(m.Dropped, t.declaration), each(m.Events, t.event)
		m.Variants = each(m.Variants, func(v *translate.Variant) *translate.Variant {
			t.clause = v.Clause
			return &translate.Variant{Clause: v.Clause, Formula: t.strictly(v.Formula)}
		})
		return m
	})
	if m != nil && !slices.Contains(t.seeing, m) {
		t.seeing = append(t.seeing, m)
	}
	return m
}

func (t *translation) event(e *translate.Event) *translate.Event {
	return once(t, e, func(e translate.Event) translate.Event {
		e.Refines, e.Guards = each(e.Refines, t.event), t.typed(e.Parameters, e.Guards, translate.RoleGuard)
		e.Parameters, e.Witnesses, e.Actions = each(e.Parameters, t.declaration), each(e.Witnesses, t.statement), each(e.Actions, t.action)
		return e
	})
}

func (t *translation) action(a *translate.Action) *translate.Action {
	return once(t, a, func(a translate.Action) translate.Action {
		old := a.Assignment
		if t.clause = a.Clause; !slices.ContainsFunc(slices.Concat(old.Targets, old.Values), func(f *formula.Formula) bool { return len(t.symbolsOf(f)) > 0 }) {
			return a
		}
		a.Assignment = &formula.Assignment{Kind: old.Kind, Targets: t.exact.encodeAll(old.Targets), Values: each(old.Values, t.strictly)}
		if old.Kind == formula.BecomesSuchThat {
			a.Assignment.Values[0] = all(t.exact.typing(each(old.Targets, formula.Prime)...), a.Assignment.Values[0])
		}
		return a
	})
}

// declareTheories gives the machines a first context, if they need one.
func (t *translation) declareTheories(m *translate.Machine) {
	var facts []*translate.Predicate
	for _, theory := range m.Language.Theories {
		facts = append(facts, theory.Facts()...)
	}
	t.clause = translate.Clause{Label: m.Name, From: m.Name, Pos: m.Pos}
	axioms := each(t.binding(facts, &t.symbols), t.statement)
	c := t.first
	c.Name, c.Pos = ContextName, m.Pos
	for _, d := range t.background(&t.symbols) {
		owner := t.owners[d.head()]
		declare := func(name string, typ *formula.Type) *translate.Declaration {
			t.added[name] = d.operator == nil && d.at.Kind == formula.Data
			return &translate.Declaration{Name: name, Type: typ, From: ContextName, Pos: owner.Pos}
		}
		label := d.set
		if d.set != "" {
			c.Sets = append(c.Sets, declare(d.set, formula.PowerType(formula.GivenType(d.set))))
		} else {
			label, t.types[d.operator.Symbol] = d.operator.Symbol, []*formula.Type{valuesOf(d.operator).Type.Elem}
		}
		for _, x := range d.constants {
			c.Constants = append(c.Constants, declare(x.Name, x.Type))
		}
		if d.formula.Op != formula.True {
			c.Axioms = append(c.Axioms, &translate.Predicate{Clause: translate.Clause{Label: label, From: ContextName, Pos: owner.Pos, Generated: true}, Role: translate.RoleAxiom, Formula: d.formula})
		}
	}
	for _, filler := range t.exact.fillers {
		t.added[filler.Name] = true
		c.Constants = append(c.Constants, &translate.Declaration{Name: filler.Name, Type: filler.Type, From: ContextName, Pos: m.Pos})
	}
	for _, axiom := range axioms {
		axiom.Role, c.Axioms = translate.RoleAxiom, append(c.Axioms, axiom)
	}
	for _, seeing := range t.seeing {
		if len(c.Sets)+len(c.Axioms) > 0 {
			seeing.Contexts = slices.Insert(seeing.Contexts, 0, c)
		}
	}
}
