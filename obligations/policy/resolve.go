package policy

// This file resolves what the files declare about the machine. Policies are in
// resolve_policy.go, and checks in resolve_check.go.

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

const (
	codeUnknown   eventb.Code = "policy-unknown-name"
	codeType      eventb.Code = "policy-type"
	codeArguments eventb.Code = "policy-arguments"
	codeDuplicate eventb.Code = "policy-duplicate"
	codeMissing   eventb.Code = "policy-missing"
)

// The limits on what is resolved.
const (
	maxErrors = 50
	maxChecks = 1000
	maxSteps  = 1000   // of a run
	maxNodes  = 10_000 // of a formula, with its arguments or meanings written in
)

type resolver struct {
	*vocabulary
	types       map[string]*formula.Type   // of the model's names and the files'
	introduced  map[string]eventb.Position // where each of the files' names first occurs
	broken      map[string]bool            // names whose declarations had errors, which are not reported again
	declared    map[string]eventb.Position // by what a message calls it, such as "policy P"
	operations  map[string][]*operation
	policies    map[string][]*call
	assumptions []assumption
	diagnostics []eventb.Diagnostic
}

func resolve(files []*syntax.File, model *translate.Model, machine string) (*Suite, []eventb.Diagnostic) {
	r := &resolver{
		vocabulary: &vocabulary{meanings: map[*formula.Type]definition{}, performers: map[*translate.Event]*formula.Formula{}},
		types:      map[string]*formula.Type{},
		introduced: map[string]eventb.Position{},
		broken:     map[string]bool{},
		declared:   map[string]eventb.Position{},
		operations: map[string][]*operation{},
		policies:   map[string][]*call{},
	}
	if r.chooseMachine(files, model, machine); r.machine == nil {
		return nil, r.diagnostics
	}
	for _, d := range slices.Concat(r.machine.Sets(), r.machine.Constants(), r.machine.Variables, r.machine.Dropped) {
		r.types[d.Name] = d.Type
	}
	// The vocabulary comes first, so that it cannot capture a name of a policy.
	for _, f := range files {
		r.describe(f)
	}
	for _, f := range files {
		each(f.Policies, r.policy)
	}
	for _, f := range files {
		each(f.Assumptions, func(text syntax.Text) { r.assumptions = append(r.assumptions, r.assumption(text)) })
	}
	suite, last := &Suite{Machine: r.machine}, files[len(files)-1]
	if len(last.Checks) > maxChecks {
		r.report(syntax.CodeLimit, last.Checks[maxChecks].Text, "this file has more than %d checks", maxChecks)
		return nil, r.diagnostics
	}
	each(last.Checks, func(c syntax.Check) { suite.Checks = append(suite.Checks, r.check(c)) })
	if len(r.diagnostics) > 0 {
		return nil, r.diagnostics
	}
	if len(suite.Checks) == 0 {
		return r.checkEachPolicy(last)
	}
	return suite, nil
}

func each[T any](items []T, do func(T)) {
	for _, item := range items {
		do(item)
	}
}

func (r *resolver) add(d eventb.Diagnostic) {
	switch {
	case len(r.diagnostics) < maxErrors:
		r.diagnostics = append(r.diagnostics, d)
	case len(r.diagnostics) == maxErrors:
		r.diagnostics = append(r.diagnostics, eventb.Diagnostic{Code: syntax.CodeLimit, Pos: d.Pos, Message: "too many errors"})
	}
}

func (r *resolver) report(code eventb.Code, at syntax.Text, format string, args ...any) {
	r.add(eventb.Diagnostic{Code: code, Pos: at.Pos, Message: fmt.Sprintf(format, args...)})
}

// suggest ends a message with the nearest candidate, or else with the advice.
func (r *resolver) suggest(name string, candidates iter.Seq[string], advice string) string {
	if len(r.diagnostics) >= maxErrors {
		return ""
	}
	if near := eventb.DidYouMean(name, candidates); near != "" {
		return near
	}
	return advice
}

// unknown reports that there is no such thing, and what there is.
func (r *resolver) unknown(what string, name syntax.Text, candidates iter.Seq[string]) {
	const most = 40
	if len(r.diagnostics) > maxErrors {
		return
	}
	choices := slices.Compact(slices.Sorted(candidates))
	advice := "; there is none at all"
	if len(choices) > most {
		choices = append(choices[:most], "…")
	}
	if len(choices) > 0 {
		advice = "; choose from " + strings.Join(choices, ", ")
	}
	r.report(codeUnknown, name, "unknown %s %s%s", what, name.Text, r.suggest(name.Text, candidates, advice))
}

// declare reports whether this is the first declaration of what.
func (r *resolver) declare(what string, at syntax.Text) bool {
	earlier, repeated := r.declared[what]
	if repeated {
		r.report(codeDuplicate, at, "%s is already declared at %v; rename or remove one of them", what, earlier)
	} else {
		r.declared[what] = at.Pos
	}
	return !repeated
}

func (r *resolver) chooseMachine(files []*syntax.File, model *translate.Model, given string) {
	name := syntax.Text{Text: given, Pos: eventb.Position{File: files[len(files)-1].Path}}
	for _, f := range files {
		for _, m := range f.Machines {
			if r.declare("the machine of "+f.Path, m) && given == "" {
				name = m
			}
		}
	}
	var all, refined []string
	for _, m := range model.Machines {
		if all = append(all, m.Name); m.Refines != nil {
			refined = append(refined, m.Refines.Name)
		}
	}
	if name.Text == "" {
		leaves := slices.DeleteFunc(slices.Clone(all), func(m string) bool { return slices.Contains(refined, m) })
		if len(leaves) != 1 {
			r.report(codeMissing, name, "the project has %d machines that nothing refines; choose one with “machine NAME;”", len(leaves))
			return
		}
		name.Text = leaves[0]
	}
	switch m := model.Machine(name.Text); {
	case m == nil:
		r.unknown("machine", name, slices.Values(all))
	case m.Invalid:
		r.report(codeMissing, name, "machine %s has errors, or depends on a component that has; correct them first", m.Name)
	default:
		switch core, err := unfold.Machine(m); {
		case err != nil:
			r.report(codeMissing, name, "policies cannot be checked on %s: %v", m.Name, err)
		case core.Cut != "":
			r.report(codeMissing, name, "policies cannot be checked on %s, which uses a recursive operator", m.Name)
		default:
			r.machine, r.core = core.Machine, core
		}
	}
}

// describe resolves the declarations that say how to read the machine.
func (r *resolver) describe(f *syntax.File) {
	each(f.Unknowns, r.unknownValue)
	each(f.Meanings, r.meaning)
	each(f.Permissions, r.permission)
	each(f.Observations, r.observation)
	each(f.Performers, func(d syntax.Definition) { r.performer(d, f) })
	each(f.Operations, r.operation)
}

// introduce adds a name that stands for an unknown value.
func (r *resolver) introduce(name string, t *formula.Type, pos eventb.Position) {
	r.types[name], r.introduced[name] = t, pos
	r.names = append(r.names, formula.NewIdent(name, t))
}

func (r *resolver) unknownValue(d syntax.Definition) {
	name := d.Name.Text
	if r.types[name] != nil {
		r.report(codeDuplicate, d.Name, "%s is already declared; choose another name", name)
		return
	}
	locals := scope{name: nil}
	p := r.concrete(r.predicate(d.Body, locals), d.Body)
	if p != nil && locals[name] == nil {
		r.report(codeType, d.Name, "this gives %s no type; write “unknown %[1]s ∈ SET”", name)
	}
	if locals[name] == nil {
		r.broken[name] = true
		return
	}
	r.introduce(name, locals[name], d.Name.Pos)
	r.assumptions = append(r.assumptions, assumption{d.Name.Pos, p, p})
}

func (r *resolver) meaning(d syntax.Definition) {
	sets := declarationNames(r.machine.Sets())
	if !slices.Contains(sets, d.Name.Text) {
		r.unknown("carrier set", d.Name, slices.Values(sets))
		return
	}
	t := formula.GivenType(d.Name.Text)
	if body := r.expression(d.Body, scope{d.Parameter.Text: t}); body != nil && r.declare("the meaning of "+t.Name, d.Name) {
		r.meanings[t] = definition{t.Name, formula.NewIdent(d.Parameter.Text, t), body}
	}
}

func (r *resolver) permission(d syntax.Definition) {
	switch body := r.overState(d.Body, nil); {
	case body == nil || !r.declare("permission "+d.Name.Text, d.Name):
	case body.Type.Kind != formula.Power:
		r.report(codeType, d.Body, "%s has type %v; a permission is a relation from objects to holders, or a set of holders", body, body.Type)
	default:
		r.permissions = append(r.permissions, definition{name: d.Name.Text, body: body})
	}
}

func (r *resolver) observation(d syntax.Definition) {
	locals := scope{d.Parameter.Text: nil}
	switch body := r.overState(d.Body, locals); {
	case body == nil || !r.declare("observation "+d.Name.Text, d.Name):
	case locals[d.Parameter.Text] == nil:
		// Every observer sees the same.
		r.observations = append(r.observations, definition{d.Name.Text, &formula.Formula{}, body})
	default:
		observer := formula.NewIdent(d.Parameter.Text, locals[d.Parameter.Text])
		r.observations = append(r.observations, definition{d.Name.Text, observer, body})
	}
}

// performer lets a file overrule those that it imports.
func (r *resolver) performer(d syntax.Definition, in *syntax.File) {
	event := r.event(d.Name)
	if event == nil {
		return
	}
	locals := scope{}
	for _, p := range event.Parameters {
		locals[p.Name] = p.Type
	}
	if body := r.overState(d.Body, locals); body != nil && r.declare("the performer of "+event.Label+" in "+in.Path, d.Name) {
		r.performers[event] = body
	}
}

// overState reads an expression that is evaluated at every step of a run.
func (r *resolver) overState(text syntax.Text, locals scope) *formula.Formula {
	return r.concrete(r.expression(text, locals), text)
}

// concrete refuses a formula that mentions a variable which no event updates any more.
func (r *resolver) concrete(f *formula.Formula, text syntax.Text) *formula.Formula {
	for _, v := range r.machine.Dropped {
		if f != nil && formula.Mentions(f, v.Name) {
			r.report(codeUnknown, text, "%s is a variable of %s that %s does not keep; use the variables that replace it", v.Name, v.From, r.machine.Name)
			return nil
		}
	}
	return f
}

// events yields the labels of the events that a policy may use.
func (r *resolver) events(yield func(string) bool) {
	for _, e := range r.machine.Events {
		if !e.IsInitialisation() && !yield(e.Label) {
			return
		}
	}
}

func (r *resolver) event(name syntax.Text) *translate.Event {
	event := r.machine.Event(name.Text)
	if event == nil || event.IsInitialisation() {
		r.unknown("event", name, r.events)
		return nil
	}
	return event
}

func declarationNames(declarations []*translate.Declaration) []string {
	names := make([]string, len(declarations))
	for i, d := range declarations {
		names[i] = d.Name
	}
	return names
}

// assumption reads each name as its meaning if the predicate is then well
// typed, and as itself otherwise.
func (r *resolver) assumption(text syntax.Text) assumption {
	s, ok := r.parse(text, formula.ParsePredicate)
	if !ok {
		return assumption{}
	}
	locals, meanings := scope{}, map[string]*formula.Formula{}
	for _, x := range formula.FreeNames(s.tree) {
		t := r.types[x.Name]
		if _, ours := r.introduced[x.Name]; ours && r.meanings[t].body != nil {
			meanings[x.Name] = r.meanings[t].apply(formula.NewIdent(x.Name, t))
			locals[x.Name] = meanings[x.Name].Type
		}
	}
	written, err := r.infer(s.tree, maps.Clone(locals), nil)
	if err == nil {
		return assumption{text.Pos, written, r.concrete(r.expand(written, meanings, text), text)}
	}
	if written, _ = r.infer(s.tree, nil, nil); written == nil {
		r.formulaError(s, err, locals)
	}
	return assumption{text.Pos, written, r.concrete(written, text)}
}
