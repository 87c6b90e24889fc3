package moves

// This file picks a few values for an input whose candidates cannot be listed.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
)

const (
	sampleSize = 3    // values that lead to a step
	maxScan    = 40   // values tried to find them
	maxGuesses = 1000 // for all the inputs of an event together
)

// sample tries values that are near zero or a bound, or else small. The conjuncts test them all.
func (w *Worker) sample(at int, c *choice) {
	useful := 0
	guess := func(v eval.Value, n int64) (more bool) {
		if v != nil {
			w.putValue(c.input, v)
		} else {
			w.put(c.input, []int64{n})
		}
		before := w.steps + w.faults
		w.guesses++
		if more = w.halt == running && w.try(at); w.steps+w.faults > before {
			useful++
		}
		return more && w.guesses < maxGuesses
	}
	if c.input.Type != formula.IntegerType {
		s := sampler{Worker: w, ev: w.evaluator(c.within.reads, briefSteps)}
		for _, v := range s.values(c.within) {
			if !guess(v, 0) || useful > sampleSize {
				return
			}
		}
		return
	}
	low, high, _ := w.between(c.bounds)
	if low > high {
		low, high = -words.Limit, words.Limit // for a conjunct to take the blame
	}
	centre, least, most := min(max(0, low), high), high, low
	for i, tried := int64(0), 0; useful < sampleSize && tried < maxScan && i < 2*maxScan; i++ {
		if n := centre + (i+1)/2*(i%2*2-1); low <= n && n <= high {
			if least, most, tried = min(least, n), max(most, n), tried+1; !guess(nil, n) {
				return
			}
		}
	}
	// A fault often needs a large value: the bound, or one beyond any that the machine names.
	if high == words.Limit {
		high = w.machine.beyond
	}
	if high > most {
		guess(nil, high)
	} else if -w.machine.beyond < least && -w.machine.beyond >= low && useful == 0 {
		guess(nil, -w.machine.beyond)
	}
}

// beyondLiterals returns an integer that is greater than those in the invariants and the guards.
func (m *Machine) beyondLiterals() (beyond int64) {
	predicates := slices.Clone(m.Source.Invariants)
	for _, e := range m.Source.Events {
		predicates = append(predicates, e.Guards...)
	}
	for _, p := range predicates {
		p.Formula.Inspect(func(f *formula.Formula) bool {
			n := f.Int
			if v, ok := m.setting[f.Name].(eval.Int); ok && f.Op == formula.Ident {
				n = v.Big()
			}
			if n != nil && n.IsInt64() && n.Int64() < words.Limit {
				beyond = max(beyond, n.Int64()+1)
			}
			return true
		})
	}
	return beyond
}

// A sampler makes values that are likely to be in a set, from the way that the set is built.
type sampler struct {
	*Worker
	ev    eval.Evaluator
	depth int // of constructors, around the values being made
}

func (s sampler) values(set *clause) []eval.Value {
	if known := set.sample.Load(); known != nil {
		return *known
	}
	list := s.members(set.formula)
	if s.ctx.Err() != nil {
		s.halt = interrupted
	} else if len(set.reads) == 0 {
		set.sample.Store(&list)
	}
	return list
}

// members returns some values without repeats.
func (s sampler) members(set *formula.Formula) (list []eval.Value) {
	seen := map[string]bool{}
	for _, v := range s.build(set) {
		if v != nil && len(list) < maxScan && !seen[v.String()] {
			seen[v.String()], list = true, append(list, v)
		}
	}
	return list
}

// with evaluates an operator on values and formulas. It returns nil if that fails.
func (s sampler) with(build func(x *formula.Formula) *formula.Formula, v eval.Value, t *formula.Type) eval.Value {
	const name = "#sample"
	s.ev.Names[name] = v
	result, _ := canonical(s.ctx, s.ev, build(formula.NewIdent(name, t)))
	return result
}

// few returns the first members of a set that can be inside other values.
func (s sampler) few(set *formula.Formula, most int) []eval.Value {
	list := slices.DeleteFunc(s.members(set), func(v eval.Value) bool {
		_, isListed := v.(*eval.Set)
		return set.Type.Elem.Kind == formula.Power && !isListed
	})
	return list[:min(len(list), most)]
}

func (s sampler) build(set *formula.Formula) (list []eval.Value) {
	switch op := set.Op; {
	case op.IsArrow():
		return s.relations(set.Args[0], set.Args[1], op.Arrow())
	case op == formula.PowerSet || op == formula.PowerSet1:
		members := s.few(set.Args[0], sampleSize)
		list = append(list, eval.NewSet())
		for i, x := range members {
			list = append(list, eval.NewSet(x), eval.NewSet(members[:i+1]...))
		}
		whole, _ := s.ev.Value(s.ctx, set.Args[0])
		return append(list, whole)
	case op == formula.Cross:
		rights := s.few(set.Args[1], 2*sampleSize)
		for shift := range rights {
			for i, left := range s.few(set.Args[0], 2*sampleSize) {
				list = append(list, eval.Pair{Left: left, Right: rights[(i+shift)%len(rights)]})
			}
		}
		return list
	}
	if v, err := s.ev.Value(s.ctx, set); err == nil {
		if members, ok := v.(*eval.Set); ok {
			return members.Members()
		}
	}
	switch {
	case set.Type.Elem == formula.IntegerType:
		return s.integers(set)
	case set.Op == formula.Union || set.Op == formula.Inter || set.Op == formula.Difference:
		return s.members(set.Args[0])
	case set.Type.Elem.Kind == formula.Data:
		return s.constructed(set.Type.Elem)
	case set.IsTypeExpression():
		return nil
	default:
		return s.members(set.Type.Elem.Set())
	}
}

// constructed returns some shallow values of a datatype.
func (s sampler) constructed(t *formula.Type) (list []eval.Value) {
	if s.depth++; s.depth > sampleSize {
		return nil
	}
	for _, constructor := range t.Datatype().Constructors {
		for i := range sampleSize {
			var fields []eval.Value
			for _, field := range constructor.Parameters {
				if values := s.few(t.Arguments().Type(field.Type).Set(), sampleSize); len(values) > 0 {
					fields = append(fields, values[i%len(values)])
				}
			}
			if len(fields) == len(constructor.Parameters) {
				list = append(list, &eval.Data{Constructor: constructor, Fields: fields})
			}
		}
	}
	return list
}

// integers returns the members of a set that are near zero, or near its least.
func (s sampler) integers(set *formula.Formula) (list []eval.Value) {
	for _, from := range []*formula.Formula{formula.NewInt(0), formula.NewInt(-maxScan), formula.New(formula.Min, set)} {
		near := formula.New(formula.Interval, from, formula.New(formula.Plus, from, formula.NewInt(maxScan)))
		if v, _ := s.ev.Value(s.ctx, formula.New(formula.Inter, near, set)); len(list) == 0 {
			if members, ok := v.(*eval.Set); ok {
				list = members.Members()
			}
		}
	}
	return list
}

// relations returns some that are empty, constant, one to one or of one pair.
func (s sampler) relations(source, target *formula.Formula, asks formula.Arrow) (list []eval.Value) {
	if !asks.Total {
		list = append(list, eval.NewSet())
	}
	sources, targets := s.few(source, maxScan), s.few(target, maxScan)
	for shift, y := range targets[:min(len(targets), sampleSize)] {
		if !asks.Total && len(sources) > 0 {
			list = append(list, eval.NewSet(eval.Pair{Left: sources[shift%len(sources)], Right: y}))
		}
		constant := func(y *formula.Formula) *formula.Formula {
			return formula.New(formula.Cross, source, formula.New(formula.Enumeration, y))
		}
		pairs := make([]eval.Value, len(sources))
		for i, x := range sources {
			pairs[i] = eval.Pair{Left: x, Right: targets[(i+shift)%len(targets)]}
		}
		list = append(list, s.with(constant, y, target.Type.Elem), eval.NewSet(pairs...))
	}
	if source.Type == target.Type {
		identity, _ := canonical(s.ctx, s.ev, formula.New(formula.DomRestriction, source, formula.NewGeneric(formula.Identity, formula.RelationType(source.Type.Elem, source.Type.Elem))))
		list = append(list, identity)
	}
	return list
}
