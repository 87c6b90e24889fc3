package translate

// This file checks the operators of a theory.

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// maxConditionSize limits what an operator asks of its arguments, which takes in the conditions of others.
const maxConditionSize = 100_000

func (u *theoryUnit) operator(source *eventb.Operator, axiomatic bool) {
	before, syntax := u.faults, u.syntax
	o := &formula.Operator{Symbol: source.Text, Infix: source.Infix, Associative: source.Associative, Commutative: source.Commutative}
	if !u.isFree(source.Name) {
		return
	}
	u.locally(func() {
		if u.signature(source, o); u.faults > before {
			return
		}
		if u.define(source, o, axiomatic); u.faults == before {
			u.checkForm(source, o)
		}
	})
	if u.syntax = syntax; u.faults > before {
		u.incomplete = true
		return
	}
	u.syntax = syntax.With(o)
	fact := u.fact(source.Name, definitionOf(o))
	fact.Role, fact.Theorem = RoleDefinition, false
	u.theory.Operators = append(u.theory.Operators, &Operator{o, fact})
}

// definitionOf returns a predicate that shows what an operator means. It need not be defined.
func definitionOf(o *formula.Operator) *formula.Formula {
	application := o.Apply(nil, o.Parameters...)
	if o.Meaning != formula.Recursive {
		return closeOver(o.Parameters, same(application, cmp.Or(o.Definition, application)))
	}
	var cases []*formula.Formula
	argument := o.Parameters[o.Inductive]
	for _, constructor := range argument.Type.Datatype().Constructors {
		c := o.Cases[slices.IndexFunc(o.Cases, func(c formula.Case) bool { return c.Pattern.Operator == constructor })]
		cases = append(cases, closeOver(c.Pattern.Args, formula.New(formula.Implies, same(argument, c.Pattern), same(application, c.Value))))
	}
	return closeOver(o.Parameters, formula.Conjoin(cases...))
}

func (u *theoryUnit) fact(name eventb.Name, f *formula.Formula) *Predicate {
	return &Predicate{Clause: u.clause(&eventb.Clause{Label: name.Text, Pos: name.Pos, Start: name.Pos, End: name.End, Comment: name.Comment}), Role: RoleTheory, Theory: u.theory, Theorem: true, Formula: f}
}

// same returns a = b, or a ⇔ b.
func same(a, b *formula.Formula) *formula.Formula {
	if a.IsPredicate() {
		return formula.New(formula.Iff, a, b)
	}
	return formula.New(formula.Eq, a, b)
}

func closeOver(names []*formula.Formula, f *formula.Formula) *formula.Formula {
	if len(names) == 0 {
		return f
	}
	return formula.NewBinder(formula.Forall, names, f)
}

// signature declares the arguments, and gathers what the operator asks of them.
func (u *theoryUnit) signature(source *eventb.Operator, o *formula.Operator) {
	var members, written []*formula.Formula
	for i := range source.Arguments {
		argument := &source.Arguments[i]
		set := u.set(clausePlace(o.Symbol, argument))
		if set == nil {
			u.local(o.Symbol, nameOf(argument), nil)
		} else if x := u.local(o.Symbol, nameOf(argument), set.Type.Elem); x != nil {
			if o.Parameters = append(o.Parameters, x); !set.IsTypeExpression() {
				members = append(members, formula.New(formula.In, x, set))
			}
		}
	}
	for i := range source.Conditions {
		if f := u.formula(u.syntax.ParsePredicate, view{noun: "condition"}, clausePlace(o.Symbol, &source.Conditions[i])); f != nil {
			written = append(written, f)
		}
	}
	// A deployed theory has the whole condition.
	condition := formula.Conjoin(written...)
	if u.source.Origin != eventb.Deployed {
		condition = formula.Conjoin(append(members, formula.WD(condition), condition)...)
	}
	if condition.Op != formula.True {
		o.Condition = formula.Flatten(condition)
	}
	size := 0
	o.Needs().Inspect(func(*formula.Formula) bool { size++; return size <= maxConditionSize })
	if size > maxConditionSize {
		u.errorf(codeFormulaLimit, place{pos: source.Pos, element: o.Symbol}, "its condition, with those of the operators in it, has more than %d operators and names", maxConditionSize)
	}
}

func (u *theoryUnit) define(source *eventb.Operator, o *formula.Operator, axiomatic bool) {
	at := place{pos: source.Pos, element: o.Symbol}
	switch {
	case axiomatic && !source.Predicate && len(source.Result) != 1:
		u.errorf(codeOperator, at, "an axiomatic operator needs the type of its result")
	case axiomatic:
		if o.Meaning = formula.Axiomatic; !source.Predicate {
			o.Result = u.denoted(clausePlace(o.Symbol, &source.Result[0]))
		}
	case len(source.Definitions)+len(source.Inductive) != 1:
		u.errorf(codeOperator, at, "an operator has exactly one definition: a formula, or cases on one argument")
	case len(source.Definitions) == 1:
		if o.Meaning, o.Definition = formula.Direct, u.value(source, o, &source.Definitions[0]); o.Definition != nil {
			o.Result = o.Definition.Type
		}
	default:
		o.Meaning = formula.Recursive
		u.cases(source, o)
	}
	u.generalise(o)
}

func (u *theoryUnit) generalise(o *formula.Operator) {
	types := []*formula.Type{o.Result}
	for _, x := range o.Parameters {
		types = append(types, x.Type)
	}
	o.TypeParameters = u.parametersIn(types...)
}

// value checks a definition, or that of one case, whose type must be the operator's if that is known.
func (u *theoryUnit) value(source *eventb.Operator, o *formula.Operator, c *eventb.Clause) *formula.Formula {
	p := clausePlace(o.Symbol, c)
	if u.syntax.Operator(o.Symbol) != o && slices.ContainsFunc(formula.Tokens(c.Formula.Text[:min(len(c.Formula.Text), formula.MaxLength)]), func(t formula.Token) bool { return t.Text == o.Symbol }) && u.names[o.Symbol] == nil {
		if f, err := u.syntax.ParseFormula(c.Formula.Text); err != nil || formula.Mentions(f, o.Symbol) {
			if o.Meaning == formula.Recursive {
				u.errorf(codeOperator, p, "this case cannot call %s, since its pattern has no smaller value to call it on", o.Symbol)
			} else {
				u.errorf(codeOperator, p, "a direct definition cannot use its own operator; define %s by cases on an argument of a datatype", o.Symbol)
			}
			return nil
		}
	}
	if source.Predicate {
		return u.formula(u.syntax.ParsePredicate, view{noun: "definition"}, p)
	}
	return u.expression(o.Result, view{noun: "definition"}, p)
}

// expression checks an expression, which must have the wanted type unless that is nil.
func (u *theoryUnit) expression(wanted *formula.Type, v view, p place) *formula.Formula {
	if wanted == nil {
		return u.formula(u.syntax.ParseExpression, v, p)
	}
	v.witnessed = &Declaration{Name: "#", Type: wanted}
	equation := u.formula(func(text string) (*formula.Formula, error) {
		f, err := u.syntax.ParseExpression(text)
		return &formula.Formula{Op: formula.Eq, Args: []*formula.Formula{formula.NewIdent("#", nil), f}}, err
	}, v, p)
	if equation == nil {
		return nil
	}
	return equation.Args[1]
}

// checkForm checks that the notation suits the signature, and that an application settles all types.
func (u *theoryUnit) checkForm(source *eventb.Operator, o *formula.Operator) {
	at := place{pos: source.Pos, element: o.Symbol}
	alike := len(o.Parameters) == 2 && o.Parameters[0].Type == o.Parameters[1].Type
	switch {
	case o.Infix && len(o.Parameters) != 2:
		u.errorf(codeOperator, at, "an infix operator has two arguments")
	case source.Predicate && len(o.Parameters) == 0:
		u.errorf(codeOperator, at, "a predicate needs an argument")
	case o.Commutative && !alike:
		u.errorf(codeOperator, at, "a commutative operator has two arguments of one type")
	case o.Associative && (!alike || !o.Infix || o.Result != o.Parameters[0].Type):
		u.errorf(codeOperator, at, "an associative operator is infix, and its two arguments and its result have one type")
	}
	parts := []*formula.Formula{o.Condition, o.Definition}
	for _, c := range o.Cases {
		parts = append(parts, c.Value)
	}
	for _, t := range u.parametersIn(typesIn(parts...)...) {
		if !slices.Contains(o.TypeParameters, t) {
			u.errorf(codeOperator, at, "no application could say which type %v is, since it is in neither the arguments' types nor the result's", t)
		}
	}
}

func typesIn(formulas ...*formula.Formula) (types []*formula.Type) {
	for _, f := range formulas {
		if f == nil {
			continue
		}
		f.Inspect(func(part *formula.Formula) bool {
			types = append(types, part.Type)
			for _, x := range part.Bound {
				types = append(types, x.Type)
			}
			return true
		})
	}
	return types
}

// cases checks a recursive definition. The cases that cannot call the operator go first, and give it its type.
func (u *theoryUnit) cases(source *eventb.Operator, o *formula.Operator) {
	argument, before := source.Inductive[0], u.faults
	at := place{pos: argument.Pos, element: o.Symbol}
	o.Inductive = slices.IndexFunc(o.Parameters, func(x *formula.Formula) bool { return x.Name == argument.Text })
	if o.Inductive < 0 || o.Parameters[o.Inductive].Type.Kind != formula.Data {
		u.errorf(codeOperator, at, "the cases must be on an argument whose type is a datatype, and %q is none", argument.Text)
		return
	}
	t := o.Parameters[o.Inductive].Type
	cases := make([]formula.Case, len(source.Cases))
	for i := range cases {
		cases[i].Pattern = u.pattern(t, cases[:i], clausePlace(o.Symbol, &source.Cases[i].Pattern))
	}
	for _, c := range t.Datatype().Constructors {
		if u.faults == before && !slices.ContainsFunc(cases, func(known formula.Case) bool { return known.Pattern.Operator == c }) {
			u.errorf(codeOperator, at, "there is no case for %s", c.Symbol)
		}
	}
	for _, recursive := range []bool{false, true} {
		for i := range cases {
			if c := &cases[i]; u.faults == before && recursive == slices.ContainsFunc(c.Pattern.Operator.Parameters, func(x *formula.Formula) bool { return t.Datatype().OccursIn(x.Type) }) {
				u.checkCase(source, o, c, &source.Cases[i])
			}
		}
		u.generalise(o)
		u.syntax = u.syntax.With(o)
	}
	o.Cases = cases
}

func (u *theoryUnit) pattern(t *formula.Type, earlier []formula.Case, p place) *formula.Formula {
	f := parseClause(&u.unit, u.syntax.ParseExpression, view{noun: "case"}, p)
	switch {
	case f == nil:
	case !f.Applies(formula.Constructor) || f.Operator.Datatype != t.Datatype() || slices.ContainsFunc(f.Args, func(x *formula.Formula) bool { return x.Op != formula.Ident }):
		u.errorf(codeOperator, p, "a pattern is a constructor of %s, applied to new names", t.Name)
	case slices.ContainsFunc(earlier, func(c formula.Case) bool { return c.Pattern != nil && c.Pattern.Operator == f.Operator }):
		u.errorf(codeOperator, p, "there is a case for %s already", f.Operator.Symbol)
	default:
		names := make([]*formula.Formula, len(f.Args))
		for i, x := range f.Args {
			names[i] = formula.NewIdent(x.Name, t.Arguments().Type(f.Operator.Parameters[i].Type))
		}
		return f.Operator.Apply(t.Arguments(), names...)
	}
	return nil
}

func (u *theoryUnit) checkCase(source *eventb.Operator, o *formula.Operator, c *formula.Case, written *eventb.Case) {
	u.locally(func() {
		for _, x := range c.Pattern.Args {
			u.local(o.Symbol, eventb.Name{Text: x.Name, Pos: written.Pattern.Pos}, x.Type)
		}
		if c.Value = u.value(source, o, &written.Value); c.Value == nil {
			return
		}
		if o.Result == nil {
			o.Result = c.Value.Type
		}
		call := unboundedCall(o, c.Value, c.Pattern.Args)
		if c.Structural = call == nil; call != nil {
			u.warnf(codeNotStructural, clausePlace(o.Symbol, &written.Value).at(int(call.Pos)),
				"this call is not on a part of %v, so the recursion may not end; evb draws no conclusion from this case", c.Pattern)
		}
	})
}

// unboundedCall returns a call of o in f whose inductive argument is not, or not within, one of the parts.
func unboundedCall(o *formula.Operator, f *formula.Formula, parts []*formula.Formula) *formula.Formula {
	if len(f.Bound) > 0 {
		parts = slices.DeleteFunc(slices.Clone(parts), func(part *formula.Formula) bool {
			return slices.ContainsFunc(f.Bound, func(x *formula.Formula) bool { return x.Name == part.Name })
		})
	}
	if f.Operator == o {
		x := f.Args[o.Inductive]
		// Only a projection is taken: a destructor may be undefined, and then gives nothing smaller.
		for x.Op == formula.Apply && (x.Args[0].Op == formula.Prj1 || x.Args[0].Op == formula.Prj2) {
			x = x.Args[1]
		}
		sameTypes := !slices.ContainsFunc(o.TypeParameters, func(t *formula.Type) bool { return f.Instance()[t] != t })
		if !sameTypes || x.Op != formula.Ident || !slices.ContainsFunc(parts, func(part *formula.Formula) bool { return part.Name == x.Name }) {
			return f
		}
	}
	for _, arg := range f.Args {
		if call := unboundedCall(o, arg, parts); call != nil {
			return call
		}
	}
	return nil
}
