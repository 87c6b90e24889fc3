package policy

// This file resolves checks.

import (
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
	"github.com/evb-toolkit/evb/translate"
)

func (r *resolver) check(written syntax.Check) *Check {
	c := &Check{
		Kind:               KindExecutable,
		Text:               strings.Join(strings.Fields(written.Text.Text), " "),
		Pos:                written.Text.Pos,
		vocabulary:         r.vocabulary,
		run:                r.sequence(written.Run),
		fromInitialisation: written.FromInitialisation,
		assumptions:        r.assumptions,
	}
	if written.Assuming != nil {
		c.assumptions = append(slices.Clip(c.assumptions), r.assumption(*written.Assuming))
	}
	if c.fromInitialisation && r.machine.Event(eventb.Initialisation) == nil {
		r.report(codeMissing, written.Text, "%s has no INITIALISATION; add one, or remove “from initialisation”", r.machine.Name)
	}
	switch written.Kind {
	case syntax.Compliance:
		r.compliance(c, written)
	case syntax.NonInterference:
		r.nonInterference(c, written)
	}
	return c
}

// checkEachPolicy stands in for the checks of a file that has none.
func (r *resolver) checkEachPolicy(f *syntax.File) (*Suite, []eventb.Diagnostic) {
	suite := &Suite{Machine: r.machine}
	for _, p := range f.Policies {
		text := syntax.Text{Text: "executable " + p.Name.Text, Pos: p.Name.Pos}
		suite.Checks = append(suite.Checks, r.check(syntax.Check{Kind: syntax.Executable, Text: text, Run: []syntax.Text{p.Name}}))
	}
	if len(suite.Checks) == 0 {
		r.report(codeMissing, syntax.Text{Pos: eventb.Position{File: f.Path}}, "this file has no policy and no check; run a file that imports it")
	}
	if len(r.diagnostics) > 0 {
		return nil, r.diagnostics
	}
	return suite, nil
}

func (r *resolver) sequence(policies []syntax.Text) sequence {
	var s sequence
	var names []string
	for _, p := range policies {
		calls, declared := r.policies[p.Text]
		if !declared {
			r.unknown("policy", p, maps.Keys(r.policies))
		}
		if len(s.calls)+len(calls) > maxSteps {
			r.report(syntax.CodeLimit, p, "this run has more than %d steps", maxSteps)
			break
		}
		names, s.calls = append(names, p.Text), append(s.calls, calls...)
	}
	slices.Reverse(names)
	s.name = strings.Join(names, " after ")
	return s
}

// rigid resolves a name whose value is the same at every step, or returns nil.
func (r *resolver) rigid(name syntax.Text) *formula.Formula {
	constants := declarationNames(r.machine.Constants())
	if _, ours := r.introduced[name.Text]; ours || slices.Contains(constants, name.Text) {
		return formula.NewIdent(name.Text, r.types[name.Text])
	}
	if !r.broken[name.Text] {
		r.unknown("name", name, both(maps.Keys(r.introduced), slices.Values(constants)))
	}
	return nil
}

// lacks reports a missing declaration, unless an earlier error may explain it.
func (r *resolver) lacks(at syntax.Text, format string, args ...any) {
	if len(r.diagnostics) == 0 {
		r.report(codeMissing, at, format, args...)
	}
}

func (r *resolver) compliance(c *Check, written syntax.Check) {
	c.Kind, c.old = KindCompliance, r.sequence(written.Old)
	if len(r.permissions) == 0 {
		r.lacks(written.Text, "there is no permission to compare; declare one with “permission NAME = RELATION;”, or import a file that does")
		return
	}
	for _, name := range written.On {
		c.on = append(c.on, r.object(name))
	}
	for _, replacement := range written.Replacements {
		fresh, replaced := r.object(replacement.New), r.object(replacement.Old)
		if fresh != nil && replaced != nil && fresh.Type != replaced.Type {
			r.report(codeType, replacement.New, "%s has type %v, so it cannot replace %s, of type %v", fresh, fresh.Type, replaced, replaced.Type)
		}
		c.replacements = append(c.replacements, [2]*formula.Formula{fresh, replaced})
	}
}

// object resolves the name of something that permissions are held on.
func (r *resolver) object(name syntax.Text) *formula.Formula {
	x := r.rigid(name)
	if x != nil && !slices.ContainsFunc(r.permissions, func(p definition) bool { return objectType(p) == x.Type }) {
		r.report(codeType, name, "%s has type %v, and no permission is held on that; name a value in the domain of a permission", x, x.Type)
	}
	return x
}

// objectType returns the type of what a permission is held on, or nil if it is a plain set.
func objectType(permission definition) *formula.Type {
	if !permission.body.Type.IsRelation() {
		return nil
	}
	return permission.body.Type.Source()
}

func (r *resolver) nonInterference(c *Check, written syntax.Check) {
	c.Kind, c.actor, c.observer = KindNonInterference, r.rigid(written.Actor), r.rigid(written.Observer)
	if c.actor == nil || c.observer == nil {
		return
	}
	if c.actor.Type == c.observer.Type && c.actor.Name != c.observer.Name {
		// Otherwise the observer's own steps would count as interference.
		differ := formula.New(formula.NotEq, c.actor, c.observer)
		c.assumptions = append(slices.Clip(c.assumptions), assumption{c.Pos, differ, differ})
	}
	if len(r.observations) == 0 {
		r.lacks(written.Text, "nothing is observed; declare it with “observe NAME(u) = EXPRESSION;”, or import a file that does")
	}
	for _, o := range r.observations {
		if t := o.parameter.Type; t != nil && t != c.observer.Type {
			r.report(codeType, written.Observer, "%s has type %v, but the observer of %s has type %v", c.observer, c.observer.Type, o.name, t)
			break
		}
	}
	seen := map[*translate.Event]bool{}
	for _, step := range c.run.calls {
		performer := r.performers[step.event]
		switch {
		case seen[step.event]:
		case performer == nil:
			r.lacks(syntax.Text{Pos: step.pos}, "nothing says who performs %s; declare it with “performer %[1]s = EXPRESSION;”", step.event.Label)
		case performer.Type != c.actor.Type && performer.Type != formula.PowerType(c.actor.Type):
			r.report(codeType, written.Actor, "%s has type %v, but the performer of %s has type %v", c.actor, c.actor.Type, step.event.Label, performer.Type)
			return
		}
		seen[step.event] = true
	}
}
