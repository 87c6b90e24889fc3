package main

// These tests disturb evb review while it writes.

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// A reviewFixture is a project before and after a review that nothing disturbed.
type reviewFixture struct {
	*testing.T
	before, after map[string]string
}

func newReviewFixture(t *testing.T) reviewFixture {
	f := reviewFixture{T: t, before: map[string]string{}}
	expand := strings.NewReplacer("~", "org.eventb.core.").Replace
	for i := range 4 {
		name := fmt.Sprint("c", i)
		f.before[name+".buc"] = expand(`<~contextFile version="3" ~configuration="~fwd"><~axiom name="a" ~label="t" ~predicate="1&lt;2" ~theorem="true"/></~contextFile>`)
		f.before[name+".bps"] = expand(`<~psFile><~psStatus name="t/THM" ~confidence="0"/></~psFile>`)
		// Each is larger than the last, so that a disk fills up part of the way through.
		f.before[name+".bpr"] = expand(`<~prFile version="1"><~prProof name="old" ~comment="` + strings.Repeat("x", 1<<(12+2*i)) + `"/></~prFile>`)
	}
	dir := f.folder()
	f.finish(dir)
	if f.after = f.read(dir); f.after["c3.bpr"] == f.before["c3.bpr"] {
		t.Fatal("the review recorded nothing")
	}
	return f
}

func (f reviewFixture) folder() string {
	dir := f.TempDir()
	for name, content := range f.before {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			f.Fatal(err)
		}
	}
	return dir
}

// command returns a review of dir, run by a shell after the given commands.
func (f reviewFixture) command(dir, first string) *exec.Cmd {
	return exec.CommandContext(f.Context(), "sh", "-c", first+`exec evb review "$0" --no-cache --yices "$1"`, dir, solvertest.Path(f))
}

func (f reviewFixture) finish(dir string) {
	if printed, err := f.command(dir, "").CombinedOutput(); err != nil {
		f.Fatalf("%v\n%s", err, printed)
	}
}

func (f reviewFixture) read(dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	files := map[string]string{}
	for _, entry := range entries {
		data, readErr := os.ReadFile(filepath.Join(dir, entry.Name()))
		files[entry.Name()], err = string(data), errors.Join(err, readErr)
	}
	if err != nil {
		f.Fatal(err)
	}
	return files
}

func TestAFullDiskLeavesEveryProofFileAsItWas(t *testing.T) {
	f := newReviewFixture(t)
	for _, blocks := range []int{0, 20, 200} {
		dir := f.folder()
		cmd := f.command(dir, fmt.Sprintf("ulimit -f %d; ", blocks))
		if printed, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(printed), "cannot write") {
			t.Errorf("%d blocks: %v\n%s", blocks, cmd.ProcessState, printed)
		}
		if !maps.Equal(f.read(dir), f.before) {
			t.Errorf("%d blocks: the folder has changed", blocks)
		}
	}
}

// signalAt sends evb a signal once it has made that many changes in its folder, unless it ends first.
func (f reviewFixture) signalAt(dir string, changes int, signal syscall.Signal) {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		f.Fatal(err)
	}
	defer func() { _ = watcher.Close() }()
	cmd := f.command(dir, "")
	if err := errors.Join(watcher.Add(dir), cmd.Start()); err != nil {
		f.Fatal(err)
	}
	go func() {
		for range watcher.Events {
			if changes--; changes == 0 {
				_ = cmd.Process.Signal(signal)
			}
		}
	}()
	_ = cmd.Wait()
}

func TestAnInterruptedReviewLeavesEachFileOldOrNew(t *testing.T) {
	f := newReviewFixture(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		for _, changes := range []int{1, 5, 11, 17, 23, 26, 32} {
			dir := f.folder()
			f.signalAt(dir, changes, signal)
			now := f.read(dir)
			for name := range f.before {
				if now[name] != f.before[name] && now[name] != f.after[name] {
					t.Errorf("%v after %d changes: %s is neither the old file nor the new", signal, changes, name)
				}
			}
			if signal == syscall.SIGINT && len(now) != len(f.before) {
				t.Errorf("an interrupt after %d changes leaves temporary files", changes)
			}
			f.finish(dir)
			now = f.read(dir)
			maps.DeleteFunc(now, func(name, _ string) bool { return strings.HasSuffix(name, ".tmp") })
			if !maps.Equal(now, f.after) {
				t.Errorf("%v after %d changes: another run does not finish the review", signal, changes)
			}
		}
	}
}
