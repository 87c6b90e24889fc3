// Package yicesgen writes Yices text, in two styles.
//
// [Generate] writes machines for people to read and build on, in the style of
// Néstor Cataño's "A Logical Framework for Verifying Privacy Breaches of Social
// Networks": a prelude of set and relation operators on bit-vectors, and for each
// machine a file whose clauses are calls into it. [TermScript] writes the
// bit-level terms of the search engine.
package yicesgen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
)

const preludeFile = "prelude.ys"

// Code is the Yices code of some machines, which share one prelude. It is not
// safe for concurrent use.
type Code struct {
	Machines []*Machine
	prelude  *prelude
}

// A Machine is the code of one machine. Its methods give the text with which
// other Yices files can use it.
type Machine struct {
	File string // the name to include

	lowered *lower.Machine
	prelude *prelude
	namer   *namer
	names   map[string]string // of carrier sets, constants and variables
	events  map[*translate.Event]string
	state   string // the name of a function's state parameter

	// bounded says that something can overflow, so that the state has a flag for it.
	bounded bool
	depths  map[string]int // of the recursion that each function allows
	costs   map[string]int // of a call of each
}

// Generate translates valid machines. The error joins a [*lower.Error] for each
// machine that is beyond it.
func Generate(machines []*translate.Machine, scope lower.Scope) (*Code, error) {
	return GenerateWith(machines, Options{Scope: scope})
}

// Options are the settings of [GenerateWith].
type Options struct {
	Scope lower.Scope
	// Capacity is the least number of members that a set has room for, if it is not
	// a bit-vector. Zero means the scope's size.
	Capacity int
}

// GenerateWith is [Generate] with more settings.
func GenerateWith(machines []*translate.Machine, options Options) (*Code, error) {
	scope := options.Scope
	if options.Capacity < 0 || options.Capacity > maxCapacity {
		return nil, fmt.Errorf("the capacity must be from 1 to %d", maxCapacity)
	}
	lowered, width, err := lowerAll(machines, scope, scope.Size)
	if err == nil && width > scope.Size {
		lowered, width, err = lowerAll(machines, scope, width) // as the limits depend on the width
	}
	if err != nil {
		return nil, err
	}
	code := &Code{prelude: newPrelude(width, cmp.Or(options.Capacity, scope.Size))}
	files := map[string]bool{preludeFile: true}
	for _, l := range lowered {
		m := newMachine(l, code.prelude)
		// Some file systems ignore case.
		for i := 2; files[strings.ToLower(m.File)]; i++ {
			m.File = fileStem(l.Source.Name) + "-" + strconv.Itoa(i) + ".ys"
		}
		files[strings.ToLower(m.File)], code.Machines = true, append(code.Machines, m)
	}
	for _, m := range code.Machines { // now that all have made room in the prelude
		err = errors.Join(err, m.settle())
		m.takeNames()
	}
	if err != nil {
		return nil, err
	}
	return code, nil
}

// lowerAll lowers machines for at least the given width, and returns the width they need.
func lowerAll(machines []*translate.Machine, scope lower.Scope, least int) (all []*lower.Machine, width int, err error) {
	if least < 1 || least > maxWidth {
		return nil, 0, fmt.Errorf("the scope of Yices code must be from 1 to %d", maxWidth)
	}
	target := lower.Target{Total: true, Accept: func(m *lower.Machine, e *lower.Expr) error { return accept(m, e, max(least, m.Width), 1) }}
	target.Lists = &lower.Lists{MaxWidth: maxWidth, MaxMembers: maxCapacity, Fits: func(t *formula.Type, width int) bool {
		return typeFits(t, lower.ShapeOf, max(least, width))
	}}
	width = least
	for _, source := range machines {
		m, refusal := lower.New(source, scope, target)
		if err = errors.Join(err, refusal); refusal == nil {
			all, width = append(all, m), max(width, m.Width)
		}
	}
	return all, width, err
}

func newMachine(l *lower.Machine, p *prelude) *Machine {
	m := &Machine{
		File: fileStem(l.Source.Name) + ".ys", lowered: l, prelude: p,
		namer: (*namer)(nil).inner(), names: map[string]string{}, events: map[*translate.Event]string{},
		depths: map[string]int{}, costs: map[string]int{},
	}
	m.makeRoom()
	return m
}

func (m *Machine) takeNames() {
	l, declared, suffixes := m.lowered, map[string]bool{}, []string{"-precondition"}
	if m.bounded {
		suffixes = append(suffixes, overflows)
		for _, name := range []string{overflowed, axiomsOverflow, "invariant" + overflows} {
			m.namer.take(name)
		}
	}
	declare := func(name string) { m.names[name], declared[name] = m.namer.take(name), true }
	for _, s := range l.Sets {
		if !s.Large {
			declare(s.Expr.Name)
		}
	}
	for _, f := range l.Functions {
		m.names[f.Name], declared[f.Name] = m.namer.take(f.Name, overflows), true
	}
	for _, names := range [][]lower.Name{l.Constants, l.Variables} {
		for _, x := range names {
			declare(x.Name)
		}
	}
	// A label that is a valid name keeps it, even if an earlier one is spelled the same way.
	for _, valid := range []bool{true, false} {
		for _, e := range l.Events {
			if label := e.Source.Label; (spelled(label) == label) == valid {
				m.events[e.Source] = m.namer.take(label, suffixes...)
			}
			for _, x := range e.Parameters {
				declared[x.Name] = true
			}
		}
	}
	if m.state = "s"; declared[m.state] {
		m.state = "the-state"
	}
	m.state = m.namer.take(m.state)
}

// Warnings returns those of the machines, each once.
func (c *Code) Warnings() (warnings []eventb.Diagnostic) {
	for _, m := range c.Machines {
		for _, w := range m.lowered.Warnings {
			if !slices.Contains(warnings, w) {
				warnings = append(warnings, w)
			}
		}
	}
	return warnings
}

// Lowered returns the machine as it was lowered.
func (m *Machine) Lowered() *lower.Machine { return m.lowered }

// CanOverflow reports whether the machine has a value of limited capacity. Its state then
// ends with the flag overflowed, in which every precondition holds and the invariant does not.
func (m *Machine) CanOverflow() bool { return m.bounded }

// Width returns the number of bits in a bset.
func (c *Code) Width() int { return c.prelude.Width }

// Files returns the prelude and the machines' files. The prelude also has what
// the formulas printed so far by [Machine.Formula] need.
func (c *Code) Files() []output.File {
	files := make([]output.File, 1, 1+len(c.Machines))
	for _, m := range c.Machines {
		files = append(files, output.File{Name: m.File, Data: []byte(m.text())})
	}
	files[0] = output.File{Name: preludeFile, Data: []byte(c.prelude.text())}
	return files
}

// Name returns the Yices name of a carrier set or a constant, or that of a
// variable's accessor. It is empty for a constant that is replaced by its definition,
// and for a carrier set too large for a bset.
func (m *Machine) Name(name string) string { return m.names[name] }

// Fresh returns a new Yices name, close to the given text, that clashes with
// nothing in the machine's file or the prelude.
func (m *Machine) Fresh(text string) string { return m.namer.take(text) }

// Sort returns the Yices type that holds the values of an Event-B type.
func (m *Machine) Sort(t *formula.Type) (string, error) {
	if m.lowered.ShapeOf(t) == lower.Unheld || !typeFits(t, m.lowered.ShapeOf, m.prelude.Width) {
		return "", fmt.Errorf("values of type %v cannot be held in Yices", t)
	}
	return m.sort(t).text, nil
}

// Capacity returns how many members a set of a type can have, or 0 if it has room for any.
func (m *Machine) Capacity(t *formula.Type) int { return m.sort(t).capacity }

// Precondition returns the test that an event can occur in a state. The
// arguments are the event's parameters and then, in the order of its actions, the
// value chosen for each target of a non-deterministic one. Initialisation ignores
// the state.
func (m *Machine) Precondition(event *translate.Event, state string, arguments ...string) string {
	return call(m.events[event]+"-precondition", event, state, arguments)
}

// Step returns the state after an event, given what [Machine.Precondition] takes.
func (m *Machine) Step(event *translate.Event, state string, arguments ...string) string {
	return call(m.events[event], event, state, arguments)
}

func call(function string, event *translate.Event, state string, arguments []string) string {
	if !event.IsInitialisation() {
		arguments = append([]string{state}, arguments...)
	}
	if len(arguments) == 0 {
		return function
	}
	return "(" + function + " " + strings.Join(arguments, " ") + ")"
}

// Formula prints a typed predicate or expression as calls into the prelude.
// Variables are read from the state. Each name in values stands for that Yices
// text, which should use only the machine's names and those from [Machine.Fresh].
func (m *Machine) Formula(f *formula.Formula, state string, values map[string]string) (string, error) {
	var given []*formula.Formula
	for _, x := range formula.FreeNames(f) {
		if _, ok := values[x.Name]; ok {
			given = append(given, x)
		}
	}
	e, locals, err := m.lowered.Formula(f, given)
	if err != nil {
		return "", fmt.Errorf("cannot write %v in Yices: %w", f, err)
	}
	if e.Any(m.canOverflow) {
		return "", fmt.Errorf("cannot write %v in Yices: a set within it could exceed its capacity unseen", f)
	}
	p := m.printer(state)
	for i, x := range locals {
		p.locals[x] = values[given[i].Name]
	}
	return p.expr(e).String(), nil
}
