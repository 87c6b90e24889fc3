package lower

// This file holds the state of a lowering, and its treatment of well-definedness.

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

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
	names   map[string]*Expr
	inlined map[string]*formula.Formula // constants that are not held, but defined
	numbers map[string]*big.Int         // integer constants that an axiom fixes
	lenient bool
	total   bool // no operation of the target can be undefined
	fresh   int
	steps   int // taken on the current clause
}

const maxSteps = 500_000

// A refusal says why a formula cannot be lowered. It travels by panic.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

// attempt lowers one clause.
func (l *lowerer) attempt(lower func()) (err error) {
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
	l.steps = 0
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
	defined, e := l.predicate(pruned(formula.WD(f))), method()
	l.lenient = false
	if defined.Op == True {
		return e
	}
	return node(Checked, e.Type, defined, e)
}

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
