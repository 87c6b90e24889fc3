package pipeline_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// tank has a component in each file.
var tank = map[string]string{
	"sizes.eventb": "context sizes constants top axioms @top top = 9 end",
	"other.eventb": "context other sets S end",
	"a.eventb": `machine a sees sizes variables level invariants @level level ∈ 0‥top events
		event INITIALISATION then @a level ≔ 0 end
		event fill where @room level < top then @a level ≔ level + 1 end end`,
	"b.eventb": `machine b refines a sees sizes other variables level fills invariants @fills fills ∈ ℕ events
		event INITIALISATION extends INITIALISATION then @b fills ≔ 0 end
		event fill extends fill then @b fills ≔ fills + 1 end end`,
}

func open(t testing.TB, files map[string]string) *pipeline.Snapshot {
	t.Helper()
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	s, err := pipeline.Load(t.Context(), pipeline.Sources{Path: "tank", FS: fsys})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// edit returns the snapshot with one text replaced in a file of tank.
func edit(t testing.TB, s *pipeline.Snapshot, file, old, replacement string) *pipeline.Snapshot {
	t.Helper()
	next, err := s.Reload(t.Context(), load.Overlay{filepath.Join("tank", file): []byte(strings.Replace(tank[file], old, replacement, 1))})
	if err != nil {
		t.Fatal(err)
	}
	return next
}

func TestAnEditMakesAnewOnlyWhatDependsOnIt(t *testing.T) {
	first := open(t, tank)
	for _, test := range []struct{ file, old, replacement, want string }{
		{"b.eventb", "", "", ""},
		{"b.eventb", "fills + 1", "fills + 2", "b"},
		{"a.eventb", "level < top", "level < 5", "a b"},
		{"other.eventb", "S", "T", "other b"},
		{"sizes.eventb", "9", "10", "sizes a b"},
	} {
		var anew []string
		for _, c := range edit(t, first, test.file, test.old, test.replacement).Models()[0].Components() {
			if !slices.Contains(first.Models()[0].Components(), c) {
				anew = append(anew, c.Name)
			}
		}
		if got := strings.Join(anew, " "); got != test.want {
			t.Errorf("%q in %s makes %q anew, want %q", test.replacement, test.file, got, test.want)
		}
	}
}

// digest prints all that can be seen of a snapshot's obligations.
func digest(t *testing.T, s *pipeline.Snapshot) (lines []string) {
	list, _, err := s.Obligations(pipeline.Selection{})
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range list {
		hypotheses, goal := o.Sequent()
		lines = append(lines, fmt.Sprint(o.FullName(), o.Pos, hypotheses, goal))
	}
	return append(lines, s.Invalid()...)
}

func TestAReloadedSnapshotIsLikeAFreshOne(t *testing.T) {
	random, files := rand.New(rand.NewPCG(1, 2)), []string{"a.eventb", "b.eventb", "other.eventb", "sizes.eventb"}
	words := []string{"", "top", "level", "fills", "S", "1", "\n", "a", "b", "sizes", "other", "sees other", "@top"}
	latest, broken := open(t, tank), 0
	for range 400 {
		overlay, fresh := load.Overlay{}, map[string]string{}
		for _, file := range files {
			tokens := strings.Split(tank[file], " ")
			if random.IntN(5) == 0 {
				tokens[random.IntN(len(tokens))] = words[random.IntN(len(words))]
			}
			fresh[file] = strings.Join(tokens, " ")
			overlay[filepath.Join("tank", file)] = []byte(fresh[file])
		}
		before := digest(t, latest)
		next, err := latest.Reload(t.Context(), overlay)
		if err != nil {
			t.Fatal(err)
		}
		want := open(t, fresh)
		if !slices.Equal(digest(t, next), digest(t, want)) || !reflect.DeepEqual(next.Diagnostics(), want.Diagnostics()) {
			t.Fatalf("%q gives\n%q\n%v\nwant\n%q\n%v", fresh, digest(t, next), next.Diagnostics(), digest(t, want), want.Diagnostics())
		}
		if !slices.Equal(digest(t, latest), before) {
			t.Fatalf("%q changed the snapshot before it", fresh)
		}
		if latest = next; len(next.Invalid()) > 0 {
			broken++
		}
	}
	if broken < 40 || broken > 360 {
		t.Errorf("%d of the edits broke something: too lopsided to show much", broken)
	}
}

func TestAnOverlayHidesAFileAndAddsOneButWritesNone(t *testing.T) {
	dir := t.TempDir()
	stored := filepath.Join(dir, "sizes.eventb")
	if err := os.WriteFile(stored, []byte("context broken axioms @a end"), 0o644); err != nil {
		t.Fatal(err)
	}
	unsaved := filepath.Join(dir, "a.eventb")
	overlay := load.Overlay{stored: []byte(tank["sizes.eventb"]), unsaved: []byte(tank["a.eventb"]), filepath.Join(dir, "..", "far.eventb"): []byte("?")}
	for _, path := range []string{dir, unsaved} {
		s, err := pipeline.Load(t.Context(), pipeline.Sources{Path: path, Overlay: overlay})
		if err != nil || len(s.Diagnostics()) > 0 || !slices.Equal(s.MachineNames(), []string{"a"}) {
			t.Fatalf("%s: got %+v, %v", path, s, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder has %v", entries)
	}
}
