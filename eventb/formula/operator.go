package formula

// This file describes the operators that a theory adds to the notation. They are data: the
// parser, the printer, the type checker and well-definedness read them from an [Operator].

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"
)

// A Meaning says how an [Operator] gets its value.
type Meaning uint8

// The ways of defining an operator.
const (
	Direct      Meaning = iota + 1 // by a formula over its parameters
	Recursive                      // by cases on one parameter, which is of a datatype
	Axiomatic                      // by axioms, or not at all
	DataSet                        // List(S), the values of a datatype that are built from members of S
	Constructor                    // cons(x, l)
	Destructor                     // head(l)
	Conditional                    // COND(P, E, F)
)

// An Operator describes what an [Extension] or an [ExtensionPredicate] applies. Its formulas
// are checked. It must not change once it is used outside its own cases.
type Operator struct {
	Symbol  string
	Meaning Meaning
	// Infix says that it stands between its two operands. If it is Associative too, a op b op c
	// may be written for (a op b) op c.
	Infix, Associative, Commutative bool

	// TypeParameters are the given types that each application chooses afresh. All of them
	// occur in the types of Parameters or in Result.
	TypeParameters []*Type
	Parameters     []*Formula // identifiers
	Result         *Type      // nil for a predicate
	// Condition is what an application asks of the parameters, or nil.
	Condition *Formula

	Definition *Formula // if Direct
	Inductive  int      // if Recursive, the parameter that Cases are about
	Cases      []Case

	Datatype    *Datatype   // of a DataSet, a Constructor or a Destructor
	Destructors []*Operator // of a Constructor, one for each parameter
	Of          *Operator   // the Constructor of a Destructor

	needs  lazy[*Formula]
	digest lazy[[sha256.Size]byte]
}

type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(compute func() T) T {
	l.once.Do(func() { l.value = compute() })
	return l.value
}

// A Case is the value of a recursive operator where its inductive parameter matches a pattern.
type Case struct {
	Pattern *Formula // a constructor, applied to distinct new identifiers
	Value   *Formula
	// Structural says that each recursive call in Value is on a proper part of the pattern.
	// Otherwise the case may have no solution, and nothing may be concluded from it.
	Structural bool
}

// Cond is COND(P, E, F), which is E if the predicate P holds and F otherwise.
var Cond = func() *Operator {
	t := GivenType("T")
	return &Operator{
		Symbol: "COND", Meaning: Conditional, TypeParameters: []*Type{t},
		Parameters: []*Formula{Top, NewIdent("then", t), NewIdent("else", t)}, Result: t,
	}
}()

// Apply returns the operator's application to typed operands, with the types that they leave
// open taken from types. Operands of the wrong type are a programming error, and it panics.
func (o *Operator) Apply(types Types, args ...*Formula) *Formula {
	f := &Formula{Op: ExtensionPredicate, Operator: o, Args: args}
	chosen := Types{}
	for i, arg := range args {
		if !chosen.Match(o.TypeParameters, o.Parameters[i].Type, arg.Type) {
			panic(fmt.Sprintf("formula: operand %d of %s has the wrong type, %v", i+1, o.Symbol, arg.Type))
		}
	}
	if o.Result != nil {
		for _, t := range o.TypeParameters {
			if chosen[t] == nil {
				chosen[t] = types.Type(t)
			}
		}
		f.Op, f.Type = Extension, chosen.Type(o.Result)
	}
	return f
}

// Instance returns the types that a checked application gives its operator's type parameters.
func (f *Formula) Instance() Types {
	o, types := f.Operator, Types{}
	for i, arg := range f.Args {
		types.Match(o.TypeParameters, o.Parameters[i].Type, arg.Type)
	}
	types.Match(o.TypeParameters, o.Result, f.Type)
	return types
}

// Instantiate returns a formula over the parameters of the operator that f applies, such as its
// definition, with the types and the operands of f in their place.
func (f *Formula) Instantiate(body *Formula) *Formula {
	values := make(map[string]*Formula, len(f.Args))
	for i, x := range f.Operator.Parameters {
		values[x.Name] = f.Args[i]
	}
	return Substitute(f.Instance().Formula(body), values)
}

// IsCore reports whether f uses no operator and no datatype of a theory.
func (f *Formula) IsCore() bool {
	if f.Foreign() != nil {
		return false
	}
	for _, arg := range f.Args {
		if !arg.IsCore() {
			return false
		}
	}
	return true
}

// Foreign returns an error that names an operator or a datatype of a theory, if the root of f has one.
// It is for the readings that know only the core notation.
func (f *Formula) Foreign() error {
	if f.Operator != nil {
		return foreign(f.Operator.Symbol)
	}
	for _, x := range f.Bound {
		if x.Type != nil && x.Type.hasData {
			return x.Type.Foreign()
		}
	}
	return f.Type.Foreign()
}

// Foreign is like [Formula.Foreign] for a type, which may be nil.
func (t *Type) Foreign() (err error) {
	if t != nil && t.hasData {
		t.Leaves(func(leaf *Type) {
			if leaf.Kind == Data && err == nil {
				err = foreign(leaf.Name)
			}
		})
	}
	return err
}

type foreign string

func (name foreign) Error() string {
	return string(name) + " is of a theory, and has not been unfolded"
}

// extensionCondition is the part of [condition] for an application.
func extensionCondition(f *Formula) *Formula {
	switch o := f.Operator; {
	case o.Meaning == Conditional:
		p := f.Args[0]
		return Conjoin(condition(p), imply(p, condition(f.Args[1])), imply(New(Not, p), condition(f.Args[2])))
	case o.Condition == nil:
		return operandConditions(f.Args)
	default:
		return Conjoin(operandConditions(f.Args), f.Instantiate(o.Needs()))
	}
}

// Needs returns Condition, with before each conjunct what that needs in order to be defined.
func (o *Operator) Needs() *Formula {
	if o.Condition == nil {
		return Top
	}
	return o.needs.get(func() *Formula {
		var parts []*Formula
		// Without repeats, operators that build on each other do not double it at each level.
		seen := map[string]bool{}
		for _, conjunct := range Conjuncts(o.Condition) {
			for _, part := range append(Conjuncts(Defined(conjunct)), conjunct) {
				if key := Key(part); !seen[key] {
					seen[key], parts = true, append(parts, part)
				}
			}
		}
		return Conjoin(parts...)
	})
}

// key identifies the operator by its symbol and all that its meaning depends on, but for axioms.
func (o *Operator) key() []byte {
	digest := o.digest.get(func() [sha256.Size]byte {
		key := append([]byte(o.Symbol), 0xff, byte(o.Meaning), byte(o.Inductive))
		add := func(f *Formula) {
			if key = append(key, 0xfc); f != nil {
				key = appendKey(key, o.withoutSelf(f), nil)
			}
		}
		key = appendTypeKey(key, o.Result)
		for _, t := range slices.SortedFunc(slices.Values(o.TypeParameters), func(a, b *Type) int { return cmp.Compare(a.Name, b.Name) }) {
			key = appendTypeKey(key, t)
		}
		for _, f := range slices.Concat(o.Parameters, []*Formula{o.Condition, o.Definition}) {
			add(f)
		}
		for _, c := range slices.SortedFunc(slices.Values(o.Cases), func(a, b Case) int { return cmp.Compare(a.Pattern.symbol(), b.Pattern.symbol()) }) {
			add(c.Pattern)
			add(c.Value)
		}
		return sha256.Sum256(key)
	})
	return digest[:]
}

// withoutSelf returns f with the operator's recursive calls stripped of their descriptor.
func (o *Operator) withoutSelf(f *Formula) *Formula {
	if o.Meaning != Recursive {
		return f
	}
	if f = f.Map(o.withoutSelf); f.Operator == o {
		return &Formula{Op: f.Op, Args: f.Args, Type: f.Type}
	}
	return f
}
