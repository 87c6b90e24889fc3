package prompt

// This file reads commands from a terminal, with history and completion, or from a pipe.

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/term"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/translate/animate"
)

// Converse carries out commands until the input ends. At a terminal it lists the events after each
// step. Complain is told each error, with its line unless a person is typing.
func (s *Session) Converse(ctx context.Context, in *os.File, complain func(error)) error {
	interactive := s.out.Terminal && term.IsTerminal(int(in.Fd()))
	read := pipeReader(in)
	if interactive && os.Getenv("TERM") != "dumb" {
		editor := s.newEditor(in)
		defer editor.restore()
		read = editor.readLine
	}
	// With several ways to start, the user picks one from the list.
	err := s.initialise(ctx)
	if Gravity(err) == Invalid || len(s.history) == 0 && Gravity(err) == Undecided {
		err = nil
	}
	for number, moved := 0, true; !errors.Is(err, errQuit) && ctx.Err() == nil; number++ {
		if _ = s.out.Flush(); err != nil && (interactive || number == 0) { // The next Flush reports a failure.
			complain(err)
		} else if err != nil {
			complain(&LineError{eventb.Position{File: "stdin", Line: number}, err})
		}
		if interactive && moved {
			s.out.Printf("\n")
			if err := s.listEvents(ctx, ""); err != nil {
				return err
			}
		}
		if interactive && os.Getenv("TERM") == "dumb" {
			s.out.Printf("%s> ", s.in.Machine.Name)
		}
		if err := s.out.Flush(); err != nil {
			return err
		}
		text, failure := await(ctx, read)
		if errors.Is(failure, io.EOF) {
			return nil
		} else if failure != nil {
			return failure
		}
		before, listed := len(s.history), s.listed != nil
		err = s.Do(ctx, text)
		moved = len(s.history) != before || listed && s.listed == nil || strings.TrimSpace(text) == ""
	}
	return ctx.Err()
}

// await reads a line, unless the context ends first.
func await(ctx context.Context, read func() (string, error)) (string, error) {
	type result struct {
		text string
		err  error
	}
	done := make(chan result, 1)
	go func() {
		text, err := read()
		done <- result{text, err}
	}()
	select {
	case r := <-done:
		return r.text, r.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func pipeReader(in io.Reader) func() (string, error) {
	reader := bufio.NewReader(in)
	return func() (string, error) {
		text, err := reader.ReadString('\n')
		if text != "" {
			err = nil
		}
		return strings.TrimPrefix(text, "\ufeff"), err
	}
}

// An editor edits a line at a terminal, which is raw only meanwhile, so that Ctrl-C can stop a long command.
type editor struct {
	*term.Terminal
	fd     int
	cooked *term.State
}

func (s *Session) newEditor(in *os.File) *editor {
	stream := struct {
		io.Reader
		io.Writer
	}{&keys{from: in}, os.Stdout}
	e := &editor{Terminal: term.NewTerminal(stream, terminal.Safe(s.in.Machine.Name)+"> "), fd: int(in.Fd())}
	e.cooked, _ = term.GetState(e.fd) // MakeRaw fails too if this does.
	e.AutoCompleteCallback = func(text string, at int, key rune) (string, int, bool) {
		if key != '\t' {
			return "", 0, false
		}
		completed, choices := s.complete(text[:at])
		if completed == text[:at] && len(choices) > 1 {
			_, _ = io.WriteString(e, terminal.Safe(strings.Join(choices, "  "))+"\n") // Reading the line reports a failure.
		}
		return completed + text[at:], len(completed), true
	}
	return e
}

func (e *editor) restore() {
	if e.cooked != nil {
		_ = term.Restore(e.fd, e.cooked) // Nothing more can be done for the terminal.
	}
}

func (e *editor) readLine() (string, error) {
	if _, err := term.MakeRaw(e.fd); err != nil {
		return "", err
	}
	defer e.restore()
	if width, height, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 {
		_ = e.SetSize(width, height) // Reading the line reports a failure.
	}
	text, err := e.ReadLine()
	if errors.Is(err, io.EOF) {
		_, _ = io.WriteString(os.Stdout, "\r\n") // for the shell's prompt
	}
	return text, err
}

// keys makes Ctrl-C clear the line, where the editor would end the session. It also takes a
// line feed for Enter, which is what that has become if it was typed while a command ran.
type keys struct {
	from    io.Reader
	pending bytes.Buffer
}

func (k *keys) Read(p []byte) (int, error) {
	const interrupt, toEnd, eraseToStart = "\x03", "\x05", "\x15"
	if k.pending.Len() == 0 {
		n, err := k.from.Read(p)
		if n == 0 {
			return 0, err
		}
		k.pending.WriteString(strings.NewReplacer(interrupt, toEnd+eraseToStart, "\r\n", "\r", "\n", "\r").Replace(string(p[:n])))
	}
	return k.pending.Read(p)
}

// complete extends the last word of a text as far as its choices agree, and returns those.
func (s *Session) complete(text string) (completed string, choices []string) {
	start, words := s.vocabulary(text)
	for _, word := range words {
		if strings.HasPrefix(word, text[start:]) {
			choices = append(choices, word)
		}
	}
	if choices = slices.Compact(slices.Sorted(slices.Values(choices))); len(choices) == 0 {
		return text, nil
	}
	common := []rune(choices[0])
	for !strings.HasPrefix(choices[len(choices)-1], string(common)) {
		common = common[:len(common)-1]
	}
	return text[:start] + string(common), choices
}

// vocabulary returns where the last word of a text starts, and what it may be.
func (s *Session) vocabulary(text string) (start int, words []string) {
	var events []string
	for _, label := range s.labels() {
		events = append(events, spellLabel(label))
	}
	for _, lead := range []string{"fire ", "why ", "events ", "expect enabled ", "expect disabled "} {
		if strings.HasPrefix(text, lead) {
			start = len(lead)
		}
	}
	label, rest := cutLabel(text[start:])
	switch {
	case start > 0 && rest == "":
		return start, events
	case rest == "" && !strings.Contains(text, " "):
		for _, c := range commands() {
			if c.help != "" {
				events = append(events, c.name+" ")
			}
		}
		return 0, events
	}
	start = len(strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }))
	if event, before := s.in.Machine.Event(label), strings.TrimSpace(text[:start]); event != nil && strings.ContainsAny(before[max(len(before)-1, 0):], "(,") {
		for _, x := range animate.Inputs(event) {
			words = append(words, x.Name+" = ")
		}
		return start, words
	}
	if text[:start] == "expect " {
		words = []string{"enabled ", "disabled ", "deadlock"}
	}
	for _, elements := range s.in.Setup().Elements {
		words = append(words, elements...)
	}
	for _, d := range slices.Concat(s.in.Machine.Sets(), s.in.Machine.Constants(), s.in.Machine.Variables) {
		words = append(words, d.Name)
	}
	return start, words
}
