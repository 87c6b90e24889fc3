package gogen

// This file makes runs with the evaluator. The files replay_*_test.go replay them
// through the generated Go and the generated Yices.

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/constants"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A scenario is a run of a machine, refused steps included.
type scenario struct {
	t         testing.TB
	machine   *translate.Machine
	code      *Package
	scope     int
	goOnly    bool
	random    *rand.Rand
	constants animate.Values // with the carrier sets
	state     animate.Values // nil before initialisation
	steps     []step
	start     []eval.Value // the arguments of initialisation, even if the evaluator cannot follow it
	tally
}

// A tally counts what was compared.
type tally struct {
	started                       bool // New succeeded
	inGo, inYices                 int  // steps
	overflows, undecided, tooLong int  // steps that Yices, the evaluator or Go could not follow
}

type step struct {
	event         *translate.Event
	arguments     []eval.Value
	err           error
	before, after animate.Values
	invariants    []error // errFalse, nil or the evaluator's, after the step
}

// maxFaults is how many disagreements are reported for one machine.
const maxFaults = 5

var errFalse = errors.New("false")

// newScenario takes the carrier sets and constants that the generated Go takes with --solve.
func newScenario(t testing.TB, machine *translate.Machine, scope int) *scenario {
	t.Helper()
	code, err := New(machine, lower.Scope{Size: scope}, "generated")
	if err != nil {
		t.Fatal(err)
	}
	s, err := solvedScenario(t, code, scope, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solvedScenario(t testing.TB, code *Package, scope int, timeout time.Duration) (*scenario, error) {
	pool := solver.NewPool(solvertest.Path(t))
	defer pool.Close()
	values, err := constants.Solve(t.Context(), pool, code.Lowered, timeout)
	if err != nil {
		return nil, err
	}
	if err := code.SetSolution(values); err != nil {
		return nil, err
	}
	s := &scenario{t: t, machine: code.Lowered.Source, code: code, scope: scope, random: rand.New(rand.NewPCG(1, uint64(scope))), constants: values}
	for range 3 { // the constants that the code does not hold
		for _, axiom := range s.machine.Axioms() {
			for _, f := range formula.Conjuncts(axiom.Formula) {
				if f.Op == formula.Partition && len(f.Args) > 2 {
					f = formula.New(formula.Eq, f.Args[0], formula.New(formula.Union, f.Args[1:]...))
				}
				if f.Op == formula.Eq && f.Args[0].Op == formula.Ident && values[f.Args[0].Name] == nil {
					if v, err := (eval.Evaluator{Names: values}).Value(t.Context(), f.Args[1]); err == nil {
						values[f.Args[0].Name] = v
					}
				}
			}
		}
	}
	return s, nil
}

// try attempts an event. If guided, it looks for arguments that enable it.
func (s *scenario) try(event *translate.Event, guided bool) (occurred bool) {
	before := s.state
	if before == nil {
		before = s.constants
	}
	arguments := s.arguments(event, before, guided)
	next := step{event: event, before: s.state}
	for _, x := range animate.Inputs(event) {
		next.arguments = append(next.arguments, arguments[x.Name])
	}
	next.after, next.err = animate.Step(s.t.Context(), event, before, arguments)
	if refusal := new(animate.Refusal); event.IsInitialisation() && !errors.As(next.err, &refusal) {
		s.start = append([]eval.Value{}, next.arguments...)
	}
	if errors.Is(next.err, eval.ErrUndecided) || slices.ContainsFunc(s.machine.Variables, func(x *translate.Declaration) bool {
		return next.err == nil && !isListed(next.after[x.Name])
	}) {
		s.undecided++
		return false
	}
	if next.err != nil && event.IsInitialisation() {
		return false
	}
	if next.err != nil {
		next.after = s.state
	}
	for _, invariant := range s.machine.Invariants {
		holds, err := eval.Evaluator{Names: next.after, Steps: 300_000}.Holds(s.t.Context(), invariant.Formula)
		if !holds && err == nil {
			err = errFalse
		}
		next.invariants = append(next.invariants, err)
	}
	s.steps = append(s.steps, next)
	if next.err == nil && holdsTables(s.code.Lowered, next.after) {
		s.state = next.after
		return true
	}
	return false
}

// isListed reports whether a value has no symbolic set in it.
func isListed(v eval.Value) bool {
	switch v := v.(type) {
	case eval.Int, eval.Bool, eval.Element:
		return true
	case eval.Pair:
		return isListed(v.Left) && isListed(v.Right)
	case *eval.Set:
		return !slices.ContainsFunc(v.Members(), func(member eval.Value) bool { return !isListed(member) })
	default:
		return false
	}
}

func sameKey(a, b eval.Value) bool { return eval.Compare(a.(eval.Pair).Left, b.(eval.Pair).Left) == 0 }

func isFunction(v eval.Value) bool {
	members := v.(*eval.Set).Members()
	return len(slices.CompactFunc(slices.Clone(members), sameKey)) == len(members)
}

// holdsTables reports whether each variable that is held as a table is a function.
func holdsTables(m *lower.Machine, state animate.Values) bool {
	return !slices.ContainsFunc(m.Variables, func(x lower.Name) bool { return m.ShapeOf(x.Type) == lower.Table && !isFunction(state[x.Name]) })
}

// initialise starts the run, if it can, and returns the other events.
func (s *scenario) initialise() (others []*translate.Event) {
	for _, event := range s.machine.Events {
		if !event.IsInitialisation() {
			others = append(others, event)
			continue
		}
		for tries := 0; tries < 5 && s.state == nil && s.start == nil; tries++ {
			s.try(event, true)
		}
	}
	return others
}

func (s *scenario) mustStart() []*translate.Event {
	events := s.initialise()
	if s.state == nil {
		s.t.Fatalf("%s cannot start", s.machine.Name)
	}
	return events
}

// wander makes a random run in which every event occurs.
func (s *scenario) wander() *scenario {
	if unseen := s.walk(s.mustStart(), 100, 1500); len(unseen) > 0 {
		s.t.Fatalf("in %s, %s never occurred", s.machine.Name, unseen[0].Label)
	}
	return s
}

// walk tries events at random, until each has occurred or it has tried the most. It returns the others.
func (s *scenario) walk(events []*translate.Event, least, most int) (unseen []*translate.Event) {
	unseen = slices.Clone(events)
	for tries := 0; len(events) > 0 && (tries < least || len(unseen) > 0) && tries < most; tries++ {
		pool := events
		if len(unseen) > 0 && s.random.IntN(2) == 0 {
			pool = unseen
		}
		if event := pool[s.random.IntN(len(pool))]; s.try(event, s.random.IntN(4) > 0) {
			unseen = slices.DeleteFunc(unseen, func(e *translate.Event) bool { return e == event })
		}
	}
	return unseen
}

// sweep tries every event a few times, on random arguments.
func (s *scenario) sweep(times int) *scenario {
	for _, event := range s.mustStart() {
		for range times {
			s.try(event, false)
		}
	}
	return s
}

// given tells the evaluator a finite part of a constant that the code computes.
func (s *scenario) given(name string, graph func(yield func(x, y eval.Value) bool)) *scenario {
	var pairs []eval.Value
	for x, y := range graph {
		pairs = append(pairs, eval.Pair{Left: x, Right: y})
	}
	s.constants = maps.Clone(s.constants)
	s.constants[name] = eval.NewSet(pairs...)
	return s
}

func (s *scenario) describe(next step) string {
	text := fmt.Sprintf("%s at scope %d, %q%v", s.machine.Name, s.scope, next.event.Label, next.arguments)
	for _, action := range next.event.Actions {
		text += "; " + action.Assignment.String()
	}
	for _, x := range s.machine.Variables {
		if next.before != nil && len(text) < 2000 && s.machine.Name != "calculator" {
			text += fmt.Sprintf("; %s = %v", x.Name, next.before[x.Name])
		}
	}
	return text
}

func replay(t testing.TB, scenarios ...*scenario) {
	t.Helper()
	replayInGo(t, scenarios)
	for _, s := range scenarios {
		if !s.started {
			t.Errorf("%s did not start", s.machine.Name)
		}
		if !s.goOnly {
			if err := s.replayInYices(); err != nil {
				t.Fatal(err)
			}
		}
		if steps := len(s.steps); 10*s.inGo < 9*steps || !s.goOnly && 2*s.inYices < steps || 4*s.undecided > steps {
			t.Errorf("%s: too few of %d steps were compared: %+v", s.machine.Name, steps, s.tally)
		}
	}
}
