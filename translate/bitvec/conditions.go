package bitvec

// This file keeps the conditions on which terms depend, and the memo tables that
// bring them back whenever a term is used again.

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// notes are what one piece of translation depends on.
type notes struct {
	facts       []term.Term // that define new variables, and exclude no state
	limits      []term.Term // that exclude the states which the encoding cannot hold
	cuts        []Cut       // how the limits, and the forms of unknowns, exclude states
	quantifiers []*quantifier
	parts       []*notes

	// These two cover the parts as well.
	narrowed  string // the first way in which states were excluded
	truncated bool   // an unknown set was given only a few members
}

func (n *notes) include(part *notes) {
	if part == nil || len(n.parts) > 0 && n.parts[len(n.parts)-1] == part {
		return
	}
	n.parts = append(n.parts, part)
	n.narrowed, n.truncated = cmp.Or(n.narrowed, part.narrowed), n.truncated || part.truncated
}

// fact records a condition that the variables just made can always meet.
func (e *Encoder) fact(t term.Term) { e.notes.facts = append(e.notes.facts, t) }

// limit narrows the search to the states in which t holds.
func (e *Encoder) limit(t term.Term, c Cut) {
	if t != term.True {
		e.notes.limits, e.notes.cuts = append(e.notes.limits, t), append(e.notes.cuts, c)
		if e.notes.narrowed == "" {
			e.notes.narrowed = "the range of " + describe(c.In)
		}
	}
}

// truncate narrows the search to the states in which an unknown has few members,
// or few that are irregular.
func (e *Encoder) truncate(kind CutKind, name string, members int) {
	e.notes.truncated = true
	e.notes.cuts = append(e.notes.cuts, Cut{Kind: kind, In: formula.NewIdent(name, nil), High: big.NewInt(int64(members))})
	unlabelled, _, _ := strings.Cut(name, "@")
	e.notes.narrowed = cmp.Or(e.notes.narrowed, "the members of "+unlabelled)
}

// describe names a formula in a message.
func describe(f *formula.Formula) string {
	const maxRunes = 60
	if f == nil {
		return "a set"
	}
	if text := []rune(f.String()); len(text) > maxRunes {
		return fmt.Sprintf("%s…", string(text[:maxRunes]))
	}
	return f.String()
}

// Conditions are what the terms of an encoder depend on.
type Conditions struct {
	// Term must be asserted with those terms.
	Term term.Term
	// Limits is the part of Term that excludes states, and Facts is the rest.
	Limits, Facts term.Term
	// Narrowed names something that was cut short, such as "the members of s". If it is
	// empty, the terms cover every state whose carrier sets are within the scope.
	Narrowed string
	// Truncated says that an unknown set was given only a few members. If it is false,
	// only Limits excludes states.
	Truncated bool
	// Cuts has all that was cut short.
	Cuts []Cut

	quantifiers []*quantifier
}

// Conditions returns the conditions of all that was translated since the last call.
func (e *Encoder) Conditions() Conditions {
	c := e.gather(e.notes)
	e.notes = &notes{}
	return c
}

func (e *Encoder) gather(root *notes) Conditions {
	var facts, limits []term.Term
	var c Conditions
	seen := map[*notes]bool{nil: true}
	for stack := []*notes{root}; len(stack) > 0; {
		n := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[n] {
			continue
		}
		seen[n] = true
		facts, limits = append(facts, n.facts...), append(limits, n.limits...)
		c.Narrowed, c.Truncated = cmp.Or(c.Narrowed, n.narrowed), c.Truncated || n.truncated
		c.Cuts, c.quantifiers = append(c.Cuts, n.cuts...), append(c.quantifiers, n.quantifiers...)
		stack = append(stack, n.parts...)
	}
	c.Facts, c.Limits = e.g.And(facts...), e.g.And(limits...)
	c.Term = e.g.And(c.Facts, c.Limits)
	return c
}

// A noted result comes with its notes, which are nil if there are none.
type noted[T any] struct {
	result T
	notes  *notes
}

// record runs f and sets its notes aside.
func record[T any](e *Encoder, f func() T) noted[T] {
	outer, inner := e.notes, &notes{}
	e.notes = inner
	result := f()
	e.notes = outer
	if len(inner.facts)+len(inner.quantifiers)+len(inner.parts) == 0 && inner.narrowed == "" {
		inner = nil
	}
	return noted[T]{result, inner}
}

// recall uses a recorded result.
func recall[T any](e *Encoder, n noted[T]) T {
	e.notes.include(n.notes)
	return n.result
}

// A memo computes each result once.
type memo[K comparable, T any] map[K]noted[T]

func (m *memo[K, T]) get(e *Encoder, key K, compute func() T) T {
	n, ok := (*m)[key]
	if !ok {
		if n = record(e, compute); *m == nil {
			*m = memo[K, T]{}
		}
		(*m)[key] = n
	}
	return recall(e, n)
}

// A node stands for all formulas that are equal to one another.
type node struct {
	free   []*formula.Formula // identifiers
	binder *binder
}

type nodeKey struct {
	typ *formula.Type
	key string
}

func (e *Encoder) node(f *formula.Formula) *node {
	n := e.nodes[f]
	if n == nil {
		key := nodeKey{f.Type, formula.Key(f)}
		e.spend(len(key.key) / 64)
		if n = e.shapes[key]; n == nil {
			n = &node{free: identifiers(f)}
			e.shapes[key] = n
		}
		e.nodes[f] = n
	}
	return n
}

// A resultKey is a formula with the values of its free names. A subformula that
// ignores a quantifier's variable thus has one key for all the instances.
type resultKey struct {
	node      *node
	arguments value
	sign      polarity
}

func (e *Encoder) key(f *formula.Formula, env *Env, sign polarity) resultKey {
	key := resultKey{node: e.node(f), sign: sign}
	for i, x := range key.node.free {
		if v := lookup(x, env); i == 0 {
			key.arguments = v
		} else {
			key.arguments = pair{key.arguments, v}
		}
	}
	return key
}

func lookup(x *formula.Formula, env *Env) value {
	v, ok := env.Lookup(x.Name)
	if !ok || v.typ != x.Type {
		unsupported("%s has no value of type %v", x.Name, x.Type)
	}
	return v.value
}
