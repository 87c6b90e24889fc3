package sample

// This file walks from the initial states, and notes the obligations that fail on the way.

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// A State is a reachable state, and how it was reached.
type State struct {
	Values Values // the sets, constants and variables
	Last   *Occurrence
}

// An Occurrence is an event, the state before it, which is nil for initialisation, and its inputs.
type Occurrence struct {
	Event  *translate.Event
	From   *State
	Values Values // of that state and the inputs
}

// A Walker takes only the steps that keep some obligations, which are not proved, true.
type Walker struct {
	States []*State
	// Taken has some occurrences of each event.
	Taken map[*translate.Event][]*Occurrence
	// Failures has, for each of the obligations that is false in some state, the first such.
	Failures map[*obligations.Obligation]*Occurrence

	machine   *translate.Machine
	variables []*node
	fixed     map[string]bool // the constants and variables
	moves     []move
	failing   []failure
	random    *rand.Rand
	seen      map[string]bool // the settings
}

type move struct {
	Step
	puzzle
}

type failure struct {
	*obligations.Obligation
	puzzle
}

const (
	triesPerMove   = 60
	triesPerFault  = 12
	occurrencesMax = 64
)

// NewWalker returns a walker that has seen no state yet.
func NewWalker(m *translate.Machine, steps []Step, unproved []*obligations.Obligation) *Walker {
	w := &Walker{
		Taken: map[*translate.Event][]*Occurrence{}, Failures: map[*obligations.Obligation]*Occurrence{},
		machine: m, variables: Variables(m), fixed: map[string]bool{}, random: rand.New(rand.NewPCG(1, 2)), seen: map[string]bool{},
	}
	for _, x := range slices.Concat(Names(m.Constants()), Names(m.Dropped), w.variables) {
		w.fixed[x.Name] = true
	}
	isFixed := func(name string) bool { return w.fixed[name] }
	for _, s := range steps {
		next := move{Step: s}
		next.add(formula.Conjoin(translate.Stated(s.Facts)...), isFixed, false)
		for _, x := range w.variables {
			if value := s.Next[x.Name]; value != nil {
				next.mention(value, isFixed)
			}
		}
		for _, o := range unproved {
			if o.Event == s.Event && o.Kind != obligations.WD {
				next.add(o.ExactGoal(), isFixed, true)
			}
		}
		w.moves = append(w.moves, next)
	}
	for _, o := range unproved {
		f := failure{Obligation: o}
		_, own := o.Split()
		f.add(formula.Conjoin(append(translate.Stated(own), formula.New(formula.Not, o.ExactGoal()))...), isFixed, false)
		w.failing = append(w.failing, f)
	}
	return w
}

// Walk looks for so many more states under the sets and constants among some values. It does
// nothing for a setting that it has had before.
func (w *Walker) Walk(ctx context.Context, values Values, states int) {
	setting := w.settingOf(values)
	name := key(setting, Names(slices.Concat(w.machine.Sets(), w.machine.Constants())))
	if w.seen[name] || len(w.moves) == 0 || !w.moves[0].Event.IsInitialisation() {
		return
	}
	w.seen[name] = true
	w.probe(ctx, nil, setting)
	seen := map[string]*State{}
	var found []*State
	var at *State
	const patience, restartOdds = 4, 12
	for try, idle := 0, 0; len(found) < states && try < patience*states && idle < states/2+patience && ctx.Err() == nil; try++ {
		switch {
		case len(found) == 0 && try >= patience:
			return
		case at == nil && len(found) > 0 && w.random.IntN(patience) > 0:
			at = found[w.random.IntN(len(found))]
		case w.random.IntN(restartOdds) == 0:
			at = nil
		}
		if at, idle = w.advance(ctx, at, setting), idle+1; at == nil {
			continue
		}
		k := key(at.Values, w.variables)
		if seen[k] != nil {
			at = seen[k] // A run to what comes next then has no loop.
			continue
		}
		seen[k], found, w.States, idle = at, append(found, at), append(w.States, at), 0
		w.probe(ctx, at, at.Values)
	}
}

func (w *Walker) settingOf(values Values) Values {
	setting := Values{}
	for _, d := range slices.Concat(w.machine.Sets(), w.machine.Constants()) {
		if v := values[d.Name]; v != nil {
			setting[d.Name] = v
		}
	}
	// A set that the values leave out is one of which nothing is said.
	for _, d := range w.machine.Sets() {
		if setting[d.Name] == nil {
			setting[d.Name] = eval.NewCarrier(d.Name+"1", d.Name+"2")
		}
	}
	return setting
}

func key(values Values, names []*node) string {
	var k strings.Builder
	for _, x := range names {
		if v := values[x.Name]; v != nil {
			k.WriteString(v.String())
		}
		k.WriteByte(';')
	}
	return k.String()
}

// advance takes one step from a state, or the first if there is none. It returns nil if it finds no step.
func (w *Walker) advance(ctx context.Context, from *State, setting Values) *State {
	moves, before := w.moves[:1], setting
	if from != nil {
		moves, before = w.moves[1:], from.Values
	}
	for _, i := range w.random.Perm(len(moves)) {
		m := &moves[i]
		values := solve(ctx, w.random, &m.puzzle, before, triesPerMove)
		if values == nil {
			continue
		}
		after, whole := m.After(ctx, values)
		if !whole {
			continue
		}
		for _, x := range m.names {
			delete(after, x.Name)
		}
		occurrence := &Occurrence{m.Event, from, values}
		if len(w.Taken[m.Event]) < occurrencesMax {
			w.Taken[m.Event] = append(w.Taken[m.Event], occurrence)
		}
		return &State{after, occurrence}
	}
	return nil
}

// probe looks for inputs with which an obligation is false in a state, or before initialisation.
func (w *Walker) probe(ctx context.Context, state *State, values Values) {
	for i := range w.failing {
		f := &w.failing[i]
		if isFirst := f.Event != nil && f.Event.IsInitialisation(); w.Failures[f.Obligation] != nil || isFirst != (state == nil) {
			continue
		}
		if found := solve(ctx, w.random, &f.puzzle, values, triesPerFault); found != nil {
			w.Failures[f.Obligation] = &Occurrence{f.Event, state, found}
		}
	}
}

// Vary returns a setting that satisfies the axioms, and has the carrier sets and their named elements from one that does.
func (w *Walker) Vary(ctx context.Context, values Values) Values {
	setting := w.settingOf(values)
	axioms := formula.Conjuncts(formula.Conjoin(translate.Stated(w.machine.Axioms())...))
	again := func(names ...*node) bool {
		given := maps.Clone(setting)
		for _, x := range names {
			delete(given, x.Name)
		}
		var p puzzle
		for _, axiom := range axioms {
			if slices.ContainsFunc(names, func(x *node) bool { return formula.Mentions(axiom, x.Name) }) {
				p.add(axiom, func(name string) bool { return given[name] != nil }, false)
			}
		}
		found := solve(ctx, w.random, &p, given, triesPerMove+2*len(names))
		if found != nil {
			setting = found
		}
		return found != nil
	}
	free := slices.DeleteFunc(Names(w.machine.Constants()), func(x *node) bool { return x.Type.Kind == formula.Given })
	if !again(free...) {
		for _, x := range free {
			again(x)
		}
	}
	return setting
}
