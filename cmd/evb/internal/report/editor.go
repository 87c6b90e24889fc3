package report

import (
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
)

// Explain returns the rows that the text report has under an obligation that is not proved, for an
// editor. It leaves out "because", which the editor puts first.
func Explain(result *check.Result, ascii bool) string {
	e := Entry{Result: *result}
	if e.Counterexample != nil {
		values := *e.Counterexample
		values.Because, e.Counterexample = "", &values
	}
	var rows strings.Builder
	p := terminal.NewPrinter(&rows)
	p.ASCII = ascii
	writeDetails(p, &e, false)
	_ = p.Flush() // A builder cannot fail.
	return strings.TrimSuffix(strings.TrimPrefix(strings.ReplaceAll("\n"+rows.String(), "\n    ", "\n"), "\n"), "\n")
}
