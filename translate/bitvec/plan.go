package bitvec

// This file chooses a form for each unknown from the facts about it.

import (
	"context"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// A Plan says how to make the values of some names. A name that a fact defines,
// as in c = E, is computed. One that a fact places, as in f ∈ 1‥n → T, gets an
// unknown of that shape. The plan holds for every scope.
type Plan struct {
	unknowns []*unknown // each after those that it depends on
	byName   map[string]*unknown
}

type unknown struct {
	name       *formula.Formula
	definition *formula.Formula
	fact       *formula.Formula // that gives the definition
	shapes     []shape          // several only for an integer
	needs      []*unknown
	visit      int
}

// A shape is a fact "name op of". Those of lower rank say more.
type shape struct {
	name *formula.Formula
	op   formula.Op
	of   *formula.Formula
	rank int
}

const (
	rankDefinition = iota
	rankTotalFunction
	rankFunction
	rankSet
	rankOrder
)

// identifiers returns the free names of f that are not carrier sets.
func identifiers(f *formula.Formula) []*formula.Formula {
	return slices.DeleteFunc(formula.FreeNames(f), func(x *formula.Formula) bool { return x.Op != formula.Ident })
}

// NewPlan plans the values of typed identifiers. The facts may also mention names
// that already have values. Planning does not assert them: the caller must.
func NewPlan(names, facts []*formula.Formula, extents Extents) *Plan {
	p := &Plan{byName: make(map[string]*unknown, len(names))}
	for _, x := range names {
		p.byName[x.Name] = &unknown{name: x}
	}
	type stated struct {
		shape
		fact *formula.Formula
	}
	var shapes []stated
	var buffer []shape
	for _, fact := range conjuncts(facts) {
		buffer = appendShapes(buffer[:0], fact)
		for _, s := range buffer {
			shapes = append(shapes, stated{s, fact})
		}
	}
	slices.SortStableFunc(shapes, func(a, b stated) int { return a.rank - b.rank })
	for i, s := range shapes {
		if u := p.byName[s.name.Name]; u != nil && s.name.Op == formula.Ident && !extents.enumerates(s.name) {
			p.adopt(u, s.shape, s.fact, i+1)
		}
	}
	for _, x := range names {
		p.schedule(p.byName[x.Name])
	}
	return p
}

// enumerates reports whether x is one of the constants that enumerate a carrier set.
func (x Extents) enumerates(name *formula.Formula) bool {
	known := x.sets[name.Type.Name]
	return known != nil && slices.Contains(known.elements, name.Name)
}

func appendShapes(shapes []shape, p *formula.Formula) []shape {
	switch p.Op {
	case formula.Eq:
		return append(shapes, shape{p.Args[0], p.Op, p.Args[1], rankDefinition}, shape{p.Args[1], p.Op, p.Args[0], rankDefinition})
	case formula.Less, formula.LessEq, formula.Greater, formula.GreaterEq:
		return append(shapes, shape{p.Args[0], p.Op, p.Args[1], rankOrder}, shape{p.Args[1], mirrored[p.Op], p.Args[0], rankOrder})
	case formula.In, formula.Subset, formula.ProperSubset:
		s := shape{p.Args[0], p.Op, p.Args[1], rankSet}
		if arrow := s.of.Op.Arrow(); p.Op == formula.In && arrow.Functional {
			if s.rank = rankFunction; arrow.Total {
				s.rank = rankTotalFunction
			}
		}
		if !s.of.IsTypeExpression() {
			shapes = append(shapes, s)
		}
	case formula.Partition:
		return appendPartition(shapes, p.Args[0], p.Args[1:])
	default:
	}
	return shapes
}

// appendPartition defines the whole by its parts or, failing that, one part by the others.
func appendPartition(shapes []shape, whole *formula.Formula, parts []*formula.Formula) []shape {
	union := func(sets []*formula.Formula) *formula.Formula {
		switch len(sets) {
		case 0:
			return formula.NewGeneric(formula.Empty, whole.Type)
		case 1:
			return sets[0]
		}
		return formula.New(formula.Union, sets...)
	}
	named := slices.IndexFunc(parts, isName)
	if named < 0 {
		if whole.Op != formula.Ident {
			return shapes
		}
		return append(shapes, shape{whole, formula.Eq, union(parts), rankDefinition})
	}
	others := slices.Delete(slices.Clone(parts), named, named+1)
	shapes = append(shapes, shape{parts[named], formula.Eq, formula.New(formula.Difference, whole, union(others)), rankSet})
	for _, part := range others {
		shapes = append(shapes, shape{part, formula.Subset, whole, rankSet})
	}
	return shapes
}

// adopt gives an unknown a shape, unless it has a better one or would depend on itself.
func (p *Plan) adopt(u *unknown, s shape, fact *formula.Formula, visit int) {
	integer := u.name.Type == formula.IntegerType
	if u.definition != nil || len(u.shapes) > 0 && !integer || s.op != formula.Eq && !integer && !holdsSets(u.name.Type) {
		return
	}
	var needs []*unknown
	for _, x := range identifiers(s.of) {
		if other := p.byName[x.Name]; other != nil {
			if other.reaches(u, visit) {
				return
			}
			needs = append(needs, other)
		}
	}
	if u.needs = append(u.needs, needs...); s.op == formula.Eq {
		u.definition, u.fact = s.of, fact
	} else {
		u.shapes = append(u.shapes, s)
	}
}

func (u *unknown) reaches(target *unknown, visit int) bool {
	if u.visit == visit {
		return false
	}
	u.visit = visit
	return u == target || slices.ContainsFunc(u.needs, func(v *unknown) bool { return v.reaches(target, visit) })
}

func (p *Plan) schedule(u *unknown) {
	const scheduled = -1
	if u.visit != scheduled {
		u.visit = scheduled
		for _, needed := range u.needs {
			p.schedule(needed)
		}
		p.unknowns = append(p.unknowns, u)
	}
}

// Names returns the identifiers of the plan, each after those that it depends on.
func (p *Plan) Names() []*formula.Formula {
	return mapped(len(p.unknowns), func(i int) *formula.Formula { return p.unknowns[i].name })
}

// Definition returns the expression from which a name is computed, and the conjunct
// of a fact that says so. Both are nil if the name is not computed.
func (p *Plan) Definition(name string) (expression, fact *formula.Formula) {
	if u := p.byName[name]; u != nil {
		return u.definition, u.fact
	}
	return nil, nil
}

// An unknownKey is all that an unknown is made from.
type unknownKey struct {
	label, name string
	typ         *formula.Type
	from        *set
	low, high   string
}

// Bind adds values for the names of a plan to an environment. The same label gives a
// name the same unknown as before, if its shape is the same, so that what was
// translated with it can be used again; a new label gives new unknowns.
func (e *Encoder) Bind(ctx context.Context, env *Env, plan *Plan, label string) (*Env, error) {
	env = &Env{parent: env, values: make(map[string]Value, len(plan.unknowns))}
	for _, u := range plan.unknowns {
		v, err := run(ctx, e, func() value { return e.bind(u, env, label) })
		if failure, ok := err.(*Error); ok { //nolint:errorlint // run does not wrap
			err = &Error{Reason: fmt.Sprintf("%s cannot be searched for: %v", u.name.Name, failure), TooWide: failure.TooWide}
		}
		if err != nil {
			return nil, err
		}
		env.values[u.name.Name] = Value{u.name.Type, v}
	}
	return env, nil
}

func (e *Encoder) bind(u *unknown, env *Env, label string) value {
	name, t := u.name.Name, u.name.Type
	if i := slices.Index(e.scope.Sets[t.Name].Elements, name); i >= 0 {
		return e.element(t, i)
	}
	if u.definition != nil {
		return e.expression(u.definition, env)
	}
	key := unknownKey{label: label, name: name, typ: t, from: e.whole(t)}
	switch {
	case t == formula.IntegerType:
		var bounds span
		for _, s := range u.shapes {
			bounds = bounds.meet(e.hull(e.allowed(s, env)))
		}
		key.low, key.high = bounds.low.String(), bounds.high.String()
		return e.unknowns.get(e, key, func() value { return e.freshInteger(bounds, name+label) })
	case len(u.shapes) > 0 && (t.Kind != formula.Power || e.width(t.Elem) == 0):
		key.from = e.allowed(u.shapes[0], env)
	}
	return e.unknowns.get(e, key, func() value { return e.pick(key.from, name+label) })
}

// allowed returns a set of all the values that a shape allows.
func (e *Encoder) allowed(s shape, env *Env) *set {
	shifted := func(by int64) term.Term { return e.g.Add(e.integer(s.of, env), e.g.Int(by)) }
	switch s.op {
	case formula.In:
		return e.set(s.of, env)
	case formula.Less:
		return e.between(s.name.Type, interval{high: shifted(-1)})
	case formula.LessEq:
		return e.between(s.name.Type, interval{high: shifted(0)})
	case formula.Greater:
		return e.between(s.name.Type, interval{low: shifted(+1)})
	case formula.GreaterEq:
		return e.between(s.name.Type, interval{low: shifted(0)})
	default:
		return e.subsetsOf(e.set(s.of, env))
	}
}
