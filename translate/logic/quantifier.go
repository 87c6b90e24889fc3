package logic

// This file brings ∀ to normal form: one clause under each quantifier, with no
// variable that an equation defines and no literal that could stand outside.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// clauseRoom bounds the clauses made from one body by distributing ∨ over ∧,
// where the growth could be exponential.
const clauseRoom = 48

func (s *Store) forall(variables []*Term, body *Term) *Term {
	return s.quantify(variables, body, clauseRoom)
}

func (s *Store) exists(variables []*Term, body *Term) *Term {
	return s.Not(s.forall(variables, s.Not(body)))
}

func (s *Store) quantify(variables []*Term, body *Term, room int) *Term {
	if !body.mentions(variables) {
		return body // every type has a value
	}
	if body.Op == formula.And {
		return s.And(mapTerms(body.Args, func(part *Term) *Term { return s.quantify(variables, part, room) })...)
	}
	literals := body.Parts(formula.Or)
	for _, literal := range literals {
		if v, value := s.definedBy(literal, variables); v != nil {
			return s.quantify(variables, s.Substitute(body, []*Term{v}, []*Term{value}), room)
		}
	}
	if groups := independentGroups(literals, variables); len(groups) > 1 {
		parts := make([]*Term, len(groups))
		for i, group := range groups {
			parts[i] = s.quantify(variables, s.Or(group...), room)
		}
		return s.Or(parts...)
	}
	with := func(i int, literal *Term) *Term {
		return s.Or(slices.Replace(slices.Clone(literals), i, i+1, literal)...)
	}
	if i := slices.IndexFunc(literals, func(t *Term) bool { return t.Op == formula.Forall }); i >= 0 {
		inner, args := s.Open(literals[i])
		return s.quantify(slices.Concat(variables, inner), with(i, args[0]), room)
	}
	if i := s.conjunctionToSplit(literals, variables, room); i >= 0 {
		room /= len(literals[i].Args)
		return s.And(mapTerms(literals[i].Args, func(part *Term) *Term { return s.quantify(variables, with(i, part), room) })...)
	}
	return s.close(formula.Forall, formula.BooleanType, variables, body)
}

// definedBy returns the variable for which literal is false at one value only,
// and that value. This is the one-point rule.
func (s *Store) definedBy(literal *Term, variables []*Term) (v, value *Term) {
	atom, positive := literal.Literal()
	if slices.Contains(variables, atom) {
		return atom, s.truth(!positive)
	}
	if positive || atom.Op != formula.Eq {
		return nil, nil
	}
	for i, side := range atom.Args {
		if other := atom.Args[1-i]; slices.Contains(variables, side) && !slices.Contains(other.Free, side) {
			return side, other
		}
	}
	if atom.Args[0].Type == formula.IntegerType {
		for _, v := range variables {
			if value, ok := s.Solve(s.Subtract(atom.Args[0], atom.Args[1]), v); ok {
				return v, value
			}
		}
	}
	return nil, nil
}

// independentGroups divides literals so that no variable is in two groups.
func independentGroups(literals, variables []*Term) [][]*Term {
	leader := make([]int, len(literals))
	find := func(i int) int {
		for leader[i] != i {
			i = leader[i]
		}
		return i
	}
	firstUse := map[*Term]int{}
	for i, literal := range literals {
		leader[i] = i
		for _, v := range literal.Free {
			if j, used := firstUse[v]; used {
				a, b := find(i), find(j)
				leader[max(a, b)] = min(a, b)
			} else if slices.Contains(variables, v) {
				firstUse[v] = i
			}
		}
	}
	groups := make([][]*Term, len(literals))
	for i, literal := range literals {
		groups[find(i)] = append(groups[find(i)], literal)
	}
	return slices.DeleteFunc(groups, func(group []*Term) bool { return group == nil })
}

// conjunctionToSplit returns the position of the ∧ to distribute over, or -1.
func (s *Store) conjunctionToSplit(literals, variables []*Term, room int) int {
	const fewClauses = 8
	first, count, clauses := -1, 0, 1
	for i, literal := range literals {
		if literal.Op != formula.And {
			continue
		}
		if room > 1 && s.leadsToDefinition(literal, variables) {
			return i
		}
		if count++; first < 0 {
			first = i
		}
		clauses = min(clauses*len(literal.Args), fewClauses+1)
	}
	if room > 0 && count == 1 || clauses <= min(room, fewClauses) {
		return first
	}
	return -1
}

// leadsToDefinition reports whether the one-point rule would apply to a part of
// a conjunction.
func (s *Store) leadsToDefinition(conjunction *Term, variables []*Term) bool {
	for _, part := range conjunction.Args {
		for _, literal := range part.Parts(formula.Or) {
			if v, _ := s.definedBy(literal, variables); v != nil {
				return true
			}
		}
	}
	return false
}
