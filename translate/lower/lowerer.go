package lower

// This file holds the state of a lowering, and its treatment of well-definedness.

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A lowerer lowers the formulas of one machine.
//
// A formula that maps onto operations one for one is evaluated as Event-B would,
// so an operation that is undefined is reached exactly when the formula is
// undefined. Any other formula is rewritten, which loses that order. It is then
// lowered leniently, to operations that cannot be undefined, behind a check of
// its well-definedness condition.
type lowerer struct {
	*Layout
	names   map[string]*Expr
	inlined map[string]*formula.Formula // constants that are not held, but defined
	numbers map[string]*big.Int         // integer constants that an axiom fixes
	known   map[string]eval.Value       // constants of any type that the axioms fix
	absent  map[string]string           // why a constant is neither held nor defined
	// functions are the constants that are computed from their equations.
	functions map[string]*function
	calling   *function       // whose cases are being lowered
	called    []*Function     // each after those that it calls
	relied    map[string]bool // the known constants on whose values the evaluator settled something
	// declared are the names that a clause says are functions.
	declared map[string]bool
	extents  *extents
	optional bool // the current clause may be left out, so it must not change the layout
	lenient  bool
	total    bool // no operation of the target can be undefined
	fresh    int
	steps    int // taken on the current clause
}

const maxSteps = 500_000

// A refusal says why a formula cannot be lowered. It travels by panic.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

// attempt lowers one clause.
func (l *lowerer) attempt(lower func()) (err error) {
	l.steps = 0
	return l.try(lower)
}

// try runs one method of lowering, which may be refused.
func (l *lowerer) try(lower func()) (err error) {
	lenient := l.lenient
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			err, l.lenient = r, lenient
		default:
			panic(r)
		}
	}()
	lower()
	return nil
}

func (l *lowerer) step() {
	if l.steps++; l.steps > maxSteps {
		refuse("it has too many cases")
	}
}

// rewritten lowers f by a method that need not evaluate it in order.
func (l *lowerer) rewritten(f *formula.Formula, method func() *Expr) *Expr {
	if l.lenient {
		return method()
	}
	l.lenient = true
	defined, e := l.predicate(pruned(l.defined(f))), method()
	l.lenient = false
	if defined.Op == True {
		return e
	}
	return node(Checked, e.Type, defined, e)
}

// defined returns the condition under which f has a meaning. With lists, it leaves
// to the axioms that a constant's definition has one, and is a function if they say so.
func (l *lowerer) defined(f *formula.Formula) *formula.Formula {
	if !l.lists {
		return formula.Defined(f)
	}
	constants, definitions, functions := map[*formula.Formula]*formula.Formula{}, map[string]*formula.Formula{}, map[string]bool{}
	for name, definition := range l.inlined {
		if len(definition.Args) > 0 {
			c := formula.NewIdent(name+"#", definition.Type)
			constants[definition], definitions[c.Name], functions[c.Name] = c, definition, l.declared[name]
		}
	}
	var hide, trust func(*formula.Formula) *formula.Formula
	hide = func(part *formula.Formula) *formula.Formula {
		if c := constants[part]; c != nil {
			return c
		}
		return part.Map(hide)
	}
	trust = func(part *formula.Formula) *formula.Formula {
		if part.Op == formula.In && functions[part.Args[0].Name] && part.Args[1].Op == formula.PartialFunctions &&
			part.Args[1].Args[0].IsTypeExpression() && part.Args[1].Args[1].IsTypeExpression() {
			return formula.Top
		}
		if part.Op == formula.In && part.Args[1].Op == formula.Dom {
			if f := l.computed(part.Args[1].Args[0]); f != nil && f.partial {
				return formula.Top // the call says so if no rule applies
			}
		}
		return part.Map(trust)
	}
	return formula.Substitute(trust(formula.Defined(hide(f))), definitions)
}

// settled lowers a predicate by the first method that serves. If none does, and the
// axioms fix all its names, the evaluator may still know whether it holds.
func (l *lowerer) settled(f *formula.Formula, methods ...func() *Expr) (e *Expr) {
	if !l.lists {
		return methods[0]()
	}
	var first error
	for _, method := range methods {
		err := l.try(func() { e = method() })
		if err == nil {
			return e
		}
		first = cmp.Or(first, err)
	}
	if l.isFixed(f) {
		if holds, err := l.evaluator().Holds(context.Background(), f); err == nil {
			for _, x := range formula.FreeNames(f) {
				l.relied[x.Name] = true
			}
			return truth(holds)
		}
	}
	panic(first)
}

// isFixed reports whether every name in f is a constant that the axioms fix.
func (l *lowerer) isFixed(f *formula.Formula) bool {
	return !slices.ContainsFunc(formula.FreeNames(f), func(x *formula.Formula) bool {
		return l.known[x.Name] == nil || l.names[x.Name] != nil && l.names[x.Name].Op == Local
	})
}

// evaluator is bounded by steps and not by time, so that code is the same on every run.
func (l *lowerer) evaluator() eval.Evaluator { return eval.Evaluator{Names: l.known, Steps: 200_000} }

// pruned drops what a well-definedness condition asks of {a, b, …} and is plainly
// true, so that no loop is needed for it under a quantifier.
func pruned(f *formula.Formula) *formula.Formula {
	isListed := func(s *formula.Formula) bool { return s != nil && s.Op == formula.Enumeration && len(s.Args) > 0 }
	switch {
	case f.Op == formula.NotEq && isListed(f.Args[0]) && isEmpty(f.Args[1]), isListed(boundedSet(f)):
		return formula.Top
	case f.Op == formula.And:
		return formula.Conjoin(mapped(f.Args, pruned)...)
	case f.Op == formula.Implies || f.Op == formula.Forall:
		if pruned(f.Args[len(f.Args)-1]).Op == formula.True {
			return formula.Top
		}
	}
	return f
}

// invent returns a new variable. Its name ends in a mark that no formula can spell.
func (l *lowerer) invent(hint string, t *formula.Type) *formula.Formula {
	l.fresh++
	return formula.NewIdent(written(hint)+"#"+strconv.Itoa(l.fresh), t)
}

// written returns a name as the user knows it.
func written(name string) string {
	name, _, _ = strings.Cut(name, "#")
	return name
}

// local gives a variable its place in the generated code.
func (l *lowerer) local(x *formula.Formula) *Expr {
	l.names[x.Name] = named(Local, written(x.Name), x.Type)
	return l.names[x.Name]
}

// quote returns a formula that is lowered to e.
func (l *lowerer) quote(e *Expr) *formula.Formula {
	x := l.invent("value", e.Type)
	l.names[x.Name] = e
	return x
}

// open returns new variables for those of a binder, and its operands over them.
// A variable that is a pair becomes one variable for each part.
func (l *lowerer) open(binder *formula.Formula) (variables, args []*formula.Formula) {
	values := map[string]*formula.Formula{}
	for _, x := range binder.Bound {
		values[x.Name] = l.pattern(x.Name, x.Type, &variables)
	}
	for _, arg := range binder.Args {
		args = append(args, formula.Substitute(arg, values))
	}
	return variables, args
}

// pattern returns a tree of pairs of new variables, which it adds to the list.
func (l *lowerer) pattern(hint string, t *formula.Type, variables *[]*formula.Formula) *formula.Formula {
	l.step()
	if t.Kind == formula.Product {
		return pair(l.pattern(hint, t.Left, variables), l.pattern(hint, t.Right, variables))
	}
	x := l.invent(hint, t)
	*variables = append(*variables, x)
	return x
}

// describe prints a formula that may hold invented variables, for a refusal.
func describe(f *formula.Formula) string {
	values := map[string]*formula.Formula{}
	for _, x := range formula.FreeNames(f) {
		values[x.Name] = formula.NewIdent(written(x.Name), x.Type)
	}
	return formula.Substitute(f, values).String()
}
