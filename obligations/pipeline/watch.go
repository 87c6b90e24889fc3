package pipeline

// This file repeats a job whenever the sources of a model change.
//
// Events from the file system only prompt a look at the sources. What counts
// is whether their names, sizes or times differ, so it does not matter how an
// editor saves, and the files that Rodin generates cause no run.

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/evb-toolkit/evb/eventb/load"
)

const (
	// The sources must stay the same for this long before a run starts.
	settle = 75 * time.Millisecond
	// Network drives, links and folders that are replaced give no events.
	poll = 2 * time.Second
)

// Watch calls job at once, and again after each change to the sources at path or the theories
// that they use, which may be in the libraries, until ctx ends. A job that is overtaken by a change has its context
// cancelled, and is waited for.
func Watch(ctx context.Context, path string, job func(context.Context), libraries ...string) error {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch %s: %w", path, err)
	}
	defer events.Close()
	w := watcher{path: path, events: events, theories: &theoryFiles{libraries: libraries}}
	for seen := w.look(ctx); ctx.Err() == nil; {
		jobCtx, cancel := context.WithCancel(ctx)
		done := make(chan struct{})
		go func() {
			defer close(done)
			job(jobCtx)
		}()
		seen = w.awaitChange(ctx, seen)
		cancel()
		<-done
	}
	return ctx.Err()
}

type watcher struct {
	path     string
	events   *fsnotify.Watcher
	theories *theoryFiles
}

// The stamps give the size and time of each source file.
type stamps map[string][2]int64

// awaitChange returns once the sources differ from seen and have settled.
func (w watcher) awaitChange(ctx context.Context, seen stamps) stamps {
	latest := seen
	for maps.Equal(latest, seen) && ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-w.events.Events:
		case <-w.events.Errors: //nolint:errcheck // Events were lost, and the look makes up for them.
		case <-time.After(poll):
		}
		w.pause(ctx)
		latest = w.look(ctx)
	}
	for !maps.Equal(latest, seen) && ctx.Err() == nil {
		w.pause(ctx)
		seen, latest = latest, w.look(ctx)
	}
	return latest
}

// pause lets a burst of events pass.
func (w watcher) pause(ctx context.Context) {
	for end := time.After(settle); ; {
		select {
		case <-w.events.Events:
		case <-w.events.Errors: //nolint:errcheck // A look follows anyway.
		case <-end:
			return
		case <-ctx.Done():
			return
		}
	}
}

// look takes the stamps, and subscribes to the events of each folder that could change it.
func (w watcher) look(ctx context.Context) stamps {
	files, folders := load.Inputs(ctx, w.path)
	for _, folder := range folders {
		_ = w.events.Add(folder) // Polling makes up for a failure.
	}
	found := stampsOf(files)
	for file, stamp := range w.theories.look(ctx, w.path, found) {
		_ = w.events.Add(filepath.Dir(file))
		found[file] = stamp
	}
	return found
}

// theoryFiles are the files of the theories that the sources use, wherever they lie.
type theoryFiles struct {
	libraries []string
	files     []string
	own, used stamps // as they were when the files were listed
}

// look takes their stamps. It reads the sources only if something has changed.
func (t *theoryFiles) look(ctx context.Context, path string, own stamps) stamps {
	if !maps.Equal(own, t.own) || !maps.Equal(stampsOf(t.files), t.used) {
		if projects, err := load.Path(ctx, path); err == nil && load.Overlay(nil).Link(ctx, projects, t.libraries) == nil {
			t.files = load.TheoryFiles(projects)
		}
		t.own, t.used = maps.Clone(own), stampsOf(t.files)
	}
	return t.used
}

func stampsOf(files []string) stamps {
	found := stamps{}
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			found[file] = [2]int64{info.Size(), info.ModTime().UnixNano()}
		}
	}
	return found
}
