// Package pipeline takes a project from its files to its verdicts. Every command that checks
// a model is a client of it, and so can an editor or any other program be.
//
// A [Snapshot] is the checked models of some files, or of an editor's buffers, at one moment.
// A [Selection] picks obligations or machines from it. A [Checker] lives as long as its client,
// owns the solvers, the translations and the cache, and makes a [Report] of each check.
package pipeline

import (
	"context"
	"io/fs"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

// Sources say where projects are.
type Sources struct {
	// Path is a project folder, a workspace, an archive or one component's file.
	Path string
	// FS, if set, is searched for projects in place of the folder Path, which then only names it.
	FS      fs.FS
	Overlay load.Overlay
	// Theories are more paths in which to look for the theories that the projects use.
	Theories []string
	// Draft suits an editor. Path is one project's folder, below which nothing is looked for, and what
	// can be read of a component with a syntax error is checked for other errors.
	Draft bool
}

// A Snapshot is some checked projects. It is immutable, and so is all that its methods return.
type Snapshot struct {
	path        string
	fsys        fs.FS
	draft       bool
	libraries   []string
	projects    []*eventb.Project
	models      []*translate.Model
	diagnostics []eventb.Diagnostic
	memos       map[string]*translate.Memo // by project
}

// Open is [Load] for the files at a path.
func Open(ctx context.Context, path string) (*Snapshot, error) { return Load(ctx, Sources{Path: path}) }

// Load reads and checks projects. A fault in a model is among the snapshot's diagnostics; an
// error means that there is no project to speak of.
func Load(ctx context.Context, sources Sources) (*Snapshot, error) {
	return (&Snapshot{path: sources.Path, fsys: sources.FS, draft: sources.Draft, libraries: sources.Theories}).Reload(ctx, sources.Overlay)
}

// Reload returns a snapshot of the same files as they are now, under another overlay. It shares
// with s each component whose source and whose ancestors have not changed.
func (s *Snapshot) Reload(ctx context.Context, overlay load.Overlay) (*Snapshot, error) {
	projects, err := s.read(ctx, overlay)
	if err == nil && len(s.libraries) > 0 {
		err = overlay.Link(ctx, projects, s.libraries)
	}
	if err != nil {
		return nil, err
	}
	next := &Snapshot{path: s.path, fsys: s.fsys, draft: s.draft, libraries: s.libraries, projects: projects, memos: map[string]*translate.Memo{}}
	for _, project := range projects {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.draft {
			admitDrafts(project)
		}
		model, diagnostics, memo := translate.Recheck(project, s.memos[project.Name])
		if s.draft {
			diagnostics = withoutEchoes(diagnostics)
		}
		// Each project that uses a theory finds its faults.
		if len(project.Uses)+len(project.Theories) > 0 {
			diagnostics = slices.DeleteFunc(diagnostics, func(d eventb.Diagnostic) bool { return slices.Contains(next.diagnostics, d) })
		}
		next.models, next.diagnostics, next.memos[project.Name] = append(next.models, model), append(next.diagnostics, diagnostics...), memo
	}
	return next, nil
}

func (s *Snapshot) read(ctx context.Context, overlay load.Overlay) ([]*eventb.Project, error) {
	switch {
	case s.fsys != nil:
		return overlay.FS(ctx, s.fsys, s.path)
	case s.draft:
		project, err := overlay.Folder(ctx, s.path)
		return []*eventb.Project{project}, err
	}
	return overlay.Path(ctx, s.path)
}

// Projects returns the projects as they were written, in the order of [Snapshot.Models].
func (s *Snapshot) Projects() []*eventb.Project { return slices.Clip(s.projects) }

// Path returns the path of the sources.
func (s *Snapshot) Path() string { return s.path }

// Models returns the projects, in the order of their folders. There is at least one.
func (s *Snapshot) Models() []*translate.Model { return s.models[:len(s.models):len(s.models)] }

// Diagnostics returns the errors and warnings of all the projects.
func (s *Snapshot) Diagnostics() []eventb.Diagnostic {
	return s.diagnostics[:len(s.diagnostics):len(s.diagnostics)]
}

// Qualify returns the name by which a person knows something of a project: with the project's
// name before it if there are several.
func (s *Snapshot) Qualify(project, name string) string {
	if len(s.models) > 1 {
		return project + "/" + name
	}
	return name
}

// Invalid returns the qualified names of the components that have errors, or depend on one that has.
func (s *Snapshot) Invalid() []string {
	var names []string
	for _, model := range s.models {
		components := model.Components()
		for i, t := range model.Theories {
			components = slices.Insert(components, i, &t.Component)
		}
		for _, c := range components {
			if c.Invalid {
				names = append(names, s.Qualify(model.Name, c.Name))
			}
		}
	}
	return names
}

// MachineNames returns the qualified names of all machines.
func (s *Snapshot) MachineNames() []string {
	var names []string
	for _, model := range s.models {
		for _, m := range model.Machines {
			names = append(names, s.Qualify(model.Name, m.Name))
		}
	}
	return names
}
