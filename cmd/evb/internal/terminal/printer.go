// Package terminal prints for people. Whatever passes through a [Printer] as an argument is made
// safe to show, so text from a model can never move the cursor or forge a line.
package terminal

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"

	"github.com/mattn/go-isatty"
	"github.com/rivo/uniseg"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// Text is ready to print: safe already, and perhaps coloured or on several lines.
type Text string

// A Style is a colour or weight, as its ANSI parameter.
type Style string

// The styles.
const (
	Bold   Style = "1"
	Dim    Style = "2"
	Red    Style = "31"
	Green  Style = "32"
	Yellow Style = "33"
	Blue   Style = "34"
	Cyan   Style = "36"
)

// A Printer is a buffered output stream. The first write error is kept for Flush. Its Write
// method passes bytes through unchanged, for formats that do their own escaping.
type Printer struct {
	*bufio.Writer
	Terminal bool // the stream is a terminal
	Colour   bool // styles have an effect
	ASCII    bool // formulas take Rodin's keyboard spelling

	stream *stream
}

// A stream notes whether anything was written to it.
type stream struct {
	to   io.Writer
	used bool
}

func (s *stream) Write(data []byte) (int, error) {
	s.used = true
	return s.to.Write(data)
}

// Used reports whether anything has been printed, flushed or not.
func (p *Printer) Used() bool { return p.stream.used || p.Buffered() > 0 }

// NewPrinter returns a printer that uses colour if w is a terminal and NO_COLOR is not set.
func NewPrinter(w io.Writer) *Printer {
	file, ok := w.(*os.File)
	terminal := ok && (isatty.IsTerminal(file.Fd()) || isatty.IsCygwinTerminal(file.Fd()))
	s := &stream{to: w}
	return &Printer{
		Writer:   bufio.NewWriterSize(s, 64<<10),
		stream:   s,
		Terminal: terminal,
		Colour:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
}

// Printf prints what [Printer.Sprintf] returns.
func (p *Printer) Printf(format string, args ...any) {
	_, _ = p.WriteString(string(p.Sprintf(format, args...))) // reported by Flush
}

// Sprintf formats as fmt does, after passing each string, error and Stringer through [Safe].
// A [Text] is left as it is, and a formula, assignment or type is spelt as p.ASCII asks.
func (p *Printer) Sprintf(format string, args ...any) Text {
	shown := make([]any, len(args))
	for i, arg := range args {
		shown[i] = p.show(arg)
	}
	return Text(fmt.Sprintf(format, shown...))
}

func (p *Printer) show(arg any) any {
	switch arg := arg.(type) {
	case Text:
		return arg
	case *formula.Formula, *formula.Assignment, *formula.Type:
		return p.Notation(arg.(fmt.Stringer).String())
	case error:
		return Safe(arg.Error())
	case fmt.Stringer:
		return Safe(arg.String())
	}
	if value := reflect.ValueOf(arg); value.Kind() == reflect.String {
		return Safe(value.String())
	}
	return arg
}

// Notation returns text in the mathematical notation, such as a value, spelt as p.ASCII asks.
func (p *Printer) Notation(text string) Text {
	if p.ASCII {
		text = formula.ToASCII(text)
	}
	return Text(Safe(text))
}

// Paint returns the value as Sprintf shows it, in the given style if colour is on.
func (p *Printer) Paint(style Style, value any) Text {
	text := p.Sprintf("%v", value)
	if !p.Colour || text == "" {
		return text
	}
	return "\x1b[" + Text(style) + "m" + text + "\x1b[0m"
}

// Width returns the number of columns that s takes once it is safe.
func Width(s string) int { return uniseg.StringWidth(Safe(s)) }

// Pad returns s, made safe, with spaces after it up to the given width.
func Pad(s string, width int) Text {
	return Text(Safe(s) + strings.Repeat(" ", max(width-Width(s), 0)))
}

// Count returns a number and a noun that takes an s in the plural, as in "2 errors".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
