package main

import (
	"context"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// A workspace is the snapshot that a command works on, and the diagnostics that its output is to have.
type workspace struct {
	*pipeline.Snapshot
	diagnostics []eventb.Diagnostic
}

// readProjects reads the projects at path, without checking them.
func (a *app) readProjects(ctx context.Context, path string) ([]*eventb.Project, error) {
	projects, err := load.Path(ctx, path)
	if err == nil && len(a.theories) > 0 {
		err = load.Overlay(nil).Link(ctx, projects, a.theories)
	}
	if err != nil {
		return nil, pathError{path, err}
	}
	return projects, nil
}

// readWorkspace reads and checks the projects at path, and prints nothing.
func (a *app) readWorkspace(ctx context.Context, path string) (*workspace, error) {
	snapshot, err := pipeline.Load(ctx, pipeline.Sources{Path: path, Theories: a.theories})
	return newWorkspace(path, snapshot, err)
}

// newWorkspace takes what came of reading a path.
func newWorkspace(path string, snapshot *pipeline.Snapshot, err error) (*workspace, error) {
	if err != nil {
		return nil, pathError{path, err}
	}
	return &workspace{snapshot, snapshot.Diagnostics()}, nil
}

// open reads and checks the projects at path, and prints their errors and the warnings that bear
// on verdicts. After an error in a model the command goes on with the valid components, and evb
// exits with exitError.
func (a *app) open(ctx context.Context, path string) (*workspace, error) {
	w, err := a.readWorkspace(ctx, path)
	if err != nil {
		return nil, err
	}
	return w, a.report(w, translate.IsMinor)
}

// report prints the diagnostics, but only counts the warnings to hide. An error sets the exit code.
func (a *app) report(w *workspace, hide func(eventb.Code) bool) error {
	a.reported = append(a.reported, w.diagnostics...)
	hidden := 0
	for _, d := range w.diagnostics {
		if d.Severity == eventb.Error {
			a.raise(exitError)
		} else if hide(d.Code) {
			hidden++
			continue
		}
		render.Diagnostic(a.errs, d)
	}
	if hidden > 0 {
		a.errs.Printf("%s not shown; see evb validate\n", terminal.Count(hidden, "minor warning"))
	}
	if invalid := w.Invalid(); len(invalid) > 0 {
		a.errs.Printf("left out because of errors: %s\n", nameList(invalid))
		a.raise(exitError)
	}
	return a.errs.Flush()
}

// writeJSON prints the JSON object of a command, with the workspace's diagnostics.
func (a *app) writeJSON(w *workspace, fields ...jsondoc.Field) error {
	return jsondoc.Write(a.out, w.diagnostics, fields...)
}
