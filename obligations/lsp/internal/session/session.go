// Package session follows one project while it is edited. It knows nothing of the protocol.
//
// Each edit ends the work on the text before it, and starts a round: the project is read again
// into a [View], and then its obligations are solved, those nearest the edit first (solve.go).
// A verdict belongs to a checked component, and is dropped with it, so none outlives its text.
// Only the tallies are remembered beyond that, and are marked as stale (verdicts.go).
package session

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// A Session is one project. It is safe for concurrent use, and must be closed.
type Session struct {
	// Changed has a value whenever [Session.State] has news.
	Changed chan struct{}

	sources pipeline.Sources
	anyFile string // of the folder
	options pipeline.Options
	checker *pipeline.Checker
	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup
	edited  chan struct{}
	rounds  atomic.Int64

	mu      sync.Mutex
	buffers map[string]Buffer // replaced, and never changed
	focus   eventb.Position   // of the latest edit
	abandon context.CancelFunc
	next    *promise // of a view with every edit so far
	view    *View    // the latest
	verdicts
}

// A promise is a view that may not have been read yet.
type promise struct {
	ready chan struct{}
	view  *View
}

// Start opens the project in the folder of a buffer. If alone is set, the buffer is the whole project.
func Start(ctx context.Context, first Buffer, alone bool, theories []string, options pipeline.Options) *Session {
	options.Cache, options.NoCache = check.NewCache(), false
	s := &Session{
		Changed: make(chan struct{}, 1), edited: make(chan struct{}, 1),
		sources: pipeline.Sources{Path: filepath.Dir(first.File), Theories: theories, Draft: true}, anyFile: first.File,
		options: options, checker: pipeline.NewChecker(options),
		abandon: func() {}, next: &promise{ready: make(chan struct{})},
	}
	s.life, s.end = context.WithCancel(ctx)
	if alone {
		s.sources.FS = fstest.MapFS{}
	}
	s.Set(first)
	s.spawn(s.readEachEdit)
	return s
}

func (s *Session) spawn(work func()) {
	s.workers.Add(1)
	go func() {
		defer s.workers.Done()
		work()
	}()
}

// Close ends the work and the solvers, and waits for them.
func (s *Session) Close() {
	s.end()
	s.checker.Close()
	s.workers.Wait()
}

// Done is closed when the session is.
func (s *Session) Done() <-chan struct{} { return s.life.Done() }

// Buffer returns a file's buffer as it is now.
func (s *Session) Buffer(file string) Buffer {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffers[file]
}

// Set opens a buffer, or gives it a new text.
func (s *Session) Set(b Buffer) {
	s.edit(func(buffers map[string]Buffer) {
		s.focus = eventb.Position{File: b.File}
		if old, open := buffers[b.File]; open {
			s.focus = old.Change(b.Content).Start
		}
		buffers[b.File] = b
	})
}

// Drop closes a buffer, and returns how many are left.
func (s *Session) Drop(file string) (left int) {
	s.edit(func(buffers map[string]Buffer) {
		delete(buffers, file)
		left = len(buffers)
	})
	return left
}

func (s *Session) edit(change func(map[string]Buffer)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	buffers := map[string]Buffer{}
	maps.Copy(buffers, s.buffers)
	change(buffers)
	s.buffers = buffers
	s.abandon()
	if s.next.view != nil {
		s.next = &promise{ready: make(chan struct{})}
	}
	signal(s.edited)
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// View returns a view that has every edit so far.
func (s *Session) View(ctx context.Context) (*View, error) {
	s.mu.Lock()
	next := s.next
	s.mu.Unlock()
	select {
	case <-next.ready:
		return next.view, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.life.Done():
		return nil, s.life.Err()
	}
}

func (s *Session) readEachEdit() {
	var latest *pipeline.Snapshot
	var buffers map[string]Buffer
	var theories []string
	var seen stamps
	for s.awaitChange(func() bool { return !maps.Equal(s.stamps(buffers, theories), seen) }) {
		s.mu.Lock()
		s.abandon()
		round, abandon := context.WithCancel(s.life)
		s.abandon = abandon
		focus := s.focus
		buffers = s.buffers
		select {
		case <-s.edited: // It is among these buffers.
		default:
		}
		s.mu.Unlock()

		seen = s.stamps(buffers, theories)
		snapshot, err := s.read(round, latest, buffers)
		if err == nil {
			latest, theories = snapshot, load.TheoryFiles(snapshot.Projects())
		}
		v := newView(round, buffers, snapshot, err)
		s.update(v, func() {
			s.view, s.next.view = v, v
			close(s.next.ready)
			s.keepOnly(v)
			if err == nil {
				s.spawn(func() { s.solve(v, focus) })
			}
		})
	}
}

func (s *Session) read(ctx context.Context, latest *pipeline.Snapshot, buffers map[string]Buffer) (_ *pipeline.Snapshot, err error) {
	defer CatchPanic(&err)
	sources := s.sources
	if sources.Overlay = overlayOf(buffers); latest != nil {
		return latest.Reload(ctx, sources.Overlay)
	}
	return pipeline.Load(ctx, sources)
}

// update changes the state, unless there has been an edit since the view.
func (s *Session) update(v *View, change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if v.Current.Err() == nil {
		change()
		signal(s.Changed)
	}
}

// CatchPanic, when deferred, turns a fault in evb into an error, so that it does not end the server.
func CatchPanic(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("internal error in evb: %v", fault)
	}
}
