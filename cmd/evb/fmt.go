package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func init() { register((*app).fmtCommand) }

func (a *app) fmtCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fmt [PATH...]",
		Short: "Lay out .eventb files in the standard way",
		Long: `Rewrite the .eventb files at each PATH in the standard layout, in Unicode or with --ascii in
Rodin's keyboard spelling, and list those that changed. Comments and meaning are kept.
A file with a syntax error is left as it is, and the exit status is then 2.`,
		Example: `  evb fmt my-project
  evb fmt my-project/m1.eventb --ascii
  evb fmt my-project --check    write nothing; exit 1 if a file would change`,
	}
	checkOnly := cmd.Flags().Bool("check", false, "write nothing; show the differences, and exit with status 1 if there are any")
	format := addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			args = []string{"."}
		}
		var edits []output.Edit
		for _, path := range args {
			more, err := a.formatPath(cmd.Context(), path)
			if err != nil {
				return err
			}
			edits = append(edits, more...)
		}
		slices.SortStableFunc(edits, func(a, b output.Edit) int { return strings.Compare(a.Path, b.Path) })
		edits = slices.CompactFunc(edits, func(a, b output.Edit) bool { return a.Path == b.Path })
		if *checkOnly && len(edits) > 0 {
			a.raise(exitFailed)
		} else if err := output.Replace(cmd.Context(), edits, nil); err != nil {
			return err
		}
		if format.value == formatJSON {
			return jsondoc.Write(a.out, a.reported, jsondoc.List("changed", edits, func(e output.Edit) string { return e.Path }))
		}
		return a.listEdits(edits, *checkOnly)
	}
	return cmd
}

func (a *app) spelling() text.Spelling {
	if a.out.ASCII {
		return text.ASCII
	}
	return text.Unicode
}

// formatPath returns the edits for the files at a path, and reports those that it leaves alone.
func (a *app) formatPath(ctx context.Context, path string) (edits []output.Edit, err error) {
	files, _ := load.Inputs(ctx, path)
	folder := path
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		files, folder = []string{filepath.Clean(path)}, filepath.Dir(path)
		if err != nil {
			return nil, pathError{path, fmt.Errorf("%s: %w", path, errors.Unwrap(err))}
		}
	}
	files = slices.DeleteFunc(files, func(file string) bool { return !strings.EqualFold(filepath.Ext(file), text.Ext) })
	if len(files) == 0 {
		return nil, pathError{path, fmt.Errorf("%s: there is no %s file to format; evb convert --to text writes a project in that form", path, text.Ext)}
	}
	// A file's neighbours are read too, since they may declare a word such as NAT.
	snapshot, err := pipeline.Load(ctx, pipeline.Sources{Path: folder, Draft: folder != path, Theories: a.theories})
	if err != nil {
		return nil, pathError{path, err}
	}
	for _, file := range files {
		const largest = 32 << 20
		var formatted []byte
		data, err := load.ReadFile(file, largest)
		if err == nil {
			formatted, err = snapshot.Format(file, data, a.spelling())
		}
		if err != nil {
			a.leaveUnformatted(file, err)
		} else if !bytes.Equal(formatted, data) {
			edits = append(edits, output.Edit{Original: output.Seen(file, data), Data: formatted})
		}
	}
	return edits, a.errs.Flush()
}

func (a *app) leaveUnformatted(file string, cause error) {
	d := failure(cause)
	if syntax := (*pipeline.SyntaxError)(nil); errors.As(cause, &syntax) {
		d = syntax.Diagnostic
		render.Diagnostic(a.errs, d)
	} else {
		d.Pos = eventb.Position{File: file}
		a.errs.Printf("%s\n", cause)
	}
	a.errs.Printf("%s is left as it is\n", file)
	a.reported = append(a.reported, d)
	a.raise(exitError)
}

func (a *app) listEdits(edits []output.Edit, asDiffs bool) error {
	for _, e := range edits {
		if !asDiffs {
			a.out.Printf("%s\n", e.Path)
			continue
		}
		changes, err := output.Set{Dir: filepath.Dir(e.Path), Files: []output.File{{Name: filepath.Base(e.Path), Data: e.Data}}, Force: true}.Check()
		if err != nil {
			return err
		}
		for _, change := range changes {
			a.out.Printf("%s", terminal.Text(safeDiff(change.Diff())))
		}
	}
	return nil
}
