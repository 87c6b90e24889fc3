package load

// This file lays unsaved text over a file system.

import (
	"bytes"
	"cmp"
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb"
)

// An Overlay gives the content of some files, such as an editor's buffers, in place of what is
// stored. Its keys are paths, absolute or from the current folder. The files need not exist.
// It does not apply to the inside of an archive.
type Overlay map[string][]byte

// FS is like the function [FS], as if the file system were the folder root.
func (o Overlay) FS(ctx context.Context, fsys fs.FS, root string) ([]*eventb.Project, error) {
	return FS(ctx, o.over(fsys, root), root)
}

func (o Overlay) folderTree(dir string) *tree {
	t := folderTree(dir)
	t.fsys = o.over(t.fsys, dir)
	return t
}

func (o Overlay) has(file string) bool {
	for name := range o {
		if absolute(name) == absolute(file) {
			return true
		}
	}
	return false
}

// over returns the file system of a folder, with the files of the overlay that are in it.
func (o Overlay) over(stored fs.FS, dir string) fs.FS {
	unsaved := fstest.MapFS{}
	for name, data := range o {
		if relative, err := filepath.Rel(absolute(dir), absolute(name)); err == nil && filepath.IsLocal(relative) {
			unsaved[filepath.ToSlash(relative)] = &fstest.MapFile{Data: bytes.Clone(data)}
		}
	}
	if len(unsaved) == 0 {
		return stored
	}
	return layers{unsaved, stored}
}

func absolute(name string) string {
	if whole, err := filepath.Abs(name); err == nil {
		return whole
	}
	return name
}

type layers struct {
	unsaved fstest.MapFS
	stored  fs.FS
}

func (l layers) Open(name string) (fs.File, error) {
	if l.unsaved[name] != nil {
		return l.unsaved.Open(name)
	}
	return l.stored.Open(name)
}

// Stat opens nothing, since that would wait for ever on a named pipe.
func (l layers) Stat(name string) (fs.FileInfo, error) {
	info, err := fs.Stat(l.stored, name)
	if unsaved, missing := l.unsaved.Stat(name); missing == nil && (err != nil || !unsaved.IsDir()) {
		return unsaved, nil
	}
	return info, err
}

func (l layers) ReadDir(name string) ([]fs.DirEntry, error) {
	stored, err := fs.ReadDir(l.stored, name)
	unsaved, missing := l.unsaved.ReadDir(name)
	if missing != nil {
		return stored, err
	}
	entries := slices.Concat(unsaved, stored)
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(a.Name(), b.Name()) })
	return slices.CompactFunc(entries, func(a, b fs.DirEntry) bool { return a.Name() == b.Name() }), nil
}
