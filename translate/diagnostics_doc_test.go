package translate_test

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/convert"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

func oneFile(name, content string) fstest.MapFS { return fstest.MapFS{name: {Data: []byte(content)}} }

func theoryFile(xml string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(strings.ReplaceAll(xml, "T.", "org.eventb.theory.core."))}
}

// describedExample returns an example that the manual describes in words.
func describedExample(code string) fstest.MapFS {
	switch code {
	case "unreadable-file":
		return fstest.MapFS{"c.buc": {Mode: fs.ModeNamedPipe}}
	case "file-too-large":
		return oneFile("c.buc", strings.Repeat(" ", 33<<20))
	case "empty-file":
		return oneFile("c.buc", "")
	case "merge-conflict":
		return oneFile("m.eventb", "<<<<<<< HEAD\n")
	case "skipped-sources":
		return fstest.MapFS{"c.eventb": {Data: []byte("context c end")}, "pumps/m.bum": {}}
	case "ignored-sources":
		return fstest.MapFS{"c.eventb": {Data: []byte("context c end")}, ".old/m.bum": {}}
	case "sources-differ":
		return fstest.MapFS{
			"c.bucx": {Data: []byte("context c sets S end")},
			"c.buc":  {Data: []byte(`<org.eventb.core.contextFile version="3" org.eventb.core.configuration="org.eventb.core.fwd"/>`)},
		}
	case "theory-path":
		const path = `<T.theoryLanguageRoot><T.availableTheoryProject><T.availableTheory T.availableTheory="/evb-library/Closure.dtf"/></T.availableTheoryProject></T.theoryLanguageRoot>`
		return fstest.MapFS{"a.tul": theoryFile(path), "b.tul": theoryFile(path)}
	case "outdated-theory":
		return fstest.MapFS{
			"t.eventb": {Data: []byte("theory t operator k is 1 end end")},
			"t.dtf": theoryFile(`<T.deployedTheoryRoot><T.scNewOperatorDefinition org.eventb.core.label="k" T.formulaType="true">` +
				`<T.scDirectOperatorDefinition T.formula="2"/></T.scNewOperatorDefinition></T.deployedTheoryRoot>`),
		}
	case "misspelt-keyword":
		return oneFile("c.eventb", "context c sets S constnts k axioms @a k ∈ S end")
	case "chain-too-long":
		return oneFile("m.eventb", chain(2001))
	case "formula-limit":
		return oneFile("m.eventb", "context c axioms @a "+strings.Repeat("(", 5000)+"⊤"+strings.Repeat(")", 5000)+" end")
	default:
		return nil
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestTheManualHasATrueExampleOfEveryCode(t *testing.T) {
	manual := readFile(t, "../docs/diagnostics.md")
	declarations := readFile(t, "codes.go") + readFile(t, "../eventb/diagnostic.go")
	codes := regexp.MustCompile(`Code += "(.*)"`).FindAllStringSubmatch(declarations, -1)
	if sections := strings.Count(manual, "\n### "); sections != len(codes) {
		t.Errorf("the manual has %d codes, and the source %d", sections, len(codes))
	}
	for _, match := range codes {
		code := match[1]
		t.Run(code, func(t *testing.T) {
			section := regexp.MustCompile("(?s)\n### " + code + "\n\n.*?\n\n(?:```\\w+ (\\S+)\n(.*?)```\n\n)?    ([^\n]*)").FindStringSubmatch(manual)
			if section == nil {
				t.Fatal("not in the manual")
			}
			files := describedExample(code)
			if files == nil {
				files = oneFile(section[1], section[2])
			}
			if got, want := messages(t, files, code), section[3]+" ["+code+"]"; got != want {
				t.Errorf("got %s\nwant %s", got, want)
			}
		})
	}
}

// messages returns all that is reported about an example of a code, without the places.
func messages(t *testing.T, files fs.FS, code string) string {
	projects, err := load.FS(t.Context(), files, ".")
	if err != nil {
		t.Fatal(err)
	}
	_, diagnostics := translate.Check(projects[0])
	var lines []string
	for _, d := range append(diagnostics, convert.Losses(projects[0])...) {
		if code == "misspelt-keyword" && d.Severity == eventb.Error {
			continue // It comes only with errors.
		}
		if code == "outdated-theory" && d.Code == eventb.CodePluginData {
			continue // That is for a conversion.
		}
		if d.Code != "no-initialisation" || code == "no-initialisation" {
			lines = append(lines, strings.TrimPrefix(d.String(), d.Pos.String()+": "))
		}
	}
	return strings.Join(lines, "\n")
}
