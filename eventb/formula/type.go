package formula

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A Kind is the outermost constructor of a type.
type Kind uint8

// The kinds of type.
const (
	Integer Kind = iota + 1 // ℤ
	Boolean                 // BOOL
	Given                   // a carrier set
	Power                   // ℙ(Elem)
	Product                 // Left × Right
	Data                    // a theory's datatype, at some arguments
)

// A Type is an Event-B type. Types are interned: equal types are one pointer.
// They come from the functions below and must not be changed.
type Type struct {
	Kind        Kind
	Name        string // of a Given or a Data type
	Elem        *Type  // of a Power type
	Left, Right *Type  // of a Product type

	size    int       // nodes in the type written out
	data    *instance // of a Data type
	hasData bool
	power   atomic.Pointer[Type]
}

// The two built-in types.
var (
	IntegerType = &Type{Kind: Integer, size: 1}
	BooleanType = &Type{Kind: Boolean, size: 1}
)

var givenTypes, productTypes sync.Map

// GivenType returns the type of the members of the named carrier set.
func GivenType(name string) *Type {
	t, ok := givenTypes.Load(name)
	if !ok {
		// The name may be a slice of a whole file, which must not be kept alive.
		name = strings.Clone(name)
		t, _ = givenTypes.LoadOrStore(name, &Type{Kind: Given, Name: name, size: 1})
	}
	return t.(*Type)
}

// PowerType returns ℙ(elem).
func PowerType(elem *Type) *Type {
	if elem.power.Load() == nil {
		elem.power.CompareAndSwap(nil, &Type{Kind: Power, Elem: elem, size: elem.size + 1, hasData: elem.hasData})
	}
	return elem.power.Load()
}

// ProductType returns left × right.
func ProductType(left, right *Type) *Type {
	key := [2]*Type{left, right}
	t, ok := productTypes.Load(key)
	if !ok {
		t, _ = productTypes.LoadOrStore(key, &Type{Kind: Product, Left: left, Right: right, size: left.size + right.size + 1, hasData: left.hasData || right.hasData})
	}
	return t.(*Type)
}

// RelationType returns ℙ(source × target).
func RelationType(source, target *Type) *Type { return PowerType(ProductType(source, target)) }

// IsRelation reports whether t is a set of pairs.
func (t *Type) IsRelation() bool { return t.Kind == Power && t.Elem.Kind == Product }

// Source returns α for the relation type ℙ(α×β).
func (t *Type) Source() *Type { return t.Elem.Left }

// Target returns β for the relation type ℙ(α×β).
func (t *Type) Target() *Type { return t.Elem.Right }

// Leaves calls visit on each ℤ, BOOL and carrier set in t, left to right. A datatype
// is visited too, before its arguments.
func (t *Type) Leaves(visit func(*Type)) {
	switch t.Kind {
	case Power:
		t.Elem.Leaves(visit)
	case Product:
		t.Left.Leaves(visit)
		t.Right.Leaves(visit)
	case Data:
		visit(t)
		for _, arg := range t.data.args {
			arg.Leaves(visit)
		}
	default:
		visit(t)
	}
}

// Set returns the set of all values of the type, written with ℙ and ×.
func (t *Type) Set() *Formula {
	set := &Formula{Type: PowerType(t)}
	switch t.Kind {
	case Integer:
		set.Op = Integers
	case Boolean:
		set.Op = Booleans
	case Given:
		set.Op, set.Name = Carrier, t.Name
	case Power:
		set.Op, set.Args = PowerSet, []*Formula{t.Elem.Set()}
	case Product:
		set.Op, set.Args = Cross, []*Formula{t.Left.Set(), t.Right.Set()}
	case Data:
		set.Op, set.Operator = Extension, t.Datatype().Set
		for _, arg := range t.data.args {
			set.Args = append(set.Args, arg.Set())
		}
	}
	return set
}

func (t *Type) String() string { return t.Set().String() }

// IsTypeExpression reports whether a checked expression is built from ℤ, BOOL
// and carrier sets with ℙ, ×, ↔ and datatypes alone, and so holds every value of its type.
func (f *Formula) IsTypeExpression() bool {
	switch f.Op {
	case Integers, Booleans, Carrier:
		return true
	case PowerSet:
		return f.Args[0].IsTypeExpression()
	case Cross, Relations:
		return f.Args[0].IsTypeExpression() && f.Args[1].IsTypeExpression()
	default:
		return f.Applies(DataSet) && !slices.ContainsFunc(f.Args, func(arg *Formula) bool { return !arg.IsTypeExpression() })
	}
}
