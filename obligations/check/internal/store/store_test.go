package store

import (
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"
)

func key(i int) Key { return sha256.Sum256(fmt.Append(nil, i)) }

func save(t *testing.T, s *Store) {
	t.Helper()
	if err := s.Save(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestOverlappingRunsKeepEachOthersEntries(t *testing.T) {
	dir := t.TempDir()
	first, second := Open(dir, "p"), Open(dir, "p")
	first.Put(key(1), "one")
	second.Put(key(2), "old")
	second.Put(key(2), "two words")
	save(t, first)
	save(t, second)
	for i, want := range map[int]string{1: "one", 2: "two words", 3: ""} {
		if got, _ := Open(dir, "p").Get(key(i)); got != want {
			t.Errorf("entry %d is %q, want %q", i, got, want)
		}
	}
	if _, ok := Open(dir, "q").Get(key(1)); ok {
		t.Error("another store has the entry")
	}
}

func TestAnyDamageEmptiesTheStore(t *testing.T) {
	dir := t.TempDir()
	s := Open(dir, "p")
	s.Put(key(1), "unknown")
	save(t, s)
	whole, err := os.ReadFile(s.path)
	if err != nil {
		t.Fatal(err)
	}
	for i := range whole {
		flipped := slices.Clone(whole)
		flipped[i] ^= 1
		for _, damaged := range [][]byte{flipped, whole[:i]} {
			if err := os.WriteFile(s.path, damaged, 0o600); err != nil {
				t.Fatal(err)
			}
			if values := Open(dir, "p").values; len(values) != 0 {
				t.Fatalf("read %v from %q", values, damaged)
			}
		}
	}
}

func TestUnusedEntriesAndFilesAreDropped(t *testing.T) {
	dir := t.TempDir()
	for run := range 4 {
		s := Open(dir, "p")
		for i := range maxSpare {
			s.Put(key(run*maxSpare+i), "v")
		}
		save(t, s)
	}
	s := Open(dir, "p")
	_, oldest := s.Get(key(0))
	_, previous := s.Get(key(2 * maxSpare))
	if len(s.values) != 2*maxSpare || oldest || !previous {
		t.Errorf("%d entries; the oldest run's: %v; the previous run's: %v", len(s.values), oldest, previous)
	}

	if err := os.Chtimes(s.path, time.Time{}, time.Now().Add(-2*maxAge)); err != nil {
		t.Fatal(err)
	}
	other := Open(dir, "q")
	other.Put(key(0), "v")
	save(t, other)
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("files left: %v", files)
	}
}
