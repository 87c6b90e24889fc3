// Package explore runs a machine, and visits all its states, for one setting of its sets and constants.
//
// [Prepare] finds the setting (internal/choose) and plans the events (internal/moves), whose
// formulas run as closures (internal/closure) on packed values (internal/words).
// [Instance.Explore] goes breadth first (search.go, expand.go) and keeps each state with its parent
// (internal/visited). The evaluator repeats a run before it is returned (replay.go). Invariants about
// abstract variables take a second exploration (glue.go).
package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/choose"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

const (
	// DefaultSize is wished for a carrier set, unless a [Setup] says otherwise.
	DefaultSize = 3
	// DefaultSetupTime is how long the solver has to find a setting, unless a [Setup] says otherwise.
	DefaultSetupTime = 20 * time.Second

	solverTime = time.Second // for the inputs of one event
)

// A Setup says which setting is wanted.
type Setup struct {
	Size  int            // of the carrier sets, as far as the axioms allow
	Sizes map[string]int // that some carrier sets must have
	// Elements names those of some carrier sets, which then have no others.
	Elements map[string][]string
	// Set fixes constants, as in NAME=EXPRESSION. An expression may name elements, such as p2.
	Set []string
	// Solvers is called if a solver is needed, perhaps from several goroutines. Without it, the
	// axioms and Set must give each constant by an equation.
	Solvers func(context.Context) (*solver.Pool, error)
	Timeout time.Duration
}

// A SettingError says that no setting was found.
type SettingError struct {
	Axioms  []*translate.Predicate // to blame. Those from the setup have From "--set" or "--scope"
	Certain bool                   // there is none
	Reason  string
}

func (e *SettingError) Error() string { return e.Reason }

// An Instance is a machine with a setting. It is safe for concurrent use.
type Instance struct {
	Machine *translate.Machine
	Setting []trace.Binding // the carrier sets and the constants
	// Assumed has the axioms that are not known to hold in the setting, since they are beyond the solver
	// and the evaluator. If there are any, some constants may be missing from it.
	Assumed []*translate.Predicate

	chosen  *choose.Setting
	names   animate.Values // the setting, and each element under its name
	moves   *moves.Machine
	solvers func(context.Context) (*solver.Pool, error)
	first   int // the index of initialisation among the events
}

// Prepare finds a setting for a valid machine, in which its axioms hold, apart from any
// that it lists as assumed. The error is a
// [*SettingError], a [*setting.Error], or else is for a cancelled context, a solver that failed,
// or a machine that cannot start.
func Prepare(ctx context.Context, m *translate.Machine, setup Setup) (*Instance, error) {
	first := slices.IndexFunc(m.Events, (*translate.Event).IsInitialisation)
	switch {
	case m.Invalid:
		return nil, fmt.Errorf("machine %s has errors", m.Name)
	case first < 0:
		return nil, fmt.Errorf("machine %s has no %s, and so no runs", m.Name, eventb.Initialisation)
	}
	m, err := unfold.Declared(m)
	if err != nil {
		return nil, err
	}
	request := choose.Request{
		Machine: m, Size: cmp.Or(setup.Size, DefaultSize), Sizes: setup.Sizes, Elements: setup.Elements, Set: setup.Set,
		Solvers: setup.Solvers, Timeout: cmp.Or(setup.Timeout, DefaultSetupTime),
	}
	chosen, err := schedule.Within(ctx, schedule.NoLimit, func(ctx context.Context) (*choose.Setting, error) { return choose.Find(ctx, request) })
	if failure := (*choose.Failure)(nil); errors.As(err, &failure) {
		return nil, (*SettingError)(failure)
	} else if err != nil {
		return nil, err
	}
	in := &Instance{
		Machine: m, Setting: bind(slices.Concat(m.Sets(), m.Constants()), chosen.Values),
		Assumed: chosen.Assumed, chosen: chosen, names: chosen.Names(), solvers: setup.Solvers, first: first,
	}
	return in.with(m), nil
}

// with returns the instance for a machine that has the same contexts, and its initialisation in the same place.
func (in Instance) with(m *translate.Machine) *Instance {
	in.Machine, in.moves = m, moves.New(m, in.names, in.chosen.Definitions)
	in.moves.Solve = func(ctx context.Context, state animate.Values, inputs, facts []*formula.Formula) animate.Values {
		return in.chosen.Solve(ctx, m.Variables, state, inputs, facts, solverTime)
	}
	return &in
}

// SetupOf returns the setup that gives a machine's carrier sets and constants the values that are
// written so, as [trace.Find] or a counterexample has them. It leaves out what cannot be read.
func SetupOf(m *translate.Machine, texts map[string]string) Setup {
	m, _ = unfold.Declared(m) // Prepare reports the error.
	setup := Setup{Elements: map[string][]string{}}
	for _, d := range m.Sets() {
		if list, listed := strings.CutPrefix(Readable(texts[d.Name]), "{"); listed && !strings.Contains(list, "…") {
			setup.Elements[d.Name] = strings.Split(strings.TrimSuffix(list, "}"), ", ")
		}
	}
	for _, d := range m.Constants() {
		text := Readable(texts[d.Name])
		if _, err := m.Language.Notation().ParseExpression(text); err == nil && text != d.Name {
			setup.Set = append(setup.Set, d.Name+"="+text)
		}
	}
	return setup
}

// Readable respells a value as the setup from [SetupOf] names its elements. The search names some S#1, which is no name.
func Readable(value string) string { return strings.ReplaceAll(value, "#", "_") }

// Setup returns one that gives the same setting again, with or without its Elements. It leaves
// out what the axioms plainly settle.
func (in *Instance) Setup() Setup {
	setup := Setup{Sizes: map[string]int{}, Elements: map[string][]string{}}
	for _, d := range in.chosen.Open {
		v := in.chosen.Values[d.Name]
		if slices.Contains(in.Machine.Sets(), d) {
			for _, x := range v.(*eval.Set).Members() {
				setup.Sizes[d.Name], setup.Elements[d.Name] = setup.Sizes[d.Name]+1, append(setup.Elements[d.Name], x.String())
			}
		} else if _, err := in.chosen.Expression(v.String(), d.Type, nil); err == nil { // A recursive function has no text.
			setup.Set = append(setup.Set, d.Name+"="+v.String())
		}
	}
	return setup
}

// bind leaves out the names that have no value.
func bind(names []*translate.Declaration, values animate.Values) (bindings []trace.Binding) {
	for _, d := range names {
		if v := values[d.Name]; v != nil {
			bindings = append(bindings, trace.Binding{Name: d.Name, Value: v})
		}
	}
	return bindings
}
