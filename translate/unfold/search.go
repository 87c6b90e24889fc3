package unfold

// This file restates a sequent for the search, and confirms what that finds on the sequent itself.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Problem is a sequent in the core notation whose counterexamples stand for those of another.
type Problem struct {
	Restated
	// Whole says that every counterexample has one here, and that no datatype is recursive.
	Whole bool
	// Equivalent says further that a proof of this sequent is one of the other.
	Equivalent bool
	// Instance has the variables of the goal's leading ∀, which are free here.
	Instance []string

	u       *Unfolder
	names   []*formula.Formula          // free in the sequent, and those of shapes
	shapes  map[string]*formula.Formula // the values given to some names
	facts   []*formula.Formula          // what a counterexample makes true, before it is encoded
	symbols *symbolSet
}

// The limits on recursion in a search.
const (
	maxShapes       = 64
	levelsInASearch = 3
)

// checkSteps is the allowance for a second look at a hypothesis that is confirmed already.
const checkSteps = 100_000

// ForSearch returns the problems in which to look for a counterexample to s, simplest first. If a
// recursive operator or a tree is in it, each gives the sequent's variables of such types one shape, as in
// l = cons(x, nil), on which the recursion can be worked out. An error ends the sequence.
func (u *Unfolder) ForSearch(s Sequent) iter.Seq2[*Problem, error] {
	return func(yield func(*Problem, error) bool) {
		var base *searchSequent
		if err := u.locked(func() { base = u.newSearchSequent(s) }); err != nil {
			yield(nil, err)
			return
		}
		count := 0
		for shapes := range base.shapes() {
			var p *Problem
			err := u.locked(func() { p = base.problem(shapes) })
			if count++; !yield(p, err) || err != nil || count == maxShapes {
				return
			}
		}
	}
}

type searchSequent struct {
	*Unfolder
	hypotheses []*translate.Predicate // the axioms of theories first
	goal       *formula.Formula       // opened
	instance   []string
	names      []*formula.Formula
	symbols    *symbolSet
}

func (u *Unfolder) newSearchSequent(s Sequent) *searchSequent {
	bound, goal := u.opened(s)
	b := &searchSequent{Unfolder: u, goal: goal, names: bound, symbols: u.reach(&symbolSet{}, append(formulas(s.Hypotheses), s.Goal)...)}
	for _, x := range bound {
		b.instance = append(b.instance, x.Name)
	}
	b.hypotheses = append(u.binding(s.Facts, b.symbols), s.Hypotheses...)
	for _, f := range append(formulas(s.Hypotheses), s.Goal) {
		for _, x := range formula.FreeNames(f) {
			if x.Op == formula.Ident && !slices.ContainsFunc(b.names, func(known *formula.Formula) bool { return known.Name == x.Name }) {
				b.names = append(b.names, formula.NewIdent(x.Name, x.Type))
			}
		}
	}
	return b
}

func isRecursiveType(t *formula.Type) bool {
	return t.Kind == formula.Data && t.Datatype().IsRecursive()
}

// shapes yields values for the names that need a shape, by their total size. If none does, it yields once.
func (b *searchSequent) shapes() iter.Seq[map[string]*formula.Formula] {
	recurses := b.symbols.has(func(s symbol) bool {
		return s.operator != nil && s.operator.Meaning == formula.Recursive && callsItself(s.operator)
	})
	shaped := slices.DeleteFunc(slices.Clone(b.names), func(x *formula.Formula) bool {
		return !isRecursiveType(x.Type) || !recurses && isList(x.Type.Datatype())
	})
	// Those of the goal come first, since the first vary soonest.
	slices.SortStableFunc(shaped, func(x, y *formula.Formula) int {
		return boolToInt(formula.Mentions(b.goal, y.Name)) - boolToInt(formula.Mentions(b.goal, x.Name))
	})
	return func(yield func(map[string]*formula.Formula) bool) {
		const largest = 12
		for size := 0; size <= largest; size++ {
			if !eachShape(shaped, size, nil, func(values []*formula.Formula) bool { return yield(substitution(shaped, values)) }) {
				return
			}
		}
	}
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}

// eachShape yields terms for the names, after those chosen, that have so many recursive constructors
// in all. A field that is not of its constructor's type is a new name.
func eachShape(names []*formula.Formula, size int, chosen []*formula.Formula, yield func([]*formula.Formula) bool) bool {
	if len(names) == 0 {
		return size > 0 || yield(chosen)
	}
	x := names[0]
	for own := size; own >= 0; own-- {
		for _, c := range x.Type.Datatype().Constructors {
			fields, below := numbered(x.Name+"#"+c.Symbol, c.Parameters, x.Type.Arguments()), children(c)
			if (own > 0) != (len(below) > 0) {
				continue
			}
			subtrees := make([]*formula.Formula, len(below))
			for i, at := range below {
				subtrees[i] = fields[at]
			}
			if !eachShape(subtrees, max(own-1, 0), nil, func(values []*formula.Formula) bool {
				term := formula.Substitute(c.Apply(x.Type.Arguments(), fields...), substitution(subtrees, values))
				return eachShape(names[1:], size-own, append(slices.Clip(chosen), term), yield)
			}) {
				return false
			}
		}
	}
	return true
}

func (b *searchSequent) problem(shapes map[string]*formula.Formula) *Problem {
	p := &Problem{u: b.Unfolder, Instance: b.instance, shapes: shapes, symbols: b.symbols}
	for _, x := range b.names {
		if shapes[x.Name] == nil {
			p.names = append(p.names, x)
		} else {
			p.names = append(p.names, formula.FreeNames(shapes[x.Name])...)
		}
	}
	r := b.unfolded.unroller(func(*formula.Operator) int { return levelsInASearch })
	var left symbolSet
	core := func(f *formula.Formula) *formula.Formula {
		f = r.unroll(b.unfolded.expand(formula.Substitute(f, shapes)))
		b.reach(&left, f)
		return b.exact.encode(f)
	}
	assume := func(f *formula.Formula, h *translate.Predicate) {
		if !f.IsCore() {
			f = all(b.defined(f), f)
		}
		p.facts = append(p.facts, f)
		p.assume(core(f), h, append(b.definitionsIn(f), h)...)
	}
	for _, h := range b.hypotheses {
		assume(h.Formula, h)
	}
	defined := formula.Top
	if !b.goal.IsCore() {
		defined = formula.Defined(b.goal)
	}
	condition := core(defined)
	p.Goal, p.always, p.facts = core(b.goal), b.definitionsIn(b.goal), append(p.facts, defined, not(b.goal))

	stated := p.Hypotheses
	p.Hypotheses = nil
	for _, x := range p.names {
		left.add(b.symbolsOfType(x.Type)...)
	}
	for _, f := range b.background(b.closed(&left)) {
		p.assume(f.formula, nil)
	}
	for _, x := range p.names {
		if typing := b.exact.typing(x); x.Type.HasData() {
			// Even if it says nothing, it gets the name a value.
			p.assume(formula.Conjoin(typing, same(b.exact.encode(x), b.exact.encode(x))), nil)
		} else if len(shapes) > 0 {
			p.assume(same(x, x), nil)
		}
	}
	p.Hypotheses = append(p.Hypotheses, stated...)
	if condition.Op != formula.True {
		p.assume(condition, nil)
	}
	p.Whole = len(r.cut) == 0 && !b.symbols.has(func(s symbol) bool { return s.operator == nil && isRecursiveType(s.at) })
	p.Equivalent = p.Whole && condition.Op == formula.True
	return p
}

// closed adds to a set all that is behind its members.
func (l *library) closed(set *symbolSet) *symbolSet {
	for i := 0; i < len(set.list); i++ {
		set.add(l.behind(set.list[i])...)
	}
	return set
}

// A declaration is what the exact encoding adds to a model for one symbol.
type declaration struct {
	symbol
	set       string             // a new carrier set, if any
	constants []*formula.Formula // new ones
	formula   *formula.Formula   // their axiom
}

// background returns the declarations of the tags, the axiomatic types and the axiomatic operators.
func (u *Unfolder) background(symbols *symbolSet) (found []declaration) {
	tagged := map[*formula.Datatype]bool{}
	for _, s := range symbols.list {
		switch o := s.operator; {
		case o == nil && s.at.Kind == formula.Given:
			found = append(found, declaration{symbol: s, set: s.at.Name, formula: formula.Top})
		case o == nil && hasTags(s.at.Datatype()) && !tagged[s.at.Datatype()]:
			d := declaration{symbol: s, set: s.at.Name, formula: tags(s.at.Datatype())}
			for _, c := range s.at.Datatype().Constructors {
				d.constants = append(d.constants, tag(c))
			}
			tagged[s.at.Datatype()], found = true, append(found, d)
		case o != nil && o.Meaning == formula.Axiomatic:
			if len(o.TypeParameters) > 0 {
				refuse("the axiomatic operator %s is for every type, so it has no values to show", o.Symbol)
			}
			set := valuesOf(o)
			constant := formula.NewIdent(o.Symbol, u.exact.coreType(set.Type.Elem))
			found = append(found, declaration{symbol: s, constants: []*formula.Formula{constant}, formula: formula.New(formula.In, constant, u.exact.encode(set))})
		}
	}
	return found
}

func hasTags(d *formula.Datatype) bool {
	return (len(d.Constructors) > 1 || isEnumeration(d)) && !isList(d)
}

// valuesOf returns the set of the tables that an axiomatic operator can have.
func valuesOf(o *formula.Operator) *formula.Formula {
	if len(o.Parameters) == 0 {
		return o.Result.Set()
	}
	points := fold(formula.Pair, o.Parameters).Type.Set()
	if o.Result == nil {
		return formula.New(formula.PowerSet, points)
	}
	return formula.New(formula.TotalFunctions, points, o.Result.Set())
}

// Restore turns a counterexample to the problem into one to the sequent that it was made from. The
// evaluator confirms it without the encoding. The error says why it could not.
func (p *Problem) Restore(ctx context.Context, values map[string]eval.Value) (restored map[string]eval.Value, err error) {
	restored = maps.Clone(values)
	if !p.symbols.has(func(s symbol) bool { return s.operator == nil && s.at.Kind == formula.Data }) {
		// The search has confirmed them unfolded, in which form the evaluator can decide more.
		for _, f := range p.facts {
			if holds, err := (eval.Evaluator{Names: values, Steps: checkSteps}).Holds(ctx, f); !holds && !errors.Is(err, eval.ErrUndecided) {
				return nil, fmt.Errorf("%s does not hold", strconv.Quote(f.String()))
			}
		}
		return restored, nil
	}
	var facts []*formula.Formula
	if err := p.u.locked(func() {
		p.decode(values, restored)
		for _, f := range p.facts {
			facts = append(facts, p.u.unfolded.expand(f))
		}
	}); err != nil {
		return nil, err
	}
	evaluator := eval.Evaluator{Names: restored}
	for name, shape := range p.shapes {
		if restored[name], err = evaluator.Value(ctx, shape); err != nil {
			return nil, err
		}
		for _, x := range formula.FreeNames(shape) {
			delete(restored, x.Name)
		}
	}
	for _, f := range facts {
		if holds, err := evaluator.Holds(ctx, f); err != nil {
			return nil, err
		} else if !holds {
			return nil, fmt.Errorf("%s does not hold", strconv.Quote(f.String()))
		}
	}
	return restored, nil
}

func (p *Problem) decode(values, restored map[string]eval.Value) {
	d, names := decoder{p.u.exact, values}, slices.Clone(p.names)
	for _, s := range p.symbols.list {
		if o := s.operator; o != nil && o.Meaning == formula.Axiomatic && values[o.Symbol] != nil {
			names = append(names, formula.NewIdent(o.Symbol, valuesOf(o).Type.Elem))
		} else if o == nil && s.at.Kind == formula.Data {
			delete(restored, s.at.Name)
			for _, c := range s.at.Datatype().Constructors {
				delete(restored, c.Symbol)
			}
		}
	}
	for _, filler := range p.u.exact.fillers {
		delete(restored, filler.Name)
	}
	for _, x := range names {
		if v := d.value(x.Type, values[x.Name]); v != nil {
			restored[x.Name] = v
		} else if values[x.Name] != nil {
			refuse("the value of %s cannot be listed", x.Name)
		}
	}
}

// IsFalse reports whether the evaluator refutes the sequent with no values at all.
func (p *Problem) IsFalse(ctx context.Context) bool {
	return len(p.names) == 0 && len(p.shapes) == 0 && !slices.ContainsFunc(p.facts, func(f *formula.Formula) bool {
		holds, _ := eval.Evaluator{Steps: checkSteps}.Holds(ctx, f)
		return !holds
	})
}
