package search

// This file searches the runs of a transition system, on one solver that keeps
// what it has learnt from each depth for the next.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// maxUnrollingWeight bounds the memory of an unrolling.
const maxUnrollingWeight = 4 * maxQueryWeight

// A Move is one way to take a step. Its formulas are over the setting, the
// variables before the step, and its inputs.
type Move struct {
	Name    string
	Inputs  []*formula.Formula
	Facts   []*formula.Formula // what must hold for the move to be made
	Effects []animate.Effect
}

// A Path is the choices that make a run. The evaluator has confirmed its setting,
// and nothing else.
type Path struct {
	Setting animate.Values // the carrier sets, and the names in the setting
	Moves   []string
	Inputs  []animate.Values // of each move
}

// An Unrolling is all the runs of some length, at one scope. It is for one
// goroutine, and must be closed. In its methods a [*bitvec.Error] says that
// something cannot be searched at that scope.
type Unrolling struct {
	d         *dialogue
	setting   *bitvec.Env
	variables map[string]bitvec.Value
	before    *bitvec.Env // the state before the last step
	steps     [][]offer
	omitted   string
}

// An offer is a move as one step may make it.
type offer struct {
	*Move
	made    term.Term
	inputs  []bitvec.Value
	effects []bitvec.Value
}

// Unroll returns the runs of no steps in which the setting holds, where no
// carrier set has more than n elements unless the setting says so.
func (e *Engine) Unroll(ctx context.Context, setting []*formula.Formula, n int) (*Unrolling, error) {
	s := e.split(setting)
	q := newQuery(s.facts, nil, s.extents)
	t := newTranslator(e.scope.at(n, s.extents))
	tr, err := q.translate(ctx, t)
	if err != nil {
		return nil, err
	}
	solverLine := line{graph: t.graph, acquire: e.pool.AcquireNew}
	d := &dialogue{translation: tr, main: solverLine, side: solverLine}
	holds, err := d.assume(ctx, slices.Concat(predicates(q.facts), q.definedness()))
	if err != nil {
		return nil, err
	}
	d.add(holds)
	return &Unrolling{d: d, setting: tr.env, variables: map[string]bitvec.Value{}}, nil
}

// Close releases the solvers.
func (u *Unrolling) Close() {
	u.d.main.release()
	u.d.side.release()
}

// Sizes returns the largest size of each carrier set.
func (u *Unrolling) Sizes() map[string]int {
	sizes := map[string]int{}
	for _, name := range u.d.query.carriers {
		sizes[name] = u.d.scope.Size(name).Max
	}
	return sizes
}

// Narrowed names something other than a carrier set that was cut short, or is empty.
func (u *Unrolling) Narrowed() string { return u.d.narrowed }

// Omitted says which move could not be translated, and is thus in no run, or is empty.
func (u *Unrolling) Omitted() string { return u.omitted }

// Exhaustive reports whether a larger scope would have no other runs.
func (u *Unrolling) Exhaustive() bool { return u.d.narrowed == "" && u.d.complete() }

// state returns the names after the last step.
func (u *Unrolling) state() *bitvec.Env {
	env := u.setting
	for name, value := range u.variables {
		env = env.With(name, value)
	}
	return env
}

// in returns the translation with other values for its names.
func (u *Unrolling) in(env *bitvec.Env) *translation {
	return &translation{translator: u.d.translator, query: u.d.query, env: env, start: u.d.Weight()}
}

// Extend adds a step, which makes exactly one of the moves. Those of the first
// step must assign every variable.
func (u *Unrolling) Extend(ctx context.Context, moves []Move) error {
	if u.d.Weight() > maxUnrollingWeight {
		return errTooLarge
	}
	u.before = u.state()
	var offers []offer
	var made dense.Set
	for i := range moves {
		o, err := u.offer(ctx, &moves[i])
		if failure := (*bitvec.Error)(nil); errors.As(err, &failure) && (!failure.TooWide || u.d.scope.Members <= 2) {
			u.d.Conditions() // of terms that nothing will use
			u.omitted = cmp.Or(u.omitted, fmt.Sprintf("%s is left out: %v", moves[i].Name, failure))
			continue
		}
		if err != nil {
			return err
		}
		offers, made = append(offers, o), append(made, o.made)
	}
	for _, o := range offers {
		if err := u.assign(ctx, o); err != nil {
			return err
		}
	}
	ops := dense.Ops{G: u.d.graph}
	u.d.add(u.d.graph.And(ops.IsEmpty(made).Not(), ops.AtMostOne(made)))
	u.steps = append(u.steps, offers)
	return nil
}

// offer asserts what must hold if the move is made at the next step.
func (u *Unrolling) offer(ctx context.Context, m *Move) (offer, error) {
	label := "@" + strconv.Itoa(len(u.steps)) + "." + m.Name
	env, err := u.d.Bind(ctx, u.before, bitvec.NewPlan(m.Inputs, m.Facts, u.d.query.extents), label)
	if err != nil {
		return offer{}, err
	}
	o, facts := offer{Move: m}, withDefinedness(m.Facts)
	for _, x := range m.Inputs {
		value, _ := env.Lookup(x.Name)
		o.inputs = append(o.inputs, value)
	}
	for _, effect := range m.Effects {
		value, err := u.d.Expression(ctx, effect.Value, env)
		if err != nil {
			return offer{}, err
		}
		o.effects, facts = append(o.effects, value), append(facts, formula.WD(effect.Value))
	}
	allowed, err := u.in(env).assume(ctx, facts)
	if err != nil {
		return offer{}, err
	}
	// What the encoding of one move cuts short must not hold back the others.
	c, g := u.d.Conditions(), u.d.graph
	if allowed = g.And(allowed, c.Term); allowed == term.False {
		o.made = term.False
	} else {
		o.made = g.Var(label, term.Bool)
	}
	u.d.conditions, u.d.narrowed = append(u.d.conditions, c), cmp.Or(u.d.narrowed, c.Narrowed)
	u.d.main.assert(g.Or(o.made.Not(), allowed))
	return o, nil
}

func withDefinedness(predicates []*formula.Formula) []*formula.Formula {
	var all []*formula.Formula
	for _, p := range predicates {
		all = slices.Concat(all, formula.Conjuncts(formula.WD(p)), formula.Conjuncts(p))
	}
	return all
}

func (u *Unrolling) assign(ctx context.Context, o offer) error {
	for i, effect := range o.Effects {
		value := o.effects[i]
		if otherwise, ok := u.variables[effect.Variable.Name]; ok {
			var err error
			if value, err = u.d.Ite(ctx, o.made, value, otherwise); err != nil {
				return err
			}
		}
		u.variables[effect.Variable.Name] = value
	}
	return nil
}

// Find returns a small run whose last step makes the named move, or any if the
// name is empty, between states where before and after hold. It returns nil if
// there is none.
func (u *Unrolling) Find(ctx context.Context, move string, before, after *formula.Formula) (*Path, error) {
	d, ending := u.d, term.Truth(move == "")
	for _, o := range u.steps[len(u.steps)-1] {
		if o.Name == move {
			ending = o.made
		}
	}
	if ending == term.False {
		return nil, nil
	}
	if err := d.main.push(ctx); err != nil {
		return nil, err
	}
	defer func(conditions int) {
		d.Conditions()
		d.conditions = d.conditions[:conditions]
		d.main.popAll()
	}(len(d.conditions))

	reached, err := u.in(u.state()).require(ctx, withDefinedness([]*formula.Formula{after}))
	if err != nil {
		return nil, err
	}
	// Most depths have no run even without the condition on the state before.
	d.add(d.graph.And(ending, reached))
	if found, err := d.main.check(ctx); !found {
		return nil, err
	}
	left, err := u.in(u.before).assume(ctx, withDefinedness([]*formula.Formula{before}))
	if err != nil {
		return nil, err
	}
	d.add(left)
	if found, err := d.satisfy(ctx); !found {
		return nil, err
	}
	return u.path(ctx)
}

// path keeps the moves of the latest model, and makes its values small.
func (u *Unrolling) path(ctx context.Context) (*Path, error) {
	d := u.d
	var chosen []offer
	unknowns := d.unknowns()
	for _, offers := range u.steps {
		i := slices.IndexFunc(offers, func(o offer) bool { return d.model.Apply(o.made) == term.True })
		if i < 0 {
			return nil, &bitvec.Error{Reason: "the solver's run has a step with no move"}
		}
		d.main.assert(offers[i].made)
		chosen, unknowns = append(chosen, offers[i]), append(unknowns, offers[i].inputs...)
	}
	d.shrink(ctx, unknowns)
	names := d.query.plan.Names()
	for _, name := range slices.Sorted(maps.Keys(u.variables)) {
		names = append(names, &formula.Formula{Name: name})
	}
	setting, err := d.decode(ctx, d.model, prefixes(d.query.carriers, names))
	if err != nil {
		return nil, err
	}
	if err := setting.confirm(ctx, d.query.facts); err != nil {
		return nil, cmp.Or(ctx.Err(), error(&bitvec.Error{Reason: fmt.Sprintf("the solver's constants could not be confirmed: %v", err)}))
	}
	path := &Path{Setting: setting.names}
	for _, o := range chosen {
		inputs := map[string]eval.Value{}
		for i, x := range o.Inputs {
			if inputs[x.Name], err = d.Decode(ctx, d.model, o.inputs[i], setting.names); err != nil {
				return nil, err
			}
		}
		path.Moves, path.Inputs = append(path.Moves, o.Name), append(path.Inputs, inputs)
	}
	return path, nil
}
