package search

// This file searches the runs of a transition system, on one solver that keeps
// what it has learnt from each depth for the next. Questions about the runs are
// in unroll_find.go.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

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

// An Unrolling is all the runs of some length, at one scope. It is for one
// goroutine, and must be closed. In its methods a [*bitvec.Error] says that
// something cannot be searched at that scope.
type Unrolling struct {
	d         *solverRun
	setting   *bitvec.Env
	variables map[string]bitvec.Value
	before    *bitvec.Env // the state before the last step
	steps     [][]offer
	omitted   string

	narrowed    string // what is cut short in the runs themselves
	missed      string // and in the latest question about them
	everMissed  bool
	cutOperands bool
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
	idle := lazySession{graph: t.graph, acquire: e.pool.AcquireNew}
	d := &solverRun{translation: tr, main: idle, side: idle}
	u := &Unrolling{d: d, setting: tr.env, variables: map[string]bitvec.Value{}}
	c, err := u.constrain(ctx, tr.env, slices.Concat(predicates(q.facts), q.definedness()), (*translation).assume)
	if err == nil {
		err = u.note(ctx, c, &u.narrowed)
	}
	if err != nil {
		u.Close()
		return nil, err
	}
	u.impose(c, term.True)
	return u, nil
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

// Narrowed names something other than a carrier set that was cut short, in the runs
// or in the latest question about them, or is empty. A limit that no run comes up
// against does not count.
func (u *Unrolling) Narrowed() string { return cmp.Or(u.narrowed, u.missed) }

// Omitted says which move could not be translated, and is thus in no run, or is empty.
func (u *Unrolling) Omitted() string { return u.omitted }

// Exhaustive reports whether a larger scope would have no other runs.
func (u *Unrolling) Exhaustive() bool { return u.narrowed == "" && !u.everMissed && u.d.complete() }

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
	merged, err := u.constrain(ctx, nil, nil, (*translation).assume)
	if err == nil {
		err = u.note(ctx, merged, &u.narrowed)
	}
	if err != nil {
		return err
	}
	u.impose(merged, term.True)
	ops := dense.Ops{G: u.d.graph}
	u.d.main.assert(u.d.graph.And(ops.IsEmpty(made).Not(), ops.AtMostOne(made)))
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
	o, bound, facts := offer{Move: m}, u.d.Conditions(), withDefinedness(m.Facts)
	for _, x := range m.Inputs {
		value, _ := env.Lookup(x.Name)
		o.inputs = append(o.inputs, value)
	}
	for _, effect := range m.Effects {
		value, err := u.d.Expression(ctx, effect.Value, env)
		if err != nil {
			return offer{}, err
		}
		o.effects, facts = append(o.effects, value), append(facts, formula.Defined(effect.Value))
	}
	c, err := u.constrainWith(ctx, bound, env, facts, (*translation).assume)
	if err == nil {
		err = u.note(ctx, c, &u.narrowed)
	}
	if err != nil {
		return offer{}, err
	}
	// What the encoding of one move cuts short must not hold back the others.
	if o.made = term.False; u.whole(c) != term.False {
		o.made = u.d.graph.Var(label, term.Bool)
		u.impose(c, o.made)
	}
	return o, nil
}

func withDefinedness(predicates []*formula.Formula) []*formula.Formula {
	var all []*formula.Formula
	for _, p := range predicates {
		for _, conjunct := range formula.Conjuncts(p) {
			all = append(append(all, formula.Conjuncts(formula.Defined(conjunct))...), conjunct)
		}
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
