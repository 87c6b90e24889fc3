// Package prompt is the language of evb run: commands that step through a machine (commands.go),
// read from a terminal or a pipe (read.go) or from a scenario (scenario.go).
package prompt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Session is a run that is being made.
type Session struct {
	in      *explore.Instance
	out     *terminal.Printer
	history []taken
	listed  []trace.Step    // as last numbered for the user
	saved   map[string]bool // the files that this session wrote
}

// A taken is a step of the run.
type taken struct {
	trace.Step
	after    animate.Values
	expected []string // what expect was given there, and found true
}

// A Mismatch says that the machine does not behave as a command needs. Any other error is about the command itself.
type Mismatch struct {
	Reason    string
	Undecided bool // it is not known to
}

func (m *Mismatch) Error() string { return m.Reason }

func mismatch(format string, args ...any) error {
	return &Mismatch{Reason: fmt.Sprintf(format, args...)}
}

func undecided(format string, args ...any) error {
	return &Mismatch{Reason: fmt.Sprintf(format, args...), Undecided: true}
}

// NewSession returns a session before initialisation, which prints to out.
func NewSession(in *explore.Instance, out *terminal.Printer) *Session {
	return &Session{in: in, out: out, saved: map[string]bool{}}
}

// Steps returns how many events have occurred, initialisation included.
func (s *Session) Steps() int { return len(s.history) }

func (s *Session) state() animate.Values {
	if len(s.history) == 0 {
		return s.in.Start()
	}
	return s.history[len(s.history)-1].after
}

// events returns those that are to be tried now.
func (s *Session) events() []*translate.Event {
	return slices.DeleteFunc(slices.Clone(s.in.Machine.Events), func(e *translate.Event) bool { return e.IsInitialisation() != (len(s.history) == 0) })
}

// initialise takes the machine's one initialisation, unless the run has begun. It fails if there are several.
func (s *Session) initialise(ctx context.Context) error {
	if len(s.history) > 0 {
		return nil
	}
	return s.fire(ctx, call{event: s.in.Machine.Event(eventb.Initialisation)})
}

// fire takes the one step that fits a call.
func (s *Session) fire(ctx context.Context, c call) error {
	offer, err := s.in.Offer(ctx, s.state(), c.event, c.arguments, 2)
	switch open := c.open(); {
	case err != nil:
		return err
	case len(offer.Steps) == 0:
		return s.refusal(c, offer)
	case len(offer.Steps) > 1 || !offer.Certain && len(open) > 0:
		return fmt.Errorf("%s needs a value for %s, as in %s", c.event.Label, enumerate(open), report.Call(s.out, offer.Steps[0]))
	default:
		return s.take(ctx, offer.Steps[0])
	}
}

// refusal says why a call has no step.
func (s *Session) refusal(c call, offer explore.Offer) error {
	switch {
	case len(offer.Faults) > 0:
		return mismatch("%s", report.Fault(offer.Faults[0]))
	case !offer.Certain && len(offer.Gaps) > 0:
		return undecided("no step of %s was found, but %s", c, offer.Gaps[0].Reason)
	case offer.Obstacle == nil:
		return mismatch("%s cannot occur", c)
	}
	how := "is false"
	if len(c.open()) > 0 {
		how = "cannot be met"
	}
	return mismatch("%s cannot occur: %s %s (%v) %s: %v", c, offer.Obstacle.Role, offer.Obstacle.Label, offer.Obstacle.Pos, how, offer.Condition)
}

// take adds a step to the run, and tests the invariants after it. Initialisation starts the run anew.
func (s *Session) take(ctx context.Context, step trace.Step) error {
	step, after, err := s.in.Take(ctx, s.state(), step)
	if err != nil {
		return undecided("the evaluator could not take the step: %v", err)
	}
	if step.Event == eventb.Initialisation {
		s.history = nil
	}
	s.history, s.listed = append(s.history, taken{Step: step, after: after}), nil
	report.WriteStep(s.out, strconv.Itoa(len(s.history)-1), step)
	violations, gaps, err := s.in.Check(ctx, after)
	for _, v := range violations {
		err = errors.Join(err, mismatch("%s", report.Fault(v)))
	}
	for _, gap := range gaps {
		err = errors.Join(err, undecided("%s", gap.Reason))
	}
	return err
}
