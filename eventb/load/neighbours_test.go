package load

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheXMLBesideACamilleXFileIsReadAndCompared(t *testing.T) {
	generated := strings.Replace(emptyContext, "/>", `><org.eventb.core.axiom name="a" org.eventb.core.label="a" org.eventb.core.predicate="1∈ℕ"/></org.eventb.core.contextFile>`, 1)
	for source, want := range map[string]string{
		"context c axioms @a: 1 : NAT // one\nend": "c.buc is read in place of this file, and says the same [ignored-sources]",
		"context c axioms @a: 2 ∈ ℕ end":           "differ in the axiom a; have CamilleX generate the XML again [sources-differ]",
		"context c axioms theorem @a: 1 ∈ ℕ end":   "differ in the axiom a;",
		"context c axioms @a: 1 ∈ ℕ @b: ⊥ end":     "differ in the axiom b;",
		"context c end":                               "differ in the axiom a;",
		"context c axioms @a end":                     "as in @a:) [sources-differ]",
		"context c records record R axioms @a: ⊤ end": "CamilleX generates) [ignored-sources]",
	} {
		dir := files{"c.buc": generated, "c.bucx": source}.folder(t)
		projects, err := Path(t.Context(), dir)
		must(t, err)
		if p := projects[0]; len(p.Contexts) != 1 || filepath.Base(p.Contexts[0].Pos.File) != "c.buc" ||
			len(p.Diagnostics) != 1 || !strings.Contains(p.Diagnostics[0].String(), want) {
			t.Errorf("%s: got %v, want %s", source, p.Diagnostics, want)
		}
	}
	projects, err := Path(t.Context(), filepath.Join(files{"c.buc": generated, "c.bucx": "context c end"}.folder(t), "c.bucx"))
	must(t, err)
	if p := projects[0]; len(p.Contexts[0].Axioms) != 0 || len(p.Diagnostics) != 1 || !strings.Contains(p.Diagnostics[0].Message, "c.bucx is read") {
		t.Errorf("the file that was named is not the one read: %v", p.Diagnostics)
	}
}

func TestAMachinesFileFindsTheContextOfItsName(t *testing.T) {
	dir := files{"m.buc": emptyContext, "m.eventb": "machine m sees m end"}.folder(t)
	if got, want := summary(t, filepath.Join(dir, "m.eventb")), "mon modèle: m m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnArchiveMayHaveADotEntry(t *testing.T) {
	if got, want := summary(t, files{"./": "", "./p/": "", "./p/m.bum": emptyMachine}.archive(t)), "p: m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAUnicodePathFieldCountsWhileItsChecksumHolds(t *testing.T) {
	const plain, unicode = "p/\xac.bum", "p/м.bum"
	for summed, want := range map[string]string{plain: "p: м", "p/renamed.bum": "p: ¼"} {
		extra := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(unicode)), 0, 1}, crc32.ChecksumIEEE([]byte(summed)))
		out, err := os.Create(filepath.Join(t.TempDir(), "a.zip"))
		must(t, err)
		w := zip.NewWriter(out)
		entry, err := w.CreateHeader(&zip.FileHeader{Name: plain, NonUTF8: true, Extra: append(extra, unicode...)})
		must(t, err)
		_, err = entry.Write([]byte(emptyMachine))
		must(t, errors.Join(err, w.Close(), out.Close()))
		if got := summary(t, out.Name()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
