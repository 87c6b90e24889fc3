package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/export"
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations"
)

// exportFlags are the flags of evb obligations -o.
type exportFlags struct {
	dir   string
	scope *scopeFlag
	smt2  bool
}

func addExportFlags(cmd *cobra.Command) *exportFlags {
	f := &exportFlags{}
	cmd.Flags().StringVarP(&f.dir, "output", "o", "", "write one script for each obligation into `DIR`")
	f.scope = addScope(cmd, "with -o, the largest carrier set searched, or the largest for one set (repeatable)")
	cmd.Flags().BoolVar(&f.smt2, "smt2", false, "with -o, write SMT-LIB with quantifiers, for sets of every size")
	return f
}

func (f *exportFlags) validate(cmd *cobra.Command) error {
	switch scoped := cmd.Flags().Changed("scope"); {
	case f.dir == "" && (f.smt2 || scoped):
		return usageError(cmd, errors.New("--smt2 and --scope need -o DIR"))
	case f.smt2 && scoped:
		return usageError(cmd, errors.New("--smt2 writes sets of every size, so it takes no --scope"))
	}
	return nil
}

// export writes the scripts and returns them. Earlier scripts that are no longer needed are
// removed, unless only some of the obligations are in the list.
func (a *app) export(ctx context.Context, w *workspace, s *selection, list []*obligations.Obligation, f *exportFlags) ([]export.Script, error) {
	if err := w.CheckScope(f.scope.scope()); err != nil {
		return nil, err
	}
	language := export.Yices(f.scope.scope())
	if f.smt2 {
		language = export.SMTLIB()
	}
	name := func(o *obligations.Obligation) string { return w.Qualify(o.Project, o.FullName()) }
	scripts, err := language.Scripts(ctx, list, name)
	if err != nil {
		return nil, err
	}
	set := output.Set{Dir: f.dir, Generator: language.Generator, KeepStale: s.isPartial(w)}
	for i, script := range scripts {
		set.Files = append(set.Files, script.File)
		if script.Problem != nil {
			a.errs.Printf("evb: warning: the script of %s only prints unknown: %s\n", name(list[i]), script.Problem)
		}
	}
	if _, err = set.Write(ctx); errors.Is(err, output.ErrNotGenerated) {
		err = fmt.Errorf("%w; nothing was written", err)
	}
	return scripts, err
}

func (a *app) reportExport(w *workspace, lister *render.Lister, list []*obligations.Obligation, scripts []export.Script, dir, format string) error {
	if format == formatText {
		a.out.Printf("%s in %s\n", terminal.Count(len(scripts), "script"), dir)
		return nil
	}
	type exported struct {
		render.ObligationJSON
		Script string `json:"script"`
	}
	paths := map[*obligations.Obligation]string{}
	for i, o := range list {
		paths[o] = filepath.Join(dir, scripts[i].Name)
	}
	return a.writeJSON(w, jsondoc.List("obligations", list, func(o *obligations.Obligation) exported {
		return exported{lister.JSON(o), paths[o]}
	}))
}
