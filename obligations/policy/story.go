package policy

// This file replays the runs of a counterexample with the evaluator, and tells
// them in the policies' own names. It takes only the start and the choices from
// the search.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/animate"
)

type values = animate.Values

var (
	errNotRepeated = errors.New("it does not show what the solver found")
	errDisabled    = errors.New("the condition after “when” is false")
)

func isUndefined(err error) bool { return errors.Is(err, eval.ErrUndefined) }

func merge(all ...values) values {
	merged := values{}
	for _, v := range all {
		maps.Copy(merged, v)
	}
	return merged
}

// A teller makes the story of one counterexample. After its first error it goes
// on with arbitrary results, which the caller must drop.
type teller struct {
	*unfolding
	ctx   context.Context
	found values
	// infinite lists carrier sets whose elements keep the names that the search gave them,
	// since a subset that cannot be listed is written with those.
	infinite []string
	story    Story
	err      error

	called   map[element]string
	numbered map[string]int // for each carrier set, how many of its elements have been given a number
}

type element struct {
	set   string
	index int
}

// tell adds to a result the story of a counterexample to the check's goal.
func (u *unfolding) tell(ctx context.Context, found values, infinite []string, r *Result) error {
	t := &teller{unfolding: u, ctx: ctx, found: found, infinite: infinite, called: map[element]string{}, numbered: map[string]int{}}
	t.story = Story{Names: []Binding{}, Start: []Binding{}}
	t.introduce()
	switch u.Kind {
	case KindExecutable:
		t.replay(u.run.name, u.end)
	case KindCompliance:
		t.breach(r)
	case KindNonInterference:
		t.interference(r)
	}
	r.Story = &t.story
	return t.err
}

func (t *teller) fail(err error) { t.err = cmp.Or(t.err, err) }

func (t *teller) holds(in values, p *formula.Formula) bool {
	holds, err := eval.Evaluator{Names: in}.Holds(t.ctx, p)
	t.fail(err)
	return holds
}

func (t *teller) truths(states []values, p *formula.Formula) []bool {
	truths := make([]bool, len(states))
	for i, s := range states {
		truths[i] = t.holds(s, p)
	}
	return truths
}

func (t *teller) show(in values, f *formula.Formula) string {
	v, err := eval.Evaluator{Names: in}.Value(t.ctx, f)
	if t.fail(err); err != nil {
		return ""
	}
	if v = t.rename(v, f.Type); f.Op == formula.Ident {
		v = cmp.Or(t.core.Decode(f.Name, v, t.found), v)
	}
	return v.String()
}

// meaningOf returns what a name stands for in an assumption.
func (v *vocabulary) meaningOf(x *formula.Formula) *formula.Formula {
	if meaning, ok := v.meanings[x.Type]; ok {
		return meaning.apply(x)
	}
	return x
}

// introduce names the elements, and tells the values of the names and the variables.
func (t *teller) introduce() {
	var rigid []*formula.Formula
	for _, c := range t.machine.Constants() {
		if !t.core.Adds(c.Name) {
			rigid = append(rigid, formula.NewIdent(c.Name, c.Type))
		}
	}
	rigid = append(rigid, t.used...)
	for _, x := range slices.Backward(rigid) {
		if e, ok := t.found[x.Name].(eval.Element); ok {
			t.called[element{x.Type.Name, e.Index}] = x.Name
		}
	}
	for _, set := range t.infinite {
		t.story.Names = append(t.story.Names, Binding{set, t.found[set].String()})
	}
	for _, x := range rigid {
		if value := t.show(t.found, x); value != x.Name && !t.onlyGivesMeaning(x) {
			t.story.Names = append(t.story.Names, Binding{x.Name, value})
		}
	}
	for _, x := range t.used {
		if meaning := t.meaningOf(x); meaning != x {
			t.story.Names = append(t.story.Names, Binding{x.Name, t.show(t.found, meaning)})
		}
	}
	for _, v := range t.machine.Variables {
		t.story.Start = append(t.story.Start, Binding{v.Name, t.show(t.found, formula.NewIdent(v.Name, v.Type))})
	}
}

// onlyGivesMeaning reports whether x is a name that the meanings of others already show.
func (t *teller) onlyGivesMeaning(x *formula.Formula) bool {
	for _, meaning := range t.meanings {
		if x.Name != meaning.parameter.Name && formula.Mentions(meaning.body, x.Name) {
			return true
		}
	}
	return false
}

// rename returns a value whose elements print as the story calls them.
func (t *teller) rename(v eval.Value, typ *formula.Type) eval.Value {
	switch v := v.(type) {
	case eval.Element:
		if slices.Contains(t.infinite, typ.Name) {
			return v
		}
		return eval.Element{Index: v.Index, Name: t.call(element{typ.Name, v.Index})}
	case eval.Pair:
		return eval.Pair{Left: t.rename(v.Left, typ.Left), Right: t.rename(v.Right, typ.Right)}
	case *eval.Set:
		members := make([]eval.Value, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = t.rename(member, typ.Elem)
		}
		return eval.NewSet(members...)
	}
	return v
}

// call returns an element's name, or makes one up such as person1.
func (t *teller) call(e element) string {
	for t.called[e] == "" {
		t.numbered[e.set]++
		name := strings.ToLower(e.set) + strconv.Itoa(t.numbered[e.set])
		if t.found[name] == nil && !slices.Contains(slices.Collect(maps.Values(t.called)), name) {
			t.called[e] = name
		}
	}
	return t.called[e]
}

// replay adds to the story the run that ends in a state, and returns all its states.
func (t *teller) replay(name string, end *state) []values {
	states, run := []values{t.beginning()}, Run{Name: name, Steps: []Step{}}
	for _, s := range end.path()[1:] {
		step, after, err := t.step(s, states[len(states)-1])
		t.fail(err)
		states, run.Steps = append(states, after), append(run.Steps, step)
	}
	t.story.Runs = append(t.story.Runs, run)
	return states
}

// beginning returns the values that the search found, without its account of later states.
func (t *teller) beginning() values {
	start := maps.Clone(t.found)
	maps.DeleteFunc(start, func(name string, _ eval.Value) bool { return t.derived[name] })
	return start
}

// arguments returns the arguments of the event that leads to s.
func (t *teller) arguments(s *state, before values) (arguments values, err error) {
	arguments = values{}
	for name, chosen := range s.choices {
		arguments[name] = t.found[chosen.Name]
	}
	for i, argument := range s.call.arguments {
		if argument != nil && err == nil {
			arguments[s.call.event.Parameters[i].Name], err = eval.Evaluator{Names: before}.Value(t.ctx, argument)
		}
	}
	return arguments, err
}

// step makes the call that leads to s. If it cannot, the state stays as it was.
func (t *teller) step(s *state, before values) (Step, values, error) {
	c := s.call
	arguments, err := t.arguments(s, before)
	if err != nil {
		return Step{}, before, err
	}
	if enabled, err := (eval.Evaluator{Names: before}).Holds(t.ctx, c.when); !enabled {
		return Step{}, before, cmp.Or(err, errDisabled)
	}
	after, err := animate.Step(t.ctx, c.event, before, arguments)
	if err != nil {
		return Step{}, before, err
	}
	step := Step{Call: c.text, Event: c.event.Label, Outcome: Taken, Granted: t.added(before, after), Revoked: t.added(after, before)}
	for _, x := range c.choices() {
		step.Chosen = append(step.Chosen, Binding{x.Name, t.show(arguments, x)})
	}
	return step, after, nil
}

// added returns what each permission has in one state and not in the other, as
// far as that can be listed.
func (t *teller) added(from, to values) []Binding {
	var added []Binding
	for _, p := range t.permissions {
		had, _ := eval.Evaluator{Names: from}.Value(t.ctx, p.body)
		has, _ := eval.Evaluator{Names: to}.Value(t.ctx, p.body)
		old, listed := had.(*eval.Set)
		if now, alsoListed := has.(*eval.Set); listed && alsoListed {
			if gained := slices.DeleteFunc(slices.Clone(now.Members()), old.Has); len(gained) > 0 {
				added = append(added, Binding{p.name, t.rename(eval.NewSet(gained...), p.body.Type).String()})
			}
		}
	}
	return added
}
