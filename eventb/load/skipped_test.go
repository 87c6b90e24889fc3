package load

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb"
)

// notRead gives the place of each warning about sources that are not read, with a ? if it is minor.
func notRead(t *testing.T, path string) string {
	t.Helper()
	projects, err := Path(t.Context(), path)
	must(t, err)
	var places []string
	for _, d := range projects[0].Diagnostics {
		place := filepath.ToSlash(strings.TrimPrefix(d.Pos.File, path))[1:]
		switch d.Code {
		case eventb.CodeSkippedSources:
			places = append(places, place)
		case eventb.CodeIgnoredSources:
			places = append(places, place+"?")
		default:
		}
	}
	return strings.Join(places, " ")
}

func TestSourcesThatAreNotReadAreNamed(t *testing.T) {
	levels := strings.Repeat("d/", maxFolderDepth)
	export, err := os.ReadFile(files{"p/m.bum": emptyMachine}.archive(t))
	must(t, err)
	for _, test := range []struct{ names, want string }{
		{"stray.eventb a/m.bum a/n.bum b/c/m.buc docs/notes.txt", "a/m.bum b/c/m.buc"},
		{"p/m.bum p/old/m.bum q/m.bum", "p/old/m.bum"},
		{"p/m.bum " + levels + "m.bum", ""},
		{"p/m.bum " + levels + "d/d/m.bum", levels + "d/d/m.bum"},
		{"p/m.bum .old/p/m.bum #2/m.bum p/~m.bum", "p/~m.bum? #2/m.bum? .old/p/m.bum?"},
		{"p/m.bum .git/staged/m.bum .history/m.bum node_modules/m.bum p/._m.bum p/.#m.bum p/m.bum.orig", ""},
		{"p/m.bum p/m.bum.txt p/n.eventb.txt p/c.buc.XML p/notes.txt", "p/c.buc.XML p/n.eventb.txt"},
		{"p/m.bum p/path.tul lists/List.tuf", ""},
		{"p/m.bum export.zip", "export.zip?"},
	} {
		tree := files{}
		for name := range strings.FieldsSeq(test.names) {
			if tree[name] = ""; extension(name) == ".zip" {
				tree[name] = string(export)
			}
		}
		for _, path := range []string{tree.folder(t), tree.archive(t)} {
			if got := notRead(t, path); got != test.want {
				t.Errorf("%s in %s: got %q, want %q", test.names, filepath.Base(path), got, test.want)
			}
		}
	}
}

func TestAnArchiveWithoutSourcesIsNotNamed(t *testing.T) {
	photos, err := os.ReadFile(files{"a.png": ""}.archive(t))
	must(t, err)
	if got := notRead(t, files{"m.bum": "", "photos.zip": string(photos), "broken.zip": "text"}.folder(t)); got != "" {
		t.Errorf("got %q", got)
	}
}

func TestProjectsBehindALinkAreNamedOnce(t *testing.T) {
	elsewhere, workspace := files{"q/m.bum": ""}.folder(t), files{"p/m.bum": ""}.folder(t)
	if err := os.Symlink(elsewhere, filepath.Join(workspace, "more")); err != nil {
		t.Skipf("no symbolic links here: %v", err)
	}
	must(t, os.Symlink(elsewhere, filepath.Join(elsewhere, "again")))
	must(t, os.Symlink(workspace, filepath.Join(workspace, "p", "up")))
	must(t, os.Symlink("nowhere", filepath.Join(workspace, "gone")))
	if got, want := notRead(t, workspace), "gone more/q/m.bum"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A lockedFS has one folder that cannot be listed. Permissions would not stop root.
type lockedFS struct{ fstest.MapFS }

func (l lockedFS) ReadDir(name string) ([]fs.DirEntry, error) {
	if name == "locked" {
		return nil, fs.ErrPermission
	}
	return l.MapFS.ReadDir(name)
}

func TestAFolderThatCannotBeListed(t *testing.T) {
	machine := &fstest.MapFile{Data: []byte(emptyMachine)}
	if _, err := FS(t.Context(), lockedFS{fstest.MapFS{"p/m.bum": machine, "locked/m.bum": machine}}, "w"); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("in a workspace: %v", err)
	}
	projects, err := FS(t.Context(), lockedFS{fstest.MapFS{"m.bum": machine, "locked/m.bum": machine}}, "p")
	must(t, err)
	if got := fmt.Sprint(projects[0].Diagnostics); !strings.Contains(got, "locked: warning: cannot tell whether this folder holds sources: permission denied") {
		t.Errorf("in a project: %s", got)
	}
}

func TestTheWarningsAreFewAndTheLookIsBounded(t *testing.T) {
	many := files{"m.bum": emptyMachine}
	for i := range maxSkipWarnings + 5 {
		many[fmt.Sprintf("v%d/m.bum", i)] = ""
	}
	huge := fstest.MapFS{"m.bum": {Data: []byte(emptyMachine)}, "data/more/m.bum": {}}
	for i := range maxSurveyEntries {
		huge[fmt.Sprint("data/", i)] = huge["m.bum"]
	}
	for want, fsys := range map[string]fs.FS{"(and 5 more files or folders are not read)": os.DirFS(many.folder(t)), "stopped looking": huge} {
		projects, err := FS(t.Context(), fsys, "p")
		must(t, err)
		if got := projects[0].Diagnostics; len(got) > maxSkipWarnings || !strings.Contains(fmt.Sprint(got), want) {
			t.Errorf("no %q in %v", want, got)
		}
	}
}

func TestAnEncryptedArchiveSaysSo(t *testing.T) {
	for encrypted, want := range map[string]string{
		"p/m.bum":     "PATH: the archive is encrypted; unpack it with its password, and give the folder",
		"p/notes.txt": "p: m?? [empty-file]",
	} {
		out, err := os.Create(filepath.Join(t.TempDir(), "p.zip"))
		must(t, err)
		w := zip.NewWriter(out)
		for _, name := range []string{"p/m.bum", "p/notes.txt"} {
			header := &zip.FileHeader{Name: name}
			if name == encrypted {
				header.Flags = encryptedFlag
			}
			_, err := w.CreateRaw(header)
			must(t, err)
		}
		must(t, errors.Join(w.Close(), out.Close()))
		if got := summary(t, out.Name()); got != want {
			t.Errorf("with %s encrypted: got %q, want %q", encrypted, got, want)
		}
	}
}
