package unfold

// This file puts definitions in place of operators.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// The limits on a formula, in operators and names, and on the work for one sequent.
const (
	maxSize = 200_000
	maxWork = 10 * maxSize
)

// An expander rewrites a formula to one that is defined and means the same wherever the
// formula is defined. It also means the same if partial operators are read as total.
type expander struct {
	unfolds     bool // direct definitions; otherwise it only simplifies
	keepsTyping bool // x ∈ T, for a name and its type, which the exact encoding makes a real condition
	results     map[*formula.Formula]*formula.Formula
	sizes       map[*formula.Formula]int
	workLeft    int
}

func newExpander(unfolds bool) *expander {
	return &expander{unfolds: unfolds, results: map[*formula.Formula]*formula.Formula{}, sizes: map[*formula.Formula]int{}}
}

func (x *expander) expand(f *formula.Formula) *formula.Formula {
	if len(f.Args) == 0 && f.Operator == nil {
		return f
	}
	if known := x.results[f]; known != nil {
		return known
	}
	var g *formula.Formula
	if constructor, value, ok := formula.AsMade(f); ok {
		g = x.made(constructor, x.expand(value))
	} else {
		g = x.rewrite(f.Map(x.expand))
	}
	x.results[f], x.results[g] = g, g
	return g
}

// size returns that of a formula written out, whose parts may be shared.
func (x *expander) size(f *formula.Formula) int {
	if len(f.Args) == 0 {
		return 1
	}
	if x.sizes[f] == 0 {
		size := 1
		for _, arg := range f.Args {
			size = min(size+x.size(arg), maxSize+1)
		}
		x.sizes[f] = size
	}
	return x.sizes[f]
}

// spend accounts for a formula that has been made for an operator.
func (x *expander) spend(o *formula.Operator, f *formula.Formula) *formula.Formula {
	if x.workLeft -= x.size(f); x.size(f) > maxSize || x.workLeft < 0 {
		refuse("the definition of %s is too large to unfold here", o.Symbol)
	}
	return f
}

// rewrite works on the root of a formula whose operands are expanded.
func (x *expander) rewrite(f *formula.Formula) *formula.Formula {
	o := f.Operator
	switch {
	case o == nil:
		return x.simplify(f)
	case o.Meaning == formula.Direct && x.unfolds:
		return x.expand(x.spend(o, f.Instantiate(x.expand(o.Definition))))
	case o.Meaning == formula.Conditional:
		return choose(f.Args[0], f.Args[1], f.Args[2])
	case o.Meaning == formula.Destructor && f.Args[0].Operator == o.Of:
		return f.Args[0].Args[slices.Index(o.Of.Destructors, o)]
	case o.Meaning == formula.Destructor && f.Args[0].Applies(formula.Conditional):
		return x.intoBranches(f, 0)
	case o.Meaning != formula.Recursive:
		return f
	}
	subject := f.Args[o.Inductive]
	switch {
	case subject.Applies(formula.Conditional):
		return x.intoBranches(f, o.Inductive)
	case subject.Applies(formula.Constructor) && caseFor(o, subject.Operator).Structural:
		return x.expand(x.spend(o, caseValue(f, subject.Operator, subject.Args)))
	case x.unfolds && f.IsPredicate() && !callsItself(o):
		return x.expand(x.spend(o, byCases(f)))
	}
	return f
}

// intoBranches moves f into both branches of its operand i, which is a conditional.
func (x *expander) intoBranches(f *formula.Formula, i int) *formula.Formula {
	with := func(branch *formula.Formula) *formula.Formula {
		args := slices.Clone(f.Args)
		args[i] = branch
		return x.expand(f.WithArgs(args...))
	}
	c := f.Args[i]
	return x.spend(c.Operator, choose(c.Args[0], with(c.Args[1]), with(c.Args[2])))
}

func (x *expander) made(constructor *formula.Operator, value *formula.Formula) *formula.Formula {
	switch {
	case len(constructor.Datatype.Constructors) == 1:
		return formula.Top
	case value.Applies(formula.Constructor):
		return truth(value.Operator == constructor)
	case value.Applies(formula.Conditional):
		return choose(value.Args[0], x.made(constructor, value.Args[1]), x.made(constructor, value.Args[2]))
	}
	return constructor.Made(value)
}

func caseFor(o, constructor *formula.Operator) formula.Case {
	return o.Cases[slices.IndexFunc(o.Cases, func(c formula.Case) bool { return c.Pattern.Operator == constructor })]
}

// caseValue returns the value of a recursive operator's application, whose inductive operand has the given fields.
func caseValue(f *formula.Formula, constructor *formula.Operator, fields []*formula.Formula) *formula.Formula {
	c := caseFor(f.Operator, constructor)
	return formula.Substitute(f.Instance().Formula(c.Value), substitution(slices.Concat(f.Operator.Parameters, c.Pattern.Args), slices.Concat(f.Args, fields)))
}

func fieldsOf(constructor *formula.Operator, value *formula.Formula) []*formula.Formula {
	fields := make([]*formula.Formula, len(constructor.Destructors))
	for i, destructor := range constructor.Destructors {
		fields[i] = destructor.Apply(nil, value)
	}
	return fields
}

// byCases writes out one level of a recursive operator. A case that is not structural has no value.
func byCases(f *formula.Formula) (whole *formula.Formula) {
	subject := f.Args[f.Operator.Inductive]
	var alternatives []*formula.Formula
	for _, c := range slices.Backward(f.Operator.Cases) {
		constructor, value := c.Pattern.Operator, undefinedValue(f)
		if c.Structural {
			value = caseValue(f, constructor, fieldsOf(constructor, subject))
		}
		switch {
		case f.IsPredicate():
			alternatives = slices.Insert(alternatives, 0, all(constructor.Made(subject), value))
		case whole == nil:
			whole = value
		default:
			whole = choose(constructor.Made(subject), value, whole)
		}
	}
	if f.IsPredicate() {
		return some(alternatives...)
	}
	return whole
}

func callsItself(o *formula.Operator) bool {
	return slices.ContainsFunc(o.Cases, func(c formula.Case) (calls bool) {
		c.Value.Inspect(func(f *formula.Formula) bool {
			calls = calls || f.Operator == o
			return !calls
		})
		return calls
	})
}

// An unroller writes recursive operators out by cases, and leaves their deeper calls undefined.
type unroller struct {
	*expander
	levels  func(*formula.Operator) int
	active  map[*formula.Operator]int
	results map[*formula.Formula]*formula.Formula
	cut     []*formula.Operator // those with a call that was left undefined
}

func (x *expander) unroller(levels func(*formula.Operator) int) *unroller {
	return &unroller{expander: x, levels: levels, active: map[*formula.Operator]int{}, results: map[*formula.Formula]*formula.Formula{}}
}

// unroll takes a formula that is expanded.
func (r *unroller) unroll(f *formula.Formula) *formula.Formula {
	if len(f.Args) == 0 {
		return f
	}
	if known := r.results[f]; known != nil {
		return known
	}
	g := f.Map(r.unroll)
	if o := g.Operator; g.Applies(formula.Recursive) {
		structural := !slices.ContainsFunc(o.Cases, func(c formula.Case) bool { return !c.Structural })
		deep := r.active[o] >= r.levels(o)
		if (deep || !structural) && !slices.Contains(r.cut, o) {
			r.cut = append(r.cut, o)
		}
		if r.active[o]++; deep {
			g = undefinedValue(g)
		} else {
			g = r.spend(o, r.unroll(r.expand(r.spend(o, byCases(g)))))
		}
		r.active[o]--
	}
	r.results[f], r.results[g] = g, g
	return g
}
