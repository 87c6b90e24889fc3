package formula

// This file describes inductive datatypes, and substitutes for type parameters.

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"sync"
)

// A Datatype is an inductive type with parameters, such as List(T). It must not change once
// its constructors have been added.
type Datatype struct {
	Name         string
	Parameters   []*Type // given types
	Set          *Operator
	Constructors []*Operator

	mu        sync.Mutex
	instances []*Type
	digest    lazy[[sha256.Size]byte]
}

// NewDatatype returns a datatype that has no constructor yet.
func NewDatatype(name string, parameters ...*Type) *Datatype {
	d := &Datatype{Name: name, Parameters: parameters}
	d.Set = &Operator{Symbol: name, Meaning: DataSet, Datatype: d, TypeParameters: parameters, Result: PowerType(d.Of(parameters...))}
	for i, t := range parameters {
		d.Set.Parameters = append(d.Set.Parameters, NewIdent("s"+strconv.Itoa(i), PowerType(t)))
	}
	return d
}

// AddConstructor adds a constructor. Its fields are identifiers, which name the destructors.
func (d *Datatype) AddConstructor(symbol string, fields ...*Formula) *Operator {
	whole := d.Of(d.Parameters...)
	c := &Operator{Symbol: symbol, Meaning: Constructor, Datatype: d, TypeParameters: d.Parameters, Parameters: fields, Result: whole}
	for _, field := range fields {
		c.Destructors = append(c.Destructors, &Operator{
			Symbol: field.Name, Meaning: Destructor, Datatype: d, Of: c,
			TypeParameters: d.Parameters, Parameters: []*Formula{NewIdent("#", whole)}, Result: field.Type,
		})
	}
	if d.Constructors = append(d.Constructors, c); len(d.Constructors) > 1 {
		for _, constructor := range d.Constructors {
			for _, destructor := range constructor.Destructors {
				destructor.Condition = constructor.Made(destructor.Parameters[0])
			}
		}
	}
	return c
}

// Made returns the predicate that a value was made by a constructor, as in
// ∃head0,tail1·l = cons(head0, tail1).
func (o *Operator) Made(value *Formula) *Formula {
	types, fields := value.Type.Arguments(), make([]*Formula, len(o.Parameters))
	for i, field := range o.Parameters {
		name := FreshName(field.Name+strconv.Itoa(i), func(name string) bool { return Mentions(value, name) || lastIndex(fields[:i], name) >= 0 })
		fields[i] = NewIdent(name, types.Type(field.Type))
	}
	equation := New(Eq, value, o.Apply(types, fields...))
	if len(fields) == 0 {
		return equation
	}
	return NewBinder(Exists, fields, equation)
}

// AsMade reports whether f is a predicate that [Operator.Made] returns for a constructor with fields.
func AsMade(f *Formula) (constructor *Operator, value *Formula, ok bool) {
	if f.Op != Exists || f.Args[0].Op != Eq {
		return nil, nil, false
	}
	value, term := f.Args[0].Args[0], f.Args[0].Args[1]
	if !term.Applies(Constructor) || len(term.Args) != len(f.Bound) {
		return nil, nil, false
	}
	for i, x := range term.Args {
		if x.Op != Ident || lastIndex(f.Bound, x.Name) != i || Mentions(value, x.Name) {
			return nil, nil, false
		}
	}
	return term.Operator, value, true
}

// Applies reports whether f applies a theory's operator that has the given meaning.
func (f *Formula) Applies(m Meaning) bool { return f.Operator != nil && f.Operator.Meaning == m }

// Of returns the datatype at the given arguments, one for each parameter.
func (d *Datatype) Of(args ...*Type) *Type {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, t := range d.instances {
		if slices.Equal(t.data.args, args) {
			return t
		}
	}
	t := &Type{Kind: Data, Name: d.Name, data: &instance{d, slices.Clone(args)}, size: 1, hasData: true}
	for _, arg := range args {
		t.size += arg.size
	}
	d.instances = append(d.instances, t)
	return t
}

// An instance is a datatype and its arguments.
type instance struct {
	datatype *Datatype
	args     []*Type
}

// Datatype returns the datatype of a Data type.
func (t *Type) Datatype() *Datatype { return t.data.datatype }

// Arguments returns what a Data type has for the parameters of its datatype.
func (t *Type) Arguments() Types {
	types := make(Types, len(t.data.args))
	for i, parameter := range t.data.datatype.Parameters {
		types[parameter] = t.data.args[i]
	}
	return types
}

// OccursIn reports whether the datatype is a part of t.
func (d *Datatype) OccursIn(t *Type) (occurs bool) {
	t.Leaves(func(leaf *Type) { occurs = occurs || leaf.Kind == Data && leaf.Datatype() == d })
	return occurs
}

// IsRecursive reports whether the datatype occurs in one of its own fields.
func (d *Datatype) IsRecursive() bool {
	return slices.ContainsFunc(d.Constructors, func(c *Operator) bool {
		return slices.ContainsFunc(c.Parameters, func(field *Formula) bool { return d.OccursIn(field.Type) })
	})
}

// HasData reports whether a datatype occurs in t.
func (t *Type) HasData() bool { return t.hasData }

// key identifies the datatype by all of its definition.
func (d *Datatype) key() []byte {
	digest := d.digest.get(func() [sha256.Size]byte {
		key := []byte(d.Of(d.Parameters...).String())
		for _, c := range d.Constructors {
			key = append(append(key, 0xff), c.Symbol...)
			for _, field := range c.Parameters {
				key = append(append(key, 0xfe), field.Name+" "+field.Type.String()...)
				field.Type.Leaves(func(leaf *Type) {
					if leaf.Kind == Data && leaf.Datatype() != d {
						key = append(key, leaf.Datatype().key()...)
					}
				})
			}
		}
		return sha256.Sum256(key)
	})
	return digest[:]
}

// Types gives types to some type parameters, which are given types.
type Types map[*Type]*Type

// Match extends the substitution, for the parameters only, so that it takes pattern to t. It
// reports whether that can be done. If not, the substitution may have been extended in part.
func (s Types) Match(parameters []*Type, pattern, t *Type) bool {
	switch {
	case pattern == nil || t == nil:
		return pattern == t
	case slices.Contains(parameters, pattern):
		if s[pattern] == nil {
			s[pattern] = t
		}
		return s[pattern] == t
	case pattern.Kind != t.Kind:
		return false
	case t.Kind == Power:
		return s.Match(parameters, pattern.Elem, t.Elem)
	case t.Kind == Product:
		return s.Match(parameters, pattern.Left, t.Left) && s.Match(parameters, pattern.Right, t.Right)
	case t.Kind == Data:
		return pattern.Datatype() == t.Datatype() && slices.EqualFunc(pattern.data.args, t.data.args, func(a, b *Type) bool { return s.Match(parameters, a, b) })
	default:
		return pattern == t
	}
}

// Type returns t with the substitution made, all at once.
func (s Types) Type(t *Type) *Type {
	switch {
	case t == nil || len(s) == 0:
		return t
	case s[t] != nil:
		return s[t]
	case t.Kind == Power:
		return PowerType(s.Type(t.Elem))
	case t.Kind == Product:
		return ProductType(s.Type(t.Left), s.Type(t.Right))
	case t.Kind == Data:
		args := make([]*Type, len(t.data.args))
		for i, arg := range t.data.args {
			args[i] = s.Type(arg)
		}
		return t.Datatype().Of(args...)
	default:
		return t
	}
}

// Formula returns a checked formula with the substitution made in its types and carrier sets.
// Bound variables that have the name of an incoming carrier set are renamed, as [Check] would.
func (s Types) Formula(f *Formula) *Formula {
	incoming, changes := map[string]bool{}, false
	for parameter, t := range s {
		changes = changes || parameter != t
		t.Leaves(func(leaf *Type) { incoming[leaf.Name] = true })
	}
	if !changes {
		return f
	}
	var retype func(f *Formula) *Formula
	retype = func(f *Formula) *Formula {
		if f.Op == Carrier {
			return s.Type(f.Type.Elem).Set()
		}
		g := *f
		g.Type, g.Args, g.Bound = s.Type(f.Type), slices.Clone(f.Args), slices.Clone(f.Bound)
		clashes := false
		for i, arg := range g.Args {
			g.Args[i] = retype(arg)
		}
		for i, x := range g.Bound {
			g.Bound[i], clashes = retype(x), clashes || incoming[x.Name]
		}
		if clashes {
			return renameBound(&g, map[string]*Formula{}, func(name string) bool { return incoming[name] })
		}
		return &g
	}
	return retype(f)
}
