package gogen

// This file makes runs with the evaluator. replay_test.go replays them
// through the generated Go and the generated Yices.

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A scenario is a run of a machine, refused steps included.
type scenario struct {
	t         *testing.T
	machine   *translate.Machine
	scope     int
	goOnly    bool
	random    *rand.Rand
	constants animate.Values // with the carrier sets
	state     animate.Values
	steps     []step
}

type step struct {
	event     *translate.Event
	arguments []eval.Value
	err       error
	after     animate.Values
	broken    []*translate.Predicate // invariants
}

// newScenario takes the carrier sets and constants that the generated Go takes by default.
func newScenario(t *testing.T, machine *translate.Machine, scope int) *scenario {
	t.Helper()
	lowered, err := lower.New(machine, lower.Scope{Size: scope}, lower.Target{Accept: accept})
	if err != nil {
		t.Fatal(err)
	}
	s := &scenario{t: t, machine: machine, scope: scope, random: rand.New(rand.NewPCG(1, uint64(scope))), constants: animate.Values{}}
	for _, set := range lowered.Sets {
		names := make([]string, set.Size)
		for i := range names {
			names[i] = strconv.Itoa(i)
		}
		s.constants[set.Expr.Name] = eval.NewCarrier(names...)
	}
	for _, a := range lowered.Defaults {
		if a.Value.Op == lower.Literal && a.Value.Type.Kind == formula.Given {
			s.constants[a.Target.Name] = s.elements(a.Value.Type)[a.Value.Int.Int64()]
		}
	}
	for _, axiom := range machine.Axioms() {
		if f := axiom.Formula; f.Op == formula.Eq && f.Args[0].Op == formula.Ident {
			if s.constants[f.Args[0].Name], err = (eval.Evaluator{Names: s.constants}).Value(t.Context(), f.Args[1]); err != nil {
				t.Fatal(err)
			}
		}
	}
	s.state = s.constants
	return s
}

func (s *scenario) elements(t *formula.Type) []eval.Value {
	if t == formula.BooleanType {
		return []eval.Value{eval.Bool(false), eval.Bool(true)}
	}
	return s.constants[t.Name].(*eval.Set).Members()
}

// value returns a random value. A table is a function, as are half of the other relations.
func (s *scenario) value(t *formula.Type) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewInt(s.random.Int64N(11) - 3)
	case formula.Product:
		return eval.Pair{Left: s.value(t.Left), Right: s.value(t.Right)}
	case formula.Power:
		members := make([]eval.Value, s.random.IntN(1+s.random.IntN(1+3*s.scope)))
		for i := range members {
			members[i] = s.value(t.Elem)
		}
		members = slices.Clone(eval.NewSet(members...).Members())
		if lower.ShapeOf(t) == lower.Table || t.IsRelation() && s.random.IntN(2) == 0 {
			members = slices.CompactFunc(members, func(a, b eval.Value) bool { return eval.Compare(a.(eval.Pair).Left, b.(eval.Pair).Left) == 0 })
		}
		return eval.NewSet(members...)
	default:
		return s.elements(t)[s.random.IntN(len(s.elements(t)))]
	}
}

// inputs returns an event's parameters and then its chosen values, and what they must satisfy.
func inputs(event *translate.Event) (names, conditions []*formula.Formula) {
	for _, p := range event.Parameters {
		names = append(names, formula.NewIdent(p.Name, p.Type))
	}
	for _, guard := range event.Guards {
		conditions = append(conditions, guard.Formula)
	}
	for _, action := range event.Actions {
		if a := action.Assignment; a.Kind != formula.BecomesEqual {
			conditions = append(conditions, a.BeforeAfter())
			for _, x := range a.Targets {
				names = append(names, formula.Prime(x))
			}
		}
	}
	return names, conditions
}

// try attempts an event. If guided, it looks for arguments that enable it.
func (s *scenario) try(event *translate.Event, guided bool) (occurred bool) {
	names, conditions := inputs(event)
	known, next := animate.Values{}, step{event: event}
	for name, v := range s.state {
		known[name] = v
	}
	for i, x := range names {
		known[x.Name] = s.value(x.Type)
		if guided {
			possible := formula.NewBinder(formula.Comprehension, names[i:], formula.Conjoin(conditions...), x)
			v, _ := eval.Evaluator{Names: known, Steps: 50_000}.Value(s.t.Context(), possible) // without it, a random one will do
			if set, ok := v.(*eval.Set); ok && len(set.Members()) > 0 {
				known[x.Name] = set.Members()[s.random.IntN(len(set.Members()))]
			}
		}
		next.arguments = append(next.arguments, known[x.Name])
	}
	arguments := animate.Values{}
	for i, x := range names {
		arguments[x.Name] = next.arguments[i]
	}
	next.after, next.err = animate.Step(s.t.Context(), event, s.state, arguments)
	if errors.Is(next.err, eval.ErrUndecided) {
		return false
	}
	if next.err == nil && !s.holdsTables(next.after) {
		next.err = errNotFunction
	}
	if next.err != nil {
		next.after = s.state
	}
	for _, invariant := range s.machine.Invariants {
		if holds, _ := (eval.Evaluator{Names: next.after}).Holds(s.t.Context(), invariant.Formula); !holds {
			next.broken = append(next.broken, invariant)
		}
	}
	s.state, s.steps = next.after, append(s.steps, next)
	return next.err == nil
}

var errNotFunction = errors.New("a table would not be a function")

func (s *scenario) holdsTables(state animate.Values) bool {
	return !slices.ContainsFunc(s.machine.Variables, func(x *translate.Declaration) bool {
		if lower.ShapeOf(x.Type) != lower.Table {
			return false
		}
		functions := formula.New(formula.PartialFunctions, x.Type.Source().Set(), x.Type.Target().Set())
		holds, _ := eval.Evaluator{Names: state}.Holds(s.t.Context(), formula.New(formula.In, formula.NewIdent(x.Name, x.Type), functions))
		return !holds
	})
}

// initialise starts the run, and returns the other events.
func (s *scenario) initialise() (others []*translate.Event) {
	for _, event := range s.machine.Events {
		if !event.IsInitialisation() {
			others = append(others, event)
		} else if !s.try(event, true) {
			s.t.Fatalf("%s cannot start", s.machine.Name)
		}
	}
	return others
}

// wander makes a random run in which every event occurs.
func (s *scenario) wander() *scenario {
	const least, most = 100, 1500
	events := s.initialise()
	unseen := slices.Clone(events)
	for len(s.steps) < least || len(unseen) > 0 {
		if len(s.steps) > most {
			s.t.Fatalf("in %s, %s never occurred", s.machine.Name, unseen[0].Label)
		}
		pool := events
		if len(unseen) > 0 && s.random.IntN(2) == 0 {
			pool = unseen
		}
		if event := pool[s.random.IntN(len(pool))]; s.try(event, s.random.IntN(4) > 0) {
			unseen = slices.DeleteFunc(unseen, func(e *translate.Event) bool { return e == event })
		}
	}
	return s
}

// sweep tries every event a few times, on random arguments.
func (s *scenario) sweep(times int) *scenario {
	for _, event := range s.initialise() {
		for range times {
			s.try(event, false)
		}
	}
	return s
}
