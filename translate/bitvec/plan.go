package bitvec

// This file chooses a form for each unknown from the facts about it.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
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
	fact       *formula.Formula   // that gives the definition
	shapes     []shape            // several only for an integer
	included   []*formula.Formula // sets that it includes
	counts     []*formula.Formula // numbers that its card is at least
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
	rankIncluded
)

// The ops of the shapes "name ⊇ of" and "card(name) ≥ of".
const (
	includes formula.Op = 0
	counts              = formula.Card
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
	facts = conjuncts(facts)
	domains := statedDomains(facts)
	for _, fact := range facts {
		buffer = appendCounts(appendShapes(buffer[:0], fact), fact)
		for _, s := range buffer {
			if domain := domains[s.name.Name]; domain != nil && s.rank == rankFunction {
				total := formula.New(formula.TotalFunctions, domain, s.of.Args[1])
				shapes = append(shapes, stated{shape{s.name, s.op, total, rankTotalFunction}, fact})
			}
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

// statedDomains finds the facts dom(f) = E, which make a partial function total on E.
func statedDomains(facts []*formula.Formula) map[string]*formula.Formula {
	domains := map[string]*formula.Formula{}
	for _, p := range facts {
		for i, side := range p.Args {
			if p.Op == formula.Eq && side.Op == formula.Dom && side.Args[0].Op == formula.Ident && domains[side.Args[0].Name] == nil {
				domains[side.Args[0].Name] = p.Args[1-i]
			}
		}
	}
	return domains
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
		if p.Op != formula.In {
			shapes = append(shapes, shape{s.of, includes, s.name, rankIncluded})
		}
		if !s.of.IsTypeExpression() {
			shapes = append(shapes, s)
		}
	case formula.Partition:
		return appendPartition(shapes, p.Args[0], p.Args[1:])
	case formula.Forall:
		return appendRules(shapes, p)
	default:
	}
	return shapes
}

// appendCounts reads card(s) = n, card(s) ≥ n and card(s) > n, either way round.
func appendCounts(shapes []shape, p *formula.Formula) []shape {
	if _, compares := mirrored[p.Op]; !compares {
		return shapes
	}
	for i, op := range []formula.Op{p.Op, mirrored[p.Op]} {
		if card, gap := p.Args[i], cardinalityBounds[op][0]; card.Op == formula.Card && gap >= 0 {
			least := formula.New(formula.Plus, p.Args[1-i], formula.NewInt(int64(gap)))
			shapes = append(shapes, shape{card.Args[0], counts, least, rankIncluded})
		}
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

// appendRules reads ∀x·P ⇒ f(x) = E as saying that f includes {x·P ∣ x ↦ E}.
func appendRules(shapes []shape, p *formula.Formula) []shape {
	guard, body, b := formula.Top, p.Args[0], binder{bound: p.Bound}
	if body.Op == formula.Implies {
		guard, body = body.Args[0], body.Args[1]
	}
	for _, equation := range formula.Conjuncts(body) {
		for i, side := range equation.Args {
			if equation.Op != formula.Eq || side.Op != formula.Apply || b.variable(side.Args[0]) != 0 {
				continue
			}
			if binds, _ := b.pattern(side.Args[1]); binds == b.all() {
				rule := formula.NewBinder(formula.Comprehension, p.Bound, guard, formula.New(formula.Pair, side.Args[1], equation.Args[1-i]))
				shapes = append(shapes, shape{side.Args[0], includes, rule, rankIncluded})
			}
		}
	}
	return shapes
}

// adopt gives an unknown a shape, unless it has a better one or would depend on itself.
func (p *Plan) adopt(u *unknown, s shape, fact *formula.Formula, visit int) {
	if !u.wants(s) {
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
	switch u.needs = append(u.needs, needs...); s.op {
	case formula.Eq:
		u.definition, u.fact = s.of, fact
	case includes:
		u.included = append(u.included, s.of)
	case counts:
		u.counts = append(u.counts, s.of)
	default:
		u.shapes = append(u.shapes, s)
	}
}

func (u *unknown) wants(s shape) bool {
	switch {
	case u.definition != nil:
		return false
	case s.op == includes, s.op == counts:
		return true
	case u.name.Type == formula.IntegerType:
		return true
	}
	return len(u.shapes) == 0 && (s.op == formula.Eq || holdsSets(u.name.Type))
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
