package output

// This file edits files that are the user's own, and that another program may have open.

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrChanged is wrapped by the error for a file that is no longer as it was when it was read.
var ErrChanged = errors.New("changed while evb was running")

// An Original is a file as it was when it was read.
type Original struct {
	Path   string
	exists bool
	digest [sha256.Size]byte
}

// Seen returns the original for the bytes that were read from path, which are nil if there was no such file.
func Seen(path string, data []byte) Original {
	return Original{Path: path, exists: data != nil, digest: sha256.Sum256(data)}
}

// Observe returns the original for what is at path now, which may be nothing.
func Observe(path string) (Original, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Seen(path, nil), nil
	} else if err != nil {
		return Original{}, err
	}
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return Original{Path: path, exists: true, digest: [sha256.Size]byte(hash.Sum(nil))}, err
}

func (o Original) verify() error {
	now, err := Observe(o.Path)
	if err == nil && now != o {
		err = fmt.Errorf("%s %w", o.Path, ErrChanged)
	}
	return err
}

// An Edit gives a file new contents.
type Edit struct {
	Original
	Data []byte
}

// Replace makes the edits, provided that their files and the others that they were derived from
// have not changed. Nothing is touched until every new file is on the disk and all have been
// compared. Each then takes its place by one rename, in order, so that even if the program is
// killed each file is whole, either old or new.
func Replace(ctx context.Context, edits []Edit, derivedFrom []Original) (err error) {
	var t transaction
	defer func() { t.finish(err) }()
	targets, staged := make([]string, len(edits)), make([]string, len(edits))
	for i, e := range edits {
		if targets[i], err = writable(e.Path); err == nil {
			staged[i], err = t.stage(Change{Path: targets[i], after: e.Data})
		}
		if err != nil {
			return failure(e.Path, err)
		}
	}
	for _, o := range derivedFrom {
		if err := o.verify(); err != nil {
			return err
		}
	}
	for _, e := range edits {
		if err := e.verify(); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for i, e := range edits {
		if err := os.Rename(staged[i], targets[i]); err != nil {
			return failure(e.Path, err)
		}
	}
	return nil
}

// writable returns the file that path leads to, if the user may write to it. A rename alone would not ask.
func writable(path string) (string, error) {
	target, err := filepath.EvalSymlinks(path)
	if _, absent := os.Lstat(path); errors.Is(absent, fs.ErrNotExist) {
		return path, nil
	} else if err != nil {
		return "", err
	}
	if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
		return "", errors.New("it is not a plain file")
	}
	f, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return "", err
	}
	return target, f.Close()
}
