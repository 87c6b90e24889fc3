package solver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// externalArguments gives, for each supported solver, the arguments with which
// it reads SMT-LIB from standard input and gives up after some milliseconds.
var externalArguments = map[string]func(milliseconds string) []string{
	"z3": func(ms string) []string { return []string{"-smt2", "-in", "-t:" + ms} },
	"cvc5": func(ms string) []string {
		return []string{"--lang=smt2", "--quiet", "--full-saturate-quant", "--tlimit=" + ms}
	},
}

// An External is a solver other than Yices, which takes quantified SMT-LIB.
type External struct {
	Name string // one of ExternalNames
	Path string
}

// ExternalNames lists the solvers that FindExternal knows.
func ExternalNames() []string { return slices.Sorted(maps.Keys(externalArguments)) }

// FindExternal looks on PATH for the named solver.
func FindExternal(name string) (External, error) {
	if externalArguments[name] == nil {
		return External{}, fmt.Errorf("unknown solver %q: choose from %s", name, strings.Join(ExternalNames(), ", "))
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return External{}, fmt.Errorf("%s is not on PATH; on Debian it is the package %[1]s", name)
	}
	return External{Name: name, Path: path}, nil
}

// Check runs a new process on a script that ends with its only (check-sat).
// Any output beside the answer is an error, because these solvers carry on
// after a command that they reject.
func (e External) Check(ctx context.Context, script string) (Status, error) {
	arguments := externalArguments[e.Name]
	if arguments == nil {
		return Unknown, fmt.Errorf("unknown solver %q", e.Name)
	}
	// The solver's own limit matters only if this process is killed.
	limit := 24 * time.Hour
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, max(time.Until(deadline), 0)+time.Second)
	}
	lines, err := runOnce(ctx, script, e.Path, arguments(strconv.FormatInt(limit.Milliseconds(), 10))...)
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		return Unknown, &Error{Problem: "stopped (" + exit.String() + ")", Output: strings.Join(lines, "\n")}
	}
	if err != nil {
		return Unknown, err
	}
	reply := strings.Join(lines, "\n")
	status, ok := parseStatus(reply)
	if !ok {
		return Unknown, unexpected(reply)
	}
	return status, nil
}
