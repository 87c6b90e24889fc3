package logic

// This file applies the rules of rules.go.

import (
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A rule replaces what matches its left side by the first of its results whose
// condition holds. The last result has none.
type rule struct {
	left                *formula.Formula
	results, conditions []*formula.Formula
	// keep leaves the term as an atom, whose definition the result is.
	keep bool
}

// parseRule reads "L ⇔ R", "L ≡ R", "L = R" or "L = R if P else …".
func parseRule(text string) rule {
	r := rule{keep: strings.Contains(text, "≡")}
	if left, right, ok := strings.Cut(strings.Replace(text, "≡", "⇔", 1), " ⇔ "); ok {
		r.left, r.results = entry(left), []*formula.Formula{entry(right)}
		return r
	}
	left, right, _ := strings.Cut(text, " = ")
	for branch := range strings.SplitSeq(right, " else ") {
		result, condition, conditional := strings.Cut(branch, " if ")
		// Read as an equation, each side helps to type the other.
		equation := entry(left + " = " + result)
		r.left, r.results = equation.Args[0], append(r.results, equation.Args[1])
		if conditional {
			r.conditions = append(r.conditions, entry(condition))
		}
	}
	return r
}

// result instantiates a rule, from its branch i on.
func (s *Store) result(r *rule, i int, sc *scope) *Term {
	if i == len(r.conditions) {
		return s.translate(r.results[i], sc)
	}
	return s.ite(s.translate(r.conditions[i], sc), s.translate(r.results[i], sc), s.result(r, i+1, sc))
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
	normal := t.memo.normal.Load()
	if normal == nil {
		if normal = s.unfold(t); normal == nil {
			normal = s.applyFirstRule(t)
		}
		t.memo.normal.Store(normal)
	}
	return normal
}

func (s *Store) applyFirstRule(t *Term) *Term {
	var sc scope
	switch r := firstRule(t, &sc); {
	case r != nil && !r.keep:
		return s.result(r, 0, &sc)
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
	definition := atom.memo.definition.Load()
	if definition == nil {
		definition = atom
		if sc := new(scope); atom.Type == formula.BooleanType && atom.Op != formula.Apply {
			if r := firstRule(atom, sc); r != nil {
				definition = s.result(r, 0, sc)
			}
		}
		atom.memo.definition.Store(definition)
	}
	if definition == atom {
		return nil
	}
	return definition
}
