package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// withFullDisk runs write while no file may grow past a kilobyte.
func withFullDisk(t *testing.T, write func() error) func() error {
	return func() error {
		var limit syscall.Rlimit
		must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1024, Max: limit.Max}))
		defer func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()
		return write()
	}
}

func TestAFullDiskLeavesTheOldFiles(t *testing.T) {
	dir, large := t.TempDir(), strings.Repeat("x", 4096)
	mustWrite(t, generated(dir, "a.ys", "1", "b.ys", "2", "stale.ys", "3"))
	next := generated(dir, "a.ys", "fits", "sub/c.ys", "fits", "b.ys", large)
	mustLeave(t, dir, syscall.EFBIG, withFullDisk(t, writing(t.Context(), next)))
	mustLeave(t, dir, syscall.EFBIG, withFullDisk(t, func() error {
		return WriteFile(t.Context(), filepath.Join(dir, "a.ys"), []byte(large))
	}))
}

func TestAnUnwritableFolderLeavesTheOldFiles(t *testing.T) {
	dir := t.TempDir()
	mustWrite(t, generated(dir, "a.ys", "1"))
	must(t, os.Chmod(filepath.Dir(dir), 0o755))
	must(t, os.Chmod(dir, 0o555))
	defer func() { must(t, os.Chmod(dir, 0o755)) }()
	defer dropRoot(t)()
	mustLeave(t, dir, fs.ErrPermission, writing(t.Context(), generated(dir, "a.ys", "2")))
}

// dropRoot makes permissions bind the test, until the function that it returns is called.
func dropRoot(t *testing.T) (restore func()) {
	if os.Geteuid() != 0 {
		return func() {}
	}
	const nobody = 65534
	if err := syscall.Seteuid(nobody); err != nil {
		t.Skipf("cannot stop being root: %v", err)
	}
	return func() { must(t, syscall.Seteuid(0)) }
}

func TestReplaceFollowsALinkAndRespectsAReadOnlyFile(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "proofs"), filepath.Join(dir, "link")
	must(t, os.WriteFile(target, []byte("old"), 0o644))
	must(t, os.Symlink(target, link))
	must(t, Replace(t.Context(), []Edit{{Seen(link, []byte("old")), []byte("new")}}, nil))
	if got := snapshot(t, dir); got["proofs"] != "new" || len(got) != 3 {
		t.Errorf("got %q", got)
	}
	must(t, errors.Join(os.Chmod(filepath.Dir(dir), 0o755), os.Chmod(dir, 0o777), os.Chmod(target, 0o444)))
	defer dropRoot(t)()
	mustLeave(t, dir, fs.ErrPermission, func() error {
		return Replace(t.Context(), []Edit{{Seen(target, []byte("new")), []byte("newer")}}, nil)
	})
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "report"), filepath.Join(dir, "link")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	must(t, os.Symlink(target, link))
	must(t, WriteFile(t.Context(), link, []byte("new")))
	info, err := os.Stat(target)
	must(t, err)
	if got := snapshot(t, dir); got["report"] != "new" || len(got) != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q with mode %v", got, info.Mode())
	}
}
