package lower

// This file defines the language that formulas are lowered to.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An Op is something that both the Yices prelude and the Go library can do.
type Op uint8

// The operations. In the comments, x and y are elements of a carrier set or of
// BOOL, s and t are sets, r and q are binary relations, and f and g are tables.
// See [Shape] for those. A tuple is spread out as its elements.
const (
	True    Op = iota + 1 // ⊤
	False                 // ⊥
	Not                   // ¬P
	And                   // P ∧ Q ∧ …, from left to right
	Or                    // P ∨ Q ∨ …, from left to right
	Implies               // P ⇒ Q
	Iff                   // P ⇔ Q
	If                    // P, a, b: a if P holds and b if not; both are evaluated
	Checked               // P, a: a, which is undefined unless P holds

	Constant // a constant or a carrier set, by Name
	Variable // a variable of the state, by Name
	Next     // a variable after the event, by Name; only in Action.Fits
	Local    // a parameter, a chosen value or a bound variable; one pointer each
	Literal  // Int: an integer, an element of a carrier set, or 0 and 1 for BOOL
	Pair     // a ↦ b
	Left     // of a pair
	Right    // of a pair

	Equal    // a = b, for elements, integers and sets
	Distinct // x, y, … all differ
	Less
	LessEq
	Greater
	GreaterEq
	Add
	Subtract
	Negate
	Multiply
	Divide
	Modulo
	Power
	Min // of two integers
	Max

	Empty        // set or table
	Prefix       // the first Int elements
	Singleton    // x, y, …: the set of that one tuple
	Has          // s, x, y, …: whether the tuple is in s
	IsEmpty      // s = ∅
	Subset       // s ⊆ t
	ProperSubset // s ⊂ t
	Union        // s ∪ t
	Inter        // s ∩ t
	Difference   // s ∖ t
	Card         // card(s)
	Row          // s, x: the tuples of s that start with x, without it

	Product          // s × t, for sets of elements
	Identity         // s ◁ id
	Domain           // dom(r), or dom(f)
	Range            // ran(r)
	Converse         // r∼
	Image            // r[s]
	Apply            // r(x) or f(x), undefined as in Event-B
	Lookup           // like Apply, but with some value where that is undefined
	Put              // r, x, y or f, x, a: the same with x related to y or a alone
	RestrictDomain   // s ◁ r as r, s; or with f
	SubtractDomain   // s ⩤ r as r, s; or with f
	RestrictRange    // r ▷ s
	SubtractRange    // r ⩥ s
	Override         // r <+ q, or f <+ g
	Compose          // r ; q
	DirectProduct    // r ⊗ q
	ParallelProduct  // r ∥ q
	FirstProjection  // r ◁ prj1
	SecondProjection // r ◁ prj2
	IsFunction       // of r
	InArrow          // r, s, t: whether r is in the Arrow from s to t
	Least            // min(ran(f))
	Greatest         // max(ran(f))

	// The binders have the variable Bound, and a body as their last operand.
	// Every instance is evaluated.

	Forall        // x∈s
	Exists        // x∈s
	ForallSubsets // t⊆s
	ExistsSubset  // t⊆s
	ForallBetween // i∈a‥b
	ExistsBetween // i∈a‥b
	Find          // the first x∈s for which the body holds, or else any element
	Filter        // the x∈s for which the body holds
	Rows          // the set whose Row at each x∈s is the body
	Tabulate      // the table from each x∈s to the body

	// The rest occur only if the target has lists. Many of the operations above
	// then take lists too, in place of all their sets and relations: Empty, Equal,
	// Has (whose tuple is not spread), IsEmpty to Card, Domain to Compose, IsFunction,
	// and Least and Greatest (of the members). Prefix is a large carrier set. Forall,
	// Exists, Find and Filter range over a list, and Tabulate makes one from any s.
	// Put on a list is used only for what the model declares to be a function.

	Enumerate // a, b, …: the list of those
	Interval  // a‥b
	Pairs     // s × t, for lists
	Subsets   // ℙ(s), for a set of elements or a list
	HasKey    // r, a: whether a ∈ dom(r), for a list
	Collect   // a binder: the list of the body's values for each x∈s
	UnionOver // a binder: the union of the body, a list, for each x∈s
	Call      // the [Function] of that Name, at the given arguments
	When      // P, a: a if P holds, and otherwise some value; a is evaluated only if P holds
)

// An Expr is a predicate, if Type is nil, or else an expression. It is immutable.
type Expr struct {
	Op    Op
	Arrow formula.Op // of InArrow
	Type  *formula.Type
	Args  []*Expr
	Bound *Expr
	Name  string // not unique among locals
	Int   *big.Int

	size int // in nodes, as printed
}

// Any reports whether test holds for e or for some part of it.
func (e *Expr) Any(test func(*Expr) bool) bool {
	return test(e) || slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Any(test) })
}

// CanFail reports whether evaluating e can be undefined, overflow, or make a list too long.
func (e *Expr) CanFail() bool {
	return e.Any(func(part *Expr) bool {
		switch part.Op {
		case Checked, Apply, Least, Greatest, Interval, Pairs, Subsets, UnionOver, Call:
			return true
		default:
			return Add <= part.Op && part.Op <= Power
		}
	})
}

// maxSize bounds one clause, in which rewriting may copy operands many times.
const maxSize = 200_000

func node(op Op, t *formula.Type, args ...*Expr) *Expr {
	e := &Expr{Op: op, Type: t, Args: args, size: 1}
	for _, arg := range args {
		e.size += arg.size
	}
	if e.size > maxSize {
		refuse("its code would be too long")
	}
	return e
}

func test(op Op, args ...*Expr) *Expr { return node(op, nil, args...) }

func named(op Op, name string, t *formula.Type) *Expr {
	return &Expr{Op: op, Name: name, Type: t, size: 1}
}

func number(op Op, n int, t *formula.Type) *Expr {
	return &Expr{Op: op, Int: big.NewInt(int64(n)), Type: t, size: 1}
}

func truth(holds bool) *Expr {
	if holds {
		return test(True)
	}
	return test(False)
}

func not(p *Expr) *Expr {
	switch p.Op {
	case True, False:
		return truth(p.Op == False)
	case Not:
		return p.Args[0]
	default:
		return test(Not, p)
	}
}

func and(ps ...*Expr) *Expr { return connect(And, ps) }
func or(ps ...*Expr) *Expr  { return connect(Or, ps) }

// connect flattens and simplifies, but drops no operand that may fail before
// the result is settled.
func connect(op Op, ps []*Expr) *Expr {
	neutral := truth(op == And)
	var kept []*Expr
	for _, p := range ps {
		switch p.Op {
		case op:
			kept = append(kept, p.Args...)
		case neutral.Op:
		default:
			kept = append(kept, p)
		}
	}
	if i := slices.IndexFunc(kept, func(p *Expr) bool { return p.Op == not(neutral).Op }); i >= 0 {
		if kept = kept[:i+1]; !slices.ContainsFunc(kept, (*Expr).CanFail) {
			return not(neutral)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	default:
		return test(op, kept...)
	}
}

func implies(p, q *Expr) *Expr {
	switch {
	case p.Op == True:
		return q
	case p.Op == False || q.Op == True && !p.CanFail():
		return truth(true)
	case q.Op == False:
		return not(p)
	default:
		return test(Implies, p, q)
	}
}

func (e *Expr) conjuncts() []*Expr {
	if e.Op == And {
		return e.Args
	}
	return []*Expr{e}
}

// sides returns the two sides of a pair.
func (e *Expr) sides() (left, right *Expr) {
	if e.Op == Pair {
		return e.Args[0], e.Args[1]
	}
	return node(Left, e.Type.Left, e), node(Right, e.Type.Right, e)
}

// spread returns the parts of nested pairs, from left to right.
func (e *Expr) spread() []*Expr {
	if e.Type.Kind != formula.Product {
		return []*Expr{e}
	}
	left, right := e.sides()
	return append(left.spread(), right.spread()...)
}

// bind builds a binder. Where the body starts by testing x∈s, and x ranges over
// its whole type, x ranges over s instead.
func bind(op Op, t *formula.Type, x *Expr, over []*Expr, body *Expr) *Expr {
	if op == Forall || op == Exists || op == Find || op == Filter {
		guard := body
		if op == Forall && body.Op == Implies {
			guard = body.Args[0]
		}
		first, rest := guard.conjuncts()[0], and(guard.conjuncts()[1:]...)
		if (op != Forall || guard != body) && isWholeType(over[0]) && first.Op == Has && len(first.Args) == 2 &&
			first.Args[1] == x && !first.Args[0].Any(func(e *Expr) bool { return e == x }) {
			if over = first.Args[:1]; op == Forall {
				rest = implies(rest, body.Args[1])
			}
			body = rest
		}
	}
	if !slices.ContainsFunc(over, (*Expr).CanFail) && body.Op == True {
		switch op {
		case Forall, ForallSubsets, ForallBetween:
			return body
		case Filter:
			return over[0]
		}
	}
	e := node(op, t, append(slices.Clone(over), body)...)
	e.Bound = x
	return e
}

// wholeType returns the set of all elements of a carrier set or of BOOL.
func (l *lowerer) wholeType(t *formula.Type) *Expr {
	switch {
	case t.Kind == formula.Boolean:
		return number(Prefix, 2, formula.PowerType(t))
	case l.large[t.Name] > 0:
		return number(Prefix, l.large[t.Name], formula.PowerType(t))
	default:
		return named(Constant, t.Name, formula.PowerType(t))
	}
}

func isWholeType(s *Expr) bool {
	return s.Op == Prefix || s.Op == Constant && s.Type.Elem.Kind == formula.Given && s.Name == s.Type.Elem.Name
}
