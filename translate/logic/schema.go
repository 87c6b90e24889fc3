package logic

// This file instantiates the schemas of lemmas.go.

import (
	"slices"
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Schema is a statement that is true whatever its names stand for.
type Schema struct {
	Cost Cost
	// Partner is the operator of the second trigger, or 0 if there is none.
	Partner formula.Op

	triggers []*formula.Formula
	// statement is read on first use, since most proofs need few schemas.
	statement func() *formula.Formula
}

func newSchema(l lemma) *Schema {
	schema := &Schema{Cost: l.cost, statement: sync.OnceValue(func() *formula.Formula { return entry(l.statement) })}
	for text := range strings.SplitSeq(l.triggers, " & ") {
		schema.triggers = append(schema.triggers, entry(text))
	}
	if len(schema.triggers) > 1 {
		schema.Partner, _ = head(schema.triggers[1])
	}
	return schema
}

func allLemmas() []lemma {
	all := slices.Clone(lemmas)
	for _, l := range arrowLemmas {
		needs := func(property string) bool { return strings.Contains(l.properties, property) }
		for op := formula.Relations; op.IsArrow(); op++ {
			if has := op.Arrow(); needs("total") && !has.Total || needs("surjective") && !has.Surjective ||
				needs("functional") && !has.Functional || needs("injective") && !has.Injective {
				continue
			}
			spell := strings.NewReplacer("⇢", op.String()).Replace
			all = append(all, lemma{l.cost, spell(l.triggers), spell(l.statement)})
		}
	}
	return all
}

var schemaIndex = sync.OnceValue(func() map[formula.Op][]*Schema {
	index := map[formula.Op][]*Schema{}
	for _, l := range allLemmas() {
		schema := newSchema(l)
		op, _ := head(schema.triggers[0])
		index[op] = append(index[op], schema)
	}
	return index
})

// Schemas returns the schemas whose first trigger matches t.
func Schemas(t *Term) (found []*Schema) {
	var sc scope
	for _, schema := range schemaIndex()[t.Op] {
		if sc.matches(schema.triggers[0], t) {
			found = append(found, schema)
		}
	}
	return found
}

// Instance returns the statement of a schema for one term per trigger, or nil
// if they do not match.
func (s *Store) Instance(schema *Schema, terms ...*Term) *Term {
	sc := scope{inRule: true}
	for i, trigger := range schema.triggers {
		if !sc.match(trigger, terms[i]) {
			return nil
		}
	}
	return s.translate(schema.statement(), &sc)
}

var witnessRules = sync.OnceValue(func() (rules []rule) {
	for _, w := range witnesses {
		conjunct := entry(w.conjunct)
		name := formula.FreeNames(conjunct)[slices.IndexFunc(formula.FreeNames(conjunct), isOpaqueName)].Name
		rules = append(rules, rule{left: conjunct, results: entry(name + " = " + w.set).Args})
	}
	return rules
})

// Satisfying returns values for the set variable v that may make an atom true.
func (s *Store) Satisfying(atom, v *Term) (sets []*Term) {
	var sc scope
	for _, r := range witnessRules() {
		if sc.matches(r.left, atom) && sc.lookup(r.results[0].Name) == v {
			sets = append(sets, s.translate(r.results[1], &sc))
		}
	}
	return sets
}
