package main

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver"
)

func init() { register((*app).setupCommand) }

func (a *app) setupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "setup",
		Short: "Install Yices, and list the solvers found",
		Long: `Install Yices unless there is one already, test it, and list the solvers found. The download goes
through pip or uv, and must have a hash that evb pins.

Other commands install Yices when they first need it. Run this before going offline.`,
		Example: `  evb setup
  evb setup --dir ~/bin`,
		Args: cobra.NoArgs,
	}
	yices := addYicesFlags(cmd)
	dir := cmd.Flags().String("dir", "", "install into this `FOLDER`, even if there is a Yices elsewhere")
	format := addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		path, err := a.setUpYices(ctx, yices, *dir)
		if err != nil {
			return err
		}
		found, err := describeYices(ctx, path)
		if err != nil {
			return err
		}
		solvers := append([]installedSolver{found}, describeExternals(ctx)...)
		if format.value == formatJSON {
			return jsondoc.Write(a.out, nil, jsondoc.Field{Key: "solvers", Value: solvers})
		}
		for _, s := range solvers {
			a.out.Printf("%s %s\n", terminal.Pad(s.Name, 6), strings.TrimSpace(strings.Join([]string{s.Version, s.Path, s.Note}, "   ")))
		}
		return nil
	}
	return cmd
}

func (a *app) setUpYices(ctx context.Context, flags *yicesFlags, dir string) (string, error) {
	switch {
	case dir == "":
		checker := a.newChecker(flags, pipeline.Options{})
		defer checker.Close()
		pool, err := checker.Solvers(ctx)
		if err != nil {
			return "", err
		}
		return pool.Path(), nil
	case flags.offline || flags.path != "":
		return "", errors.New("--dir downloads Yices, so it cannot go with --offline or --yices")
	}
	return solver.Install(ctx, dir)
}

type installedSolver struct {
	Name    string `json:"name"`
	Found   bool   `json:"found"`
	Version string `json:"version,omitempty"`
	Path    string `json:"path,omitempty"`
	Note    string `json:"note,omitempty"`
}

func describeYices(ctx context.Context, path string) (installedSolver, error) {
	version, err := solver.Version(ctx, path)
	if err != nil {
		return installedSolver{}, err
	}
	pool := solver.NewPool(path)
	defer pool.Close()
	found := installedSolver{Name: "yices", Found: true, Version: version, Path: path}
	if err := pool.Probe(ctx, solver.Linear); err != nil {
		return installedSolver{}, err
	}
	if pool.Lacks(ctx, solver.Nonlinear) {
		found.Note = "built without MCSAT, so fewer products of unknowns are decided"
	}
	return found, nil
}

func describeExternals(ctx context.Context) []installedSolver {
	var all []installedSolver
	for _, name := range solver.ExternalNames() {
		s := installedSolver{Name: name}
		external, err := solver.FindExternal(name)
		if err != nil {
			s.Note = "not on PATH; it is optional, for evb check --also " + name
		} else if s.Version, err = solver.Version(ctx, external.Path); err != nil {
			s.Note = err.Error()
		}
		s.Found, s.Path = err == nil, external.Path
		all = append(all, s)
	}
	return all
}
