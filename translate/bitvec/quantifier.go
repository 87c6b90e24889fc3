package bitvec

// This file handles quantifiers whose range cannot be listed, such as ∃x·x ∈ ℕ ∧ P.
//
// The term for one is its body, on an unknown witness. That is right when the term
// is true. When it is false, the solver may just have chosen a poor witness, so the
// terms allow more models than the formulas do, and never fewer. A second query,
// with the rest of the model fixed, asks for a better witness.

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

type quantifier struct {
	origin    *formula.Formula
	body      noted[term.Term]
	first     int      // the variables from this index on belong to the body
	witnesses [][2]int // the ranges of indexes in which they are the quantifier's own
	validity  notes    // of those
}

// unexpanded returns the term of an existential quantifier whose body calls witness.
func (e *Encoder) unexpanded(origin *formula.Formula, body func() term.Term) term.Term {
	q, outer := &quantifier{origin: origin, first: e.g.Size()}, e.inside
	e.inside = q
	q.body = record(e, body)
	e.inside = outer
	if q.body.result != term.True && (q.body.result != term.False || q.body.notes != nil) {
		e.notes.quantifiers = append(e.notes.quantifiers, q)
	}
	return recall(e, q.body)
}

// witness picks a value for the variable of a quantifier.
func (e *Encoder) witness(s *set, name string) value {
	first := e.g.Size()
	v := record(e, func() value { return e.pick(s, name) })
	if q := e.inside; q != nil {
		q.witnesses = append(q.witnesses, [2]int{first, e.g.Size()})
		q.validity.include(v.notes)
	}
	return recall(e, v)
}

func (e *Encoder) owns(q *quantifier, variable term.Term) bool {
	return variable.Index() >= q.first && !e.sizes[variable]
}

// Unexpanded names a quantifier that was not written out, or is empty if there is
// none. With one, a model of the terms may not be a model of the formulas, until
// [Encoder.Doubt] has been shown unsatisfiable.
func (c Conditions) Unexpanded() string {
	if len(c.quantifiers) == 0 {
		return ""
	}
	return describe(c.quantifiers[0].origin)
}

// A Doubt asks whether a model has overlooked a witness of some quantifier.
type Doubt struct {
	// Term is unsatisfiable only if the model has not.
	Term term.Term
	// Certain is the part of Term in which the witness is within the limits of the encoding.
	// A model of that gives better instances.
	Certain term.Term
	// Lasting, if not empty, is a doubt that Term leaves out because no query can dispel it.
	Lasting string

	model       *term.Substitution // that is in doubt
	quantifiers []*quantifier
	terms       []term.Term
	integers    []map[term.Term]term.Term // for each, a variable of its body with a given value
}

// Doubt returns the doubt about a model of terms with these conditions.
func (e *Encoder) Doubt(c Conditions, model *term.Substitution) Doubt {
	d := Doubt{model: model, Certain: term.False}
	for _, q := range c.quantifiers {
		if model.Apply(q.body.result) == term.True {
			continue
		}
		if q.body.notes != nil && q.body.notes.truncated {
			d.Lasting = describe(q.origin) + " ranges over too many sets"
			continue
		}
		own := e.gather(q.body.notes)
		integers := map[term.Term]term.Term{}
		fixed := e.g.Substitute(func(v term.Term) term.Term {
			if e.owns(q, v) {
				return v
			}
			if e.g.Sort(v) == term.Int && integers[model.Apply(v)] == term.None {
				integers[model.Apply(v)] = v
			}
			return model.Apply(v)
		})
		d.quantifiers, d.integers = append(d.quantifiers, q), append(d.integers, integers)
		d.Certain = e.g.Or(d.Certain, fixed.Apply(e.g.And(own.Term, q.body.result)))
		d.terms = append(d.terms, fixed.Apply(e.g.And(own.Facts, e.g.Or(q.body.result, own.Limits.Not()))))
	}
	d.Term = e.g.Or(d.terms...)
	return d
}

// Instances takes a model of a doubt, and returns a term that makes later models
// heed the witnesses in it. It also names one of the quantifiers concerned.
func (e *Encoder) Instances(d Doubt, model *term.Substitution) (instances term.Term, about string) {
	var all []term.Term
	for i, q := range d.quantifiers {
		if model.Apply(d.terms[i]) != term.True {
			continue
		}
		// A variable covers more models than its value would.
		all = append(all, e.instance(q, func(v term.Term) term.Term { return cmp.Or(d.integers[i][model.Apply(v)], model.Apply(v)) }))
		if terms := e.generalise(q, d.model, model); terms != nil {
			all = append(all, e.instance(q, func(v term.Term) term.Term { return cmp.Or(terms[v], model.Apply(v)) }))
		}
		about = describe(q.origin)
	}
	return e.g.And(all...), about
}

func (q *quantifier) isWitness(variable term.Term) bool {
	return slices.ContainsFunc(q.witnesses, func(r [2]int) bool { return r[0] <= variable.Index() && variable.Index() < r[1] })
}

// instance says that the quantifier's term is true if its body is for other witnesses.
func (e *Encoder) instance(q *quantifier, witness func(variable term.Term) term.Term) term.Term {
	instance := e.g.Substitute(func(v term.Term) term.Term {
		switch {
		case !e.owns(q, v):
			return v
		case q.isWitness(v):
			return witness(v)
		}
		return e.g.Var(e.g.Name(v), e.g.Sort(v))
	})
	own := e.gather(q.body.notes)
	heeded := e.g.Implies(instance.Apply(e.g.And(own.Limits, q.body.result)), q.body.result)
	return e.g.Implies(instance.Apply(e.gather(&q.validity).Term), e.g.And(instance.Apply(own.Facts), heeded))
}

// generalise returns terms, over the variables outside a quantifier, for the integer
// witnesses that a better model has found. It may return nil.
func (e *Encoder) generalise(q *quantifier, doubted, better *term.Substitution) map[term.Term]term.Term {
	var integers []term.Term
	body := e.g.Substitute(func(v term.Term) term.Term {
		switch {
		case !e.owns(q, v):
			return v
		case q.isWitness(v) && e.g.Sort(v) == term.Int:
			integers = append(integers, v)
			return v
		}
		return better.Apply(v)
	}).Apply(e.g.And(e.gather(q.body.notes).Term, q.body.result))
	return e.project(body, integers, e.g.Substitute(func(v term.Term) term.Term {
		if e.owns(q, v) {
			return better.Apply(v)
		}
		return doubted.Apply(v)
	}))
}
