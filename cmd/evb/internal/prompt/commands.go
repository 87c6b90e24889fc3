package prompt

// This file has the commands.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

// A command is a first word, and what it does with the rest of the line.
type command struct {
	name, takes, help string
	run               func(s *Session, ctx context.Context, rest string) error
}

func commands() []command {
	return []command{
		{"events", "[EVENT]", "list the steps that can be taken, or more of one event's", (*Session).listEvents},
		{"fire", "EVENT(x = 1)", "take a step; so does its number in the list, or EVENT(1) alone", (*Session).fireCall},
		{"back", "[N]", "undo the last step, or the last N", (*Session).back},
		{"random", "[N] [seed S]", "take N steps at random, up to a fault or a deadlock", (*Session).random},
		{"why", "EVENT(x = 1)", "say which guard holds an event back", (*Session).why},
		{"eval", "FORMULA", "evaluate an expression or a predicate, in Unicode or ASCII", (*Session).eval},
		{"state", "", "show the variables", (*Session).showState},
		{"setting", "", "show the sets and the constants", (*Session).showSetting},
		{"history", "", "show the run so far", (*Session).showHistory},
		{"expect", "PREDICATE", "test it, and keep it; also enabled EVENT, disabled EVENT, deadlock, no deadlock", (*Session).expect},
		{"save", "FILE", "write the run as a scenario, for evb run --replay; save! replaces a file", func(s *Session, ctx context.Context, path string) error { return s.save(ctx, path, false) }},
		{"save!", "FILE", "", func(s *Session, ctx context.Context, path string) error { return s.save(ctx, path, true) }},
		{"help", "", "show this list", (*Session).help},
		{"quit", "", "leave; so does Ctrl-D", func(*Session, context.Context, string) error { return errQuit }},
		{"exit", "", "", func(*Session, context.Context, string) error { return errQuit }},
	}
}

var errQuit = errors.New("quit")

// cutWord returns the first word of a text, and the rest.
func cutWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if at := strings.IndexFunc(text, unicode.IsSpace); at >= 0 {
		return text[:at], strings.TrimSpace(text[at:])
	}
	return text, ""
}

func isRemark(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//")
}

// Do carries out a line.
func (s *Session) Do(ctx context.Context, line string) error {
	line = strings.TrimSpace(line)
	word, rest := cutWord(line)
	var names []string
	for _, c := range commands() {
		if names = append(names, c.name); c.name == word && c.takes == "" && rest != "" {
			return fmt.Errorf("%s takes nothing after it", word)
		} else if c.name == word {
			return c.run(s, ctx, rest)
		}
	}
	label, _ := cutLabel(line)
	n, err := strconv.Atoi(line)
	switch {
	case isRemark(line):
		return nil
	case err == nil && (n < 1 || n > len(s.listed)):
		return fmt.Errorf("no step has the number %d; events lists them", n)
	case err == nil:
		return s.take(ctx, s.listed[n-1])
	case s.in.Machine.Event(label) != nil:
		return s.fireCall(ctx, line)
	default:
		word, _ = cutLabel(word)
		return fmt.Errorf("%q is no command or event%s", word, eventb.DidYouMean(word, slices.Values(append(names, s.labels()...))))
	}
}

func (s *Session) help(context.Context, string) error {
	for _, c := range commands() {
		if c.help != "" {
			s.out.Printf("    %s %s\n", terminal.Pad(c.name+" "+c.takes, 20), c.help)
		}
	}
	return nil
}

func (s *Session) fireCall(ctx context.Context, text string) error {
	c, err := s.readCall(ctx, text)
	if err != nil {
		return err
	}
	return s.fire(ctx, c)
}

// listEvents numbers the steps, so that one can be picked.
func (s *Session) listEvents(ctx context.Context, text string) error {
	const few, many = 5, 200
	var calls []call
	most := many
	if text == "" {
		for _, e := range s.events() {
			calls, most = append(calls, call{event: e}), few
		}
	} else if c, err := s.readCall(ctx, text); err != nil {
		return err
	} else {
		calls = []call{c}
	}
	s.listed = nil
	stuck := true
	for _, c := range calls {
		offer, err := s.in.Offer(ctx, s.state(), c.event, c.arguments, most)
		if err != nil {
			return err
		}
		stuck = stuck && offer.Certain && len(offer.Steps) == 0
		s.writeOffer(c, offer, most == few)
		if text != "" && len(offer.Steps) == 0 {
			s.note(s.refusal(c, offer).Error())
		}
	}
	if stuck && text == "" {
		s.note("deadlock: no event can occur")
	}
	return nil
}

func (s *Session) note(text string) {
	s.out.Printf("       %s\n", s.out.Paint(terminal.Dim, s.out.Notation(text)))
}

func (s *Session) writeOffer(c call, offer explore.Offer, brief bool) {
	for _, step := range offer.Steps {
		s.listed = append(s.listed, step)
		s.out.Printf("%s %s\n", s.out.Paint(terminal.Cyan, fmt.Sprintf("%6s", fmt.Sprintf("[%d]", len(s.listed)))), report.Call(s.out, step))
	}
	if offer.More && brief {
		s.note("and more: events " + spellLabel(c.event.Label))
	} else if offer.More {
		s.note("and more; give some of the arguments to see those")
	}
	for _, gap := range offer.Gaps {
		s.note(gap.Reason)
	}
	for _, v := range offer.Faults {
		s.out.Printf("       %s\n", s.out.Paint(terminal.Red, s.out.Notation(report.Fault(v))))
	}
}

func (s *Session) back(_ context.Context, text string) error {
	n, err := 1, error(nil)
	if text != "" {
		n, err = strconv.Atoi(text)
	}
	switch {
	case err != nil || n < 1:
		return errors.New("expected back, or back N")
	case n > len(s.history):
		return fmt.Errorf("the run has only %s", terminal.Count(len(s.history), "step"))
	}
	before := s.state()
	s.history, s.listed = s.history[:len(s.history)-n], nil
	if len(s.history) == 0 {
		s.note("before " + eventb.Initialisation)
		return nil
	}
	step := s.history[len(s.history)-1].Step
	step.Changes = slices.DeleteFunc(s.variables(), func(b trace.Binding) bool { return b.Value.String() == before[b.Name].String() })
	report.WriteStep(s.out, "back at", step)
	return nil
}

func (s *Session) variables() (list []trace.Binding) {
	state := s.state()
	for _, d := range s.in.Machine.Variables {
		list = append(list, trace.Binding{Name: d.Name, Value: state[d.Name]})
	}
	return list
}

// random picks one of the events that can occur, and then one of its first steps.
func (s *Session) random(ctx context.Context, text string) error {
	const choices = 1000
	count, seed, words := uint64(1), rand.Uint64N(1_000_000), strings.Fields(text)
	var err error
	if len(words)%2 == 1 {
		count, err = strconv.ParseUint(words[0], 10, 31)
		words = words[1:]
	}
	if len(words) == 2 && words[0] == "seed" && err == nil {
		seed, err = strconv.ParseUint(words[1], 10, 64)
	} else if len(words) > 0 || err != nil {
		err = strconv.ErrSyntax
	}
	if err != nil {
		return errors.New("expected random [N] [seed S], with whole numbers")
	}
	s.note(fmt.Sprintf("seed %d", seed))
	random := rand.New(rand.NewPCG(seed, 0))
	for ; count > 0; count-- {
		var steps []trace.Step
		events := s.events()
		for _, i := range random.Perm(len(events)) {
			offer, err := s.in.Offer(ctx, s.state(), events[i], nil, choices)
			if err != nil {
				return err
			}
			if len(offer.Faults) > 0 {
				return mismatch("%s", report.Fault(offer.Faults[0]))
			}
			if steps = offer.Steps; len(steps) > 0 {
				break
			}
		}
		if len(steps) == 0 {
			s.note("stopped, since no step was found")
			return nil
		}
		if err := s.take(ctx, steps[random.IntN(len(steps))]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) why(ctx context.Context, text string) error {
	c, err := s.readCall(ctx, text)
	if err != nil {
		return err
	}
	offer, err := s.in.Offer(ctx, s.state(), c.event, c.arguments, 1)
	switch {
	case err != nil:
		return err
	case len(offer.Steps) > 0:
		s.out.Printf("    it can occur: %s\n", report.Call(s.out, offer.Steps[0]))
		return nil
	}
	s.out.Printf("    %s\n", s.out.Notation(s.refusal(c, offer).Error()))
	if offer.Condition != nil {
		report.WriteValues(s.out, "where", s.valuesIn(offer.Condition))
	}
	return nil
}

// valuesIn returns those of the constants and variables that a formula mentions.
func (s *Session) valuesIn(f *formula.Formula) (list []trace.Binding) {
	state := s.state()
	for _, x := range formula.FreeNames(f) {
		if v := state[x.Name]; v != nil && x.Op == formula.Ident && v.String() != x.Name {
			list = append(list, trace.Binding{Name: x.Name, Value: v})
		}
	}
	return list
}

// read reads a formula, and begins the run if that has a variable.
func (s *Session) read(ctx context.Context, text string) (*formula.Formula, error) {
	if text == "" {
		return nil, errors.New("expected a formula")
	}
	f, err := s.in.Parse(text, nil)
	if err == nil && slices.ContainsFunc(s.in.Machine.Variables, func(d *translate.Declaration) bool { return formula.Mentions(f, d.Name) }) {
		err = s.initialise(ctx)
	}
	return f, err
}

func (s *Session) eval(ctx context.Context, text string) error {
	f, err := s.read(ctx, text)
	if err != nil {
		return err
	}
	v, err := s.value(ctx, f)
	switch {
	case err != nil:
		return err
	case f.IsPredicate():
		s.out.Printf("    %t\n", v == eval.Bool(true))
	default:
		s.out.Printf("    %s\n", s.out.Notation(v.String()))
	}
	return nil
}

func (s *Session) showState(ctx context.Context, _ string) error {
	if err := s.initialise(ctx); err != nil {
		return err
	}
	for _, b := range s.variables() {
		s.out.Printf("    %s = %s\n", b.Name, s.out.Notation(b.Value.String()))
	}
	return nil
}

func (s *Session) showSetting(context.Context, string) error {
	report.WriteSetting(s.out, s.in)
	report.WriteUnchecked(s.out, s.in)
	return nil
}

func (s *Session) showHistory(context.Context, string) error {
	for i, step := range s.history {
		report.WriteStep(s.out, strconv.Itoa(i), step.Step)
	}
	return nil
}
