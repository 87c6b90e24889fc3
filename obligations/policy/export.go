package policy

// This file writes checks as Yices files over a machine's generated operations.

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/yicesgen"
)

// Yices returns the machine's generated code, and for check N the file check-N.ys,
// which includes it. Given such a file, plain yices says whether the policies can
// run, and whether some run within the scope is a breach or shows interference.
func (s *Suite) Yices(asked search.Scope) ([]output.File, error) {
	scope := lower.Scope{Size: cmp.Or(asked.Default, search.DefaultSize), Sets: map[string]int{}}
	var unfoldings []*unfolding
	for _, c := range s.Checks {
		u := newUnfolding(c)
		for set, size := range u.scope(asked).Sets {
			scope.Sets[set] = max(scope.Sets[set], size)
		}
		unfoldings = append(unfoldings, u)
	}
	code, err := yicesgen.Generate([]*translate.Machine{s.Machine}, scope)
	if err != nil {
		return nil, err
	}
	if code.Machines[0].CanOverflow() {
		return nil, fmt.Errorf("cannot export checks of machine %s: it has sets that Yices holds only up to a capacity", s.Machine.Name)
	}
	var files []output.File
	spelled := map[string]string{}
	for i, u := range unfoldings {
		w := &exporter{unfolding: u, code: code.Machines[0], spelled: spelled, values: map[string]string{}, states: map[*state]string{}}
		if w.write(); w.err != nil {
			return nil, fmt.Errorf("%v: %w", u.Pos, w.err)
		}
		files = append(files, output.File{Name: fmt.Sprintf("check-%d.ys", i+1), Data: []byte(w.text.String())})
	}
	return append(code.Files(), files...), nil
}

// An exporter writes one check. After its first error it goes on, to no purpose.
type exporter struct {
	*unfolding
	code    *yicesgen.Machine
	spelled map[string]string // the Yices name for each of ours, the same in every file
	values  map[string]string // the Yices text for each name of the unfolding
	states  map[*state]string
	text    strings.Builder
	err     error
}

func (w *exporter) printf(format string, args ...any) { fmt.Fprintf(&w.text, format, args...) }

func (w *exporter) comment(text string) { w.printf("\n;; %s\n", lower.Printable(text)) }

func (w *exporter) must(text string, err error) string {
	w.err = cmp.Or(w.err, err)
	return text
}

// spell returns a Yices name. Those of the file's own start with a space, which no name in a policy does.
func (w *exporter) spell(name string) string {
	if w.spelled[name] == "" {
		w.spelled[name] = w.code.Fresh(name)
	}
	return w.spelled[name]
}

func (w *exporter) formula(f *formula.Formula) string {
	return w.must(w.code.Formula(f, w.states[w.start], w.values))
}

// unknown declares a name, and returns the test that it is within its carrier sets.
func (w *exporter) unknown(x *formula.Formula) string {
	w.values[x.Name] = w.spell(x.Name)
	w.printf("(define %s::%s)\n", w.values[x.Name], w.must(w.code.Sort(x.Type)))
	return w.formula(formula.New(formula.In, x, x.Type.Set()))
}

// condition defines a conjunction, and returns its name.
func (w *exporter) condition(name string, tests ...string) string {
	var kept []string
	for _, test := range tests {
		if test != "true" {
			kept = append(kept, strings.ReplaceAll(test, "\n", "\n       "))
		}
	}
	body := "true"
	if len(kept) == 1 {
		body = kept[0]
	} else if len(kept) > 1 {
		body = "(and " + strings.Join(kept, "\n       ") + ")"
	}
	w.printf("(define %s::bool\n  %s)\n", w.spell(" "+name), body)
	return w.spell(" " + name)
}

func (w *exporter) write() {
	w.printf(";;; check %s\n\n(include %q)\n", lower.Printable(w.Text), w.code.File)
	w.comment("The names")
	typed := []string{"axioms"}
	for _, x := range w.used {
		typed = append(typed, w.unknown(x))
	}
	conditions := []string{w.condition("setting", typed...), w.writeStart()}
	for i, a := range w.assumptions {
		w.comment("Assuming " + a.written.String())
		conditions = append(conditions, w.condition(fmt.Sprint("assumption-", i+1), w.formula(defined(a.meant))))
	}
	conditions = append(conditions, w.writeRun(w.old.name, w.oldEnd)...)
	conditions = append(conditions, w.writeRun(w.run.name, w.end)...)
	w.comment("sat means that the policies can run.")
	w.ask("runs", w.condition("runs", conditions...))
	switch w.Kind {
	case KindCompliance:
		w.comment("sat means that some run is a breach, and unsat that none is.")
		var witnesses []string
		for _, cl := range w.claims() {
			each(cl.witnesses(), func(x *formula.Formula) { witnesses = append(witnesses, w.unknown(x)) })
		}
		w.ask("breach", w.condition("breach", append(witnesses, w.spell(" runs"), w.formula(formula.New(formula.Not, w.goal)))...))
	case KindNonInterference:
		w.writeRun("Without "+w.actor.Name, w.purgedEnd)
		w.comment("sat means that purging some run changes what " + w.observer.Name + " observes.")
		w.ask("interference", w.condition("interference", w.spell(" runs"), w.formula(formula.New(formula.Not, w.goal))))
	}
}

// ask uses an assumption, after which Yices can take another question whatever the answer.
func (w *exporter) ask(question, condition string) {
	w.printf("(echo \"%s: \")\n(check-assuming %s)\n", question, condition)
}

func (w *exporter) writeStart() string {
	start := w.spell(" s0")
	w.states[w.start] = start
	if !w.fromInitialisation {
		w.comment("Any state that satisfies the invariants")
		w.printf("(define %s::state)\n", start)
		return w.condition("start", "(invariant "+start+")")
	}
	w.comment("An initial state")
	event := w.machine.Event(eventb.Initialisation)
	var arguments []string
	for _, x := range animate.Inputs(event) {
		w.unknown(x) // whose type the precondition tests
		arguments = append(arguments, w.values[x.Name])
	}
	w.printf("(define %s::state %s)\n", start, w.code.Step(event, "", arguments...))
	return w.condition("start", w.code.Precondition(event, "", arguments...))
}

// writeRun writes the steps that no earlier run has, and returns their conditions.
func (w *exporter) writeRun(name string, end *state) []string {
	var conditions []string
	for _, s := range end.path() {
		if w.states[s] == "" {
			w.comment(fmt.Sprintf("%s, step %d: %s", name, s.step, s.call.text))
			conditions = append(conditions, w.writeStep(s))
		}
	}
	return conditions
}

func (w *exporter) writeStep(s *state) string {
	number, before, event := len(w.states), w.states[s.previous], s.call.event
	for _, x := range s.call.choices() {
		if chosen := s.choices[x.Name]; w.values[chosen.Name] == "" {
			w.unknown(chosen) // whose type the precondition tests
		}
	}
	var tests, arguments []string
	if s.purged != nil {
		tests = append(tests, w.formula(formula.New(formula.Not, s.purged)))
	}
	scope := transition{s.call, s.previous, s.choices}.scope()
	for _, x := range animate.Inputs(event) {
		tests, arguments = append(tests, w.formula(formula.Defined(scope[x.Name]))), append(arguments, w.formula(scope[x.Name]))
	}
	tests = append(tests, w.formula(s.previous.value(defined(s.call.when))), w.code.Precondition(event, before, arguments...))
	enabled := w.condition(fmt.Sprint("step-", number), tests...)

	after := w.code.Step(event, before, arguments...)
	if s.purged != nil {
		after = fmt.Sprintf("(if %s %s %s)", enabled, after, before)
	}
	w.states[s] = w.spell(fmt.Sprint(" s", number))
	w.printf("(define %s::state %s)\n", w.states[s], after)
	for _, effect := range animate.Effects(event) {
		variable := effect.Variable.Name
		w.values[s.variables[variable].Name] = "(" + w.code.Name(variable) + " " + w.states[s] + ")"
	}
	return enabled
}
