package lsp

// This file tells the client what is new in a project.

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"sync"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/obligations/lsp/internal/assist"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
)

// shortestPause keeps a stream of verdicts from flooding the client.
const shortestPause = 10 * time.Millisecond

// A project is a session, and what the client has been told of it.
type project struct {
	*session.Session
	server   *server
	searcher searcher

	mu        sync.Mutex
	stopped   bool
	published map[string]protocol.PublishDiagnosticsParams // by URI
	tallies   map[session.Element]session.Tally
	status    status
}

// A status is the notification evb/status. It follows the diagnostics that it sums up.
type status struct {
	Versions map[string]int32 `json:"versions"` // of the project's open documents, by URI
	Checking bool             `json:"checking"`
	Summary  string           `json:"summary"`
}

func (s *server) startProject(first session.Buffer, alone bool) *project {
	options := s.Checker
	options.Installing = func(dir string) {
		s.notify("window/showMessage", protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: "evb found no Yices, and is installing it into " + dir})
	}
	p := &project{Session: session.Start(s.life, first, alone, s.Theories, options), server: s}
	go p.publishEachChange()
	return p
}

func (p *project) publishEachChange() {
	for {
		select {
		case <-p.Done():
			return
		case <-p.Changed:
		}
		start := time.Now()
		if err := p.publish(); err != nil {
			p.withdraw()
			p.server.notify("window/showMessage", protocol.ShowMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
		}
		time.Sleep(max(shortestPause, time.Since(start)))
	}
}

func (p *project) publish() (err error) {
	defer session.CatchPanic(&err)
	state := p.State()
	now := map[string]protocol.PublishDiagnosticsParams{}
	for _, b := range state.Buffers {
		now[b.URI] = protocol.PublishDiagnosticsParams{URI: b.URI, Version: pointer(protocol.UInteger(max(b.Version, 0))), Diagnostics: []protocol.Diagnostic{}}
	}
	for file, problems := range assist.Problems(state, p.server.Explain) {
		uri := uriOf(state.View, file)
		params := now[uri]
		for _, problem := range problems {
			params.URI, params.Diagnostics = uri, append(params.Diagnostics, diagnosticOf(state.View, problem))
		}
		now[uri] = params
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped || state.Current.Err() != nil {
		return nil // A later view is on its way.
	}
	p.send(now)
	// After an edit the client may have fetched tallies that were never published, so it must ask again even if they end as they began.
	next := statusOf(state)
	edited := !maps.Equal(next.Versions, p.status.Versions)
	if !reflect.DeepEqual(next, p.status) {
		p.status = next
		p.server.notify("evb/status", next)
	}
	if edited || !maps.Equal(state.Tallies, p.tallies) {
		p.tallies = state.Tallies
		go p.server.refreshTallies()
	}
	return nil
}

// send publishes the diagnostics that differ from those that the client has.
func (p *project) send(now map[string]protocol.PublishDiagnosticsParams) {
	const method = "textDocument/publishDiagnostics"
	for _, uri := range slices.Sorted(maps.Keys(p.published)) {
		if _, stays := now[uri]; !stays {
			p.server.notify(method, protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: []protocol.Diagnostic{}})
		}
	}
	for _, uri := range slices.Sorted(maps.Keys(now)) {
		if !reflect.DeepEqual(now[uri], p.published[uri]) {
			p.server.notify(method, now[uri])
		}
	}
	p.published = now
}

func (p *project) withdraw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.send(nil)
}

func (p *project) stopPublishing() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	p.send(nil)
}

func diagnosticOf(v *session.View, problem assist.Problem) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: rangeOf(v, problem.Span), Severity: pointer(protocol.DiagnosticSeverity(problem.Severity)),
		Code: &protocol.IntegerOrString{Value: problem.Code}, Source: pointer("evb"), Message: assist.Printable(problem.Message),
	}
	for _, link := range problem.Links {
		d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: locationOf(v, link.Span), Message: assist.Printable(link.Message)})
	}
	return d
}

func statusOf(state session.State) status {
	s := status{Versions: map[string]int32{}, Checking: state.Checking, Summary: assist.Summary(state)}
	for _, b := range state.Buffers {
		s.Versions[b.URI] = b.Version
	}
	return s
}

// refreshTallies asks the client to ask for them again.
func (s *server) refreshTallies() {
	method, supported := "workspace/inlayHint/refresh", s.client.Workspace.InlayHint.RefreshSupport
	if s.client.TextDocument.InlayHint == nil {
		method, supported = "workspace/codeLens/refresh", s.client.Workspace.CodeLens.RefreshSupport
	}
	if supported {
		ctx, cancel := context.WithTimeout(s.life, 5*time.Second)
		defer cancel()
		_ = s.conn.Call(ctx, method, nil, nil) // The answer says nothing.
	}
}
