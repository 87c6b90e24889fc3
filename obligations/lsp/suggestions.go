package lsp

// This file runs the search for a fix apart from the request for it. A client asks again at each move
// of the cursor, and cancels what it asked before, but the search ends only with its text.

import (
	"context"
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/obligations/lsp/internal/assist"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
)

// A search is for the fix to some obligations of one view.
type search struct {
	view   *session.View
	names  []string
	cancel context.CancelFunc
	done   chan struct{}
	fixes  []assist.Fix
	err    error
}

// A searcher runs one search at a time, and remembers the latest.
type searcher struct {
	mu     sync.Mutex
	latest *search
}

func (q *question) suggestions(ctx context.Context) ([]assist.Fix, error) {
	names := assist.RefutedAt(q.State, q.span())
	if len(names) == 0 {
		return nil, nil
	}
	s := q.project.search(q.View, names)
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.done:
	}
	if q.Current.Err() != nil {
		return nil, errModified
	}
	return s.fixes, s.err
}

func (p *project) search(v *session.View, names []string) *search {
	p.searcher.mu.Lock()
	defer p.searcher.mu.Unlock()
	if old := p.searcher.latest; old != nil && old.view == v && slices.Equal(old.names, names) {
		return old
	} else if old != nil {
		old.cancel()
	}
	ctx, cancel := context.WithCancel(v.Current)
	s := &search{view: v, names: names, cancel: cancel, done: make(chan struct{})}
	p.searcher.latest = s
	go func() {
		defer close(s.done)
		defer session.CatchPanic(&s.err)
		s.fixes, s.err = assist.Suggest(ctx, v, p.Checker(), names)
	}()
	return s
}
