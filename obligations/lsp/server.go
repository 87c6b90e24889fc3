package lsp

// This file dispatches messages, and keeps to the protocol's life cycle.
//
// Notifications are handled in order, and at once. A request is bound to its buffer's version in
// that order too, and is then answered on a goroutine of its own.

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
)

// The error codes that the protocol adds to JSON-RPC's.
const (
	codeNotInitialized  = -32002
	codeCancelled       = -32800
	codeContentModified = -32801
	codeRequestFailed   = -32803
)

type phase int

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	Options
	life    context.Context
	exit    context.CancelFunc
	conn    *jsonrpc2.Conn
	client  clientCapabilities
	closing sync.WaitGroup // the projects that are being closed

	mu        sync.Mutex // held while a message is handled
	phase     phase
	documents map[string]*document // by URI
	projects  map[string]*project  // by folder
	requests  sync.Map             // from the ID of each that is unanswered to its context.CancelFunc
}

func newServer(life context.Context, exit context.CancelFunc, options Options) *server {
	return &server{Options: options, life: life, exit: exit, documents: map[string]*document{}, projects: map[string]*project{}}
}

// Handle implements [jsonrpc2.Handler].
func (s *server) Handle(_ context.Context, conn *jsonrpc2.Conn, message *jsonrpc2.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.conn == nil {
		s.conn = conn
	}
	params := json.RawMessage("null")
	if message.Params != nil {
		params = *message.Params
	}
	switch {
	case message.Method == "exit":
		s.exit()
	case s.life.Err() != nil:
	case !message.Notif:
		s.request(message.ID, message.Method, params)
	case s.phase == running:
		if err := s.notified(message.Method, params); err != nil {
			s.notify("window/logMessage", protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message.Method + ": " + err.Error()})
		}
	}
}

func (s *server) notified(method string, params json.RawMessage) (err error) {
	defer session.CatchPanic(&err)
	switch method {
	case "textDocument/didOpen":
		return s.didOpen(params)
	case "textDocument/didChange":
		return s.didChange(params)
	case "textDocument/didClose":
		return s.didClose(params)
	case "$/cancelRequest":
		var which struct{ ID jsonrpc2.ID }
		err = json.Unmarshal(params, &which)
		if cancel, pending := s.requests.Load(which.ID); pending {
			cancel.(context.CancelFunc)()
		}
	}
	return err
}

func (s *server) request(id jsonrpc2.ID, method string, params json.RawMessage) {
	refuse := func(code int64, why string) { s.reply(id, nil, &jsonrpc2.Error{Code: code, Message: why}) }
	switch answer := questions[method]; {
	case s.phase == starting && method == "initialize":
		result, err := s.initialize(params)
		s.reply(id, result, err)
	case s.phase == starting:
		refuse(codeNotInitialized, "the server is not initialized")
	case s.phase == shutDown || method == "initialize":
		refuse(jsonrpc2.CodeInvalidRequest, method+" is out of order")
	case method == "shutdown":
		s.phase = shutDown
		s.closeProjects()
		s.reply(id, nil, nil)
	case method == "evb/operators":
		s.reply(id, operators(s.Spelling), nil)
	case answer == nil:
		refuse(jsonrpc2.CodeMethodNotFound, "there is no method "+method)
	default:
		q, err := s.newQuestion(params)
		if q == nil {
			s.reply(id, nil, err)
			return
		}
		ctx, cancel := context.WithCancel(s.life)
		s.requests.Store(id, cancel)
		go func() {
			defer cancel()
			result, err := q.ask(ctx, answer)
			s.requests.Delete(id)
			s.reply(id, result, err)
		}()
	}
}

// reply and notify ignore a failure to write, since the connection is then about to end.
func (s *server) reply(id jsonrpc2.ID, result any, err error) {
	fault := &jsonrpc2.Error{Code: codeRequestFailed}
	switch {
	case err == nil:
		_ = s.conn.Reply(s.life, id, result)
		return
	case errors.Is(err, context.Canceled):
		fault = &jsonrpc2.Error{Code: codeCancelled, Message: "cancelled"}
	case !errors.As(err, &fault):
		fault.Message = err.Error()
	}
	_ = s.conn.ReplyWithError(s.life, id, fault)
}

func (s *server) notify(method string, params any) { _ = s.conn.Notify(s.life, method, params) }

func decode(params json.RawMessage, into any) error {
	if err := json.Unmarshal(params, into); err != nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return nil
}

// clientCapabilities are those that change what the server sends. Some are newer than the library's types.
type clientCapabilities struct {
	TextDocument struct {
		InlayHint      *struct{}
		Hover          struct{ ContentFormat []protocol.MarkupKind }
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
	}
	Workspace struct {
		InlayHint, CodeLens struct{ RefreshSupport bool }
		WorkspaceEdit       struct{ DocumentChanges bool }
	}
}

func (s *server) initialize(params json.RawMessage) (any, error) {
	var given struct {
		ProcessID    int
		Capabilities clientCapabilities
	}
	if err := decode(params, &given); err != nil {
		return nil, err
	}
	s.phase, s.client = running, given.Capabilities
	if given.ProcessID > 0 {
		go s.exitWith(given.ProcessID)
	}
	var offered struct {
		protocol.ServerCapabilities
		InlayHintProvider bool `json:"inlayHintProvider"`
	}
	offered.ServerCapabilities = protocol.ServerCapabilities{
		// With whole texts, a change that is lost spoils none after it.
		TextDocumentSync:   protocol.TextDocumentSyncOptions{OpenClose: &protocol.True, Change: pointer(protocol.TextDocumentSyncKindFull)},
		CompletionProvider: &protocol.CompletionOptions{}, RenameProvider: protocol.RenameOptions{PrepareProvider: &protocol.True},
		HoverProvider: true, DefinitionProvider: true, ReferencesProvider: true, DocumentHighlightProvider: true,
		DocumentSymbolProvider: true, DocumentFormattingProvider: true,
		CodeActionProvider:     protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
		SemanticTokensProvider: protocol.SemanticTokensOptions{Legend: legend(), Full: true},
	}
	// Tallies are inlay hints, or code lenses for a client that has none.
	if offered.InlayHintProvider = s.client.TextDocument.InlayHint != nil; !offered.InlayHintProvider {
		offered.CodeLensProvider = &protocol.CodeLensOptions{}
	}
	if s.Spelling == text.Unicode {
		offered.DocumentOnTypeFormattingProvider = &protocol.DocumentOnTypeFormattingOptions{FirstTriggerCharacter: " ", MoreTriggerCharacter: []string{"\n"}}
	}
	return map[string]any{"capabilities": offered, "serverInfo": protocol.InitializeResultServerInfo{Name: "evb", Version: &s.Version}}, nil
}

func pointer[T any](value T) *T { return &value }

// exitWith ends the server when the client's process ends, since another may hold the pipe open.
// A process that cannot be seen from here, as across a container's wall, is not followed.
func (s *server) exitWith(pid int) {
	client, err := os.FindProcess(pid)
	if err != nil || client.Signal(syscall.Signal(0)) != nil {
		return
	}
	for client.Signal(syscall.Signal(0)) == nil {
		select {
		case <-s.life.Done():
			return
		case <-time.After(time.Second):
		}
	}
	s.exit()
}

// close ends every project, and reports whether the client had asked for that.
func (s *server) close() (orderly bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closeProjects()
	return s.phase == shutDown
}

func (s *server) closeProjects() {
	for _, p := range s.projects {
		p.Close()
	}
	clear(s.projects)
	s.closing.Wait()
}
