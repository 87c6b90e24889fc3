package solver

// This file reads what a solver prints. It accepts only what the protocol
// allows, so that nothing else can be taken for an answer.

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// Status is a solver's answer to whether the assertions have a model.
type Status int

// The zero Status, which comes with every error, claims nothing.
const (
	Unknown Status = iota
	Sat
	Unsat
)

var statusWords = [...]string{Unknown: "unknown", Sat: "sat", Unsat: "unsat"}

// String returns the word that solvers print for s.
func (s Status) String() string { return statusWords[s] }

func parseStatus(word string) (Status, bool) {
	for status, known := range statusWords {
		if word == known {
			return Status(status), true
		}
	}
	return Unknown, false
}

// An Error says that the solver stopped, refused a command, or printed
// something outside the protocol.
type Error struct {
	Problem string // what the solver did
	Output  string // the line that shows it, if any
}

func (e *Error) Error() string {
	if e.Output == "" {
		return "the solver " + e.Problem
	}
	return fmt.Sprintf("the solver %s: %.200q", e.Problem, e.Output)
}

func unexpected(output string) error {
	return &Error{Problem: "gave an unexpected reply", Output: output}
}

// What Yices prints when it ignores a command because the assertions are
// already contradictory.
const (
	assertIgnored = "The context is unsat. Try " // followed by advice
	pushIgnored   = "The context is unsat; (push) is not allowed"
)

// maxReply bounds the memory that one reply can take.
const maxReply = 64 << 20

// lineOverhead is the memory that a line takes beside its text.
const lineOverhead = 32

var errReplyTooLong = errors.New("reply too long")

// readReply returns the non-empty lines before the one that equals marker.
// With an error, it returns the lines read so far.
func readReply(r *bufio.Reader, marker string, limit int) ([]string, error) {
	var lines []string
	var line []byte
	for size := 0; size <= limit; {
		part, err := r.ReadSlice('\n')
		size += len(part) + lineOverhead
		line = append(line, part...)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		text := bytes.TrimRight(line, "\r\n")
		if err == nil && string(text) == marker {
			return lines, nil
		}
		if len(text) > 0 {
			lines = append(lines, string(text))
		}
		if err != nil {
			return lines, err
		}
		line = line[:0]
	}
	return lines, errReplyTooLong
}

func lastLine(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return lines[len(lines)-1]
}

// parseSilence reads the reply to definitions and assertions, which is empty
// unless they are plainly contradictory.
func parseSilence(lines []string) error {
	for _, line := range lines {
		if line != "unsat" && !strings.HasPrefix(line, assertIgnored) {
			return unexpected(line)
		}
	}
	return nil
}

// parseCheck reads the reply to definitions and assertions followed by (check).
func parseCheck(lines []string) (Status, error) {
	status, ok := parseStatus(lastLine(lines))
	if !ok {
		return Unknown, unexpected(lastLine(lines))
	}
	earlier := lines[:len(lines)-1]
	if err := parseSilence(earlier); err != nil {
		return Unknown, err
	}
	if len(earlier) > 0 && status != Unsat {
		return Unknown, unexpected(strings.Join(lines, "\n"))
	}
	return status, nil
}
