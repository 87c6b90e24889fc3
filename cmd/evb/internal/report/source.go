package report

// This file names source files as a CI service knows them.

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// A source is a file as seen from the root of its repository.
type source struct {
	path     string // with forward slashes; absolute if no root holds the file
	absolute bool
	entry    string // the file's name within the archive at path, if it is in one
}

// sources remembers the source of each file that a position has named.
type sources map[string]source

// locate returns the source of a position, and the position within it. One in
// an archive has no line, since a service can show only the archive.
func (s sources) locate(pos eventb.Position) (_ source, line, column int) {
	found, ok := s[pos.File]
	if !ok {
		found = findSource(pos.File)
		s[pos.File] = found
	}
	if found.entry != "" {
		return found, 0, 0
	}
	return found, pos.Line, pos.Column
}

func findSource(file string) source {
	path, err := filepath.Abs(file)
	if err != nil {
		return source{path: filepath.ToSlash(file)}
	}
	archive := ancestor(filepath.Dir(path), func(dir string) bool {
		info, err := os.Stat(dir)
		return err == nil && info.Mode().IsRegular()
	})
	entry := ""
	if archive != "" {
		path, entry = archive, filepath.ToSlash(strings.TrimPrefix(path, archive))
	}
	// The current folder's repository comes first, since the file's own may be a submodule.
	here, _ := os.Getwd() // Without it there are just fewer roots.
	for _, root := range []string{ancestor(here, isRepository), ancestor(path, isRepository), here} {
		if relative, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(relative) {
			return source{path: filepath.ToSlash(relative), entry: entry}
		}
	}
	return source{path: filepath.ToSlash(path), absolute: true, entry: entry}
}

func isRepository(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, ".git"))
	return err == nil
}

// ancestor returns the nearest of path and its parents that is wanted, or "".
func ancestor(path string, wanted func(string) bool) string {
	for !wanted(path) {
		parent := filepath.Dir(path)
		if parent == path {
			return ""
		}
		path = parent
	}
	return path
}
