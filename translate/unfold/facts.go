package unfold

// This file picks the axioms and theorems that bear on a sequent, at the types that it has.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// maxInstances limits the types at which one fact is taken.
const maxInstances = 8

// A library indexes the theories of a language.
type library struct {
	owners       map[any]*translate.Theory // of each fact, and of the head of each symbol
	reserved     map[string]bool
	definitions  map[*formula.Operator]*translate.Predicate
	written      map[*formula.Formula][]symbol
	dependencies map[symbol][]symbol
	instances    map[instanceKey]*formula.Formula
}

type instanceKey struct {
	fact *translate.Predicate
	at   *formula.Type
}

func newLibrary(language *translate.Language) *library {
	l := &library{
		reserved: map[string]bool{}, owners: map[any]*translate.Theory{}, definitions: map[*formula.Operator]*translate.Predicate{},
		written: map[*formula.Formula][]symbol{}, dependencies: map[symbol][]symbol{}, instances: map[instanceKey]*formula.Formula{},
	}
	if language == nil {
		return l
	}
	for _, t := range language.Theories {
		for _, fact := range t.Facts() {
			l.owners[fact] = t
		}
		for _, o := range t.Symbols() {
			l.owners[o], l.reserved[o.Symbol] = t, true
		}
		for _, d := range t.Datatypes {
			l.owners[d] = t
		}
		for _, d := range t.Types {
			l.owners[d.Type.Elem], l.reserved[d.Name] = t, true
		}
		for _, o := range t.Operators {
			l.definitions[o.Operator] = o.Fact
		}
	}
	return l
}

// An instance is a fact at some types.
type instance struct {
	fact    *translate.Predicate
	formula *formula.Formula
}

func isAxiom(fact *translate.Predicate) bool {
	return fact.Role == translate.RoleTheory && !fact.Theorem
}
func isTheorem(fact *translate.Predicate) bool {
	return fact.Role == translate.RoleTheory && fact.Theorem
}

// parametersOf returns the type parameters that a fact depends on.
func (l *library) parametersOf(fact *translate.Predicate) []*formula.Type {
	occurs := map[*formula.Type]bool{}
	for _, t := range typesOf(fact.Formula) {
		t.Leaves(func(leaf *formula.Type) { occurs[leaf] = true })
	}
	return slices.DeleteFunc(fact.Theory.TypeParameters(), func(t *formula.Type) bool { return !occurs[t] })
}

// typesOf returns the types of the names and other leaves of a formula, each once.
func typesOf(f *formula.Formula) (types []*formula.Type) {
	f.Inspect(func(part *formula.Formula) bool {
		for _, x := range append(part.Bound[:len(part.Bound):len(part.Bound)], part) {
			if x.Type != nil && (len(x.Args) == 0 || x.Operator != nil) && !slices.Contains(types, x.Type) {
				types = append(types, x.Type)
			}
		}
		return true
	})
	return types
}

// touches reports whether a fact is about some of the symbols, or about none at all.
func (l *library) touches(fact *translate.Predicate, symbols *symbolSet) bool {
	own := l.symbolsOf(fact.Formula)
	return len(own) == 0 || slices.ContainsFunc(own, func(s symbol) bool { return symbols.heads[s.head()] })
}

// instancesOf returns a fact at the types at which its symbols are among the given ones. A fact with
// none is matched against the types of the goal.
func (l *library) instancesOf(fact *translate.Predicate, symbols *symbolSet, goal *formula.Formula) (found []instance) {
	parameters := l.parametersOf(fact)
	type match struct{ pattern, actual *formula.Type }
	var matches []match
	for _, own := range l.symbolsOf(fact.Formula) {
		for _, s := range symbols.list {
			if s.head() == own.head() {
				matches = append(matches, match{own.at, s.at})
			}
		}
	}
	if len(parameters) > 0 && len(l.symbolsOf(fact.Formula)) == 0 {
		for _, actual := range typesOf(goal) {
			for _, pattern := range typesOf(fact.Formula) {
				matches = append(matches, match{pattern, actual})
			}
		}
	}
	seen, stepsLeft := map[*formula.Type]bool{}, 1000
	var extend func(types formula.Types, rest []match)
	extend = func(types formula.Types, rest []match) {
		if len(types) == len(parameters) {
			if at := symbolAt(&formula.Operator{TypeParameters: parameters}, types).at; !seen[at] {
				seen[at], found = true, append(found, instance{fact, l.instance(instanceKey{fact, at}, types)})
			}
			return
		}
		for i, m := range rest {
			if stepsLeft--; stepsLeft < 0 || len(found) >= maxInstances {
				return
			}
			if wider := maps.Clone(types); wider.Match(parameters, m.pattern, m.actual) && len(wider) > len(types) {
				extend(wider, rest[i+1:])
			}
		}
	}
	extend(formula.Types{}, matches)
	return found
}

func (l *library) instance(key instanceKey, types formula.Types) *formula.Formula {
	if l.instances[key] == nil {
		l.instances[key] = types.Formula(key.fact.Formula)
	}
	return l.instances[key]
}

// related returns the instances of the wanted facts that touch the symbols. With each round, the
// symbols grow by those of the instances.
func (l *library) related(s Sequent, symbols *symbolSet, wanted func(*translate.Predicate) bool, rounds int) (found []instance) {
	for before := -1; rounds > 0 && len(found) > before; rounds-- {
		before = len(found)
		for _, fact := range s.Facts {
			if !wanted(fact) || !l.touches(fact, symbols) {
				continue
			}
			for _, i := range l.instancesOf(fact, symbols, s.Goal) {
				if !slices.Contains(found, i) {
					found = append(found, i)
				}
			}
		}
		for _, i := range found[before:] {
			l.reach(symbols, i.formula)
		}
	}
	return found
}

// binding returns the axioms that any values must satisfy: all of each theory that has one of the
// symbols, and any other that is about them or about none. The symbols grow by those of the axioms.
func (l *library) binding(facts []*translate.Predicate, symbols *symbolSet) (axioms []*translate.Predicate) {
	for before := -1; len(axioms) > before; {
		before = len(axioms)
		for _, fact := range facts {
			if !isAxiom(fact) || slices.Contains(axioms, fact) {
				continue
			}
			if l.touches(fact, symbols) || symbols.has(func(s symbol) bool { return l.owners[s.head()] == l.owners[fact] }) {
				if len(l.parametersOf(fact)) > 0 {
					refuse("the axiom %s of the theory %s is about every type, so no values can be shown to satisfy it", fact.Label, fact.From)
				}
				axioms = append(axioms, fact)
				l.reach(symbols, fact.Formula)
			}
		}
	}
	return axioms
}

// definitionsIn returns the facts that stand for the definitions of the operators in f, and of those behind them.
func (l *library) definitionsIn(f *formula.Formula) (facts []*translate.Predicate) {
	for _, s := range l.reach(&symbolSet{}, f).list {
		if fact := l.definitions[s.operator]; fact != nil && s.operator.Meaning != formula.Axiomatic {
			facts = append(facts, fact)
		}
	}
	return facts
}
