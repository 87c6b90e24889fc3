package main

import (
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set at link time for a release.
var version string

// commands holds the constructor of each top-level command.
var commands []func(*app) *cobra.Command

// register adds a top-level command. Each command's file calls it from init.
func register(command func(*app) *cobra.Command) { commands = append(commands, command) }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "evb",
		Short: "Check Event-B models, and generate code from them",
		Long: `evb checks Event-B models, and generates code from them.

PATH is a Rodin project folder, a .zip export, a workspace of several projects, or one
component's file (.bum, .buc, .tuf, .eventb, .bumx or .bucx). It defaults to the current folder.

Exit status:
  0  nothing refuted and nothing unknown; no difference; no breach
  1  something refuted; a difference; a breach; stale generated files
  2  bad usage, an error in the model, or a broken solver
  3  nothing refuted, but something undecided`,
		Example: `  evb validate my-project        find syntax, type and structure errors
  evb check my-project           prove or refute every obligation
  evb flatten my-project/m2.bum  show a machine with all that it inherits`,
		Version:       evbVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.out)
	root.SetErr(a.errs)
	root.SetVersionTemplate("evb {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.PersistentFlags().BoolVar(&a.out.ASCII, "ascii", false, "print formulas in Rodin's keyboard spelling")
	root.PersistentFlags().StringArrayVar(&a.theories, "theories", nil, "also look for theories at this `PATH` (repeatable)")
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	return root
}

// evbVersion returns the version of this build.
func evbVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// usageError adds the way to the command's help to an error about its arguments or flags.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}

// optionalPath accepts the arguments of a command whose only one is [PATH].
func optionalPath(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usageError(cmd, fmt.Errorf("expected one PATH, found %d arguments", len(args)))
	}
	return nil
}

// pathArgument returns the first argument, or the current folder.
func pathArgument(args []string) string {
	if len(args) == 0 {
		return "."
	}
	return args[0]
}
