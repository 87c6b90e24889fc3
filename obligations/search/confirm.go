package search

// This file turns the solver's model into values, and has the evaluator confirm them.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

// values are a model, as the evaluator takes it.
type values struct {
	names map[string]eval.Value
	// computed holds the equations c = E from which the evaluator worked out c.
	// They are true even if E is a set too large to compare with itself.
	computed map[*formula.Formula]bool
}

func newValues() *values {
	return &values{names: map[string]eval.Value{}, computed: map[*formula.Formula]bool{}}
}

// unknowns returns the values of the names that are not computed.
func (tr *translation) unknowns() []bitvec.Value {
	var all []bitvec.Value
	for _, x := range tr.query.plan.Names() {
		if definition, _ := tr.query.plan.Definition(x.Name); definition == nil {
			v, _ := tr.env.Lookup(x.Name)
			all = append(all, v)
		}
	}
	return all
}

func (tr *translation) decode(ctx context.Context, model *term.Substitution, prefixes map[string]string) (*values, error) {
	v := newValues()
	for _, name := range tr.query.carriers {
		carrier, err := tr.DecodeCarrier(model, name, prefixes[name])
		if err != nil {
			return nil, err
		}
		v.names[name] = carrier
	}
	for _, x := range tr.query.plan.Names() {
		if definition, fact := tr.query.plan.Definition(x.Name); definition != nil {
			if value, err := (eval.Evaluator{Names: v.names}).Value(ctx, definition); err == nil {
				v.names[x.Name], v.computed[fact] = value, fact.Op == formula.Eq
				continue
			}
		}
		symbolic, _ := tr.env.Lookup(x.Name)
		value, err := tr.Decode(ctx, model, symbolic, v.names)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", x.Name, err)
		}
		v.names[x.Name] = value
	}
	return v, nil
}

func (q *query) prefixes() map[string]string { return prefixes(q.carriers, q.plan.Names()) }

func prefixes(carriers []string, names []*formula.Formula) map[string]string {
	identifiers := make([]string, len(names))
	for i, x := range names {
		identifiers[i] = x.Name
	}
	return bitvec.ElementPrefixes(carriers, identifiers)
}

// errWrong says that the evaluator is sure that the values are no model.
var errWrong = errors.New("the evaluator finds otherwise")

// expect evaluates p in so many steps, or in the evaluator's usual number if that is 0.
func (v *values) expect(ctx context.Context, p *formula.Formula, want bool, steps int) error {
	got, err := eval.Evaluator{Names: v.names, Steps: steps}.Holds(ctx, p)
	if err == nil && got != want || errors.Is(err, eval.ErrUndefined) {
		err = errWrong
	}
	if err != nil {
		return fmt.Errorf("for %s, %w", abbreviate(p), err)
	}
	return nil
}

// check evaluates a fact, which must be defined and true.
func (v *values) check(ctx context.Context, f *fact, steps int) error {
	if err := v.expect(ctx, f.predicate, true, steps); err != nil && (errors.Is(err, errWrong) || !v.computed[f.predicate]) {
		return err
	}
	return nil
}

// confirm checks that every fact is defined and true.
func (v *values) confirm(ctx context.Context, facts []*fact) error {
	for _, f := range facts {
		if err := v.check(ctx, f, 0); err != nil {
			return err
		}
	}
	return nil
}

// confirmAgainst checks that the facts are true, and that the goal is defined and false.
// Of the instances of its leading ∀, the one that the search found will do.
func (s *Search) confirmAgainst(ctx context.Context, v *values, facts []*fact) error {
	t := s.query.target
	instance := v.expect(ctx, t.conclusion.predicate, false, 0)
	if errors.Is(instance, eval.ErrUndecided) && s.disproves(ctx, v, slices.Concat(facts, t.premises), t.conclusion) {
		instance = nil // provided that those facts hold, which is checked below
	}
	if errors.Is(instance, errWrong) && t.conclusion.predicate == t.whole.predicate {
		return instance
	}
	if err := s.confirm(ctx, v, nil, facts); err != nil || t.conclusion.predicate == t.whole.predicate {
		return cmp.Or(err, instance)
	}
	if instance == nil {
		instance = s.confirm(ctx, v, facts, t.premises)
	}
	if instance != nil {
		if v.expect(ctx, t.whole.predicate, false, 0) == nil {
			for _, name := range t.variables {
				delete(v.names, name) // Another instance is the false one.
			}
			return nil
		}
		return instance
	}
	defined := v.expect(ctx, t.whole.defined(), true, glance)
	if errors.Is(defined, eval.ErrUndecided) {
		if proved, _ := s.engine.proves(ctx, facts, formula.WD(t.whole.predicate), prove.Quick); proved {
			return nil
		}
		return v.expect(ctx, t.whole.defined(), true, 0)
	}
	return defined
}

// refute follows up a model of the query at a level. It ends the search, unless the
// model was doubtful and turns out wrong: then the levels below still stand.
func (s *Search) refute(ctx context.Context, level int) error {
	s.confirming = true
	names := s.elementPrefixes()
	a, err := s.findAgain(ctx, level, names)
	if err == nil {
		err = s.confirmAgainst(ctx, a.values, s.query.facts)
		if errors.Is(err, errWrong) && a.doubt != "" {
			s.obstacle, s.confirming = a.doubt, false
			return nil
		}
	}
	if err == nil {
		err = s.complete(ctx, a.values, names)
	}
	switch {
	case s.final != nil:
	case err == nil:
		s.accept(a.values)
	case ctx.Err() == nil && (untranslatable(err) != nil || errors.Is(err, errWrong) || errors.Is(err, eval.ErrUndecided)):
		s.final = unconfirmed(err)
	default:
		return cmp.Or(ctx.Err(), err)
	}
	return nil
}

func unconfirmed(err error) *Result {
	return &Result{Reason: fmt.Sprintf("a possible counterexample could not be confirmed: %v", err)}
}

// allCarriers returns the carrier sets of the hypotheses and of the goal.
func (s *Search) allCarriers() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.carriers, s.query.carriers))))
}

func (s *Search) elementPrefixes() map[string]string {
	return prefixes(s.allCarriers(), slices.Concat(s.names, s.query.plan.Names()))
}

// findAgain finds values at the lowest level that has any, which may be one that the climb skipped.
func (s *Search) findAgain(ctx context.Context, top int, names map[string]string) (answer, error) {
	for level := s.climbed.level + 1; level <= top; level++ {
		if a, err := s.engine.ask(ctx, s.query, level, options{prefixes: names}); a.found || err != nil {
			return a, err
		}
	}
	return answer{}, &bitvec.Error{Reason: "a new solver did not find it again"}
}

// complete adds values for the hypotheses that do not touch the goal, and confirms the whole.
func (s *Search) complete(ctx context.Context, v *values, names map[string]string) error {
	rest := s.untouched()
	if err := s.findModels(ctx, rest, s.engine.scope.levels()); err != nil || s.final != nil {
		return err
	}
	level := 1
	var facts []*fact
	for _, p := range rest {
		m := p.status()
		if m.level == 0 {
			s.final = &Result{Reason: m.reason(m.tried), NoModel: true, ScopeTooSmall: p.mayFitLarger()}
			return nil
		}
		level, facts = max(level, m.level), append(facts, p.facts...)
	}
	a, err := s.engine.ask(ctx, newQuery(s.withDefinitions(facts), nil, s.extents), level, options{prefixes: names})
	if err != nil {
		return err
	}
	if !a.found {
		return &bitvec.Error{Reason: "a model of the other hypotheses could not be found again"}
	}
	// The two sides share only settled names, which have the same values in both.
	maps.Copy(v.names, a.values.names)
	maps.Copy(v.computed, a.values.computed)
	return s.confirmAgainst(ctx, v, s.facts)
}

// accept finishes the search with a counterexample that the evaluator has confirmed.
func (s *Search) accept(v *values) {
	r := &Result{Verdict: Refuted, Values: v.names, Scope: map[string]int{}}
	if variables := s.query.target.variables; len(variables) > 0 && v.names[variables[0]] != nil {
		r.Instance = variables
	}
	for _, name := range s.allCarriers() {
		if carrier, finite := v.names[name].(*eval.Set); finite {
			r.Scope[name] = len(carrier.Members())
		} else {
			r.Infinite = append(r.Infinite, name)
		}
	}
	s.final, s.counterexample = r, v
}
