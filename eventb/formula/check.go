package formula

// This file infers types, one formula at a time.

import (
	"fmt"
	"slices"
)

// An Environment resolves a free name. For a name that is declared it returns
// true and, if the name has a type already, that type. A name S of type ℙ(S) is
// a carrier set.
type Environment func(name string) (t *Type, declared bool)

// Check returns a typed copy of a parsed formula, and the identifiers whose
// types it inferred, in order. A fault is returned as an [*Error].
//
// A bound variable that has the name of a carrier set is renamed, so that a
// type written under its binder cannot be mistaken for it.
func Check(f *Formula, env Environment) (typed *Formula, inferred []*Formula, err error) {
	defer catch(&err)
	c := checker{env: env}
	checked, _ := c.formula(f)
	inferred = c.finish()
	return c.unshadow(checked), inferred, nil
}

// CheckAssignment is [Check] for an action.
func CheckAssignment(a *Assignment, env Environment) (typed *Assignment, inferred []*Formula, err error) {
	defer catch(&err)
	c := checker{env: env}
	checked := &Assignment{Kind: a.Kind, pointwise: a.pointwise}
	var targetTypes []*typeTerm
	for _, x := range a.Targets {
		target, t := c.formula(x)
		checked.Targets, targetTypes = append(checked.Targets, target), append(targetTypes, t)
	}
	for i, x := range a.primedTargets() {
		c.bind(x, targetTypes[i])
	}
	for i, v := range a.Values {
		value, t := c.formula(v)
		checked.Values = append(checked.Values, value)
		switch a.Kind {
		case BecomesEqual:
			c.require(value, t, targetTypes[i], "the assignment to "+a.Targets[i].Name)
		case BecomesMember:
			c.require(value, t, &typeTerm{kind: Power, left: targetTypes[i]}, "the assignment to "+a.Targets[i].Name)
		}
	}
	inferred = c.finish()
	for i, value := range checked.Values {
		checked.Values[i] = c.unshadow(value)
	}
	return checked, inferred, nil
}

// A typedName is a node with the type that is being inferred for it.
type typedName struct {
	node *Formula
	term *typeTerm
}

type checker struct {
	env     Environment
	scope   []typedName // bound variables, innermost last
	untyped []typedName // free names that had no type
	nodes   []typedName // every expression, to be given its type at the end
	shadows bool        // some bound variable is named like a carrier set

	untypedByName map[string]*typeTerm
}

func (c *checker) formula(f *Formula) (*Formula, *typeTerm) {
	g := new(Formula)
	*g = *f
	var t *typeTerm
	switch {
	case f.Op == Ident:
		if t = c.identifier(g); f.annotated && f.Type != nil {
			c.require(g, t, c.annotation(g), "its annotation")
		}
	case f.Operator != nil:
		t = c.application(g)
	case len(f.Bound) > 0:
		t = c.binder(g)
	default:
		t = c.operator(g)
	}
	if t != nil {
		c.nodes = append(c.nodes, typedName{g, t})
	}
	return g, t
}

func (c *checker) identifier(x *Formula) *typeTerm {
	for _, known := range slices.Backward(c.scope) {
		if known.node.Name == x.Name {
			return known.term
		}
	}
	t, declared := c.env(x.Name)
	switch {
	case !declared:
		message := x.Name + " is not declared"
		if symbol, ok := keyboard[x.Name]; ok {
			message = "“" + x.Name + "” is a keyboard spelling: write “" + symbol + "”"
		}
		panic(&Error{Kind: UndeclaredError, Offset: int(x.Pos), Name: x.Name, Message: message})
	case t == nil:
		return c.unknownType(x)
	case isCarrier(x.Name, t):
		x.Op = Carrier
	}
	return knownType(t)
}

// unknownType returns the type being inferred for a free name.
func (c *checker) unknownType(x *Formula) *typeTerm {
	if c.untypedByName == nil {
		c.untypedByName = map[string]*typeTerm{}
	}
	if c.untypedByName[x.Name] == nil {
		t := &typeTerm{}
		c.untypedByName[x.Name], c.untyped = t, append(c.untyped, typedName{x, t})
	}
	return c.untypedByName[x.Name]
}

func (c *checker) bind(x *Formula, t *typeTerm) {
	if c.scope = append(c.scope, typedName{x, t}); len(c.scope) > MaxDepth {
		fail(LimitError, x.Pos, "more than %d variables are bound at once", MaxDepth)
	}
}

func isCarrier(name string, t *Type) bool {
	return t != nil && t.Kind == Power && t.Elem.Kind == Given && t.Elem.Name == name
}

func (c *checker) namesCarrier(name string) bool {
	t, _ := c.env(name)
	return isCarrier(name, t)
}

func (c *checker) binder(f *Formula) *typeTerm {
	outer := len(c.scope)
	f.Bound = slices.Clone(f.Bound)
	for i, declared := range f.Bound {
		x, t := *declared, &typeTerm{}
		if x.annotated {
			t = c.annotation(&x)
		}
		f.Bound[i] = &x
		c.bind(&x, t)
		c.nodes = append(c.nodes, typedName{&x, t})
		c.shadows = c.shadows || c.namesCarrier(x.Name)
	}
	t := c.operator(f)
	c.scope = c.scope[:outer]
	return t
}

func (c *checker) annotation(f *Formula) *typeTerm {
	f.Type.Leaves(func(leaf *Type) {
		if leaf.Kind == Given && !c.namesCarrier(leaf.Name) {
			panic(&Error{Kind: UndeclaredError, Offset: int(f.Pos), Name: leaf.Name, Message: leaf.Name + " in the type annotation is not a carrier set"})
		}
	})
	return knownType(f.Type)
}

// operator checks the operands of f against its signature.
func (c *checker) operator(f *Formula) *typeTerm {
	sig := signatures[f.Op]
	var variables termValues
	var result *typeTerm
	f.Args = slices.Clone(f.Args)
	for i, arg := range f.Args {
		var t *typeTerm
		f.Args[i], t = c.formula(arg)
		if t == nil {
			continue
		}
		if ops[f.Op].shape == shapeChain && i > 1 {
			// The chain so far is the left operand of the next link.
			soFar := sig.result.term(&variables)
			variables = termValues{}
			unify(soFar, sig.operand(0).term(&variables))
		}
		if wanted := sig.operand(i).term(&variables); !unify(t, wanted) {
			mismatch(f.Args[i], t, wanted, f.Op.describe())
		}
	}
	if sig.result != nil {
		result = sig.result.term(&variables)
	}
	if f.annotated {
		c.require(f, c.annotation(f), result, f.Op.describe())
	}
	return result
}

// application checks the operands of a theory's operator against its parameters.
func (c *checker) application(f *Formula) (result *typeTerm) {
	o, user := f.Operator, "“"+f.Operator.Symbol+"”"
	unknowns := make(map[*Type]*typeTerm, len(o.TypeParameters))
	for _, t := range o.TypeParameters {
		unknowns[t] = &typeTerm{}
	}
	f.Args = slices.Clone(f.Args)
	for i, arg := range f.Args {
		var t *typeTerm
		if f.Args[i], t = c.formula(arg); t != nil {
			c.require(f.Args[i], t, openType(o.Parameters[i].Type, unknowns), user)
		}
	}
	if o.Result != nil {
		result = openType(o.Result, unknowns)
	}
	if f.annotated {
		c.require(f, c.annotation(f), result, user)
	}
	return result
}

func (op Op) describe() string {
	if name, ok := unspelled[op]; ok {
		return "the " + name
	}
	return "“" + op.String() + "”"
}

func (c *checker) require(f *Formula, found, wanted *typeTerm, user string) {
	if !unify(found, wanted) {
		mismatch(f, found, wanted, user)
	}
}

func mismatch(f *Formula, found, wanted *typeTerm, user string) {
	fault := &Error{Kind: MismatchError, Offset: int(start(f)), Message: fmt.Sprintf("%s has type %v, but %s needs %v", excerpt(f), found, user, wanted)}
	if f.Op == Ident || f.Op == Carrier {
		fault.Name = f.Name
	}
	panic(fault)
}

// start returns the offset of the first token of a parsed formula.
func start(f *Formula) int32 {
	if len(f.Args) > 0 {
		return min(f.Pos, start(f.Args[0]))
	}
	return f.Pos
}

func excerpt(f *Formula) string {
	const longest = 40
	text := []rune(f.String())
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}

// finish gives every expression its type, and returns the newly typed names.
func (c *checker) finish() (inferred []*Formula) {
	// Names come first, because a name is the most useful thing to blame.
	for _, names := range [][]typedName{c.untyped, c.nodes} {
		for _, n := range names {
			if n.node.Type = n.term.solution(n.node.Pos); n.node.Type == nil {
				message := "the type of " + excerpt(n.node) + " cannot be inferred from this formula"
				panic(&Error{Kind: UntypedError, Offset: int(n.node.Pos), Name: n.node.Name, Message: message})
			}
		}
	}
	for _, n := range c.untyped {
		inferred = append(inferred, n.node)
	}
	return inferred
}

func (c *checker) unshadow(f *Formula) *Formula {
	if !c.shadows {
		return f
	}
	f = f.Map(c.unshadow)
	if len(f.Bound) == 0 {
		return f
	}
	return renameBound(f, map[string]*Formula{}, c.namesCarrier)
}
