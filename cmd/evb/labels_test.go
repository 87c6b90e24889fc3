package main

// These tests give a model names that mean something to a browser, an XML reader
// or a terminal, and look for them in each format that each command offers.

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"go/parser"
	"go/token"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// hostile has no slash, so that a component can bear it too.
const hostile = "<script>alert(1)<!--]]>&amp;\x1b[2J\u009b2J\u202e\"'"

// In these files, a word that ends in § is quoted, and ends in the hostile text instead.
var hostileFiles = map[string]string{
	"model/m.eventb": `
context c§ sets S constants k r axioms @a§ k ∈ S @r§ r ∈ S ↔ S theorem @t§ r = ∅ end
machine m§ sees c§ variables n s
invariants @i§ n ∈ ℕ // </script>§
  @s§ s ⊆ S
events
  event INITIALISATION then @a§ n ≔ 0 @s§ s ≔ ∅ end
  event e§ where @g§ n < 5 then @a§ n ≔ n − 1 end
  event never where @g</script>§ n < 0 then @a§ n ≔ 1 end
  event add any x where @g§ x ∈ S then @a§ s ≔ s ∪ {x} end
end`,
	"other/m.eventb":  `machine m§ variables n invariants @j§ n ∈ ℕ events event INITIALISATION then @a§ n ≔ 0 end end`,
	"broken/m.eventb": `machine m§ variables n invariants @i§ n ∈ missing @j§ n∈§ end`,
	"twice/m.eventb":  `machine m§ end machine m§ end`,
	"rodin/c.eventb":  `context c§ axioms theorem @t§ 1 < 2 end`,
	"rodin/d.buc": `<org.eventb.core.contextFile version="3" org.eventb.core.configuration="org.eventb.core.fwd">
		<org.eventb.core.axiom org.eventb.core.label="t" org.eventb.core.predicate="1=1" org.eventb.core.theorem="true"/></org.eventb.core.contextFile>`,
	"s.scenario": "machine m§\nfire e§",
	"p.policy":   "permission holds = s;\nP() { never(); }\nQ() { add(one); }\ncheck executable P; check executable Q;",
}

// hostileRuns has, for each command with --format, command lines whose output holds the hostile text.
var hostileRuns = map[string][]string{
	"evb check":       {"model --no-cache --verbose --timeout 1m", "broken"},
	"evb convert":     {"twice --to rodin -o converted"},
	"evb diff":        {"other model"},
	"evb explore":     {"model"},
	"evb run":         {"model --replay s.scenario"},
	"evb flatten":     {"model", "broken"},
	"evb fmt":         {"broken --check"},
	"evb gen go":      {"model -o generated --check", "broken -o generated"},
	"evb gen yices":   {"model -o generated --check", "broken -o generated"},
	"evb obligations": {"model", "model --hypotheses"},
	"evb policy":      {"model p.policy", "broken p.policy"},
	"evb review":      {"rodin --dry-run --timeout 1m"},
	"evb setup":       {}, // reads no model
	"evb suggest":     {"model", "broken"},
	"evb trace":       {"model", "model --goal n<0"},
	"evb validate":    {"broken"},
}

// textIn has, for each format but text, a function that returns the text that a reader of that format finds.
var textIn = map[string]func(t *testing.T, output string) string{
	"json":  textInJSON,
	"sarif": textInJSON,
	"junit": textInXML,
	"html":  textInHTML,
	"dot":   textInDot,
}

// enterHostileFolder makes a new folder of hostileFiles the current one.
func enterHostileFolder(t *testing.T) {
	t.Setenv("EVB_YICES", solvertest.Path(t))
	t.Chdir(t.TempDir())
	for _, cacheRoot := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(cacheRoot, t.TempDir())
	}
	for name, text := range hostileFiles {
		text = regexp.MustCompile(`[^\s@]*§`).ReplaceAllStringFunc(text, func(word string) string {
			return strconv.Quote(strings.TrimSuffix(word, "§") + hostile)
		})
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

func runEvb(t *testing.T, args ...string) (stdout, stderr string, _ status) {
	var out, errs strings.Builder
	a := &app{out: terminal.NewPrinter(&out), errs: terminal.NewPrinter(&errs)}
	a.run(t.Context(), args)
	return out.String(), errs.String(), a.status
}

func hasControl(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) })
}

func TestLabelsStayText(t *testing.T) {
	enterHostileFolder(t)
	for _, cmd := range withFormat((&app{out: terminal.NewPrinter(io.Discard)}).rootCommand()) {
		runs, listed := hostileRuns[cmd.CommandPath()]
		if !listed {
			t.Errorf("hostileRuns lacks %s", cmd.CommandPath())
		}
		for _, format := range cmd.Flag("format").Value.(*choice).allowed {
			for _, run := range runs {
				args := strings.Fields(cmd.CommandPath() + " " + run + " --format " + format)[1:]
				t.Run(strings.Join(args, " "), func(t *testing.T) { expectText(t, format, args) })
			}
		}
	}
}

func TestLabelsStayTextInGeneratedFiles(t *testing.T) {
	enterHostileFolder(t)
	for i, run := range []string{"gen go model", "gen yices model", "obligations model", "obligations model --smt2", "policy model p.policy"} {
		t.Run(run, func(t *testing.T) {
			dir := "out" + strconv.Itoa(i)
			_, stderr, code := runEvb(t, append(strings.Fields(run), "-o", dir)...)
			files, _ := filepath.Glob(filepath.Join(dir, "*.*"))
			if code == exitError || len(files) == 0 {
				t.Fatalf("exit %d and %d files: %s", code, len(files), stderr)
			}
			for _, file := range files {
				expectSoundFile(t, file)
			}
		})
	}
}

func expectSoundFile(t *testing.T, file string) {
	data, err := os.ReadFile(file)
	if err != nil || hasControl(file+string(data)) {
		t.Fatalf("%q is unreadable (%v), or has a raw control character:\n%q", file, err, data)
	}
	switch filepath.Ext(file) {
	case ".go":
		if _, err := parser.ParseFile(token.NewFileSet(), file, data, 0); err != nil {
			t.Error(err)
		}
	case ".ys":
		solvertest.Run(t, filepath.Dir(file), string(data))
	}
}

func withFormat(cmd *cobra.Command) []*cobra.Command {
	var found []*cobra.Command
	if cmd.Flag("format") != nil {
		found = append(found, cmd)
	}
	for _, sub := range cmd.Commands() {
		found = append(found, withFormat(sub)...)
	}
	return found
}

func expectText(t *testing.T, format string, args []string) {
	stdout, stderr, _ := runEvb(t, args...)
	all := stdout + stderr
	if hasControl(all) {
		t.Fatalf("a control character is printed raw:\n%q", all)
	}
	text := all // A terminal shows both streams.
	if format != formatText {
		text = textIn[format](t, stdout)
	}
	if !strings.Contains(text, hostile) && !strings.Contains(text, terminal.Safe(hostile)) {
		t.Fatalf("the label is lost or altered:\n%s", all)
	}
}

func textInJSON(t *testing.T, output string) string {
	if !json.Valid([]byte(output)) {
		t.Fatalf("not JSON:\n%s", output)
	}
	var text strings.Builder
	decoder := json.NewDecoder(strings.NewReader(output))
	for item, err := decoder.Token(); err == nil; item, err = decoder.Token() {
		if s, ok := item.(string); ok {
			text.WriteString(s + "\n")
		}
	}
	return text.String()
}

func textInXML(t *testing.T, output string) string {
	var text strings.Builder
	decoder := xml.NewDecoder(strings.NewReader(output))
	for {
		item, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		}
		if err != nil {
			t.Fatalf("%v in:\n%s", err, output)
		}
		switch item := item.(type) {
		case xml.CharData:
			text.Write(item)
		case xml.Comment:
			t.Fatalf("a label has begun a comment in:\n%s", output)
		case xml.StartElement:
			if item.Name.Local == "script" {
				t.Fatalf("a label has become an element in:\n%s", output)
			}
		}
	}
}

// textInHTML looks at the source. The tests of package report open such a page in a browser.
func textInHTML(t *testing.T, output string) string {
	if strings.Contains(output, "<script>alert") || strings.Contains(output, "<!--") || strings.Count(output, "</script") != strings.Count(output, "<script") {
		t.Fatalf("a label has become markup in:\n%s", output)
	}
	return html.UnescapeString(output)
}
