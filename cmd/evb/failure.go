package main

// This file reports a command that fails before it has a result.

import (
	"errors"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
)

// The codes of a failure, as a diagnostic in JSON.
const (
	codeBadPath       eventb.Code = "bad-path"
	codeCommandFailed eventb.Code = "command-failed"
)

// A pathError says why no project could be read at a PATH.
type pathError struct {
	path string
	err  error
}

func (e pathError) Error() string { return e.err.Error() }
func (e pathError) Unwrap() error { return e.err }

// fail prints an error and makes evb exit with exitError. The command may go on.
func (a *app) fail(err error) {
	message := strings.ReplaceAll(strings.TrimSpace(err.Error()), "\n\t", "\n  ")
	a.errs.Printf("evb: %s\n", terminal.Text(terminal.SafeLines(message)))
	a.raise(exitError)
}

// failure returns the error that ended a command as a diagnostic.
func failure(err error) eventb.Diagnostic {
	d := eventb.Diagnostic{Code: codeCommandFailed, Message: strings.TrimSpace(err.Error())}
	if bad := (pathError{}); errors.As(err, &bad) {
		d.Code, d.Pos.File = codeBadPath, bad.path
	}
	return d
}

// writeFailure prints the JSON object of a command that failed. It has none of the command's own
// keys, since an empty list of results could be taken for a pass.
func (a *app) writeFailure(err error) error {
	return jsondoc.Write(a.out, slices.Concat([]eventb.Diagnostic{failure(err)}, a.reported))
}

// asksForJSON reports whether a command line has --format json. The flag's own value will not do,
// because parsing stops at the first mistake.
func asksForJSON(args []string) bool {
	format := ""
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if value, joined := strings.CutPrefix(arg, "--format="); joined {
			format = value
		} else if arg == "--format" && i+1 < len(args) {
			format = args[i+1]
		}
	}
	return format == formatJSON
}
