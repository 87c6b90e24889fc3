package lsp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/obligations/lsp"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// patience is how long a test waits before it takes the server for hung.
const patience = 2 * time.Minute

type object = map[string]any

// A client is an editor with a folder of files. It counts UTF-16 in its own way, so as to check the server's.
type client struct {
	testing.TB
	dir    string
	conn   *jsonrpc2.Conn
	served chan error
	texts  map[string]string // stored or open, by name

	mu        sync.Mutex
	news      chan struct{}
	versions  map[string]int32 // of the open files, by URI
	published map[string]protocol.PublishDiagnosticsParams
	status    struct {
		Versions map[string]int32
		Checking bool
		Summary  string
	}
}

func testOptions(t testing.TB) (options lsp.Options) {
	options.Checker.Yices, options.Checker.Timeout, options.Checker.Depth = solvertest.Path(t), patience, 5
	return options
}

// connect stores the files, and starts a server that is not yet initialized.
func connect(t testing.TB, options lsp.Options, files map[string]string) *client {
	c := &client{TB: t, dir: filepath.Join(t.TempDir(), "a é#"), served: make(chan error, 1), texts: map[string]string{},
		news: make(chan struct{}, 1), versions: map[string]int32{}, published: map[string]protocol.PublishDiagnosticsParams{}}
	c.check(os.Mkdir(c.dir, 0o755))
	for name, content := range files {
		c.store(name, content)
	}
	near, far := net.Pipe()
	go func() {
		c.served <- lsp.Serve(context.Background(), far, far, options)
		close(c.served)
		_ = far.Close()
	}()
	c.conn = jsonrpc2.NewConn(context.Background(), jsonrpc2.NewBufferedStream(near, jsonrpc2.VSCodeObjectCodec{}), c, jsonrpc2.SetLogger(quiet{}))
	t.Cleanup(func() {
		_ = c.conn.Close()
		<-c.served //nolint:errcheck // The tests of the exit look at it.
	})
	return c
}

type quiet struct{}

func (quiet) Printf(string, ...any) {}

// start returns a client that has opened the named files, and seen them checked.
func start(t testing.TB, files map[string]string, open ...string) *client {
	c := connect(t, testOptions(t), files)
	c.initialize()
	for _, name := range open {
		c.open(name, files[name])
	}
	c.settle()
	return c
}

func (c *client) initialize() {
	c.call("initialize", object{"capabilities": object{"textDocument": object{
		"inlayHint": object{}, "hover": object{"contentFormat": []string{"markdown"}}, "documentSymbol": object{"hierarchicalDocumentSymbolSupport": true},
	}}}, nil)
}

func (c *client) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) Handle(_ context.Context, _ *jsonrpc2.Conn, message *jsonrpc2.Request) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var err error
	switch message.Method {
	case "textDocument/publishDiagnostics":
		var params protocol.PublishDiagnosticsParams
		err = json.Unmarshal(*message.Params, &params)
		c.published[params.URI] = params
	case "evb/status":
		c.status.Versions = nil
		err = json.Unmarshal(*message.Params, &c.status)
	}
	if err != nil {
		c.Error(err)
	}
	select {
	case c.news <- struct{}{}:
	default:
	}
}

func (c *client) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, name)), "/")}).String()
}

func (c *client) store(name, content string) {
	c.texts[name] = content
	c.check(os.WriteFile(filepath.Join(c.dir, name), []byte(content), 0o644))
}

func (c *client) notify(method string, params any) {
	c.Helper()
	c.check(c.conn.Notify(context.Background(), method, params))
}

func (c *client) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return c.conn.Call(ctx, method, params, result)
}

func (c *client) call(method string, params, result any) {
	c.Helper()
	c.check(c.try(method, params, result))
}

func (c *client) nextVersion(name string) int32 {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.versions[c.uri(name)]++
	return c.versions[c.uri(name)]
}

func (c *client) open(name, content string) {
	c.texts[name] = content
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": c.nextVersion(name), "text": content}})
}

func (c *client) set(name, content string) {
	c.texts[name] = content
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri(name), "version": c.nextVersion(name)}, "contentChanges": []object{{"text": content}}})
}

func (c *client) replace(name, old, replacement string) {
	c.Helper()
	if !strings.Contains(c.texts[name], old) {
		c.Fatalf("%s has no %q", name, old)
	}
	c.set(name, strings.Replace(c.texts[name], old, replacement, 1))
}

// await returns once a condition on what the server has sent holds.
func (c *client) await(what string, holds func() bool) {
	c.Helper()
	for timeout := time.After(patience); ; {
		c.mu.Lock()
		done := holds()
		c.mu.Unlock()
		if done {
			return
		}
		select {
		case <-c.news:
		case <-timeout:
			c.Fatalf("the server never sent %s", what)
		}
	}
}

// settle waits until the latest texts have been checked.
func (c *client) settle() {
	c.Helper()
	c.await("the end of the check", func() bool { return maps.Equal(c.status.Versions, c.versions) && !c.status.Checking })
}

func (c *client) about(name string) object { return object{"textDocument": object{"uri": c.uri(name)}} }

// at returns the parameters for the place of ‸ in a piece of a file.
func (c *client) at(name, marked string) object {
	c.Helper()
	before, after, _ := strings.Cut(marked, "‸")
	start := strings.Index(c.texts[name], before+after)
	if start < 0 {
		c.Fatalf("%s has no %q", name, marked)
	}
	lines := strings.Split(c.texts[name][:start+len(before)], "\n")
	pos := object{"line": len(lines) - 1, "character": len(utf16.Encode([]rune(lines[len(lines)-1])))}
	params := c.about(name)
	params["position"], params["range"] = pos, object{"start": pos, "end": pos}
	return params
}

func offset(text string, pos protocol.Position) (n int) {
	lines := strings.SplitAfter(text, "\n")
	for _, line := range lines[:pos.Line] {
		n += len(line)
	}
	return n + len(string(utf16.Decode(utf16.Encode([]rune(lines[pos.Line]))[:pos.Character])))
}

func nameOf(uri string) string {
	if strings.HasPrefix(uri, "file:") {
		return path.Base(uri)
	}
	return uri
}

// show returns a location as its file, its line and its text.
func (c *client) show(l protocol.Location) string {
	text := c.texts[nameOf(l.URI)]
	return fmt.Sprintf("%s:%d:%s", strings.TrimSuffix(nameOf(l.URI), ".eventb"), l.Range.Start.Line+1, text[offset(text, l.Range.Start):offset(text, l.Range.End)])
}

// problems gives each diagnostic a line, once the check is over.
func (c *client) problems() string {
	c.Helper()
	c.settle()
	c.mu.Lock()
	defer c.mu.Unlock()
	var lines []string
	for _, uri := range slices.Sorted(maps.Keys(c.published)) {
		for _, d := range c.published[uri].Diagnostics {
			headline, _, _ := strings.Cut(d.Message, "\n")
			line := fmt.Sprintf("%s | %s", c.show(protocol.Location{URI: uri, Range: d.Range}), headline)
			for _, related := range d.RelatedInformation {
				line += " | " + c.show(related.Location)
			}
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// tallies gives each hint after the first two words of its line.
func (c *client) tallies(name string) string {
	var hints []struct {
		Position protocol.Position
		Label    string
	}
	c.call("textDocument/inlayHint", c.about(name), &hints)
	var lines []string
	for _, hint := range hints {
		lines = append(lines, strings.Join(strings.Fields(strings.Split(c.texts[name], "\n")[hint.Position.Line])[:2], " ")+" |"+hint.Label)
	}
	return strings.Join(lines, "\n")
}

func (c *client) edited(name string, edits []protocol.TextEdit) string {
	text, edits := c.texts[name], slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int { return offset(text, a.Range.Start) - offset(text, b.Range.Start) })
	result := text
	for _, e := range slices.Backward(edits) {
		result = result[:offset(text, e.Range.Start)] + e.NewText + result[offset(text, e.Range.End):]
	}
	return result
}

// apply opens the files that an edit touches, if need be, and edits them.
func (c *client) apply(edit *protocol.WorkspaceEdit) {
	for uri, edits := range edit.Changes {
		if name := nameOf(uri); c.versions[uri] == 0 {
			c.open(name, c.edited(name, edits))
		} else {
			c.set(name, c.edited(name, edits))
		}
	}
}

// fix applies the quick fix at a place whose title starts as given.
func (c *client) fix(name, marked, title string) {
	c.Helper()
	var actions []protocol.CodeAction
	c.call("textDocument/codeAction", c.at(name, marked), &actions)
	var titles []string
	for _, action := range actions {
		if titles = append(titles, action.Title); strings.HasPrefix(action.Title, title) {
			c.apply(action.Edit)
			return
		}
	}
	c.Fatalf("at %q there is no fix %q, but %q", marked, title, titles)
}

func (c *client) expect(got, want string) {
	c.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		c.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func (c *client) expectIn(got string, wanted ...string) {
	c.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			c.Errorf("no %q in\n%s", want, got)
		}
	}
}
