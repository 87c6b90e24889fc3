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

// A folder holds the entries of one folder, by kind. It is a project if it has sources.
type folder struct {
	dir      string
	sources  []string
	theories []string
	others   []fs.DirEntry // folders and links
	ignored  []fs.DirEntry // whatever has a name that hides it
	rest     []string      // the other files
	chosen   string        // the source that the user named, if any

	linked   bool // it was reached through a link
	searched bool // the search for projects went on into others
}

// theoryExts are the extensions of the Theory plug-in's theories and theory paths.
var theoryExts = []string{".tuf", ".tcf", ".dtf", ".tul", ".tcl"}

// find adds to t.visited the folder dir and those up to depth levels below it. Rodin's projects
// are flat, so it does not look inside one. A link may be a project, but is not searched, lest it
// lead in a circle.
func (t *tree) find(ctx context.Context, dir string, depth int, linked bool) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	here, err := t.list(dir)
	if err != nil {
		return err
	}
	here.linked, here.searched = linked, !here.hasModels() && depth > 0 && !linked
	t.visited = append(t.visited, here)
	if !here.searched {
		return nil
	}
	for _, entry := range here.others {
		sub := path.Join(dir, entry.Name())
		if isLink(entry) {
			if info, err := fs.Stat(t.fsys, sub); err != nil || !info.IsDir() {
				continue
			}
		}
		if err := t.find(ctx, sub, depth-1, isLink(entry)); err != nil {
			return err
		}
	}
	return nil
}

// list reads the entries of dir, and counts them against the limit.
func (t *tree) list(dir string) (folder, error) {
	entries, err := fs.ReadDir(t.fsys, dir)
	if err != nil {
		return folder{}, fmt.Errorf("%s: %w", t.display(dir), cause(err))
	}
	if t.entries += len(entries); t.entries > maxEntries {
		return folder{}, fmt.Errorf("%s holds more than %d files; name the project's own folder", t.root, maxEntries)
	}
	return sortEntries(dir, entries), nil
}

// hasModels reports whether the folder has any source but the Theory plug-in's.
func (f folder) hasModels() bool {
	return slices.ContainsFunc(f.sources, func(name string) bool { return !isTheoryFile(name) })
}

func sortEntries(dir string, entries []fs.DirEntry) folder {
	here := folder{dir: dir}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case clutter.MatchString(name):
		case strings.ContainsAny(name[:min(len(name), 1)], ".~#"):
			here.ignored = append(here.ignored, entry)
		case !entry.IsDir() && readerFor(name) != nil:
			if here.sources = append(here.sources, name); isTheoryFile(name) {
				here.theories = append(here.theories, name)
			}
		case mayBeFolder(entry):
			here.others = append(here.others, entry)
		case slices.Contains(theoryExts, extension(name)):
			here.theories = append(here.theories, name)
		default:
			here.rest = append(here.rest, name)
		}
	}
	return here
}

// clutter matches what systems, editors, version control and git mergetool leave among sources,
// which is not worth a word. Most backups need no rule, since they change the extension.
var clutter = regexp.MustCompile(`^(\._|\.#|~\$)|^(__MACOSX|node_modules|\.(git|hg|svn|metadata|history))$|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d{3,}\.\w+$`)

func isLink(entry fs.DirEntry) bool      { return entry.Type() == fs.ModeSymlink }
func mayBeFolder(entry fs.DirEntry) bool { return entry.IsDir() || isLink(entry) }

func extension(name string) string {
	return strings.ToLower(path.Ext(name))
}
