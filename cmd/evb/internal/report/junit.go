package report

// This file writes a report as JUnit XML: a suite for each component, and a case for each obligation.

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// A junitSuite is a testsuite element, or the testsuites element that holds them all.
type junitSuite struct {
	Name     string       `xml:"name,attr"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Errors   int          `xml:"errors,attr"`
	Skipped  int          `xml:"skipped,attr"`
	Time     junitTime    `xml:"time,attr"`
	Suites   []junitSuite `xml:"testsuite"`
	Cases    []junitCase  `xml:"testcase"`
	Warnings *junitNote   `xml:"system-err"`
}

type junitCase struct {
	Class   string     `xml:"classname,attr"`
	Name    string     `xml:"name,attr"`
	File    string     `xml:"file,attr,omitempty"`
	Line    int        `xml:"line,attr,omitempty"`
	Time    junitTime  `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
	Output  *junitNote `xml:"system-out"`
}

type junitNote struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr,omitempty"`
	Text    string `xml:",cdata"`
}

type junitTime time.Duration

// MarshalText gives seconds without an exponent, which some readers refuse.
func (t junitTime) MarshalText() ([]byte, error) {
	return strconv.AppendFloat(nil, time.Duration(t).Seconds(), 'f', 3, 64), nil
}

func writeJUnit(p *terminal.Printer, r *Report) error {
	all, files := junitSuite{Name: "evb check", Time: junitTime(r.Elapsed)}, sources{}
	if len(r.Diagnostics) > 0 {
		all.addSuite(diagnosticSuite(p, r.Diagnostics, files))
	}
	for _, c := range r.Components() {
		suite := junitSuite{Name: terminal.Safe(c.Name)}
		for i := range c.Entries {
			suite.addCase(obligationCase(p, r, &c.Entries[i]), c.Entries[i].Obligation.Pos, files)
		}
		all.addSuite(suite)
	}
	if all.Tests == 0 {
		// Jenkins, for one, fails a build whose report has no case, and a shard can be empty.
		const name = "(evb check)"
		all.addSuite(junitSuite{Name: name, Tests: 1, Cases: []junitCase{{Class: name, Name: "no obligations"}}})
	}
	all.numberNamesakes()
	p.Printf(xml.Header)
	encoder := xml.NewEncoder(p)
	encoder.Indent("", "  ")
	if err := encoder.EncodeElement(all, xml.StartElement{Name: xml.Name{Local: "testsuites"}}); err != nil {
		return err
	}
	p.Printf("\n")
	return nil
}

// obligationCase fails exactly if the obligation makes evb exit with a failure.
func obligationCase(p *terminal.Printer, r *Report, e *Entry) junitCase {
	c := junitCase{Name: terminal.Safe(e.Obligation.Name), Time: junitTime(e.Elapsed)}
	grounds := string(p.Notation(e.Grounds()))
	switch {
	case e.Standing == pipeline.Failed || e.Standing == pipeline.Undecided:
		c.Failure = &junitNote{Type: string(e.Verdict), Message: grounds, Text: xmlText(plain(p, func(p *terminal.Printer) {
			writeHeading(p, r, e)
			writeDetails(p, e, r.Verbose)
		}))}
	case e.Standing == pipeline.Accepted:
		c.Skipped = &junitNote{Message: "accepted by the baseline: " + grounds}
	case e.Verdict == check.Accepted:
		c.Output = &junitNote{Text: xmlText(grounds)}
	case e.Verdict == check.Bounded:
		c.Output = &junitNote{Text: "bounded: " + xmlText(grounds)}
	}
	return c
}

// diagnosticSuite has a case for each error, so that a model which gives no obligations does not pass.
func diagnosticSuite(p *terminal.Printer, diagnostics []eventb.Diagnostic, files sources) junitSuite {
	suite := junitSuite{Name: "(diagnostics)"}
	var warnings strings.Builder
	for _, d := range diagnostics {
		text := xmlText(plain(p, func(p *terminal.Printer) { render.Diagnostic(p, d) }))
		if d.Severity != eventb.Error {
			warnings.WriteString(text)
			continue
		}
		note := &junitNote{Type: string(d.Code), Message: terminal.Safe(d.Message), Text: text}
		suite.addCase(junitCase{Name: terminal.Safe(d.Pos.String() + " " + string(d.Code)), Error: note}, d.Pos, files)
	}
	if warnings.Len() > 0 {
		suite.Warnings = &junitNote{Text: warnings.String()}
	}
	return suite
}

func (s *junitSuite) addCase(c junitCase, pos eventb.Position, files sources) {
	file, line, _ := files.locate(pos)
	c.Class, c.File, c.Line = s.Name, terminal.Safe(file.path), line
	s.Cases = append(s.Cases, c)
	s.Tests++
	s.Time += c.Time
	switch {
	case c.Failure != nil:
		s.Failures++
	case c.Error != nil:
		s.Errors++
	case c.Skipped != nil:
		s.Skipped++
	}
}

func (s *junitSuite) addSuite(part junitSuite) {
	s.Suites = append(s.Suites, part)
	s.Tests += part.Tests
	s.Failures += part.Failures
	s.Errors += part.Errors
	s.Skipped += part.Skipped
}

// numberNamesakes gives each case an identity of its own, since services keep only one result for
// a class and name. Errors in one XML element have the same position, for instance.
func (s *junitSuite) numberNamesakes() {
	type identity struct{ class, name string }
	uses := map[identity]int{}
	for _, suite := range s.Suites {
		for i := range suite.Cases {
			c := &suite.Cases[i]
			first := identity{c.Class, c.Name}
			for uses[identity{c.Class, c.Name}] > 0 {
				uses[first]++
				c.Name = fmt.Sprintf("%s (%d)", first.name, uses[first])
			}
			uses[identity{c.Class, c.Name}] = 1
		}
	}
}

// xmlText spells out the two characters that a terminal shows and XML forbids.
func xmlText(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(s, "\ufffe", `\ufffe`), "\uffff", `\uffff`)
}

// plain returns what write prints, in p's spelling and without colour.
func plain(p *terminal.Printer, write func(*terminal.Printer)) string {
	var text strings.Builder
	buffer := terminal.NewPrinter(&text)
	buffer.ASCII = p.ASCII
	write(buffer)
	_ = buffer.Flush() // A strings.Builder does not fail.
	return text.String()
}
