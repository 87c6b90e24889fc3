package load

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Limits on the search for projects.
const (
	maxFolderDepth = 12
	maxEntries     = 500_000
)

// A folder is a project's folder, with the names of the files that matter.
type folder struct {
	dir      string
	sources  []string
	theories []string
	chosen   string // the source that the user named, if any
}

// theoryExts are the extensions of the Theory plug-in's theories and theory paths.
var theoryExts = []string{".tuf", ".tcf", ".dtf", ".tul", ".tcl"}

// find returns the projects in dir and up to depth levels below it. Rodin's
// projects are flat, so it does not look inside one.
func (t *tree) find(ctx context.Context, dir string, depth int) ([]folder, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	here, others, err := t.list(dir)
	switch {
	case err != nil:
		return nil, err
	case len(here.sources) > 0:
		return []folder{here}, nil
	case depth == 0:
		return nil, nil
	}
	var found []folder
	for _, entry := range others {
		sub, subDepth := path.Join(dir, entry.Name()), depth-1
		if !entry.IsDir() {
			// A link may be a project, but is not searched, lest it lead in a circle.
			if info, err := fs.Stat(t.fsys, sub); err != nil || !info.IsDir() {
				continue
			}
			subDepth = 0
		}
		folders, err := t.find(ctx, sub, subDepth)
		if err != nil {
			return nil, err
		}
		found = append(found, folders...)
	}
	return found, nil
}

// list sorts the entries of dir into a project's files, and folders and links.
func (t *tree) list(dir string) (here folder, others []fs.DirEntry, err error) {
	entries, err := fs.ReadDir(t.fsys, dir)
	if err != nil {
		return here, nil, fmt.Errorf("%s: %w", t.display(dir), cause(err))
	}
	if t.entries += len(entries); t.entries > maxEntries {
		return here, nil, fmt.Errorf("%s holds more than %d files; name the project's own folder", t.root, maxEntries)
	}
	here.dir = dir
	for _, entry := range entries {
		switch name := entry.Name(); {
		case clutter.MatchString(name):
		case !entry.IsDir() && readerFor(name) != nil:
			here.sources = append(here.sources, name)
		case entry.IsDir() || entry.Type() == fs.ModeSymlink:
			others = append(others, entry)
		case slices.Contains(theoryExts, extension(name)):
			here.theories = append(here.theories, name)
		}
	}
	return here, others, nil
}

// clutter matches what systems, editors and git mergetool leave among sources.
// Most backups need no rule, since they change the extension.
var clutter = regexp.MustCompile(`^[.~#]|^(__MACOSX|node_modules)$|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d{3,}\.\w+$`)

func extension(name string) string {
	return strings.ToLower(path.Ext(name))
}
