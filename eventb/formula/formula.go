// Package formula implements Event-B's mathematical notation as Rodin does.
//
// A formula goes through three phases. [ParsePredicate], [ParseExpression] and
// [ParseAssignment] turn text into an untyped tree. [Check] infers its types.
// The rest of the package works on typed trees: substitution, equality,
// flattening and well-definedness. Both kinds of tree can be printed.
//
// A [Language] adds the operators and datatypes of theories to the notation.
//
// Trees are immutable and share subtrees, so they are safe for concurrent use.
package formula

import (
	"fmt"
	"math/big"
)

// A Formula is a predicate or an expression. It must not be changed once built.
//
// The binders keep their variables in Bound, as Ident nodes. Args is then the
// body for Forall and Exists, and the predicate followed by the expression for
// Comprehension, QuantifiedUnion and QuantifiedInter. A λ is the comprehension
// of pattern ↦ expression. An Ident refers to the nearest binder of its name.
type Formula struct {
	Op Op
	// notation and annotated record how the user wrote the node. They affect
	// printing only.
	notation  notation
	annotated bool
	// Pos is the byte offset in the source text of the node's operator or token.
	Pos int32
	// Start and End are the byte offsets of the node's text, text[Start:End], without any
	// parentheses around the whole. Parsing sets them and [Check] keeps them. In a formula
	// derived from others they are 0, or refer to the text that the node came from.
	//
	// A node that the text only implies spans what implies it: the pair of a λ runs from the
	// pattern to the value, and the value of f(E) ≔ F is the whole action.
	Start, End int32

	Args  []*Formula
	Bound []*Formula
	Name  string   // of an Ident or a Carrier
	Int   *big.Int // of a Literal
	// Type is nil for predicates, and for expressions until they are checked.
	Type *Type
	// Operator is set for an Extension and an ExtensionPredicate.
	Operator *Operator
}

// notation is the way a comprehension or a quantified expression was written.
type notation uint8

const (
	explicit notation = iota // {x·P∣E}
	implicit                 // {E∣P}
	lambda                   // λx·P∣E
)

// IsPredicate reports whether f is a predicate rather than an expression.
func (f *Formula) IsPredicate() bool { return f.Op.IsPredicate() }

// IsLambda reports whether f is a comprehension that was written with λ. Its
// expression is then pattern ↦ value, where the pattern holds each bound
// variable exactly once.
func (f *Formula) IsLambda() bool { return f.notation == lambda }

// WithArgs returns a copy of f with other operands of the same types.
func (f *Formula) WithArgs(args ...*Formula) *Formula {
	g := *f
	g.Args = args
	if g.notation != explicit && !g.fitsNotation() {
		g.notation = explicit
	}
	return &g
}

// fitsNotation reports whether the short notation of a binder would be read
// back with the same bound variables.
func (f *Formula) fitsNotation() bool {
	head := f.Args[1]
	if f.notation == lambda {
		if head.Op != Pair {
			return false
		}
		names, ok := patternNames(head.Args[0], nil)
		return ok && sameNames(names, f.Bound)
	}
	return sameNames(FreeNames(head), f.Bound)
}

// patternNames appends the leaves of a λ pattern, if they are all identifiers.
func patternNames(pattern *Formula, names []*Formula) ([]*Formula, bool) {
	if pattern.Op != Pair {
		return append(names, pattern), pattern.Op == Ident
	}
	names, ok := patternNames(pattern.Args[0], names)
	if !ok {
		return nil, false
	}
	return patternNames(pattern.Args[1], names)
}

func sameNames(a, b []*Formula) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i].Name != b[i].Name {
			return false
		}
	}
	return true
}

// Map returns f with each operand replaced by its image, or f itself if none
// changes. It does not guard against capture.
func (f *Formula) Map(image func(*Formula) *Formula) *Formula {
	var args []*Formula
	for i, arg := range f.Args {
		mapped := image(arg)
		if mapped != arg && args == nil {
			args = append(make([]*Formula, 0, len(f.Args)), f.Args[:i]...)
		}
		if args != nil {
			args = append(args, mapped)
		}
	}
	if args == nil {
		return f
	}
	return f.WithArgs(args...)
}

// Inspect visits f and then, if visit returns true, its operands in turn.
func (f *Formula) Inspect(visit func(*Formula) bool) {
	if visit(f) {
		for _, arg := range f.Args {
			arg.Inspect(visit)
		}
	}
}

// An ErrorKind says which phase rejected a formula.
type ErrorKind uint8

// The ways in which a formula can be wrong.
const (
	SyntaxError     ErrorKind = iota // not in the grammar
	LimitError                       // nested deeper than MaxDepth, or too large
	UndeclaredError                  // a name that is not in scope
	MismatchError                    // types that do not agree
	UntypedError                     // a type that cannot be inferred
)

// An Error is a fault at one place in a formula's text.
type Error struct {
	Kind    ErrorKind
	Offset  int // in bytes
	Message string
	Name    string // the identifier concerned, if there is one
	// BracketTo, unless it is 0, says that the fault is an operand without parentheses, which
	// runs from Offset to this byte.
	BracketTo int
}

func (e *Error) Error() string { return e.Message }

// fail abandons parsing or checking. The entry points recover with catch.
func fail(kind ErrorKind, offset int32, format string, args ...any) {
	panic(&Error{Kind: kind, Offset: int(offset), Message: fmt.Sprintf(format, args...)})
}

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}
