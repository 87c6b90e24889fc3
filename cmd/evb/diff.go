package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/diffview"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/diff"
)

func init() { register((*app).diffCommand) }

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff (PATH A B | OLD NEW)",
		Short: "Compare two machines, or two versions of a project",
		Long: `Compare two machines of a project, at any distance in a chain of refinements, or two versions of a
project with their obligations. Formulas are parsed and machines flattened first, so layout,
comments and Rodin's internal names make no difference. The exit status is 1 if there is one.

To have git show changes to models this way:

  printf '*.bum diff=evb\n*.buc diff=evb\n*.eventb diff=evb\n' >> .gitattributes
  git config diff.evb.command 'evb diff --'`,
		Example: `  evb diff my-project m0 m3
  evb diff last-week.zip my-project
  evb diff old/m1.bum new/m1.bum --format json`,
		ValidArgsFunction: func(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			names, _ := completeMachines(cmd, args, prefix)
			return names, cobra.ShellCompDirectiveDefault
		},
	}
	format := addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var c comparison
		var err error
		switch {
		case calledByGit(args):
			return a.diffForGit(args)
		case len(args) == 2:
			c, err = a.compareVersions(cmd.Context(), args[0], args[1])
		case len(args) == 3:
			c, err = a.compareMachines(cmd.Context(), args[0], args[1], args[2])
		default:
			err = usageError(cmd, errors.New("expected PATH and two machines, or two PATHs"))
		}
		if err != nil {
			return err
		}
		return a.printComparison(c, format.value)
	}
	return cmd
}

// A comparison holds the report on each project, and all that was read for them.
type comparison struct {
	read     *workspace
	projects []diffview.Project
}

func (a *app) printComparison(c comparison, format string) error {
	differs := slices.ContainsFunc(c.projects, func(p diffview.Project) bool { return !p.Empty() })
	if differs {
		a.raise(exitFailed)
	}
	switch {
	case format == formatJSON:
		return a.writeJSON(c.read, diffview.Fields(c.projects)...)
	case differs:
		diffview.Print(a.out, c.projects)
	case a.status == exitError:
		a.out.Printf("no differences in the components without errors\n")
	default:
		a.out.Printf("no differences\n")
	}
	return nil
}

func (a *app) compareMachines(ctx context.Context, path, first, second string) (comparison, error) {
	w, err := a.open(ctx, path)
	if err != nil {
		return comparison{}, err
	}
	var pair [2]pipeline.Machine
	for i, name := range []string{first, second} {
		if pair[i], err = w.Machine(pipeline.Selection{Components: []string{name}}); err != nil {
			return comparison{}, err
		}
	}
	report := diff.Machines(pair[0].Machine, pair[1].Machine)
	return comparison{w, []diffview.Project{{Name: pair[1].Model.Name, Report: report}}}, nil
}

func (a *app) compareVersions(ctx context.Context, oldPath, newPath string) (comparison, error) {
	before, err := a.open(ctx, oldPath)
	if err != nil {
		return comparison{}, err
	}
	if _, err := os.Stat(newPath); err != nil && slices.Contains(before.MachineNames(), newPath) {
		return comparison{}, fmt.Errorf("name two machines to compare: evb diff %s %s OTHER", oldPath, newPath)
	}
	after, err := a.open(ctx, newPath)
	if err != nil {
		return comparison{}, err
	}
	c := comparison{read: &workspace{new(pipeline.Snapshot), slices.Concat(before.diagnostics, after.diagnostics)}}
	if old, m := focusedMachine(before), focusedMachine(after); old != nil && m != nil && old.Name != m.Name {
		// The files of two machines, which are not versions of each other.
		if filepath.Dir(oldPath) == filepath.Dir(newPath) {
			old, m = inOneModel(old, m, before.Models()[0], after.Models()[0])
		}
		report := diff.Machines(old, m)
		if report.Empty() && before.Models()[0].Machine(m.Name) == nil && after.Models()[0].Machine(old.Name) == nil {
			report = diff.Versions(before.Models()[0], after.Models()[0]) // which finds that it was renamed
		}
		c.projects = []diffview.Project{{Name: after.Models()[0].Name, Report: report}}
		return c, nil
	}
	for _, pair := range pairProjects(before.Models(), after.Models()) {
		c.projects = append(c.projects, diffview.Project{Name: pair[1].Name, Report: diff.Versions(pair[0], pair[1])})
	}
	return c, nil
}

// focusedMachine returns the valid machine whose file is the workspace's path, or nil.
func focusedMachine(w *workspace) *translate.Machine {
	if focus := w.Models()[0].Focus; len(focus) == 1 {
		if m := w.Models()[0].Machine(focus[0]); m != nil && !m.Invalid {
			return m
		}
	}
	return nil
}

// inOneModel returns the machines as they are in a model that has both, if there is one, so that
// a refinement between them shows.
func inOneModel(a, b *translate.Machine, models ...*translate.Model) (_, _ *translate.Machine) {
	for _, model := range models {
		if model.Machine(a.Name) != nil && model.Machine(b.Name) != nil {
			return model.Machine(a.Name), model.Machine(b.Name)
		}
	}
	return a, b
}

// pairProjects pairs two lone projects whatever their names, and otherwise those of one name. A
// project with no counterpart is paired with an empty one.
func pairProjects(olds, news []*translate.Model) [][2]*translate.Model {
	// Where only one side has evb's library written out, its theories are compared within the projects that use them.
	isLibrary := func(m *translate.Model) bool { return m.Name == load.LibraryName }
	if len(olds)+len(news) > 2 && slices.ContainsFunc(olds, isLibrary) != slices.ContainsFunc(news, isLibrary) {
		olds, news = slices.DeleteFunc(slices.Clone(olds), isLibrary), slices.DeleteFunc(slices.Clone(news), isLibrary)
	}
	if len(olds) == 1 && len(news) == 1 {
		return [][2]*translate.Model{{olds[0], news[0]}}
	}
	named := func(models []*translate.Model, name string) *translate.Model {
		if i := slices.IndexFunc(models, func(m *translate.Model) bool { return m.Name == name }); i >= 0 {
			return models[i]
		}
		return &translate.Model{Name: name}
	}
	var names []string
	for _, m := range slices.Concat(olds, news) {
		names = append(names, m.Name)
	}
	slices.SortFunc(names, strings.Compare)
	var pairs [][2]*translate.Model
	for _, name := range slices.Compact(names) {
		pairs = append(pairs, [2]*translate.Model{named(olds, name), named(news, name)})
	}
	return pairs
}
