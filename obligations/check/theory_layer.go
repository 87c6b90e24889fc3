package check

// This file lets the search for contradictions, and for runs, work on models that use theories.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// theories returns the layers of the axioms of a language's theories.
func (ls *layers) theories(language *translate.Language) (found []*layer) {
	if language == nil {
		return nil
	}
	for _, t := range language.Theories {
		if len(t.Axioms) == 0 {
			continue
		}
		// Each project has its own check of a theory, and one warning is enough.
		found = append(found, ls.get(t.Pos, func() *layer {
			imported := &translate.Language{Theories: t.Language.Theories[:len(t.Language.Theories)-1]}
			l := &layer{language: t.Language, theory: t, own: t.Axioms, inherited: constantly(nil), below: ls.theories(imported)}
			l.warning = eventb.Diagnostic{Code: CodeContradictoryAxioms, Pos: t.Pos, Component: t.Name, Element: t.Name,
				Message: "the axioms%s are contradictory (%s), so whatever uses the theory may be proved for an empty reason"}
			return l
		}))
	}
	return found
}

// blameTheories records a contradiction among axioms of theories that a proof has met.
func blameTheories(layers []*layer, uses []Use) {
	if slices.ContainsFunc(uses, func(u Use) bool { return !isFact(u.Hypothesis) || u.Hypothesis.Theorem }) {
		return
	}
	for _, l := range slices.Backward(layers) {
		var met []int
		for i, axiom := range l.own {
			if slices.ContainsFunc(uses, func(u Use) bool { return factName(u.Hypothesis) == factName(axiom) }) {
				met = append(met, i)
			}
		}
		if met != nil {
			l.met = met
			return
		}
	}
}

// facts returns the axioms of theories that lie below a layer.
func (l *layer) facts() (axioms []*translate.Predicate) {
	if l.language != nil {
		for _, t := range l.language.Theories {
			if t != l.theory {
				axioms = append(axioms, t.Axioms...)
			}
		}
	}
	return axioms
}

// inCore returns the formulas of some clauses below a layer, and of its own, in the core notation.
// What cannot be restated is left out, so that a contradiction among the rest is a real one.
func (c *Checker) inCore(l *layer, below []*translate.Predicate) (inherited, own []*formula.Formula) {
	if l.language == nil {
		return formulas(below), formulas(l.own)
	}
	clauses := slices.Clone(l.own)
	if l.theory != nil && len(l.theory.Parameters) > 0 {
		// An axiom that suits some carrier set may still be false of a type that every model has.
		for i, axiom := range clauses {
			clauses[i] = &translate.Predicate{Formula: formula.Conjoin(axiom.Formula, at(l.theory, formula.IntegerType, axiom), at(l.theory, formula.BooleanType, axiom))}
		}
	}
	own = slices.Repeat([]*formula.Formula{formula.Top}, len(clauses))
	r, err := c.unfolders.get(l.language).ForProof(unfold.Sequent{Hypotheses: slices.Concat(below, clauses), Goal: formula.Bottom, Facts: l.facts()}, unfold.Method{})
	if err != nil {
		return nil, own
	}
	for _, h := range r.Hypotheses {
		sources := r.Uses([]*translate.Predicate{h})
		if i := slices.IndexFunc(clauses, func(clause *translate.Predicate) bool { return slices.Contains(sources, clause) }); i >= 0 {
			own[i] = h.Formula
		} else {
			inherited = append(inherited, h.Formula)
		}
	}
	return inherited, own
}

// at returns an axiom with one type for all of its theory's parameters.
func at(t *translate.Theory, typ *formula.Type, axiom *translate.Predicate) *formula.Formula {
	types := formula.Types{}
	for _, parameter := range t.TypeParameters() {
		types[parameter] = typ
	}
	return types.Formula(axiom.Formula)
}

// falsify is [trace.Falsify] for an obligation whose machine may use theories.
func falsify(ctx context.Context, o *obligations.Obligation, find func(*obligations.Obligation) (trace.Falsification, error)) (trace.Falsification, error) {
	if o.Language() == nil {
		return find(o)
	}
	none := func(reason string) (trace.Falsification, error) {
		return trace.Falsification{Result: trace.Result{Depth: -1, Reason: reason}}, ctx.Err()
	}
	core, err := unfold.Machine(o.Machine)
	if fault := (*unfold.Error)(nil); errors.As(err, &fault) {
		return none(fault.Reason)
	}
	for same := range obligations.All(&translate.Model{Name: o.Project, Machines: []*translate.Machine{core.Machine}}) {
		if same.Name != o.Name {
			continue
		}
		f, err := find(same)
		// Beyond the depth to which recursion is written out, anything looks undefined.
		if core.Cut != "" && (o.ExactGoal() != o.Goal || f.Run == nil) {
			return none(core.Cut)
		}
		f.Restore(core)
		f.Counterexample = restoreAll(core, f.Counterexample)
		if f.Detour != nil {
			f.Detour.Run.Restore(core)
		}
		return f, err
	}
	return none("the obligation has no counterpart once the theories are unfolded")
}

func restoreAll(core *unfold.Core, values map[string]eval.Value) (restored map[string]eval.Value) {
	for name, v := range values {
		if restored == nil {
			restored = map[string]eval.Value{}
		}
		if v = core.Restore(name, v, values); v != nil {
			restored[name] = v
		}
	}
	return restored
}

// axiomaticOperators returns those of a language as the constants that they are in a counterexample.
func axiomaticOperators(l *translate.Language) (constants []*translate.Declaration) {
	if l == nil {
		return nil
	}
	for _, t := range l.Theories {
		for _, o := range t.Operators {
			if o.Meaning == formula.Axiomatic {
				constants = append(constants, &translate.Declaration{Name: o.Symbol, Type: cmp.Or(o.Result, formula.BooleanType)})
			}
		}
	}
	return constants
}
