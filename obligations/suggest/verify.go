package suggest

// This file checks repairs as a user would after adding them: from the text of the clauses, with
// the checker's own plan and no cache. Nothing that the search concluded is relied on.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/translate"
)

// A verification is a check of some repairs.
type verification struct {
	suggestions []Suggestion
	owners      []*repair // of each
	edits       []Edit
	unwritable  error

	results  map[name]*check.Result // of what was checked again. One that is gone counts as proved
	fresh    map[name]bool          // the obligations that the suggestions bring
	cutShort bool                   // time ran out before those that were proved already had all been proved again
}

// A rejection says why a repair does not pass.
type rejection struct {
	*repair
	reason string
}

func (r *rejection) Error() string { return r.reason }

// verify returns a check of as many of the repairs as pass together. Even with an error there is one, if only of none.
func (s *search) verify(ctx context.Context, repairs []*repair, warnings []eventb.Diagnostic) (*verification, error) {
	for len(repairs) > 0 {
		v := &verification{results: map[name]*check.Result{}, fresh: map[name]bool{}}
		err := s.pass(ctx, v, repairs, warnings)
		var rejected *rejection
		if err == nil || v.cutShort {
			return v, err
		} else if !errors.As(err, &rejected) {
			return &verification{cutShort: true}, err
		}
		for _, n := range rejected.mends {
			s.reasons[n] = describe(rejected.clauses[0]) + " was found for it, but " + rejected.reason
		}
		repairs = slices.DeleteFunc(slices.Clone(repairs), func(r *repair) bool { return r == rejected.repair })
	}
	return &verification{}, nil
}

func (s *search) pass(ctx context.Context, v *verification, repairs []*repair, warnings []eventb.Diagnostic) error {
	amended, err := s.write(v, repairs)
	if err != nil {
		return err
	}
	read := amended
	if v.unwritable == nil {
		snapshot, err := s.sources.reload(ctx, v.edits)
		if err != nil {
			return err
		}
		if read = snapshot.Models(); len(read) != len(amended) || !slices.Equal(snapshot.Invalid(), s.sources.snapshot.Invalid()) {
			return &rejection{repairs[len(repairs)-1], "with it the model has errors"}
		}
	}
	claimed, rest := s.agenda(v, amended, read)
	checker, err := check.New(ctx, s.pool, s.options)
	if err != nil {
		return err
	}
	done := 0
	for i, list := range [][]*obligations.Obligation{claimed, rest} {
		outcome, err := checker.Check(ctx, list, func(*check.Result) {
			done++
			s.Progress("checking the suggestions", done, len(claimed)+len(rest))
		})
		if err != nil {
			v.cutShort = i > 0 && errors.Is(err, context.DeadlineExceeded)
			return err
		}
		if err := s.judgeResults(ctx, v, checker, outcome.Results); err != nil {
			return err
		}
		if err := s.judgeWarnings(ctx, v, checker, outcome, warnings); err != nil {
			return err
		}
		if i == 0 {
			if err := s.attribute(v); err != nil {
				return err
			}
		}
	}
	return nil
}

// write makes the suggestions and the edits of some repairs, and returns the models with their clauses.
func (s *search) write(v *verification, repairs []*repair) (models []*translate.Model, err error) {
	for _, model := range s.sources.snapshot.Models() {
		for _, r := range repairs {
			if r.project != model.Name {
				continue
			}
			for _, c := range r.clauses {
				predicate, ok := amend.PlaceOf(model, c.Clause).Spell(c.Formula)
				if !ok {
					return nil, &rejection{r, "it cannot be written at its place"}
				}
				model = amend.Model(model, []amend.Clause{c.Clause})
				v.owners, v.suggestions = append(v.owners, r), append(v.suggestions, Suggestion{
					Kind: c.Role, Project: r.project, Component: c.Component, Event: c.Event, Label: c.Label,
					Predicate: predicate, Before: c.Before, Follows: c.follows, Forbids: c.forbids,
				})
			}
		}
		models = append(models, model)
	}
	v.anchor()
	v.edits, v.unwritable = s.sources.edits(v.suggestions)
	for i := 0; i < len(v.suggestions) && v.unwritable == nil; i++ {
		if v.suggestions[i].Edits = v.edits; len(v.suggestions) > 1 {
			v.suggestions[i].Edits, _ = s.sources.edits(v.suggestions[i : i+1]) // Whatever fails here has failed for all.
		}
	}
	return models, nil
}

// anchor makes each Before name a clause that the sources have. The order of the list keeps what that alone does not say.
func (v *verification) anchor() {
	for i, g := range v.suggestions {
		j := slices.IndexFunc(v.suggestions[:i], func(h Suggestion) bool {
			return h.Label == g.Before && h.Kind == g.Kind && h.Project == g.Project && h.Component == g.Component && h.Event == g.Event
		})
		if j >= 0 {
			g.Before = v.suggestions[j].Before
			owner := v.owners[i]
			v.suggestions = slices.Insert(slices.Delete(v.suggestions, i, i+1), j, g)
			v.owners = slices.Insert(slices.Delete(v.owners, i, i+1), j, owner)
		}
	}
}

// agenda lists the obligations to check in the models as they were read. The claimed ones are new or were not proved.
// The rest are the other selected ones of the components that have changed. Those that are not selected keep
// their goals and only gain hypotheses, so a proof of one is still a proof.
func (s *search) agenda(v *verification, amended, read []*translate.Model) (claimed, rest []*obligations.Obligation) {
	before := make(map[name]check.Result, len(s.selected))
	for _, r := range s.selected {
		before[nameOf(r.Obligation)] = r
	}
	for i, old := range s.sources.snapshot.Models() {
		was, is := &translate.Model{Name: old.Name}, &translate.Model{Name: old.Name}
		for j, c := range old.Contexts {
			if amended[i].Contexts[j] != c {
				was.Contexts, is.Contexts = append(was.Contexts, c), append(is.Contexts, read[i].Context(c.Name))
			}
		}
		for j, m := range old.Machines {
			if amended[i].Machines[j] != m {
				was.Machines, is.Machines = append(was.Machines, m), append(is.Machines, read[i].Machine(m.Name))
			}
		}
		goals := map[name]*formula.Formula{}
		for o := range obligations.All(was) {
			goals[nameOf(o)] = o.Goal
		}
		for o := range obligations.All(is) {
			n := nameOf(o)
			earlier, selected := before[n]
			switch {
			case selected && earlier.Verdict != check.Proved:
				claimed = append(claimed, o)
			case goals[n] == nil || !formula.Equal(goals[n], o.Goal):
				claimed, v.fresh[n] = append(claimed, o), true
			case selected:
				rest = append(rest, o)
			}
			delete(goals, n)
		}
		for n := range goals { // A guard that repeats an abstract one does away with its obligation.
			v.results[n] = &check.Result{Finding: check.Finding{Verdict: check.Proved}}
		}
	}
	return claimed, rest
}

// judgeResults rejects a repair if something that must be proved is not. What only ran out of time gets a second try.
func (s *search) judgeResults(ctx context.Context, v *verification, checker *check.Checker, results []check.Result) error {
	failed, claimed := map[name]bool{}, map[name]bool{}
	for _, r := range s.selected {
		failed[nameOf(r.Obligation)] = r.Verdict != check.Proved
	}
	for _, owner := range v.owners {
		for _, n := range owner.mends {
			claimed[n] = true
		}
	}
	for i := range results {
		r, n := &results[i], nameOf(results[i].Obligation)
		if r.Verdict != check.Proved && r.Verdict != check.Refuted && (!failed[n] || claimed[n]) {
			again, err := checker.Check(ctx, []*obligations.Obligation{r.Obligation}, nil)
			if err != nil {
				return err
			}
			r = &again.Results[0]
		}
		if v.results[n] = r; r.Verdict != check.Proved && !failed[n] {
			return &rejection{v.suspect(n.component), fmt.Sprintf("with it %s is %s", r.Obligation.FullName(), r.Verdict)}
		}
		if r.Verdict != check.Proved && claimed[n] {
			s.reasons[n] = "clauses were found for it, but the check did not confirm them"
		}
	}
	return nil
}

// judgeWarnings rejects a repair if hypotheses are contradictory that were not before.
func (s *search) judgeWarnings(ctx context.Context, v *verification, checker *check.Checker, outcome *check.Outcome, earlier []eventb.Diagnostic) error {
	isNew := func(d eventb.Diagnostic) bool {
		return !slices.ContainsFunc(earlier, func(e eventb.Diagnostic) bool { return e.Code == d.Code && e.Element == d.Element })
	}
	if !slices.ContainsFunc(outcome.Warnings, isNew) {
		return nil
	}
	// The first check saw only the hypotheses of what is selected. One obligation of each event and component shows the rest.
	type owner struct{ project, component, event string }
	ownerOf := func(o *obligations.Obligation) owner {
		if o.Event == nil {
			return owner{o.Project, o.Component, ""}
		}
		return owner{o.Project, o.Component, o.Event.Label}
	}
	wanted := map[owner]bool{}
	for _, r := range outcome.Results {
		wanted[ownerOf(r.Obligation)], wanted[owner{r.Obligation.Project, r.Obligation.Component, ""}] = true, true
	}
	var probes []*obligations.Obligation
	for _, model := range s.sources.snapshot.Models() {
		for o := range obligations.All(model) {
			if whole := (owner{o.Project, o.Component, ""}); wanted[ownerOf(o)] || wanted[whole] {
				probes, wanted[ownerOf(o)], wanted[whole] = append(probes, o.WithGoal(formula.Top)), false, false
			}
		}
	}
	before, err := checker.Check(ctx, probes, nil)
	if err != nil {
		return err
	}
	earlier = slices.Concat(earlier, before.Warnings)
	if i := slices.IndexFunc(outcome.Warnings, isNew); i >= 0 {
		d := outcome.Warnings[i]
		return &rejection{v.suspect(d.Component), "with it, in " + d.Element + ", " + d.Message}
	}
	return nil
}

// suspect returns the last repair that adds to a component, or else the last of all.
func (v *verification) suspect(component string) *repair {
	for i, g := range slices.Backward(v.suggestions) {
		if g.Component == component {
			return v.owners[i]
		}
	}
	return v.owners[len(v.owners)-1]
}

// attribute gives each suggestion the obligations that it mends, and rejects a repair that mends none.
func (s *search) attribute(v *verification) error {
	users := make([][]*check.Result, len(v.suggestions)) // the proofs that use each
	for _, r := range v.results {
		for _, use := range r.Uses {
			for i, g := range v.suggestions {
				if g.Project == r.Obligation.Project && g.Component == use.Component && g.Event == use.Event && g.Label == use.Label && g.Kind == use.Hypothesis.Role {
					users[i] = append(users[i], r)
				}
			}
		}
	}
	for i := range v.suggestions {
		g := &v.suggestions[i]
		direct, intended := map[name]bool{}, map[name]bool{}
		for _, r := range users[i] {
			direct[nameOf(r.Obligation)] = true
		}
		for _, n := range v.owners[i].mends {
			if intended[n] = true; v.results[n] != nil && v.results[n].Obligation == nil {
				direct[n] = true // It is gone.
			}
		}
		// A clause that only the others' own obligations need shares in what they mend.
		for _, wanted := range []map[name]bool{direct, intended} {
			if len(g.Mends) > 0 {
				break
			}
			for _, before := range s.selected {
				n := nameOf(before.Obligation)
				if wanted[n] && before.Verdict != check.Proved && v.results[n] != nil && v.results[n].Verdict == check.Proved {
					g.Mends = append(g.Mends, before.Obligation.FullName())
				}
			}
		}
		if len(g.Mends) == 0 {
			return &rejection{v.owners[i], "the check did not confirm that"}
		}
	}
	return nil
}
