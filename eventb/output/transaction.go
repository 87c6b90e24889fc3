package output

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// What the user's umask leaves of these is what new files and folders get.
const (
	filePermissions   = 0o666
	folderPermissions = 0o777
)

// A transaction makes changes in two phases. Staging writes each new file under
// a temporary name, and is where a full disk shows. Committing only renames.
type transaction struct {
	undo    []func() // run last to first after a failure
	backups []string // removed after a success
}

func apply(ctx context.Context, changes []Change) (err error) {
	var t transaction
	defer func() { t.finish(err) }()
	staged := make([]string, len(changes))
	for i, c := range changes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.Action != Remove {
			if staged[i], err = t.stage(c); err != nil {
				return failure(c.Path, err)
			}
		}
	}
	for i, c := range changes {
		if err := t.commit(c, staged[i]); err != nil {
			return failure(c.Path, err)
		}
	}
	return nil
}

func (t *transaction) finish(err error) {
	if err != nil {
		for _, undo := range slices.Backward(t.undo) {
			undo()
		}
		return
	}
	for _, backup := range t.backups {
		_ = os.Remove(backup)
	}
}

func (t *transaction) removeOnFailure(path string) {
	t.undo = append(t.undo, func() { _ = os.Remove(path) })
}

// temporaryName returns an unused hidden name beside path.
func temporaryName(path string) string {
	return filepath.Join(filepath.Dir(path), ".evb-"+rand.Text()+".tmp")
}

// stage writes the new contents beside their destination, and returns where.
func (t *transaction) stage(c Change) (string, error) {
	if err := t.makeFolder(filepath.Dir(c.Path)); err != nil {
		return "", err
	}
	name := temporaryName(c.Path)
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, filePermissions)
	if err != nil {
		return "", err
	}
	t.removeOnFailure(name)
	_, err = f.Write(c.after)
	if old, statErr := os.Stat(c.Path); err == nil && statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // not every file system has permissions
		// Only a replacement could lose something in a power cut.
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return name, err
}

func (t *transaction) makeFolder(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := t.makeFolder(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, folderPermissions); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	t.removeOnFailure(dir)
	return nil
}

func (t *transaction) commit(c Change, staged string) error {
	if c.Action == Create {
		// Someone else made it since, or the file system ignores case.
		if _, err := os.Lstat(c.Path); err == nil {
			return fs.ErrExist
		}
		t.removeOnFailure(c.Path)
		return os.Rename(staged, c.Path)
	}
	backup := temporaryName(c.Path)
	// A link keeps the old file in place until the new one replaces it.
	if c.Action == Remove || os.Link(c.Path, backup) != nil {
		if err := os.Rename(c.Path, backup); err != nil {
			return err
		}
	}
	t.backups = append(t.backups, backup)
	t.undo = append(t.undo, func() {
		if os.Rename(backup, c.Path) == nil {
			_ = os.Remove(backup) // renaming a link onto its own file does nothing
		}
	})
	if c.Action == Remove {
		return nil
	}
	return os.Rename(staged, c.Path)
}

// failure names the user's file in place of a temporary one.
func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
