package main

import (
	"context"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

// A workspace is what a PATH holds: one or more checked projects.
type workspace struct {
	path        string
	models      []*translate.Model
	diagnostics []eventb.Diagnostic
}

// readProjects reads the projects at path, without checking them.
func readProjects(ctx context.Context, path string) ([]*eventb.Project, error) {
	projects, err := load.Path(ctx, path)
	if err != nil {
		return nil, pathError{path, err}
	}
	return projects, nil
}

// readWorkspace reads and checks the projects at path, and prints nothing.
func readWorkspace(ctx context.Context, path string) (*workspace, error) {
	projects, err := readProjects(ctx, path)
	if err != nil {
		return nil, err
	}
	w := &workspace{path: path}
	for i, project := range projects {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		model, diagnostics := translate.Check(project)
		w.models = append(w.models, model)
		w.diagnostics = append(w.diagnostics, diagnostics...)
		projects[i] = nil // its text is no longer needed
	}
	return w, nil
}

// open reads and checks the projects at path, and prints their errors and the warnings that bear
// on verdicts. After an error in a model the command goes on with the valid components, and evb
// exits with exitError.
func (a *app) open(ctx context.Context, path string) (*workspace, error) {
	w, err := readWorkspace(ctx, path)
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
	if invalid := w.invalidComponents(); len(invalid) > 0 {
		a.errs.Printf("left out because of errors: %s\n", nameList(invalid))
		a.raise(exitError)
	}
	return a.errs.Flush()
}

// writeJSON prints the JSON object of a command, with the workspace's diagnostics.
func (a *app) writeJSON(w *workspace, fields ...jsondoc.Field) error {
	return jsondoc.Write(a.out, w.diagnostics, fields...)
}

// qualify returns the name by which a person knows something of a project: with the project's
// name before it if there are several.
func (w *workspace) qualify(project, name string) string {
	if len(w.models) > 1 {
		return project + "/" + name
	}
	return name
}

// componentNames returns the qualified names of the components that keep accepts.
func (w *workspace) componentNames(keep func(*translate.Component) bool) []string {
	var names []string
	for _, model := range w.models {
		for _, c := range model.Components() {
			if keep(c) {
				names = append(names, w.qualify(model.Name, c.Name))
			}
		}
	}
	return names
}

func (w *workspace) invalidComponents() []string {
	return w.componentNames(func(c *translate.Component) bool { return c.Invalid })
}

func (w *workspace) machineNames() []string {
	var names []string
	for _, model := range w.models {
		for _, m := range model.Machines {
			names = append(names, w.qualify(model.Name, m.Name))
		}
	}
	return names
}
