// Package load finds the Event-B projects at a path and reads them.
//
// A project is a folder that holds .buc, .bum or .eventb files, or CamilleX's
// .bucx and .bumx, or the Theory plug-in's files. The path may be
// that folder, one of its files, or a workspace or zip archive with any number
// of projects in it. A fault in a file becomes a diagnostic of its project; an
// error means that there is no project to speak of. Sources under the path that
// are not read get a warning, among the diagnostics of the first project.
package load

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/text"
)

// ErrNoProject is wrapped by the error for a folder or archive with no source file.
var ErrNoProject = errors.New("no Event-B project: found no .bum, .buc or .eventb file")

// Path reads the projects at a path, in order of their folders. There is at
// least one unless the error is not nil.
func Path(ctx context.Context, name string) ([]*eventb.Project, error) {
	return Overlay(nil).Path(ctx, name)
}

// Path is like the function [Path], with the overlay's files in place of those that are stored.
func (o Overlay) Path(ctx context.Context, name string) ([]*eventb.Project, error) {
	return o.linked(ctx)(o.unlinked(ctx, name))
}

// linked returns a function that links the projects that were read, if any were.
func (o Overlay) linked(ctx context.Context) func([]*eventb.Project, error) ([]*eventb.Project, error) {
	return func(projects []*eventb.Project, err error) ([]*eventb.Project, error) {
		if err == nil {
			err = o.Link(ctx, projects, nil)
		}
		if err != nil {
			return nil, err
		}
		return projects, nil
	}
}

func (o Overlay) unlinked(ctx context.Context, name string) ([]*eventb.Project, error) {
	info, err := os.Stat(name)
	switch {
	case o.has(name) && readerFor(name) != nil:
		return o.componentFile(ctx, name)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, cause(err))
	case info.IsDir():
		return o.folderTree(name).projects(ctx)
	case strings.EqualFold(filepath.Ext(name), ".zip"):
		return archive(ctx, name)
	case readerFor(name) != nil:
		return o.componentFile(ctx, name)
	}
	return nil, fmt.Errorf("%s is no project folder, .zip archive, or .bum, .buc or .eventb file", name)
}

// Inputs returns the files that [Path] would read now, and the folders in which
// it would look for them. It is for noticing changes, so it leaves out what
// cannot be listed, and the path need not exist.
func Inputs(ctx context.Context, name string) (files, folders []string) {
	dir, depth := name, maxFolderDepth
	if info, err := os.Stat(name); err != nil || !info.IsDir() {
		files, dir, depth = []string{name}, filepath.Dir(name), 0
		if readerFor(name) == nil {
			return files, []string{dir}
		}
	}
	t := folderTree(dir)
	_ = t.find(ctx, ".", depth, false) // Path reports the error.
	for _, f := range t.visited {
		folders = append(folders, t.display(f.dir))
		for _, source := range f.sources {
			if file := t.display(path.Join(f.dir, source)); file != filepath.Clean(name) {
				files = append(files, file)
			}
		}
	}
	return files, folders
}

// FS reads the projects in a file system. Positions start with root, which also
// names a project at the top.
func FS(ctx context.Context, fsys fs.FS, root string) ([]*eventb.Project, error) {
	return Overlay(nil).linked(ctx)((&tree{fsys: fsys, root: root, name: filepath.Base(root)}).projects(ctx))
}

// Text reads a project from text that holds all its components. Positions name
// the file model.eventb.
func Text(source string) *eventb.Project {
	p := assemble([]*eventb.Project{text.Read("model"+text.Ext, []byte(source))})
	p.Name = "model"
	_ = Overlay(nil).Link(context.Background(), []*eventb.Project{p}, nil) // Only a library or the context can fail.
	return p
}

// Alone reads one file without its neighbours, as if it were at the given path,
// which decides its form and names it in positions.
func Alone(file, asPath string) *eventb.Project {
	if readerFor(asPath) == nil {
		return &eventb.Project{Diagnostics: []eventb.Diagnostic{{
			Code: eventb.CodeUnreadableFile, Pos: eventb.Position{File: asPath}, Message: "this is no .bum, .buc or .eventb file",
		}}}
	}
	t, name := folderTree(filepath.Dir(file)), filepath.Base(file)
	size, err := t.size(name)
	if err != nil {
		return unreadable(asPath, err)
	}
	return assemble([]*eventb.Project{t.readFile(name, asPath, size)})
}

// A tree is a folder or archive in which to look for projects.
type tree struct {
	fsys fs.FS
	root string // as the user spelt it
	name string // for a project at the top

	visited []folder // by the search for projects, in order
	entries int      // seen so far
	bytes   int64    // promised to files so far
}

func folderTree(dir string) *tree {
	return &tree{fsys: os.DirFS(dir), root: dir, name: filepath.Base(absolute(dir))}
}

// display returns a path within the tree as the user would spell it.
func (t *tree) display(name string) string {
	return filepath.Join(t.root, filepath.FromSlash(name))
}

func (t *tree) projects(ctx context.Context) ([]*eventb.Project, error) {
	if err := t.find(ctx, ".", maxFolderDepth, false); err != nil {
		return nil, err
	}
	skipped, err := t.skipped(ctx)
	if err != nil {
		return nil, err
	}
	folders := slices.DeleteFunc(t.visited, func(f folder) bool { return len(f.sources) == 0 })
	if len(folders) == 0 {
		errs := []error{fmt.Errorf("%s: %w", t.root, ErrNoProject)}
		for _, d := range skipped {
			errs = append(errs, fmt.Errorf("%s: %s", d.Pos, d.Message))
		}
		return nil, errors.Join(errs...)
	}
	namesakes := map[string]int{}
	for _, f := range folders {
		namesakes[path.Base(f.dir)]++
	}
	projects := make([]*eventb.Project, len(folders))
	for i, f := range folders {
		if projects[i], err = t.read(ctx, f); err != nil {
			return nil, err
		}
		if namesakes[path.Base(f.dir)] > 1 {
			projects[i].Name = f.dir
		}
	}
	projects[0].Diagnostics = append(projects[0].Diagnostics, skipped...)
	return projects, nil
}

// cause strips the operation and path from a file error, for a message that
// names the file itself.
func cause(err error) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		return pathError.Err
	}
	return err
}
