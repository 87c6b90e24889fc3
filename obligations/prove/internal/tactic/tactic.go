// Package tactic restates a goal that the prover could not close as it stands: by induction
// (induction.go), by one of the model's own induction axioms (axiom.go), with a witness for
// an ∃ (witness.go), or by cases (cases.go).
//
// Each restatement implies the goal, whatever values undefined terms have, and needs no hypothesis
// for that. So one that is badly chosen is merely not proved.
package tactic

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Goal is a conclusion under premises, for all values of some variables. Their names are in no
// hypothesis, so they can be read as constants.
type Goal struct {
	Premises   []*formula.Formula
	Conclusion *formula.Formula
	variables  []variable
}

type variable struct {
	*formula.Formula
	depth int // the number of variables of the binders around its own
}

// Formula returns the goal, with its variables free.
func (g Goal) Formula() *formula.Formula { return implies(g.Premises, g.Conclusion) }

// A Restatement is a predicate that implies a goal.
type Restatement struct {
	How     string // for whoever watches
	Formula *formula.Formula
	Exact   bool // it is as true as the goal, and no guess
}

// A Sequent is the setting of some goals.
type Sequent struct {
	hypotheses []*formula.Formula
	taken      map[string]bool
}

// NewSequent takes the hypotheses and the goal, and the names on whose values the hypotheses depend.
func NewSequent(hypotheses []*formula.Formula, goal *formula.Formula, names []string) *Sequent {
	s := &Sequent{hypotheses: hypotheses, taken: map[string]bool{}}
	for _, name := range names {
		s.taken[name] = true
	}
	for _, x := range formula.FreeNames(goal) {
		s.taken[x.Name] = true
	}
	return s
}

func (s *Sequent) fresh(name string, t *formula.Type) *formula.Formula {
	name = formula.FreshName(name, func(name string) bool { return s.taken[name] })
	s.taken[name] = true
	return formula.NewIdent(name, t)
}

// Open takes the leading ∀ and ⇒ off a predicate.
func (s *Sequent) Open(p *formula.Formula) Goal { return s.open(Goal{Conclusion: p}) }

func (s *Sequent) open(g Goal) Goal {
	for {
		switch p := g.Conclusion; p.Op {
		case formula.Forall:
			renaming, depth := map[string]*formula.Formula{}, len(g.variables)
			for _, x := range p.Bound {
				renaming[x.Name] = s.fresh(x.Name, x.Type)
				g.variables = append(slices.Clip(g.variables), variable{renaming[x.Name], depth})
			}
			g.Conclusion = formula.Substitute(p.Args[0], renaming)
		case formula.Implies:
			g.Premises, g.Conclusion = slices.Concat(g.Premises, formula.Conjuncts(p.Args[0])), p.Args[1]
		default:
			return g.withoutDefinedVariables()
		}
	}
}

// withoutDefinedVariables applies the one-point rule.
func (g Goal) withoutDefinedVariables() Goal {
	for i, premise := range g.Premises {
		for side := range premise.Args {
			if premise.Op != formula.Eq {
				break
			}
			x, value := premise.Args[side], premise.Args[1-side]
			j := slices.IndexFunc(g.variables, func(v variable) bool { return is(x, v.Formula) })
			if j < 0 || formula.Mentions(value, x.Name) {
				continue
			}
			rest := Goal{Conclusion: substitute(g.Conclusion, x, value), variables: slices.Delete(slices.Clone(g.variables), j, j+1)}
			for _, other := range slices.Delete(slices.Clone(g.Premises), i, i+1) {
				rest.Premises = append(rest.Premises, substitute(other, x, value))
			}
			return rest.withoutDefinedVariables()
		}
	}
	return g
}

// Split returns goals that together say what g does, and whose conclusions are no conjunctions.
// If those are too many, it returns g alone.
func (s *Sequent) Split(g Goal) []Goal {
	const most = 256
	var leaves []Goal
	var descend func(Goal)
	descend = func(g Goal) {
		if g.Conclusion.Op != formula.And {
			leaves = append(leaves, g)
			return
		}
		for _, part := range g.Conclusion.Args {
			if g.Conclusion = part; len(leaves) <= most {
				descend(s.open(g))
			}
		}
	}
	if descend(g); len(leaves) > most {
		return []Goal{g}
	}
	return leaves
}

// Restatements returns the ways to prove a goal that its shape suggests, the likeliest first.
func (s *Sequent) Restatements(g Goal) []Restatement {
	return slices.Concat(likeliest(s.withWitnesses(g)), s.Inductions(g), byCases(g))
}

// Inductions returns those of the restatements that are inductions.
func (s *Sequent) Inductions(g Goal) []Restatement {
	builtIn := likeliest(s.byInduction(g))
	byAxioms := func(g Goal) []Restatement { return s.byAxioms(g, len(builtIn) == 0) }
	return slices.Concat(builtIn, likeliest(append(byAxioms(g), eachInclusion(g, byAxioms)...)))
}

func likeliest(all []Restatement) []Restatement {
	const most = 5
	return all[:min(len(all), most)]
}

func is(f, name *formula.Formula) bool {
	return f.Op == formula.Ident && f.Name == name.Name && f.Type == name.Type
}

func substitute(f, name, value *formula.Formula) *formula.Formula {
	return formula.Substitute(f, map[string]*formula.Formula{name.Name: value})
}

func implies(premises []*formula.Formula, conclusion *formula.Formula) *formula.Formula {
	if len(premises) == 0 {
		return conclusion
	}
	return formula.New(formula.Implies, formula.Conjoin(premises...), conclusion)
}

func quantified(op formula.Op, bound []*formula.Formula, body *formula.Formula) *formula.Formula {
	if len(bound) == 0 {
		return body
	}
	return formula.NewBinder(op, bound, body)
}

// setOf returns {bound·condition∣member}.
func setOf(bound []*formula.Formula, condition, member *formula.Formula) *formula.Formula {
	return formula.NewBinder(formula.Comprehension, bound, condition, member)
}

func mentionsAny(f *formula.Formula, names []*formula.Formula) bool {
	return slices.ContainsFunc(names, func(x *formula.Formula) bool { return formula.Mentions(f, x.Name) })
}

// occurs reports whether some part of f passes a test.
func occurs(f *formula.Formula, test func(*formula.Formula) bool) (found bool) {
	f.Inspect(func(part *formula.Formula) bool {
		found = found || test(part)
		return !found
	})
	return found
}

// abstract returns the set of the values of member, which is made of some variables, at which the
// goal holds for all values of the variables in general. The premises that have none of
// all these are returned apart.
func (g Goal) abstract(member *formula.Formula, general []*formula.Formula) (outer []*formula.Formula, set *formula.Formula) {
	own := formula.FreeNames(member)
	var inner []*formula.Formula
	for _, premise := range g.Premises {
		if mentionsAny(premise, own) || mentionsAny(premise, general) {
			inner = append(inner, premise)
		} else {
			outer = append(outer, premise)
		}
	}
	return outer, setOf(own, quantified(formula.Forall, general, implies(inner, g.Conclusion)), member)
}

// generalised returns the variables for whose every value an induction on x assumes the goal.
// Those of outer binders stay as they are, and so do sets that no premise ties to x.
func (g Goal) generalised(x variable, fixed ...*formula.Formula) (general []*formula.Formula) {
	for _, v := range g.variables {
		tied := slices.ContainsFunc(g.Premises, func(p *formula.Formula) bool { return formula.Mentions(p, v.Name) && formula.Mentions(p, x.Name) })
		kept := slices.ContainsFunc(fixed, func(f *formula.Formula) bool { return formula.Mentions(f, v.Name) })
		if v.Name != x.Name && !kept && v.depth >= x.depth && (tied || v.Type.Kind != formula.Power || v.Type == x.Type) {
			general = append(general, v.Formula)
		}
	}
	return general
}

// An entry is a formula of a table, in Event-B notation.
type entry string

// with returns the entry with values for its free names. It must name no carrier set.
func (e entry) with(values map[string]*formula.Formula) *formula.Formula {
	f, err := formula.ParsePredicate(string(e))
	if err == nil {
		f, _, err = formula.Check(f, func(name string) (*formula.Type, bool) {
			if values[name] == nil {
				return nil, false
			}
			return values[name].Type, true
		})
	}
	if err != nil {
		panic("tactic: table entry " + string(e) + ": " + err.Error())
	}
	return formula.Substitute(f, values)
}
