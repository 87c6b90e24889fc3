package prompt

// This file reads and replays a scenario: a header that gives the setting, and then commands.
//
//	evb scenario 1
//	machine NAME
//	carrier SET = {a, b}
//	set NAME = EXPRESSION
//	fire EVENT(x = 1)
//	expect PREDICATE

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/evb-toolkit/evb/eventb"
)

const (
	signature = "evb scenario"
	version   = 1
)

// A Scenario is a saved run, with what is expected along it.
type Scenario struct {
	File     string
	Machine  string              // empty if it names none
	Elements map[string][]string // of carrier sets
	Set      []string            // as NAME=EXPRESSION
	lines    []line              // of commands
	headers  map[string]int      // the line of each set and constant
}

type line struct {
	number int
	text   string
}

// A LineError is an error at a line of a scenario.
type LineError struct {
	Pos eventb.Position
	Err error
}

func (e *LineError) Error() string { return fmt.Sprintf("%v: %v", e.Pos, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// At returns an error at the line of the header that gives a set or a constant, or else for the whole file.
func (sc *Scenario) At(name string, err error) *LineError {
	return &LineError{eventb.Position{File: sc.File, Line: sc.headers[name]}, err}
}

// ReadScenario reads a file in UTF-8, or in UTF-16 with a byte-order mark.
func ReadScenario(path string) (*Scenario, error) {
	data, err := os.ReadFile(path)
	if err == nil {
		data, _, err = transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	}
	if err != nil {
		return nil, err
	}
	return parseScenario(path, string(data))
}

func parseScenario(path, source string) (*Scenario, error) {
	sc := &Scenario{File: path, Elements: map[string][]string{}, headers: map[string]int{}}
	for i, text := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source), "\n") {
		if err := sc.add(line{i + 1, strings.TrimSpace(text)}); err != nil {
			return nil, &LineError{eventb.Position{File: path, Line: i + 1}, err}
		}
	}
	if len(sc.lines) == 0 {
		return nil, sc.At("", errors.New("the scenario has no step and no expectation"))
	}
	return sc, nil
}

func (sc *Scenario) add(l line) error {
	word, rest := cutWord(l.text)
	name, value, isEquation := strings.Cut(rest, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	switch {
	case isRemark(l.text):
		return nil
	case !utf8.ValidString(l.text) || strings.ContainsRune(l.text, 0):
		return errors.New("this is not UTF-8 text; save the file as UTF-8")
	case word == "evb":
		digits, _ := strings.CutPrefix(strings.Join(strings.Fields(l.text), " "), signature+" ")
		if n, err := strconv.Atoi(digits); err != nil || n != version {
			return fmt.Errorf("expected \"%s %d\", the version that this evb reads", signature, version)
		}
		return nil
	case word == "save" || word == "save!":
		return errors.New("a scenario cannot write a file")
	case !slices.Contains([]string{"machine", "carrier", "set"}, word) || rest == "" || rest[0] == '(':
		sc.lines = append(sc.lines, l)
		return nil
	case len(sc.lines) > 0:
		return fmt.Errorf("%s must come before the first step", word)
	case word == "machine" && sc.Machine != "":
		return errors.New("the machine is named twice")
	case word == "machine":
		if sc.Machine = rest; rest[0] == '"' {
			sc.Machine, _ = cutLabel(rest)
		}
		return nil
	case !isEquation || name == "":
		return fmt.Errorf("expected %s NAME = …", word)
	case sc.headers[name] != 0:
		return fmt.Errorf("%s is given twice", name)
	}
	if sc.headers[name] = l.number; word == "set" {
		sc.Set = append(sc.Set, name+"="+value)
		return nil
	}
	if sc.Elements[name] = splitList(strings.Trim(value, "{}")); !strings.HasPrefix(value, "{") || !strings.HasSuffix(value, "}") || sc.Elements[name] == nil {
		return fmt.Errorf("expected the elements of %s, as in {a, b}", name)
	}
	return nil
}

// Replay carries out a scenario's commands up to the first that fails. One that is only undecided
// does not stop it, unless the run cannot go on. The error is a [*LineError].
func (s *Session) Replay(ctx context.Context, sc *Scenario) error {
	var doubt error
	for _, l := range sc.lines {
		steps := len(s.history)
		err := s.Do(ctx, l.text)
		if err == nil {
			continue
		}
		if errors.Is(err, errQuit) {
			err = errors.New("a scenario ends with its last line, and cannot quit")
		}
		word, _ := cutWord(l.text)
		err = &LineError{eventb.Position{File: sc.File, Line: l.number}, err}
		if Gravity(err) != Undecided || len(s.history) == steps && word != "expect" {
			return err
		}
		if doubt == nil {
			doubt = err
		}
	}
	return doubt
}

// An Outcome says how a command or a scenario ended. A graver one is greater.
type Outcome int

// The outcomes.
const (
	Passed Outcome = iota
	Undecided
	Failed
	Invalid // the command is at fault, and not the machine
)

// Gravity returns the gravest outcome among the parts of an error.
func Gravity(err error) (outcome Outcome) {
	switch err := err.(type) { //nolint:errorlint // It walks the tree itself.
	case nil:
		return Passed
	case *Mismatch:
		if err.Undecided {
			return Undecided
		}
		return Failed
	case interface{ Unwrap() []error }:
		for _, part := range err.Unwrap() {
			outcome = max(outcome, Gravity(part))
		}
		return outcome
	case interface{ Unwrap() error }:
		return max(Gravity(err.Unwrap()), Undecided)
	default:
		return Invalid
	}
}
