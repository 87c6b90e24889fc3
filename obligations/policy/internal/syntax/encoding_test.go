package syntax

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestLineEndsAndEncodingsChangeNothing(t *testing.T) {
	dir := t.TempDir()
	read := func(enc encoding.Encoding, lineEnd string) []*File {
		t.Helper()
		for name, content := range map[string]string{
			"main.policy":   "import \"shared.policy\"; // déjà lu\ncheck executable P;\n// and then\ncheck P complies with P;\n",
			"shared.policy": "// ∀\npermission read = a ∪ b;\nP() { go(x); }\n",
		} {
			data, err := enc.NewEncoder().String(strings.ReplaceAll(content, "\n", lineEnd))
			if err == nil {
				err = os.WriteFile(filepath.Join(dir, name), []byte(data), 0o600)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		files, diagnostics := Read(filepath.Join(dir, "main.policy"))
		if len(files) != 2 || len(files[1].Checks) != 2 {
			t.Fatalf("%v with %q: got %v, %v; want two files and two checks", enc, lineEnd, files, diagnostics)
		}
		return files
	}
	want := read(unicode.UTF8, "\n")
	for _, enc := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\u0085", "\u2028"} {
			if !reflect.DeepEqual(read(enc, lineEnd), want) {
				t.Errorf("%v with %q is read differently", enc, lineEnd)
			}
		}
	}
}

func TestACommentMayBeInALegacyEncoding(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.policy")
	for content, readable := range map[string]bool{"// caf\xe9\rP() {}\r": true, "caf\xe9() {}\r": false, "": true} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if files, diagnostics := Read(path); (files != nil) != readable {
			t.Errorf("%q: got %v, want readable = %v", content, diagnostics, readable)
		}
	}
}
