package logic

// This file applies the rules of rules.go.

import (
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A rule replaces what matches its left side. With a condition, right is the
// result where that holds, and otherwise is the result elsewhere.
type rule struct {
	left, right          *formula.Formula
	condition, otherwise *formula.Formula
	// keep leaves the term as an atom, whose definition the right side is.
	keep bool
}

// parseRule reads "L ⇔ R", "L ≡ R", "L = R" or "L = R if P else Q".
func parseRule(text string) rule {
	var r rule
	if equation, cases, ok := strings.Cut(text, " if "); ok {
		condition, otherwise, _ := strings.Cut(cases, " else ")
		left, _, _ := strings.Cut(equation, " = ")
		text, r.condition, r.otherwise = equation, entry(condition), entry(left + " = " + otherwise).Args[1]
	}
	r.keep = strings.Contains(text, "≡")
	if left, right, ok := strings.Cut(strings.Replace(text, "≡", "⇔", 1), " ⇔ "); ok {
		r.left, r.right = entry(left), entry(right)
	} else {
		equation := entry(text)
		r.left, r.right = equation.Args[0], equation.Args[1]
	}
	return r
}

// A ruleKey is the operator of a term and, for a membership, that of its set.
type ruleKey struct{ op, set formula.Op }

var ruleIndex = sync.OnceValue(func() map[ruleKey][]rule {
	index := map[ruleKey][]rule{}
	for _, text := range allRules() {
		r := parseRule(text)
		op, args := head(r.left)
		key := ruleKey{op: op}
		if op == formula.In {
			key.set, _ = head(args[1])
		}
		index[key] = append(index[key], r)
	}
	return index
})

// rewrite returns the normal form of a term whose operands are in normal form.
func (s *Store) rewrite(t *Term) *Term {
	if t.normal == nil {
		t.normal = s.unfold(t)
	}
	if t.normal == nil {
		t.normal = s.applyFirstRule(t)
	}
	return t.normal
}

func (s *Store) applyFirstRule(t *Term) *Term {
	var sc scope
	switch r := firstRule(t, &sc); {
	case r != nil && r.condition != nil:
		return s.ite(s.translate(r.condition, &sc), s.translate(r.right, &sc), s.translate(r.otherwise, &sc))
	case r != nil && !r.keep:
		return s.translate(r.right, &sc)
	case t.Op == formula.Apply:
		return s.tuple(t.Type, func(index int32, component *formula.Type) *Term {
			return s.intern(Term{Op: formula.Apply, Index: index, Type: component, Args: t.Args})
		})
	default:
		return t
	}
}

func firstRule(t *Term, sc *scope) *rule {
	key := ruleKey{op: t.Op}
	if t.Op == formula.In {
		key.set = t.Args[1].Op
	}
	rules := ruleIndex()[key]
	for i := range rules {
		if sc.matches(rules[i].left, t) {
			return &rules[i]
		}
	}
	return nil
}

// Definition returns a predicate that is equivalent to an atom about sets, in
// terms of their members, or nil if the atom has none.
func (s *Store) Definition(atom *Term) *Term {
	if atom.definition == nil {
		definition := atom
		if sc := new(scope); atom.Type == formula.BooleanType && atom.Op != formula.Apply {
			if r := firstRule(atom, sc); r != nil {
				definition = s.translate(r.right, sc)
			}
		}
		atom.definition = definition
	}
	if atom.definition == atom {
		return nil
	}
	return atom.definition
}
