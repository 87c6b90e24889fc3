package choose

// This file deals with theories. The evaluator knows their operators and datatypes, and the solver
// gets them restated in the core notation.

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// IsCore reports whether a formula uses nothing of a theory, so that the prover can read it.
func (s *Setting) IsCore(f *formula.Formula) bool { return s.unfolder == nil || s.unfolder.IsCore(f) }

func (s *Setting) usesTheory(f *formula.Formula) bool { return !s.IsCore(f) }

// findWithTheories is [chooser.find] for a machine from [unfold.Declared].
func (c *chooser) findWithTheories(ctx context.Context, fixed *translate.Machine) (*Setting, error) {
	core, err := unfold.Machine(fixed)
	if err != nil {
		return nil, err
	}
	written, encoded := c.Machine, *core.Machine
	encoded.Contexts = slices.DeleteFunc(slices.Clone(encoded.Contexts), func(seen *translate.Context) bool { return seen.Name == scopeName })
	c.Machine, c.machine = &encoded, &encoded
	if _, err := c.find(ctx, core.Machine); err != nil {
		if failure := (*Failure)(nil); errors.As(err, &failure) && core.Cut != "" && !formula.Conjoin(translate.Stated(written.Axioms())...).IsCore() {
			failure.Certain, failure.Reason = false, failure.Reason+"; "+core.Cut
		}
		return nil, err
	}
	values, open := animate.Values{}, c.Open
	c.Open = nil
	for _, d := range slices.Concat(written.Sets(), written.Constants()) {
		v := c.Values[d.Name]
		if v == nil {
			continue
		}
		if d.Type.HasData() {
			if v = core.Decode(d.Name, v, c.Values); v == nil {
				return nil, &Failure{Reason: "the value of " + d.Name + " cannot be listed"}
			}
		}
		if values[d.Name] = v; slices.ContainsFunc(open, func(o *translate.Declaration) bool { return o.Name == d.Name }) {
			c.Open = append(c.Open, d)
		}
	}
	c.Values, c.machine, c.unfolder = values, written, unfold.New(written.Language)
	clear(c.Definitions) // They are about the encoding.
	c.nameElements()
	return c.Setting, nil
}

// searchUnfolded looks for a model of facts that use a theory, among the smallest values of its datatypes.
func (s *Setting) searchUnfolded(ctx context.Context, engine *search.Engine, facts []*formula.Formula) (search.Result, error) {
	const mostShapes = 8
	sequent := unfold.Sequent{Goal: formula.Bottom}
	for _, f := range facts {
		sequent.Hypotheses = append(sequent.Hypotheses, &translate.Predicate{Role: translate.RoleAxiom, Formula: f})
	}
	for _, t := range s.machine.Language.Theories {
		sequent.Facts = append(sequent.Facts, t.Facts()...)
	}
	shapes := 0
	for problem, refusal := range s.unfolder.ForSearch(sequent) {
		if refusal != nil {
			return search.Result{Reason: refusal.Error()}, nil //nolint:nilerr // It is a limit, and no failure.
		}
		var restated []*formula.Formula
		for _, h := range problem.Hypotheses {
			restated = append(restated, h.Formula)
		}
		result, err := engine.Start(restated, problem.Goal).Run(ctx)
		if err != nil || result.TimedOut && result.Verdict != search.Refuted {
			return result, err
		}
		if result.Verdict == search.Refuted {
			if result.Values, refusal = problem.Restore(ctx, result.Values); refusal == nil {
				return result, nil
			}
		}
		if shapes++; shapes == mostShapes {
			break
		}
	}
	return search.Result{Reason: "the search found none with the theories unfolded"}, nil
}
