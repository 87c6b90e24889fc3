package pipeline

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func TestEachWayOfSavingCausesARun(t *testing.T) {
	workspace := t.TempDir()
	project := filepath.Join(workspace, "project")
	machine := filepath.Join(project, "m.bum")
	write(t, machine, "first")
	// These are not read, so they do not make the workspace a project.
	for _, ignored := range []string{"#x.eventb", "~x.bum", "m_BASE_1234.bum"} {
		write(t, filepath.Join(workspace, ignored), "")
	}

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	read, ended := make(chan string, 100), make(chan error)
	go func() {
		ended <- Watch(ctx, workspace, func(ctx context.Context) {
			text, _ := os.ReadFile(machine)
			read <- string(text)
			<-ctx.Done() // A long job gives way to the next.
		})
	}()
	await := func(want string) {
		t.Helper()
		for got := "none"; got != want; {
			select {
			case got = <-read:
			case err := <-ended:
				t.Fatalf("no run read %q: %v", want, err)
			}
		}
	}
	await("first")

	write(t, machine, "in place")
	await("in place")

	write(t, machine+".tmp", "by renaming")
	if err := os.Rename(machine+".tmp", machine); err != nil {
		t.Fatal(err)
	}
	await("by renaming")

	if err := os.RemoveAll(project); err != nil {
		t.Fatal(err)
	}
	await("")
	write(t, machine, "in a new folder")
	await("in a new folder")

	cancel()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("Run returned %v", err)
	}
}

func TestOnlySourcesCount(t *testing.T) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		t.Fatal(err)
	}
	defer events.Close()
	dir := t.TempDir()
	write(t, filepath.Join(dir, "m.bum"), "machine")
	w := watcher{path: filepath.Join(dir, "m.bum"), events: events, theories: &theoryFiles{}}
	before := w.look(t.Context())
	for _, name := range []string{"m.bcm", "m.bpo", "report.json", ".#m.bum", "#m.bum", "old/m.bum"} {
		write(t, filepath.Join(dir, name), "other")
	}
	if after := w.look(t.Context()); !maps.Equal(before, after) {
		t.Errorf("the stamps became %v", after)
	}
	write(t, filepath.Join(dir, "c.buc"), "context")
	if maps.Equal(before, w.look(t.Context())) {
		t.Error("a new neighbour went unnoticed")
	}
}
