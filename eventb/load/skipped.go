package load

// This file looks through what the search for projects passed over, and warns of the sources in it.

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
)

// Limits on that look. Past them comes a warning, never an error, since the projects were read.
const (
	maxSurveyEntries = 100_000
	maxSkipWarnings  = 20
	// A hidden folder is often a tool's, and huge.
	hiddenFolderDepth = 2
)

// A detour is a folder that the search for projects did not enter.
type detour struct {
	dir    string
	why    string // completes "it is not read, because"
	hidden bool
	depth  int // of dir within the hidden folder
}

// A survey gathers the warnings about one tree.
type survey struct {
	*tree
	warnings []eventb.Diagnostic
	known    []fs.FileInfo // the folders that a link need not lead to again
	budget   int
}

// skipped returns a warning for each source, or folder of sources, that find passed over.
func (t *tree) skipped(ctx context.Context) ([]eventb.Diagnostic, error) {
	s := &survey{tree: t, budget: maxSurveyEntries}
	var queue []detour
	for _, f := range t.visited {
		if f.searched || len(f.sources) > 0 {
			s.remember(f.dir)
		}
	}
	for _, f := range t.visited {
		s.inspectFiles(f)
		queue = append(queue, s.detours(f)...)
	}
	// Breadth first, so that one huge folder does not hide a project beside it.
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		if d := queue[0]; s.budget > 0 {
			queue = append(queue, s.explore(d)...)
		} else if !d.hidden {
			s.warn(eventb.CodeSkippedSources, d.dir, "this folder is not read, because %s; evb stopped looking for sources here after %d files", d.why, maxSurveyEntries)
			break
		}
	}
	return s.abridged(), ctx.Err()
}

// detours returns the sub-folders of f that were not entered.
func (s *survey) detours(f folder) []detour {
	var found []detour
	for _, entry := range f.ignored {
		if mayBeFolder(entry) {
			found = append(found, detour{dir: path.Join(f.dir, entry.Name()), why: hiddenBecause(entry.Name()), hidden: true})
		}
	}
	why := fmt.Sprintf("it is more than %d levels down", maxFolderDepth)
	switch {
	case f.searched:
		return found
	case len(f.sources) > 0:
		why = fmt.Sprintf("%s makes the folder above it a project", s.display(path.Join(f.dir, f.sources[0])))
	case f.linked:
		why = fmt.Sprintf("%s is a link, and only a link to a project itself is followed", s.display(f.dir))
	}
	for _, entry := range f.others {
		found = append(found, detour{dir: path.Join(f.dir, entry.Name()), why: why})
	}
	return found
}

func hiddenBecause(name string) string {
	return fmt.Sprintf("the name %s starts with %q", name, name[:1])
}

// explore warns if d is a project, and otherwise returns its sub-folders.
func (s *survey) explore(d detour) (below []detour) {
	if info, err := fs.Stat(s.fsys, d.dir); err != nil || !info.IsDir() || s.isKnown(info) {
		return nil
	}
	entries, err := fs.ReadDir(s.fsys, d.dir)
	if err != nil && !d.hidden {
		s.warn(eventb.CodeSkippedSources, d.dir, "cannot tell whether this folder holds sources: %v", cause(err))
	}
	s.budget -= len(entries)
	f := sortEntries(d.dir, entries)
	if len(f.sources) > 0 {
		s.remember(d.dir)
		s.warn(codeFor(d.hidden), path.Join(d.dir, f.sources[0]), "the project %s is not read, because %s; give it as the PATH", s.display(d.dir), d.why)
		return nil
	}
	if d.hidden && d.depth == hiddenFolderDepth {
		return nil
	}
	// A circle of links must pass through a folder that holds one.
	if slices.ContainsFunc(f.others, isLink) {
		s.remember(d.dir)
	}
	for _, entry := range f.others {
		below = append(below, detour{path.Join(d.dir, entry.Name()), d.why, d.hidden, d.depth + 1})
	}
	return below
}

func codeFor(onPurpose bool) eventb.Code {
	if onPurpose {
		return eventb.CodeIgnoredSources
	}
	return eventb.CodeSkippedSources
}

// remember notes a folder that has been dealt with.
func (s *survey) remember(dir string) {
	if info, err := fs.Stat(s.fsys, dir); err == nil {
		s.known = append(s.known, info)
	}
}

func (s *survey) isKnown(info fs.FileInfo) bool {
	return slices.ContainsFunc(s.known, func(known fs.FileInfo) bool { return os.SameFile(known, info) })
}

// inspectFiles warns of the files of a visited folder that look like a model's and are not read.
func (s *survey) inspectFiles(f folder) {
	for _, entry := range f.ignored {
		if name := entry.Name(); !entry.IsDir() && readerFor(name) != nil {
			s.warn(eventb.CodeIgnoredSources, path.Join(f.dir, name), "this file is not read, because %s", hiddenBecause(name))
		}
	}
	for _, entry := range f.others {
		if name := path.Join(f.dir, entry.Name()); f.searched && isLink(entry) {
			if info, err := fs.Stat(s.fsys, name); err != nil {
				s.warn(eventb.CodeSkippedSources, name, "cannot follow this link: %v", cause(err))
			} else if info.Mode().Type() == fs.ModeSymlink {
				s.warn(eventb.CodeSkippedSources, name, "a link in an archive is not followed")
			}
		}
	}
	for _, name := range f.rest {
		file, base := path.Join(f.dir, name), stem(name)
		switch ext := extension(name); {
		case ext == ".zip" && s.holdsSources(file):
			s.warn(eventb.CodeIgnoredSources, file, "this archive is not read; give it as the PATH")
		case (ext == ".txt" || ext == ".xml") && readerFor(base) != nil && !f.hasSource(stem(base)):
			s.warn(eventb.CodeSkippedSources, file, "this file is not read, because its name ends in %s; rename it to %s", path.Ext(name), base)
		}
	}
}

// hasSource reports whether a source file of f is named after the component.
func (f folder) hasSource(component string) bool {
	return slices.ContainsFunc(f.sources, func(source string) bool { return stem(source) == component })
}

// holdsSources reports whether the named archive has a source file, or may have for all that can be told.
func (s *survey) holdsSources(name string) bool {
	info, err := fs.Stat(s.fsys, name)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := s.fsys.Open(name)
	if err != nil {
		return true
	}
	defer func() { _ = file.Close() }()
	data, seekable := file.(io.ReaderAt)
	if !seekable || info.Size() > maxArchiveBytes {
		return true
	}
	zipped, _ := zip.NewReader(data, info.Size()) // It is nil for a file that is no archive.
	return zipped != nil && slices.ContainsFunc(zipped.File, func(entry *zip.File) bool { return readerFor(entry.Name) != nil })
}

func (s *survey) warn(code eventb.Code, name, format string, args ...any) {
	s.warnings = append(s.warnings, eventb.Diagnostic{
		Severity: eventb.Warning, Code: code, Pos: eventb.Position{File: s.display(name)}, Message: fmt.Sprintf(format, args...),
	})
}

// abridged returns the first warnings of each code, of which the last counts the rest.
func (s *survey) abridged() []eventb.Diagnostic {
	var kept []eventb.Diagnostic
	for _, code := range []eventb.Code{eventb.CodeSkippedSources, eventb.CodeIgnoredSources} {
		alike := slices.DeleteFunc(slices.Clone(s.warnings), func(d eventb.Diagnostic) bool { return d.Code != code })
		if more := len(alike) - maxSkipWarnings; more > 0 {
			alike = alike[:maxSkipWarnings]
			alike[maxSkipWarnings-1].Message += fmt.Sprintf(" (and %d more files or folders are not read)", more)
		}
		kept = append(kept, alike...)
	}
	return kept
}
