package gogen

// This file replays scenarios through the generated Yices.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/yicesgen"
)

// A yicesScript is some commands, and what to do with the answer to each question.
type yicesScript struct {
	*yicesgen.Machine
	commands []string
	checks   []func(answers []bool)
	counts   []int
	defined  map[string]string // the name of each state
}

func (y *yicesScript) ask(check func(answers []bool), questions ...string) {
	for _, question := range questions {
		y.commands = append(y.commands, "(eval "+question+")")
	}
	y.checks, y.counts = append(y.checks, check), append(y.counts, len(questions))
}

// value writes a value. It does not fit if it has a set that is too long, or a table that is no function.
func (y *yicesScript) value(v eval.Value, t *formula.Type) (text string, fits bool) {
	sort, _ := y.Sort(t) // Yices would reject an empty name
	fits, text = true, sort+"-empty"
	part := func(v eval.Value, t *formula.Type) string {
		text, partFits := y.value(v, t)
		fits = fits && partFits
		return text
	}
	switch y.Lowered().ShapeOf(t) {
	case lower.Tuple:
		text = "(mk-tuple " + part(v.(eval.Pair).Left, t.Left) + " " + part(v.(eval.Pair).Right, t.Right) + ")"
	case lower.Bits:
		for _, m := range v.(*eval.Set).Members() {
			text = fmt.Sprintf("(%[1]s-union %s (%[1]s-singleton %[3]s))", sort, text, strings.ReplaceAll(joined(parts(m), number), ",", ""))
		}
	case lower.Table:
		if !isFunction(v) {
			return text, false
		}
		_, inner := lower.Entry(t)
		keys, values := entries(v)
		for i, key := range keys {
			text = fmt.Sprintf("(%s-put %s %s %s)", sort, text, number(key), part(values[i], inner))
		}
	case lower.Listed:
		if len(v.(*eval.Set).Members()) > y.Capacity(t) {
			return text, false
		}
		for _, m := range v.(*eval.Set).Members() {
			text = fmt.Sprintf("(%s-with %s %s)", sort, text, part(m, t.Elem))
		}
	default:
		text = number(v)
	}
	return text, fits
}

func (y *yicesScript) values(values []eval.Value, names []*formula.Formula) (texts []string, fit bool) {
	for i, x := range names {
		text, fits := y.value(values[i], x.Type)
		if !fits {
			return nil, false
		}
		if x.Type.Kind == formula.Power && y.defined[text] == "" { // as most of a state is as it was
			y.defined[text] = y.Fresh(fmt.Sprint("value", len(y.defined)))
			sort, _ := y.Sort(x.Type)
			y.commands = append(y.commands, fmt.Sprintf("(define %s::%s %s)", y.defined[text], sort, text))
		}
		if x.Type.Kind == formula.Power {
			text = y.defined[text]
		}
		texts = append(texts, text)
	}
	return texts, true
}

func (y *yicesScript) state(state animate.Values) (text string, fits bool) {
	var names []*formula.Formula
	var values []eval.Value
	for _, x := range y.Lowered().Variables {
		names, values = append(names, formula.NewIdent(x.Name, x.Type)), append(values, state[x.Name])
	}
	texts, fits := y.values(values, names)
	if y.CanOverflow() {
		texts = append(texts, "false")
	} else if len(texts) == 0 {
		texts = append(texts, "true")
	}
	return "(mk-tuple " + strings.Join(texts, " ") + ")", fits
}

// replayInYices returns an error if the machine is refused.
func (s *scenario) replayInYices() error {
	t, dir := s.t, s.t.TempDir()
	options := yicesgen.Options{Scope: lower.Scope{Size: s.scope}, Capacity: s.scope}
	for _, c := range s.code.Lowered.Constants {
		if s.code.Lowered.ShapeOf(c.Type) == lower.Listed {
			options.Capacity = max(options.Capacity, len(s.constants[c.Name].(*eval.Set).Members()))
		}
	}
	code, err := yicesgen.GenerateWith([]*translate.Machine{s.machine}, options)
	if err != nil {
		return err
	}
	y := &yicesScript{Machine: code.Machines[0], defined: map[string]string{}}
	y.commands = []string{fmt.Sprintf("(include %q)", y.File)}
	for _, x := range slices.Concat(s.machine.Sets(), s.machine.Constants()) {
		if y.Name(x.Name) == "" || slices.ContainsFunc(y.Lowered().Functions, func(f *lower.Function) bool { return f.Name == x.Name }) {
			continue
		}
		text, fits := "", isListed(s.constants[x.Name])
		if fits {
			text, fits = y.value(s.constants[x.Name], x.Type)
		}
		if !fits {
			return fmt.Errorf("%s: Yices has no room for the constant %s", s.machine.Name, x.Name)
		}
		y.commands = append(y.commands, fmt.Sprintf("(assert (= %s %s))", y.Name(x.Name), text))
	}
	y.commands = append(y.commands, "(check)")
	y.ask(func(answers []bool) {
		if !answers[0] {
			t.Errorf("Yices, %s: the constants do not satisfy the axioms", s.machine.Name)
		}
	}, "axioms")
	faults := 0
	for _, next := range s.steps {
		s.askAbout(y, next, func(format string, args ...any) {
			if faults++; faults <= maxFaults {
				t.Errorf("Yices, %s:\n%s", s.describe(next), fmt.Sprintf(format, args...))
			}
		})
	}
	write(t, dir, code.Files()...)
	words := strings.Fields(solvertest.Run(t, dir, strings.Join(y.commands, "\n")))
	if len(words) == 0 || words[0] != "sat" {
		t.Fatalf("Yices, %s: %.200q", s.machine.Name, words)
	}
	words = words[1:]
	for i, check := range y.checks {
		var answers []bool
		for _, word := range words[:y.counts[i]] {
			answers = append(answers, word == "true")
		}
		check(answers)
		words = words[y.counts[i]:]
	}
	return nil
}

func (s *scenario) askAbout(y *yicesScript, next step, fault func(string, ...any)) {
	arguments, fit := y.values(next.arguments, animate.Inputs(next.event))
	before := ""
	if fit && next.before != nil {
		before, fit = y.state(next.before)
	}
	if !fit || errors.Is(next.err, eval.ErrUndefined) { // to which Yices gives some value
		return
	}
	result, overflows, invariantOverflows := y.Step(next.event, before, arguments...), "false", "false"
	after, afterFits := y.state(next.after)
	if y.CanOverflow() {
		overflows, invariantOverflows = "(overflowed "+result+")", "(invariant-overflows "+after+")"
	}
	occurs := next.err == nil && holdsTables(y.Lowered(), next.after)
	questions := []string{y.Precondition(next.event, before, arguments...), overflows}
	if occurs {
		questions = append(questions, "(invariant "+result+")")
	}
	if occurs && afterFits {
		questions = append(questions, "(= "+after+" "+result+")", invariantOverflows)
	}
	holds, known := true, true
	for i, c := range y.Lowered().Invariants[1:] {
		if err := next.invariants[i]; c.Test != nil && err != nil {
			holds, known = false, !holds && known || errors.Is(err, errFalse)
		}
	}
	y.ask(func(answers []bool) {
		switch precondition, overflowed := answers[0], answers[1]; {
		case occurs && !precondition:
			fault("the precondition is false")
		case occurs && overflowed && answers[2]:
			fault("the step overflows and the invariant holds")
		case precondition && overflowed:
			s.overflows++
			return
		case !occurs && precondition:
			fault("the precondition holds, and the evaluator says %v", next.err)
		case occurs && !afterFits:
			fault("the result is too large, and does not overflow")
		case occurs && !answers[3]:
			fault("the state is not the evaluator's")
		case occurs && known && answers[2] != (holds && !answers[4]):
			fault("the invariant is %v, and the evaluator says %v", answers[2], next.invariants)
		}
		s.inYices++
	}, questions...)
}
