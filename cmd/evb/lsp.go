package main

import (
	"errors"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/lsp"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func init() { register((*app).lspCommand) }

func (a *app) lspCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve errors and verdicts to an editor",
		Long: `Speak the Language Server Protocol on standard input and output. An editor starts this command,
and shows errors, verdicts and counterexamples as a model is typed. A file's folder is its project.

With --ascii, the server formats in the keyboard spelling and does not replace it with symbols.`,
		Args: cobra.NoArgs,
	}
	f := &checkFlags{}
	f.addSolving(cmd)
	cmd.Flags().IntVar(&f.options.Depth, "depth", defaultReachDepth, "the most events in a run to a counterexample; 0 looks for none")
	cmd.Flags().Bool("stdio", true, "accepted for the clients that always pass it")
	cmd.Flag("stdio").Hidden, cmd.Flag("no-cache").Hidden = true, true // The server stores no cache.
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := f.resolve(); err != nil {
			return err
		}
		signal.Ignore(syscall.SIGPIPE) // If the client dies, the solvers are still to be ended.
		err := lsp.Serve(cmd.Context(), os.Stdin, os.Stdout, lsp.Options{
			Checker:  pipeline.Options{Options: f.options, Yices: f.yices.path, Offline: f.yices.offline},
			Theories: a.theories, Spelling: a.spelling(), Version: evbVersion(), Report: a.htmlReport,
			Explain: func(r *check.Result) string { return report.Explain(r, a.out.ASCII) },
		})
		if errors.Is(err, lsp.ErrNoShutdown) {
			a.raise(exitFailed) // as the protocol asks
			return nil
		}
		return err
	}
	return cmd
}

func (a *app) htmlReport(s *pipeline.Snapshot, found *pipeline.Report) (string, error) {
	r := &report.Report{Version: evbVersion(), Solver: found.Solver, Models: s.Models(), Diagnostics: slices.Concat(s.Diagnostics(), found.Warnings)}
	r.Add(found.Entries)
	for _, e := range found.Entries {
		r.Elapsed += e.Elapsed
	}
	var page strings.Builder
	p := terminal.NewPrinter(&page)
	p.ASCII = a.out.ASCII
	err := r.Write(p, formatHTML)
	return page.String(), err
}
