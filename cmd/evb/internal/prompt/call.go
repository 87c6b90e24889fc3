package prompt

// This file reads an event with some of its arguments: LABEL, LABEL(x = 1, y = 2) or LABEL(1, 2).

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

type call struct {
	event     *translate.Event
	arguments animate.Values
}

func (c call) String() string {
	step := trace.Step{Event: c.event.Label}
	for _, x := range animate.Inputs(c.event) {
		if v := c.arguments[x.Name]; v != nil {
			step.Arguments = append(step.Arguments, trace.Binding{Name: x.Name, Value: v})
		}
	}
	return spellStep(step)
}

// open returns the inputs that have no argument.
func (c call) open() (names []string) {
	for _, x := range animate.Inputs(c.event) {
		if c.arguments[x.Name] == nil {
			names = append(names, x.Name)
		}
	}
	return names
}

// spellLabel quotes a label that could be taken for something else.
func spellLabel(label string) string {
	if label != strings.TrimSpace(label) || strings.ContainsFunc(label, func(r rune) bool { return r == '(' || r == '"' || !unicode.IsPrint(r) }) {
		return strconv.Quote(label)
	}
	return label
}

// spellStep writes a step in full, so that it can be read back.
func spellStep(step trace.Step) string {
	var arguments []string
	for _, b := range step.Arguments {
		arguments = append(arguments, b.Name+" = "+b.Value.String())
	}
	return spellCall(step.Event, arguments)
}

func spellCall(label string, arguments []string) string {
	if len(arguments) == 0 {
		return spellLabel(label)
	}
	return spellLabel(label) + "(" + strings.Join(arguments, ", ") + ")"
}

func enumerate(names []string) string {
	if n := len(names); n > 1 {
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// cutLabel returns the label that a text starts with, and what follows it.
func cutLabel(text string) (label, rest string) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		label, _ = strconv.Unquote(quoted) // which QuotedPrefix has checked
		return label, strings.TrimSpace(text[len(quoted):])
	}
	label, _, _ = strings.Cut(text, "(")
	return strings.TrimSpace(label), text[len(label):]
}

func (s *Session) labels() []string {
	var labels []string
	for _, e := range s.in.Machine.Events {
		labels = append(labels, e.Label)
	}
	return labels
}

// readCall evaluates the arguments in the current state. Before any event but initialisation, it begins the run.
func (s *Session) readCall(ctx context.Context, text string) (call, error) {
	label, rest := cutLabel(text)
	c := call{s.in.Machine.Event(label), animate.Values{}}
	switch {
	case text == "":
		return c, errors.New("expected an event")
	case c.event == nil:
		return c, fmt.Errorf("%s has no event %q%s", s.in.Machine.Name, label, eventb.DidYouMean(label, slices.Values(s.labels())))
	case rest != "" && (rest[0] != '(' || rest[len(rest)-1] != ')'):
		return c, fmt.Errorf("expected the arguments of %s in parentheses", label)
	case !c.event.IsInitialisation():
		if err := s.initialise(ctx); err != nil {
			return c, err
		}
	}
	if rest == "" {
		return c, nil
	}
	inputs := animate.Inputs(c.event)
	for i, argument := range splitList(rest[1 : len(rest)-1]) {
		at, value := i, argument
		if name, after, named := strings.Cut(argument, "="); named && formula.IsName(strings.TrimSuffix(strings.TrimSpace(name), "'")) {
			name, value = strings.TrimSpace(name), after
			if at = slices.IndexFunc(inputs, func(x *formula.Formula) bool { return x.Name == name }); at < 0 {
				return c, fmt.Errorf("%s has no parameter %s%s", label, name, eventb.DidYouMean(name, slices.Values(c.open())))
			}
		}
		if at >= len(inputs) {
			return c, fmt.Errorf("too many arguments: %s takes %d", label, len(inputs))
		}
		x := inputs[at]
		if c.arguments[x.Name] != nil {
			return c, fmt.Errorf("%s is given twice", x.Name)
		}
		v, err := s.evaluate(ctx, value, x.Type)
		if err != nil {
			return c, fmt.Errorf("%s: %w", x.Name, err)
		}
		c.arguments[x.Name] = v
	}
	return c, nil
}

// splitList splits a text at the commas that are in no brackets.
func splitList(text string) (items []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, strings.TrimSpace(text[start:i])), i+1
		}
	}
	if last := strings.TrimSpace(text[start:]); last != "" || items != nil {
		items = append(items, last)
	}
	return items
}

// evaluate returns the value of a formula in the current state. It is an expression of type t, if that is not nil.
func (s *Session) evaluate(ctx context.Context, text string, t *formula.Type) (eval.Value, error) {
	f, err := s.in.Parse(strings.TrimSpace(text), t)
	if err != nil {
		return nil, err
	}
	return s.value(ctx, f)
}

func (s *Session) value(ctx context.Context, f *formula.Formula) (eval.Value, error) {
	v, err := s.in.Evaluate(ctx, s.state(), f)
	if err != nil {
		return nil, &Mismatch{err.Error(), !errors.Is(err, eval.ErrUndefined)}
	}
	return v, nil
}
