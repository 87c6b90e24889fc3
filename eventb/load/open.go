package load

// This file opens what lies beside a project's sources, such as its proofs.

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Archive returns the zip file that a path leads into, as positions and [eventb.Project.Dir] may, or "".
func Archive(name string) string {
	for ; name != filepath.Dir(name); name = filepath.Dir(name) {
		if info, err := os.Stat(name); err == nil {
			if !info.IsDir() && strings.EqualFold(filepath.Ext(name), ".zip") {
				return name
			}
			break
		}
	}
	return ""
}

// ReadFile returns the bytes of a plain file of at most limit bytes. Its path may lead into an archive.
// The error for a missing file wraps [fs.ErrNotExist].
func ReadFile(name string, limit int64) ([]byte, error) {
	fsys, entry := os.DirFS(filepath.Dir(name)), filepath.Base(name)
	if file := Archive(filepath.Dir(name)); file != "" {
		zipped, err := openArchive(file)
		if err != nil {
			return nil, err
		}
		defer func(zipped *zip.ReadCloser) { _ = zipped.Close() }(zipped)
		inside, _ := filepath.Rel(file, name)
		fsys, entry = zipped, filepath.ToSlash(inside)
	}
	data, err := readLimited(fsys, entry, limit)
	if err != nil {
		return nil, &fs.PathError{Op: "cannot read", Path: name, Err: cause(err)}
	}
	return data, nil
}

func readLimited(fsys fs.FS, name string, limit int64) ([]byte, error) {
	info, err := fs.Stat(fsys, name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a plain file")
	case info.Size() > limit || info.Size() < 0:
		return nil, fmt.Errorf("it is larger than %d MiB", limit>>20)
	}
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(f, data); err != nil {
		return nil, err
	}
	// Reading on to the end also makes an archive compare its checksum.
	if n, err := f.Read(make([]byte, 1)); n > 0 {
		return nil, errors.New("it grew while it was being read")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return data, nil
}
