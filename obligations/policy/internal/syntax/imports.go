package syntax

// This file reads a file and all that it imports.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/text"
)

const (
	maxFileBytes = 1 << 20 // in UTF-8, with line feeds
	// maxEncodedBytes is the most that such a file can take: UTF-32 with a mark, and all CR LF.
	maxEncodedBytes = 8*maxFileBytes + 4
	maxFiles        = 100
)

var errTooLarge = fmt.Errorf("it is larger than %d MB", maxFileBytes>>20)

type importer struct {
	files       []*File
	seen        map[string]bool // by identity
	chain       []string        // the identities of the files being read, outermost first
	diagnostics []eventb.Diagnostic
}

// Read parses the file at path and all that it imports, each once. A file comes
// after those that it imports, so the one at path is last.
func Read(path string) ([]*File, []eventb.Diagnostic) {
	im := importer{seen: map[string]bool{}}
	im.read(path, eventb.Position{File: path})
	if len(im.diagnostics) > 0 {
		return nil, im.diagnostics
	}
	return im.files, nil
}

func (im *importer) read(path string, importedAt eventb.Position) {
	report := func(code eventb.Code, format string, args ...any) {
		im.diagnostics = append(im.diagnostics, eventb.Diagnostic{Code: code, Pos: importedAt, Message: fmt.Sprintf(format, args...)})
	}
	id := identity(path)
	if start := slices.Index(im.chain, id); start >= 0 {
		var names []string
		for _, file := range append(slices.Clone(im.chain[start:]), id) {
			names = append(names, filepath.Base(file))
		}
		report(CodeImport, "import cycle: %s; move what they share into a file of its own", strings.Join(names, " imports "))
		return
	}
	if im.seen[id] {
		return
	}
	content, err := readText(path)
	switch {
	case len(im.seen) >= maxFiles:
		report(CodeLimit, "more than %d files are imported", maxFiles)
	case errors.Is(err, fs.ErrNotExist):
		report(CodeImport, "there is no file %s%s", path, eventb.DidYouMean(filepath.Base(path), slices.Values(neighbours(path))))
	case errors.Is(err, errTooLarge):
		report(CodeLimit, "cannot read %s: %v", path, err)
	case err != nil:
		report(CodeImport, "cannot read %s: %v", path, errors.Unwrap(err))
	default:
		im.seen[id] = true
		im.parse(path, id, content)
	}
}

func (im *importer) parse(path, id, content string) {
	file, diagnostics := Parse(path, content)
	im.diagnostics = append(im.diagnostics, diagnostics...)
	if file == nil {
		return
	}
	im.chain = append(im.chain, id)
	for _, imported := range file.Imports {
		target := filepath.FromSlash(imported.Text)
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		im.read(target, imported.Pos)
	}
	im.chain = im.chain[:len(im.chain)-1]
	im.files = append(im.files, file)
}

// identity is the same for all the paths that lead to one file.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path
}

func readText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxEncodedBytes+1))
	content := text.Decode(data)
	if len(data) > maxEncodedBytes || len(content) > maxFileBytes {
		return "", errTooLarge
	}
	// Among line feeds these are more likely pasted into a comment, which they must not end.
	if !strings.Contains(strings.TrimSpace(content), "\n") {
		content = unicodeLineEnds.Replace(content)
	}
	return content, err
}

var unicodeLineEnds = strings.NewReplacer("\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// neighbours lists the names in the folder of path, as far as it can be read.
func neighbours(path string) []string {
	entries, _ := os.ReadDir(filepath.Dir(path))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}
