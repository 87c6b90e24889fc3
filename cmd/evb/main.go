// Evb checks Event-B models, and generates code from them.
//
// This package holds flags, output and exit codes only. Each command has a file of its own, and
// registers itself with the root command.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
)

// gracePeriod is how long a command has to clean up after an interrupt.
const gracePeriod = 5 * time.Second

func main() {
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	finished := context.AfterFunc(ctx, func() {
		time.Sleep(gracePeriod)
		os.Exit(int(exitInterrupted))
	})
	a := &app{out: terminal.NewPrinter(os.Stdout), errs: terminal.NewPrinter(os.Stderr)}
	a.run(ctx, os.Args[1:])
	finished()
	stop()
	os.Exit(int(a.status))
}

// An app is the state of one run of evb.
type app struct {
	out    *terminal.Printer // results
	errs   *terminal.Printer // progress and diagnostics; whoever prints to it flushes it
	status status

	theories []string // from --theories

	reported []eventb.Diagnostic // so far, for the JSON of a command that then fails
}

func (a *app) run(ctx context.Context, args []string) {
	root := a.rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err != nil && ctx.Err() == nil && !a.out.Used() && asksForJSON(args) {
		_ = a.writeFailure(err) // The first error is the one to tell.
	}
	if flushed := a.out.Flush(); err == nil {
		err = flushed
	}
	switch {
	case ctx.Err() != nil:
		a.errs.Printf("evb: interrupted\n")
		a.raise(exitInterrupted)
	case err != nil:
		a.fail(err)
	}
	_ = a.errs.Flush() // nowhere is left to report a failure
}
