package syntax

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func mustParse(t *testing.T, text string) *File {
	t.Helper()
	file, diagnostics := Parse("p", text)
	if file == nil {
		t.Fatal(diagnostics)
	}
	return file
}

func texts(list []Text) []string {
	var all []string
	for _, text := range list {
		all = append(all, text.Text)
	}
	return all
}

func TestStepsNeedNoSemicolonsAndNamesKeepTheirHyphens(t *testing.T) {
	file := mustParse(t, "\ufeffNew-Policy(){\r\n upload(rc, ow)\n send-to(f(a), // why\n   {x, y}, close-friends);\n // gone(x);\n \"odd // label\"() }")
	var got []string
	for _, c := range file.Policies[0].Calls {
		got = append(got, fmt.Sprintf("%v %s %q", c.Operation.Pos, c.Operation.Text, texts(c.Arguments)))
	}
	want := []string{`p:2:2 upload ["rc" "ow"]`, `p:3:2 send-to ["f(a)" "{x, y}" "close-friends"]`, `p:6:2 odd // label []`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASemicolonWithinALineIsComposition(t *testing.T) {
	file := mustParse(t, "permission p = r ; s; // end\nassume a = (r ;\n s); assume b = c")
	got := append(texts(file.Assumptions), file.Permissions[0].Body.Text)
	if want := []string{"a = (r ;\n s)", "b = c", "r ; s"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryClauseOfACheckIsKept(t *testing.T) {
	checks := mustParse(t, `check C after B after A complies with A on x, y where n replaces x from initialisation assuming x ≠ y;
		check t does not interfere with u in A;`).Checks
	c, n := checks[0], checks[1]
	got := fmt.Sprintf("%v %v %v %s>%s %v %s | %s %s %v", texts(c.Run), texts(c.Old), texts(c.On), c.Replacements[0].New.Text,
		c.Replacements[0].Old.Text, c.FromInitialisation, c.Assuming.Text, n.Actor.Text, n.Observer.Text, texts(n.Run))
	if want := "[A B C] [A] [x y] n>x true x ≠ y | t u [A]"; got != want || c.Kind != Compliance || n.Kind != NonInterference {
		t.Errorf("got %s, want %s", got, want)
	}
}

// In each text, ‸ marks where the error belongs.
func TestSyntaxErrorsPointAtTheToken(t *testing.T) {
	for text, want := range map[string]string{
		"‸asume x = y;":                        "did you mean assume?",
		"‸hello world":                         "write a policy as Name()",
		"P() { a(x) ‸":                         "expected an operation or “}”, found the end of the file",
		"P() { a(x);\n‸check executable P;":    "expected “}” to end P",
		"P() { é(x‸;\n b(y); }":                "expected “,” or “)”",
		"P() { a(x, ‸) }":                      "expected a formula",
		"P() { a(‸{x) }":                       "“{” is not closed",
		"P(‸x) {}":                             "expected “)”",
		"import ‸other.policy;":                "in double quotes",
		"import ‸\"other.policy;\n":            "quote is not closed",
		"check ‸P;":                            "this is not a check",
		"check P complies ‸to Q;":              "expected “with”",
		"check executable P ‸on x;":            "expected “;”",
		"check executable P from ‸the start;":  "expected “initialisation”",
		"operation a(x) = b(y‸);":              "expected “=”",
		"P() { a(x‸\x1b[31m) }":                "control character U+001B",
		"// caf\xe9 is fine here\nP() { ‸\xe9": "not UTF-8",
	} {
		before, after, _ := strings.Cut(text, "‸")
		_, diagnostics := Parse("p", before+after)
		at := Text{before, newScanner("p", "").pos}.At(len(before))
		if len(diagnostics) != 1 || diagnostics[0].Pos != at || !strings.Contains(diagnostics[0].Message, want) {
			t.Errorf("%q: got %v, want %q at %v", text, diagnostics, want, at)
		}
	}
}

// folder writes the files, and returns the path of the one called main.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "main")
}

func TestAFileImportedTwiceIsReadOnceAndFirst(t *testing.T) {
	files, diagnostics := Read(folder(t, map[string]string{
		"main": `import "sub/left"; import "base";`, "sub/left": `import "../base";`, "base": "",
	}))
	var got []string
	for _, f := range files {
		got = append(got, filepath.Base(f.Path))
	}
	if want := []string{"base", "left", "main"}; !slices.Equal(got, want) {
		t.Errorf("got %v %v, want %v", got, diagnostics, want)
	}
}

func TestBadImportsAreExplained(t *testing.T) {
	many := map[string]string{"main": `import "0";`}
	for i := range maxFiles {
		many[fmt.Sprint(i)] = fmt.Sprintf(`import "%d";`, i+1)
	}
	for want, files := range map[string]map[string]string{
		"b:1:8: error: import cycle: a imports b imports a": {"main": `import "a";`, "a": `import "b";`, "b": `import "./a";`},
		"did you mean shared.policy?":                       {"main": `import "shard.policy";`, "shared.policy": ""},
		"main:1:8: error: cannot read":                      {"main": `import "sub";`, "sub/file": ""},
		"larger than 1 MB":                                  {"main": strings.Repeat(" ", maxFileBytes+1)},
		"more than 100 files":                               many,
	} {
		got, diagnostics := Read(folder(t, files))
		if got != nil || len(diagnostics) != 1 || !strings.Contains(diagnostics[0].String(), want) {
			t.Errorf("got %v, want %q", diagnostics, want)
		}
	}
}
