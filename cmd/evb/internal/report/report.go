// Package report holds the outcome of evb check as one value, and writes it in
// each of the output formats.
package report

import (
	"slices"
	"time"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// A Report is everything that one check found.
type Report struct {
	Version     string // evb's
	Solver      string // such as "Yices 2.6.5"
	Elapsed     time.Duration
	Models      []*translate.Model
	Diagnostics []eventb.Diagnostic // of the models, then those of the check
	Entries     []Entry             // in model order
	Verbose     bool                // a format for people lists passed obligations too
	Why         bool                // the text lists what each proof uses
	// Unused is listed if it is not nil. Partial says that some obligations were left out.
	Unused  []pipeline.Unused
	Partial bool
}

// An Entry is a result, and what it means for the exit code.
type Entry pipeline.Entry

// Add appends the entries of a check.
func (r *Report) Add(entries []pipeline.Entry) {
	r.Entries = slices.Grow(r.Entries, len(entries))
	for _, e := range entries {
		r.Entries = append(r.Entries, Entry(e))
	}
}

// Count returns the number of entries with the given standing.
func (r *Report) Count(standing pipeline.Standing) int {
	n := 0
	for i := range r.Entries {
		if r.Entries[i].Standing == standing {
			n++
		}
	}
	return n
}

// A Tally counts obligations by verdict.
type Tally struct {
	Proved  int `json:"proved"`
	Refuted int `json:"refuted"`
	Bounded int `json:"bounded"`
	Unknown int `json:"unknown"`
	// Accepted is shown only where there are some, since it takes --rodin-proofs.
	Accepted int `json:"accepted,omitempty"`
}

// TallyOf counts the entries.
func TallyOf(entries []Entry) Tally {
	counts := map[check.Verdict]int{}
	for i := range entries {
		counts[entries[i].Verdict]++
	}
	return Tally{counts[check.Proved], counts[check.Refuted], counts[check.Bounded], counts[check.Unknown], counts[check.Accepted]}
}

// A Component is the entries of one context or machine.
type Component struct {
	Name    string // with the project's name before it, if there are several
	Entries []Entry
}

// Components groups the entries. A component with none is left out.
func (r *Report) Components() []Component {
	var components []Component
	for start, end := 0, 0; start < len(r.Entries); start = end {
		first := r.Entries[start].Obligation
		for end < len(r.Entries) && r.Entries[end].Obligation.Component == first.Component && r.Entries[end].Obligation.Project == first.Project {
			end++
		}
		components = append(components, Component{r.qualify(first.Project, first.Component), r.Entries[start:end]})
	}
	return components
}

// Name returns the name by which a person knows an entry, as in "m0/delete/inv3/INV".
func (r *Report) Name(e *Entry) string {
	return r.qualify(e.Obligation.Project, e.Obligation.FullName())
}

func (r *Report) qualify(project, name string) string {
	if len(r.Models) > 1 {
		return project + "/" + name
	}
	return name
}

// A format writes a report. Whatever it does not pass through the printer's
// Printf, it must escape itself.
type format struct {
	name  string
	write func(*terminal.Printer, *Report) error
}

// formats lists the values of --format. The first is the default.
var formats = []format{
	{"text", writeText},
	{"json", writeJSON},
	{"junit", writeJUnit},
	{"sarif", writeSARIF},
	{"html", writeHTML},
}

// Formats returns the names of the output formats.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// Write writes the report in one of the Formats, and flushes p.
func (r *Report) Write(p *terminal.Printer, name string) error {
	if err := formats[slices.Index(Formats(), name)].write(p, r); err != nil {
		return err
	}
	return p.Flush()
}
