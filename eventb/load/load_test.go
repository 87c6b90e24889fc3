package load

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

type files map[string]string

const (
	emptyContext = `<org.eventb.core.contextFile org.eventb.core.configuration="org.eventb.core.fwd" version="3"/>`
	emptyMachine = `<org.eventb.core.machineFile org.eventb.core.configuration="org.eventb.core.fwd" version="5"/>`
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f files) folder(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "mon modèle")
	must(t, os.Mkdir(dir, 0o777))
	for name, content := range f {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	return dir
}

func (f files) archive(t *testing.T) string {
	out, err := os.Create(filepath.Join(t.TempDir(), "mon modèle.zip"))
	must(t, err)
	w := zip.NewWriter(out)
	for name, content := range f {
		entry, err := w.Create(name)
		must(t, err)
		_, err = entry.Write([]byte(content))
		must(t, err)
	}
	must(t, errors.Join(w.Close(), out.Close()))
	return out.Name()
}

// summary gives each project's name, components and diagnostic codes. A damaged
// component has a question mark, and an unreadable one two.
func summary(t *testing.T, path string) string {
	t.Helper()
	projects, err := Path(t.Context(), path)
	if err != nil {
		return strings.ReplaceAll(err.Error(), path, "PATH")
	}
	var lines []string
	for _, p := range projects {
		line := p.Name + ":"
		for _, c := range p.Components() {
			line += " " + c.Name + strings.Repeat("?", int(c.Condition))
		}
		for _, d := range p.Diagnostics {
			line += fmt.Sprintf(" [%s]", d.Code)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestFoldersAndArchivesAgree(t *testing.T) {
	for _, test := range []struct {
		files files
		want  string
	}{
		{files{"m.bum": emptyMachine, "c.buc": emptyContext, "b.eventb": "machine b end context a end"}, "mon modèle: a c b m"},
		{files{
			"m.bum": emptyMachine, "m.bcm": "", "m.bpo": "", "m.bum~": "", "m.bum.orig": "", "._m.bum": "", ".#m.bum": "",
			"~$m.bum": "", "m_BASE_4711.bum": "",
		}, "mon modèle: m"},
		{files{
			"b/m.bum": emptyMachine, "deep/er/a/c.BUC": emptyContext, "__MACOSX/b/m.bum": "", ".metadata/m.bum": "", "notes.txt": "",
		}, "b: m; a: c"},
		{files{"v1/p/m.bum": emptyMachine, "v2/p/m.bum": emptyMachine}, "v1/p: m; v2/p: m"},
		{files{"cafe\u0301.buc": emptyContext, "m.eventb": "machine m sees café end"}, "mon modèle: café m"},
		{files{"m.bum": emptyMachine, "m.eventb": "machine m end"}, "mon modèle: m? [duplicate-component]"},
		{files{"m.buc": emptyContext, "m.bum": emptyMachine}, "mon modèle: m m"},
		{files{"m.eventb": "context m axioms @a 1÷1=1 theorem @t ⊤ end machine m invariants @t 1÷1=1 theorem @a ⊤ end"}, "mon modèle: m m"},
		{files{"m.eventb": "context m axioms theorem @t ⊤ end machine m theorems @t ⊥ end"}, "mon modèle: m m? [duplicate-component]"},
		{files{"m.eventb": "context m axioms @a 1÷1=1 end machine m invariants @a card({1})=1 end"}, "mon modèle: m m? [duplicate-component]"},
		{files{"c.bucx": "context c end", "m.bumx": "machine m sees c end"}, "mon modèle: c m"},
		{files{"c.eventb": `context "../c" end context ".." end context d end`}, "mon modèle: d [component-name] [component-name]"},
		{files{"c.buc": "", "m.bum": emptyMachine}, "mon modèle: c?? m [empty-file]"},
		{files{"c.eventb": "<<<<<<< HEAD\n", "m.eventb": "machine m sees c end"}, "mon modèle: c?? m [merge-conflict]"},
		{files{"c.buc": strings.Replace(emptyContext, "fwd", "fwd;com.example.rules", 1)}, "mon modèle: c [configuration]"},
		{files{"m.bum": strings.Repeat(" ", maxFileBytes+1), "c.buc": emptyContext}, "mon modèle: c m?? [file-too-large]"},
		{files{"m.bcm": ""}, "PATH: " + ErrNoProject.Error()},
	} {
		for _, path := range []string{test.files.folder(t), test.files.archive(t)} {
			if got := summary(t, path); got != test.want {
				t.Errorf("%s: got %q, want %q", filepath.Base(path), got, test.want)
			}
		}
	}
}

func TestArchiveEntryNames(t *testing.T) {
	for name, want := range map[string]string{
		`p\m.bum`:       "p: m",
		"./p/m.bum":     "p: m",
		"p/caf\x82.bum": "p: café",
		"../m.bum":      `PATH: the entry "../m.bum" leads outside the archive`,
		`p\..\..\m.bum`: `PATH: the entry "p/../../m.bum" leads outside the archive`,
		"/etc/m.bum":    `PATH: the entry "/etc/m.bum" leads outside the archive`,
	} {
		if got := summary(t, files{name: emptyMachine}.archive(t)); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}

// claimingArchive returns an archive whose entries claim a size that is not theirs.
func claimingArchive(t *testing.T, entries int, claimed uint64) string {
	out, err := os.Create(filepath.Join(t.TempDir(), "p.zip"))
	must(t, err)
	w := zip.NewWriter(out)
	for i := range entries {
		entry, err := w.CreateRaw(&zip.FileHeader{
			Name: fmt.Sprintf("m%d.bum", i), CompressedSize64: uint64(len(emptyMachine)), UncompressedSize64: claimed,
		})
		must(t, err)
		_, err = entry.Write([]byte(emptyMachine))
		must(t, err)
	}
	must(t, errors.Join(w.Close(), out.Close()))
	return out.Name()
}

func TestArchivesAreNotUnpackedPastTheLimits(t *testing.T) {
	for path, want := range map[string]string{
		claimingArchive(t, 9, maxFileBytes):                      "PATH holds more than 256 MiB of sources",
		claimingArchive(t, 1, 1<<63):                             "p: m0?? [file-too-large]",
		claimingArchive(t, 1, 10):                                "p: m0?? [unreadable-file]",
		filepath.Join(files{"p.zip": "text"}.folder(t), "p.zip"): "PATH: cannot read the archive: zip: not a valid zip file",
	} {
		if got := summary(t, path); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOneFileBringsOnlyWhatItNeeds(t *testing.T) {
	dir := files{
		"m0.eventb": "machine m0 sees c end", "m1.eventb": "machine m1 refines m0 end", "m2.eventb": "machine m2 refines m1 end",
		"c.buc": emptyContext, "broken.bum": "<", "m1.bpo": "", "draft.eventb": "machine m2 sees c end",
	}.folder(t)
	for file, want := range map[string]string{
		"m1.eventb":    "mon modèle: c m0 m1",
		"m2.eventb":    "mon modèle: c m0 m1 m2",
		"draft.eventb": "mon modèle: c m2",
		"broken.bum":   "mon modèle: broken?? [malformed-xml]",
		"m1.bpo":       "PATH is no project folder, .zip archive, or .bum, .buc or .eventb file",
	} {
		if got := summary(t, filepath.Join(dir, file)); got != want {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
	projects, err := Path(t.Context(), filepath.Join(dir, "m1.eventb"))
	must(t, err)
	if got := fmt.Sprint(projects[0].Focus); got != "[m1]" {
		t.Errorf("the focus is %s", got)
	}
}

func TestLinksAreFollowedButNotInCircles(t *testing.T) {
	project, workspace := files{"m.bum": emptyMachine}.folder(t), files{}.folder(t)
	if err := os.Symlink(project, filepath.Join(workspace, "linked")); err != nil {
		t.Skipf("no symbolic links here: %v", err)
	}
	must(t, os.Symlink(workspace, filepath.Join(workspace, "circle")))
	must(t, os.Symlink("nowhere", filepath.Join(project, "dangling.buc")))
	if got, want := summary(t, workspace), "linked: dangling?? m [unreadable-file]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Path(ctx, files{"m.bum": emptyMachine}.folder(t)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkCorpus reads every project under $EVB_CORPUS.
func BenchmarkCorpus(b *testing.B) {
	corpus := os.Getenv("EVB_CORPUS")
	if corpus == "" {
		b.Skip("set EVB_CORPUS to a folder of Rodin projects")
	}
	b.ReportAllocs()
	var projects []*eventb.Project
	for b.Loop() {
		var err error
		if projects, err = Path(b.Context(), corpus); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(projects)), "projects")
}
