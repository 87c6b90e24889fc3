package unfold

// This file sets up structural induction, which for a datatype that is not recursive is a proof by cases.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// maxInductions limits the variables that are tried.
const maxInductions = 3

// Inductions returns, for each variable on which a structural induction may prove s, the likeliest
// first, a sequent for each constructor. What [Unfolder.ForProof] says of their proofs holds here too.
func (u *Unfolder) Inductions(s Sequent, m Method) (inductions [][]*Restated, err error) {
	err = u.locked(func() {
		names, body := u.opened(s)
		for _, v := range u.inductive(body) {
			inductions = append(inductions, u.induction(s, m, v, names, body))
		}
	})
	return inductions, err
}

// opened returns the variables of the goal's leading ∀, those after a ⇒ too, and the goal without
// it. They are renamed where the sequent or the language has their names.
func (l *library) opened(s Sequent) (names []*formula.Formula, body *formula.Formula) {
	taken := maps.Clone(l.reserved)
	for _, f := range append(formulas(s.Hypotheses), s.Goal) {
		for _, x := range formula.FreeNames(f) {
			taken[x.Name] = true
		}
	}
	var open func(f *formula.Formula) *formula.Formula
	open = func(f *formula.Formula) *formula.Formula {
		switch f.Op {
		case formula.Forall:
			renamed := make([]*formula.Formula, len(f.Bound))
			for i, x := range f.Bound {
				renamed[i] = formula.NewIdent(formula.FreshName(x.Name, func(name string) bool { return taken[name] }), x.Type)
				taken[renamed[i].Name] = true
			}
			names = append(names, renamed...)
			return open(formula.Substitute(f.Args[0], substitution(f.Bound, renamed)))
		case formula.Implies:
			return f.WithArgs(f.Args[0], open(f.Args[1]))
		}
		return f
	}
	body = open(s.Goal)
	return names, body
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}

// inductive returns the free names of the opened goal on which it recurses, by how often it does.
func (u *Unfolder) inductive(body *formula.Formula) (found []*formula.Formula) {
	votes, visited := map[string]int{}, map[*formula.Formula]bool{}
	expanded := u.unfolded.expand(body)
	expanded.Inspect(func(f *formula.Formula) bool {
		switch {
		case visited[f]:
			return false
		case f.Applies(formula.Recursive):
			votes[f.Args[f.Operator.Inductive].Name]++
		case f.Op == formula.In && f.Args[1].Applies(formula.DataSet):
			votes[f.Args[0].Name]++
		}
		visited[f] = true
		return true
	})
	for _, x := range formula.FreeNames(expanded) {
		if x.Type.Kind == formula.Data && votes[x.Name] > 0 {
			found = append(found, formula.NewIdent(x.Name, x.Type))
		}
	}
	slices.SortStableFunc(found, func(a, b *formula.Formula) int { return votes[b.Name] - votes[a.Name] })
	return found[:min(len(found), maxInductions)]
}

// induction proves the opened goal for every v. The goal's other variables may differ in the
// hypothesis of the induction. The sequent's hypotheses about v become part of what is proved.
func (u *Unfolder) induction(s Sequent, m Method, v *formula.Formula, names []*formula.Formula, body *formula.Formula) (cases []*Restated) {
	var about, others []*translate.Predicate
	for _, h := range s.Hypotheses {
		if formula.Mentions(h.Formula, v.Name) {
			about = append(about, h)
		} else {
			others = append(others, h)
		}
	}
	general := slices.DeleteFunc(slices.Clone(names), func(x *formula.Formula) bool { return x.Name == v.Name })
	claim := implies(all(formulas(about)...), forall(body, general...))
	for _, c := range v.Type.Datatype().Constructors {
		fields := numbered(v.Name, c.Parameters, v.Type.Arguments())
		var assumed []*formula.Formula
		for _, field := range fields {
			for _, part := range partsOfType(field, v.Type) {
				assumed = append(assumed, replace(claim, v, part))
			}
		}
		goal := implies(all(assumed...), replace(claim, v, c.Apply(v.Type.Arguments(), fields...)))
		r := u.forProof(Sequent{others, goal, s.Facts}, m, false)
		r.always = append(r.always, about...)
		cases = append(cases, r)
	}
	return cases
}

// partsOfType returns f if it has the type, and the components of a tuple that have.
func partsOfType(f *formula.Formula, t *formula.Type) []*formula.Formula {
	switch {
	case f.Type == t:
		return []*formula.Formula{f}
	case f.Type.Kind == formula.Product:
		return append(partsOfType(component(f, 0, 2), t), partsOfType(component(f, 1, 2), t)...)
	}
	return nil
}
