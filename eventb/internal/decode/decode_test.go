package decode

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/evb-toolkit/evb/eventb"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<a b=\"é ∈ ℕ \ue103 𝒜\"/>\n"
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8 with a mark":  unicode.UTF8BOM,
		"UTF-16LE":           unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":           unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, unmarked": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":           utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":           utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		data, err := enc.NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got, fault := File("f", data); got != text {
			t.Errorf("%s: got %q, %v", name, got, fault)
		}
	}
}

func TestCleaning(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\nb\rc\n\x1a":                        "a\nb\nc\n",
		"// title\n=======\n":                    "// title\n=======\n",
		"<?xml encoding='ISO-8859-1'?>\xe9\xd7":  "<?xml encoding='ISO-8859-1'?>é×",
		"<?xml encoding=\"Cp1252\"?>\x80":        "<?xml encoding=\"Cp1252\"?>€",
		"<?xml encoding='Shift_JIS'?>\x81\xb8":   "<?xml encoding='Shift_JIS'?>∈",
		"<?xml encoding='UTF-16'?>∈":             "<?xml encoding='UTF-16'?>∈",
		"\uFEFF<?xml encoding='windows-1252'?>∈": "<?xml encoding='windows-1252'?>∈",
	} {
		if got, fault := File("f", []byte(data)); got != want {
			t.Errorf("%q: got %q, %v; want %q", data, got, fault, want)
		}
	}
}

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	for _, test := range []struct {
		data  string
		code  eventb.Code
		place string
	}{
		{"", eventb.CodeEmptyFile, "f"},
		{"\uFEFF \r\n", eventb.CodeEmptyFile, "f"},
		{"\x00\x00\x00\x00", eventb.CodeEmptyFile, "f"},
		{"a\r\n∈ caf\xe9", eventb.CodeEncoding, "f:2:6"},
		{"<?xml encoding='Klingon'?>", eventb.CodeEncoding, "f:1:1"},
		{"a\n<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> topic\n", eventb.CodeMergeConflict, "f:2:1"},
		{"a\nb\n>>>>>>> topic\n", eventb.CodeMergeConflict, "f:3:1"},
	} {
		if _, fault := File("f", []byte(test.data)); fault == nil || fault.Code != test.code || fault.Pos.String() != test.place {
			t.Errorf("%q: got %v, want %s at %s", test.data, fault, test.code, test.place)
		}
	}
}
