package lsp_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/evb-toolkit/evb/obligations/lsp"
)

func TestMalformedMessagesAreAnsweredAndSkipped(t *testing.T) {
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	var in strings.Builder
	in.WriteString(frame(`{"id":0,"method":"initialize","params":{}}`))
	bad := []string{
		frame(`{"id":1,`), frame(""), frame("null"), frame("[]"), frame(`[{"id":1,"method":"x"}]`), frame("\xff\x00"), frame(`{"id":{},"method":"x"}`),
		frame(`{"id":99,"result":1}`), frame(`{"method":"textDocument/didOpen"}`), frame(`{"method":"$/cancelRequest","params":{"id":[]}}`),
		frame(`{"method":"textDocument/didChange","params":7}`), frame(`{"id":98,"method":"textDocument/hover","params":"x"}`),
		"junk\r\n\r\n", "Content-Length: x\r\n\r\n{}", "Content-Length: 99999999999999\r\n\r\n", "Content-Length: 2\r\n\r\n{\"id\":1}", strings.Repeat("x", 1<<16),
	}
	for i, message := range bad {
		in.WriteString(message + frame(fmt.Sprintf(`{"id":"after %d","method":"evb/operators"}`, i)))
	}
	in.WriteString(frame(`{"id":2,"method":"shutdown"}`) + frame(`{"method":"exit"}`))
	var out strings.Builder
	if err := lsp.Serve(t.Context(), strings.NewReader(in.String()), &out, lsp.Options{}); err != nil {
		t.Error(err)
	}
	for i, message := range bad {
		if !strings.Contains(out.String(), fmt.Sprintf(`{"id":"after %d","result":[`, i)) {
			t.Errorf("there is no answer after %.60q", message)
		}
	}
	for _, want := range []string{`"code":-32700`, `"code":-32600`, `{"id":98,"error":{"code":-32602`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no message has %s", want)
		}
	}
}

func TestRequestsOutOfOrder(t *testing.T) {
	c := connect(t, testOptions(t), tank)
	refused := func(method string, code int64) {
		t.Helper()
		var fault *jsonrpc2.Error
		if err := c.try(method, c.about(m0), nil); !errors.As(err, &fault) || fault.Code != code {
			t.Errorf("%s: got %v, want the code %d", method, err, code)
		}
	}
	refused("textDocument/hover", -32002)
	c.initialize()
	refused("initialize", jsonrpc2.CodeInvalidRequest)
	refused("textDocument/telepathy", jsonrpc2.CodeMethodNotFound)
	c.set(m0, "not open yet")
	c.notify("textDocument/didClose", c.about(m1))
	c.expect(c.hover(m0, "‸not"), "")
	c.open(m0, "opened twice")
	c.open(m0, tank[m0])
	c.expect(c.problems(), "")
	c.call("shutdown", nil, nil)
	refused("textDocument/hover", jsonrpc2.CodeInvalidRequest)
	c.notify("exit", nil)
	c.check(<-c.served)
}

func TestTheServerEndsWithItsClient(t *testing.T) {
	c := start(t, tank, m0)
	c.check(c.conn.Close())
	if err := <-c.served; !errors.Is(err, lsp.ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
}

func TestABufferThatIsNoModelLeavesNoVerdict(t *testing.T) {
	c := start(t, tank, m0)
	for content, want := range map[string]string{"\x00\x01PK\ufffd": "expected context or machine", "": "empty", "<<<<<<< HEAD\n=======\n>>>>>>> x\n": "conflict"} {
		c.set(m0, strings.Replace(tank[m0], "n <= top", "n ≥ 0", 1))
		c.expectIn(c.problems(), "refuted")
		c.set(m0, content)
		if c.expectIn(c.problems(), want); strings.Contains(c.problems()+c.tallies(m0), "refuted") {
			t.Errorf("%q leaves a verdict: %s", content, c.problems())
		}
	}
	c.set(m0, tank[m0])
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri(m0), "version": c.nextVersion(m0)}, "contentChanges": []object{{"text": 7}}})
	c.expectIn(c.problems(), "the editor's last change could not be read")
	c.expect(c.tallies(m0), "")

	c.set(m0, strings.Repeat(" ", 33<<20))
	c.expectIn(c.problems(), "larger than 32 MiB")
	c.set(m0, "context many axioms"+strings.Repeat(" @a 1", 2000)+" end")
	c.expectIn(c.problems(), "more problems are not shown")
	c.set(m0, tank[m0])
	c.expect(c.problems(), "")
}

func TestAFileOutsideAnyProjectIsCheckedAlone(t *testing.T) {
	for _, name := range []string{"untitled:Untitled-1", "notes.txt", ".hidden.eventb", "absent/new.eventb"} {
		c := connect(t, testOptions(t), tank)
		c.initialize()
		c.texts["new.eventb"] = "context c0 axioms theorem @t 1 = 2 end"
		c.open(name, c.texts["new.eventb"])
		c.expectIn(c.problems(), ":1:theorem @t 1 = 2 | c0/t/THM is refuted")
	}
}

func TestWithoutYicesThereAreErrorsAndNoVerdicts(t *testing.T) {
	options := testOptions(t)
	installed := options.Checker.Yices
	options.Checker.Yices = filepath.Join(t.TempDir(), filepath.Base(installed))
	c := connect(t, options, tank)
	c.initialize()
	c.open(m0, strings.Replace(tank[m0], "0‥level", "0‥levle", 1))
	c.expectIn(c.problems(), "levle is not declared", "m0:1:machine | the obligations are not checked: ")
	c.set(m0, tank[m0])
	c.settle()
	c.expect(c.tallies(m0)+c.status.Summary, "not checked")

	c.check(os.Symlink(installed, options.Checker.Yices))
	c.set(m0, tank[m0])
	c.expect(c.problems(), "")
	c.expectIn(c.tallies(m0), "✓ 4 proved")
}

// Whatever the text and wherever the cursor, each request has an answer or a refusal of its own.
func TestEveryRequestSurvivesDamagedText(t *testing.T) {
	options := testOptions(t)
	options.Checker.Yices = filepath.Join(t.TempDir(), "none") // Verdicts would only take time here.
	c := connect(t, options, tank)
	c.initialize()
	c.open(m1, tank[m1])
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split("@|\"|/*|\n|\r| end | event | refines m1 | extends |𝔸|(|λ|{x ∣ |'| machine m0 refines m1 |\ufeff", "|")
	for range 150 {
		text := []rune(tank[m1])
		from := random.IntN(len(text))
		to := min(from+random.IntN(2)*random.IntN(60), len(text))
		c.set(m1, string(text[:from])+pieces[random.IntN(len(pieces))]+string(text[to:]))
		for method := range strings.FieldsSeq(`hover definition references documentHighlight documentSymbol completion inlayHint codeLens
			semanticTokens/full prepareRename rename formatting onTypeFormatting codeAction`) {
			params := c.about(m1)
			params["position"] = object{"line": max(strings.Count(string(text[:from]), "\n")+random.IntN(3)-1, 0), "character": random.IntN(30)}
			params["newName"] = "z"
			if err := c.try("textDocument/"+method, params, nil); err != nil && (strings.Contains(err.Error(), "internal") || !strings.Contains(method, "ename")) {
				t.Fatalf("%s at %v: %v in\n%s", method, params["position"], err, c.texts[m1])
			}
		}
		c.settle()
	}
}
