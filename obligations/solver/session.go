package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

var errReleased = errors.New("the solver session has been released")

// A Session is the exclusive use of one Yices process. Assertions accumulate
// until they are popped or the session is released. It is for one goroutine.
//
// Each method that takes a context makes one round trip, and kills the process
// if the context ends first. After any error, every later call returns that
// error.
//
// Commands are Yices text. They must not include (push), (pop) or (reset),
// whose effect the session has to know.
type Session struct {
	pool   *Pool
	proc   *process
	prefix string
	opened bool
	err    error

	// Push and Pop wait for the next round trip, where pops go first.
	pops, pushes int
	// levels says, for each push sent and not yet popped, whether it took
	// effect. Yices ignores a push once the assertions are contradictory, and
	// the matching pop would then remove the wrong level.
	levels []bool
}

// Prefix returns a string that starts no name of an earlier session on this
// process. Every name that the session defines must start with it, unless the
// session came from [Pool.AcquireNew] and the name cannot be taken for a later
// prefix ("s", digits, "_"). Yices keeps definitions for good, across Pop too.
func (s *Session) Prefix() string { return s.prefix }

// Push opens a level of assertions.
func (s *Session) Push() { s.pushes++ }

// Pop withdraws the assertions made since the matching Push.
func (s *Session) Pop() {
	switch {
	case s.pushes > 0:
		s.pushes--
	case len(s.levels) > 0:
		if s.levels[len(s.levels)-1] {
			s.pops++
		}
		s.levels = s.levels[:len(s.levels)-1]
	case s.err == nil:
		s.err = errors.New("solver: Pop without Push")
	}
}

// Send sends definitions and assertions.
func (s *Session) Send(ctx context.Context, commands string) error {
	lines, err := s.exchange(ctx, commands, "")
	if err != nil {
		return err
	}
	return s.distrust(parseSilence(lines))
}

// Check sends definitions and assertions, and asks whether all the assertions
// of the session have a model.
func (s *Session) Check(ctx context.Context, commands string) (Status, error) {
	lines, err := s.exchange(ctx, commands, checkCommand(ctx))
	if err != nil {
		return Unknown, err
	}
	status, err := parseCheck(lines)
	return status, s.distrust(err)
}

// checkCommand also gives Yices a time limit of its own, later than ours, so
// that it ends even if this process is killed.
func checkCommand(ctx context.Context) string {
	deadline, ok := ctx.Deadline()
	if !ok {
		return "(check)"
	}
	const year = 365 * 24 * time.Hour // Yices reads the limit into 32 bits.
	left := min(max(time.Until(deadline), 0), year)
	return "(set-timeout " + strconv.Itoa(int(left/time.Second)+2) + ")(check)"
}

// Values returns the value of each term, which may be any Boolean, number,
// bit-vector or member of an uninterpreted type. The last Check must have
// returned Sat, with no assertion, Push or Pop since.
func (s *Session) Values(ctx context.Context, terms []string) ([]Value, error) {
	if len(terms) == 0 {
		return nil, s.err
	}
	// Yices flushes after each eval, so one tuple is ten times as fast as an
	// eval for each term.
	lines, err := s.exchange(ctx, "", "(eval (mk-tuple "+strings.Join(terms, " ")+"))")
	if err != nil {
		return nil, err
	}
	values, err := parseValues(lines, len(terms))
	return values, s.distrust(err)
}

// Release gives the process back to the pool. Calling it again does nothing.
func (s *Session) Release() {
	if s.proc != nil {
		s.pool.giveBack(s.proc)
		s.proc, s.err = nil, errReleased
	}
}

func (s *Session) exchange(ctx context.Context, commands, query string) ([]string, error) {
	if s.err == nil {
		s.err = ctx.Err()
	}
	if s.err == nil {
		s.err = refuseLevelCommands(commands)
	}
	if s.err != nil {
		return nil, s.err
	}
	lines, err := s.proc.exchange(ctx, s.preamble(), commands, query)
	if err == nil {
		lines, err = s.readPreamble(lines)
	}
	return lines, s.distrust(err)
}

func refuseLevelCommands(commands string) error {
	for _, command := range [...]string{"(push)", "(pop)", "(reset)"} {
		if strings.Contains(commands, command) {
			return fmt.Errorf("solver: %s must not be sent as a command", command)
		}
	}
	return nil
}

// preamble returns the commands that are waiting for a round trip. A session
// opens by making sure that no contradiction is left from the one before,
// which would prove anything.
func (s *Session) preamble() string {
	opening := ""
	if !s.opened {
		opening = "(reset)(check)"
	}
	return opening + strings.Repeat("(pop)", s.pops) + strings.Repeat("(push)", s.pushes)
}

// readPreamble removes the reply to the preamble from the front of lines.
func (s *Session) readPreamble(lines []string) ([]string, error) {
	if !s.opened {
		if len(lines) == 0 || lines[0] != "sat" {
			return nil, unexpected(strings.Join(lines, "\n"))
		}
		lines, s.opened = lines[1:], true
	}
	for range s.pushes {
		ignored := len(lines) > 0 && lines[0] == pushIgnored
		if ignored {
			lines = lines[1:]
		}
		s.levels = append(s.levels, !ignored)
	}
	s.pops, s.pushes = 0, 0
	if slices.Contains(lines, pushIgnored) {
		return nil, unexpected(pushIgnored)
	}
	return lines, nil
}

// distrust ends the session's process if err is not nil, and returns err.
func (s *Session) distrust(err error) error {
	if err != nil {
		s.err = err
		s.proc.abandon()
	}
	return err
}
