package prove

// This file reads the solver's model, and keeps the part of it that is needed
// to make the assertions true. The rest is arbitrary, and would mislead.

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A value stands for a term's value in a model. Booleans are 0 and 1, and small
// integers are themselves; other values are only told apart.
type value int64

const (
	falseValue value = 0
	trueValue  value = 1
	// Integers from largeValue up are serial numbers, with no arithmetic meaning.
	largeValue value = 1 << 60
)

func boolValue(b bool) value {
	if b {
		return trueValue
	}
	return falseValue
}

// A model is a partial model: the terms that matter, and their values.
type model struct {
	values   table[value]
	text     table[solver.Value] // of integers
	large    map[string]value
	relevant termSet
	// variables holds the values that matching has given to variables.
	variables table[binding]

	terms      []*logic.Term // the relevant atoms and values, nearest first
	universals []*logic.Term // the ∀ among them that are true
	// The indexes have one term, the nearest, for each combination of values.
	// They are keyed by hash: a collision can cost a proof, and nothing more.
	applications map[uint64]*logic.Term
	bySymbol     map[int32][]*logic.Term
	bySubject    map[uint64][]*logic.Term
	byType       map[*formula.Type][]*logic.Term
	exemplified  map[class]bool
	classes      map[class][]*logic.Term
}

// A class is the terms of one type that have one value.
type class struct {
	of    *formula.Type
	value value
}

func (m *model) reset() {
	m.values.clear()
	m.text.clear()
	m.relevant.clear()
	m.terms, m.universals = m.terms[:0], m.universals[:0]
	m.large = map[string]value{}
	m.applications = make(map[uint64]*logic.Term, len(m.applications))
	m.bySymbol = map[int32][]*logic.Term{}
	m.bySubject = make(map[uint64][]*logic.Term, len(m.bySubject))
	m.byType = map[*formula.Type][]*logic.Term{}
	m.exemplified = make(map[class]bool, len(m.exemplified))
	m.classes = make(map[class][]*logic.Term, len(m.classes))
}

func (m *model) parse(text string) value {
	if text == "true" || text == "false" {
		return boolValue(text == "true")
	}
	if n, err := strconv.ParseInt(strings.TrimPrefix(text, "const!"), 10, 60); err == nil {
		return value(n)
	}
	return remembered(m.large, text, func(string) value { return largeValue + value(len(m.large)) })
}

func (m *model) valueOf(t *logic.Term) value {
	v, _ := m.values.get(t)
	return v
}

func (m *model) classOf(t *logic.Term) class { return class{t.Type, m.valueOf(t)} }

// holds gives the truth of a predicate that the solver knows.
func (m *model) holds(t *logic.Term) bool {
	v, ok := m.values.get(t)
	if !ok {
		switch t.Op {
		case formula.Not:
			v = boolValue(!m.holds(t.Args[0]))
		case formula.Or:
			v = boolValue(slices.ContainsFunc(t.Args, m.holds))
		case formula.And:
			v = boolValue(!slices.ContainsFunc(t.Args, func(arg *logic.Term) bool { return !m.holds(arg) }))
		}
		m.values.set(t, v)
	}
	return v == trueValue
}

func (a *attempt) readModel(ctx context.Context) error {
	texts, err := a.script.session.Values(ctx, a.watchedText)
	if err != nil {
		return err
	}
	m := &a.model
	m.reset()
	for i, t := range a.watched {
		m.values.set(t, m.parse(string(texts[i])))
		if t.Type == formula.IntegerType {
			m.text.set(t, texts[i])
		}
	}
	a.justify()
	a.modelled = len(a.roots)
	slices.SortStableFunc(m.terms, func(x, y *logic.Term) int { return cmp.Compare(a.distance(x), a.distance(y)) })
	for _, t := range m.terms {
		m.index(t)
	}
	return nil
}

// justify marks the terms that explain why the assertions are true. One true
// operand explains a disjunction; the choice is put off, to reuse one if possible.
func (a *attempt) justify() {
	var choices []*logic.Term
	for _, root := range a.roots {
		a.mark(root, &choices)
	}
	for i := 0; i < len(choices); i++ {
		a.mark(a.deciding(choices[i]), &choices)
	}
}

func (a *attempt) mark(t *logic.Term, choices *[]*logic.Term) {
	m := &a.model
	if !m.relevant.add(t) {
		return
	}
	operands := t.Leaves
	switch {
	case t.Op == formula.And || t.Op == formula.Or:
		if m.holds(t) == (t.Op == formula.Or) {
			operands, *choices = nil, append(*choices, t)
		}
	case t.Op == formula.Not:
		m.holds(t)
	case t.Op == logic.Ite && m.holds(t.Args[0]):
		operands = t.Args[:2]
	case t.Op == logic.Ite:
		operands = []*logic.Term{t.Args[0], t.Args[2]}
	case t.IsBinder():
		operands = nil
	}
	for _, operand := range operands {
		a.mark(operand, choices)
	}
	if t.Op == formula.And || t.Op == formula.Or || t.Op == formula.Not {
		return
	}
	m.terms = append(m.terms, t)
	for _, companion := range a.node(t).companions {
		a.mark(companion, choices)
	}
	if t.Type == formula.BooleanType {
		literal := t
		if !m.holds(t) {
			literal = a.store.Not(t)
		} else if t.Op == formula.Forall && !a.node(t).asserted {
			m.universals = append(m.universals, t)
		}
		for _, consequence := range a.node(literal).consequences {
			a.mark(consequence, choices)
		}
	}
}

// deciding returns an operand that gives a connective its value.
func (a *attempt) deciding(connective *logic.Term) (best *logic.Term) {
	m := &a.model
	for _, arg := range connective.Args {
		if m.holds(arg) != m.holds(connective) {
			continue
		}
		if atom, _ := arg.Literal(); m.relevant.has(atom) {
			return arg
		}
		if best == nil {
			best = arg
		}
	}
	return best
}

func subjectKey(symbol int32, subject value) uint64 {
	return logic.Mix(logic.Mix(0, uint64(symbol)), uint64(subject))
}

func (m *model) index(t *logic.Term) {
	if t.Type != formula.BooleanType {
		m.classes[m.classOf(t)] = append(m.classes[m.classOf(t)], t)
		// Most sums are the two sides of a comparison, moved to one.
		if t.Op != formula.Plus {
			m.addExample(t)
		}
	}
	if t.Symbol == 0 {
		return
	}
	key := logic.Mix(0, uint64(t.Symbol))
	for _, leaf := range t.Leaves {
		key = logic.Mix(key, uint64(m.valueOf(leaf)))
		if leaf.Op == formula.Plus {
			m.addExample(leaf)
		}
	}
	if m.applications[key] == nil {
		subject := subjectKey(t.Symbol, m.valueOf(t.Leaves[t.Subject()]))
		m.applications[key] = t
		m.bySymbol[t.Symbol] = append(m.bySymbol[t.Symbol], t)
		m.bySubject[subject] = append(m.bySubject[subject], t)
	}
}

// addExample makes a term a value to guess for variables of its type.
func (m *model) addExample(t *logic.Term) {
	if c := m.classOf(t); !m.exemplified[c] {
		m.exemplified[c] = true
		m.byType[t.Type] = append(m.byType[t.Type], t)
	}
}
