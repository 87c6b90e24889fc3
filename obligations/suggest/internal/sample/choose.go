package sample

// This file chooses values at random that satisfy some facts. It gives one name after another a
// value from a set that a fact puts it in, and tests each fact as soon as its names have values.

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A fact is a conjunct, and the names in it that are to be chosen.
type fact struct {
	*node
	open    []*node
	lenient bool // it counts as true if the evaluator cannot tell
}

// A puzzle is some names and the facts that they must satisfy.
type puzzle struct {
	names []*node
	facts []fact
}

// add requires the conjuncts of a predicate. Its identifiers that are not fixed are to be chosen.
func (p *puzzle) add(predicate *node, fixed func(string) bool, lenient bool) {
	for _, conjunct := range formula.Conjuncts(predicate) {
		p.facts = append(p.facts, fact{conjunct, p.mention(conjunct, fixed), lenient})
	}
}

func (p *puzzle) mention(f *node, fixed func(string) bool) (open []*node) {
	for _, x := range formula.FreeNames(f) {
		if x.Op != formula.Ident || fixed(x.Name) {
			continue
		}
		if open = append(open, x); !slices.ContainsFunc(p.names, func(y *node) bool { return y.Name == x.Name }) {
			p.names = append(p.names, x)
		}
	}
	return open
}

type chooser struct {
	ctx    context.Context
	random *rand.Rand
	values Values
	tries  int // that are left
}

const (
	triesPerName = 6
	largestSmall = 4 // of the integers chosen where nothing bounds them
)

// solve returns the given values and those of the puzzle's names, or nil if so many tries find none.
func solve(ctx context.Context, random *rand.Rand, p *puzzle, given Values, tries int) Values {
	c := &chooser{ctx, random, given, tries}
	left, ok := c.test(p.facts)
	if !ok {
		return nil
	}
	if c.values = maps.Clone(given); !c.extend(p.names, left) {
		return nil
	}
	return c.values
}

// Instances returns up to so many copies of a state, each with values for some more names that make the literals true.
func (w *Walker) Instances(ctx context.Context, state Values, names, literals []*node, count int) (instances []Values) {
	given := maps.Clone(state)
	for _, x := range names {
		delete(given, x.Name)
	}
	p := &puzzle{names: slices.Clone(names)}
	p.add(formula.Conjoin(literals...), func(name string) bool { return given[name] != nil }, false)
	seen := map[string]bool{}
	for range count {
		values := solve(ctx, w.random, p, given, 3*triesPerMove)
		if values == nil {
			break
		}
		if k := key(values, names); !seen[k] {
			seen[k], instances = true, append(instances, values)
		}
	}
	return instances
}

func (c *chooser) isOpen(x *node) bool { return x.Op == formula.Ident && c.values[x.Name] == nil }

func (c *chooser) isReady(f *node) bool { return !slices.ContainsFunc(formula.FreeNames(f), c.isOpen) }

// test evaluates the facts that are ready, and returns the others.
func (c *chooser) test(facts []fact) (left []fact, ok bool) {
	for _, f := range facts {
		if slices.ContainsFunc(f.open, c.isOpen) {
			left = append(left, f)
		} else if holds, err := Holds(c.ctx, f.node, c.values); !holds && (!f.lenient || !errors.Is(err, eval.ErrUndecided)) {
			return nil, false
		}
	}
	return left, true
}

func (c *chooser) extend(names []*node, facts []fact) bool {
	open := slices.DeleteFunc(slices.Clone(names), func(x *node) bool { return !c.isOpen(x) })
	if len(open) == 0 {
		return true
	}
	pattern, draw := c.source(open, facts)
	unbound := slices.DeleteFunc(formula.FreeNames(pattern), func(x *node) bool { return !c.isOpen(x) })
	for try := 0; try < triesPerName && c.tries > 0; try++ {
		c.tries--
		v := draw(try)
		if v == nil {
			return false
		}
		c.bind(pattern, v)
		if left, ok := c.test(facts); ok && c.extend(open, left) {
			return true
		}
		for _, x := range unbound {
			delete(c.values, x.Name)
		}
	}
	return false
}

func (c *chooser) bind(pattern *node, v eval.Value) {
	if pair, isPair := v.(eval.Pair); isPair && pattern.Op == formula.Pair {
		c.bind(pattern.Args[0], pair.Left)
		c.bind(pattern.Args[1], pair.Right)
	} else if c.isOpen(pattern) {
		c.values[pattern.Name] = v
	}
}

// isPattern reports whether a value for an expression gives one to some name that lacks it.
func (c *chooser) isPattern(e *node) bool {
	return c.isOpen(e) || e.Op == formula.Pair && slices.ContainsFunc(e.Args, c.isPattern)
}

// source returns what to choose next, and how. The draw is nil when there is nothing more to try.
func (c *chooser) source(open []*node, facts []fact) (pattern *node, draw func(try int) eval.Value) {
	var set *node
	awaited := map[string]bool{} // the names that an equation or a set will give, once others have values
	for _, f := range facts {
		switch {
		case f.Op == formula.Eq:
			for i, side := range f.Args {
				if c.isPattern(side) && c.isReady(f.Args[1-i]) {
					return side, c.drawing(formula.New(formula.Enumeration, f.Args[1-i]))
				}
			}
			awaited[f.Args[0].Name] = true
		case f.Op != formula.In && f.Op != formula.Subset || !c.isPattern(f.Args[0]):
		case !c.isReady(f.Args[1]):
			awaited[f.Args[0].Name] = true
		case set == nil || set.IsTypeExpression() || awaited[pattern.Name]:
			if pattern, set = f.Args[0], f.Args[1]; f.Op == formula.Subset {
				set = formula.New(formula.PowerSet, set)
			}
		}
	}
	if set == nil || awaited[pattern.Name] && set.IsTypeExpression() {
		pattern = open[max(slices.IndexFunc(open, func(x *node) bool { return !awaited[x.Name] }), 0)]
		set = pattern.Type.Set()
	}
	return pattern, c.drawing(set)
}

// drawing runs through a set that can be listed in a random order, and otherwise makes members up.
func (c *chooser) drawing(set *node) func(int) eval.Value {
	members, listed := c.list(set)
	if !listed {
		return func(int) eval.Value { return c.member(set) }
	}
	start := c.random.IntN(max(len(members), 1))
	return func(try int) eval.Value {
		switch {
		case try >= len(members):
			return nil
		case len(members) > triesPerName*triesPerName:
			return members[c.random.IntN(triesPerName)] // Small numbers meet more often.
		}
		return members[(start+try)%len(members)]
	}
}

func (c *chooser) list(set *node) ([]eval.Value, bool) {
	if set.Op.IsArrow() || set.Op == formula.PowerSet || set.Op == formula.PowerSet1 {
		return nil, false
	}
	listed, ok := valueOf(c.ctx, set, c.values).(*eval.Set)
	if !ok {
		return nil, false
	}
	return listed.Members(), true
}

// member returns a value that is likely to be in a set, or nil.
func (c *chooser) member(set *node) eval.Value {
	if _, listed := c.list(set); listed {
		return c.drawing(set)(0)
	}
	switch {
	case set.Op.IsArrow():
		return c.relation(set)
	case set.Op == formula.PowerSet || set.Op == formula.PowerSet1:
		members := c.some(set.Args[0])
		if len(members) > 0 && c.random.IntN(3) == 0 {
			return eval.NewSet(members[c.random.IntN(len(members))])
		}
		return eval.NewSet(c.thinned(members)...)
	case set.Op == formula.Cross:
		if left, right := c.member(set.Args[0]), c.member(set.Args[1]); left != nil && right != nil {
			return eval.Pair{Left: left, Right: right}
		}
		return nil
	case set.Op == formula.Difference || set.Op == formula.Inter:
		return c.member(set.Args[0])
	case set.Op == formula.Interval:
		return valueOf(c.ctx, formula.New(formula.Plus, set.Args[0], formula.NewInt(c.random.Int64N(largestSmall))), c.values)
	case set.Op == formula.Naturals:
		return eval.NewInt(c.random.Int64N(largestSmall + 1))
	case set.Op == formula.Naturals1:
		return eval.NewInt(1 + c.random.Int64N(largestSmall+1))
	case set.Type.Elem == formula.IntegerType:
		return eval.NewInt(c.random.Int64N(largestSmall+2) - 1)
	case set.Type.Elem.Kind == formula.Power || set.Type.Elem.Kind == formula.Product:
		return c.member(set.Type.Elem.Set())
	}
	return nil
}

// some returns the members of a set, or a few if they cannot be listed.
func (c *chooser) some(set *node) []eval.Value {
	members, listed := c.list(set)
	for i := 0; !listed && i < largestSmall; i++ {
		if v := c.member(set); v != nil && isPlain(v) {
			members = append(members, v)
		}
	}
	if !listed {
		return eval.NewSet(members...).Members()
	}
	return members
}

// isPlain reports whether a value can be a member of a listed set.
func isPlain(v eval.Value) bool {
	switch v := v.(type) {
	case eval.Pair:
		return isPlain(v.Left) && isPlain(v.Right)
	case eval.Int, eval.Bool, eval.Element, *eval.Set:
		return true
	}
	return false
}

func (c *chooser) thinned(members []eval.Value) []eval.Value {
	return slices.DeleteFunc(slices.Clone(members), func(eval.Value) bool { return c.random.IntN(2) == 0 })
}

func (c *chooser) relation(set *node) eval.Value {
	arrow, points := set.Op.Arrow(), c.some(set.Args[0])
	if !arrow.Functional {
		points = slices.Concat(points, c.thinned(points))
	}
	if !arrow.Total {
		points = c.thinned(points)
	}
	var images []eval.Value
	for try := 0; len(images) < len(points) && try < triesPerName*len(points); try++ {
		v := c.member(set.Args[1])
		if n, isInt := v.(eval.Int); isInt && arrow.Injective && try > len(points) && set.Args[1].Op != formula.Interval {
			v = eval.NewInt(n.Big().Int64() + int64(len(points)))
		}
		if v == nil || !isPlain(v) {
			return nil
		}
		if !arrow.Injective || !slices.ContainsFunc(images, func(w eval.Value) bool { return eval.Compare(v, w) == 0 }) {
			images = append(images, v)
		}
	}
	if c.random.IntN(3) == 0 { // Arrays are often required to be sorted.
		slices.SortFunc(images, eval.Compare)
	}
	for i := range images {
		images[i] = eval.Pair{Left: points[i], Right: images[i]}
	}
	return eval.NewSet(images...)
}
