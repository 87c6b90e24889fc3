// Package store keeps small values by digest in one file, as a cache.
//
// The file is a line that names the format, a line with the SHA-256 of the
// rest, and then a line for each entry: its key in hexadecimal, a space, and
// its value. A file that is missing, damaged or of another format is taken to
// be empty. It is replaced in one step, so a reader never sees half of it.
package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/evb-toolkit/evb/eventb/output"
)

const (
	format    = "evb cache 2"
	extension = ".cache"

	// A file keeps the entries of the latest run, and the most recently used
	// of the others, which serve when an edit is undone.
	maxSpare = 5000
	// A store that lives through many edits forgets the older half of so many entries.
	maxInUse = 500_000
	// A larger file is not read.
	maxFileSize = 256 << 20
	// Files that nothing has written for this long are removed.
	maxAge = 30 * 24 * time.Hour
)

// A Key is a SHA-256 digest.
type Key = [sha256.Size]byte

type entry struct {
	key   Key
	value string
}

// A Store is the content of one file. It is safe for concurrent use.
type Store struct {
	path string

	mu     sync.Mutex
	values map[Key]string
	used   map[Key]int // for each that was read or written since Open, when it last was
	clock  int
	dirty  bool
}

// New returns an empty store that has no file.
func New() *Store { return &Store{values: map[Key]string{}, used: map[Key]int{}} }

// Open reads the store of the given name, which may be any text, from dir.
func Open(dir, name string) *Store {
	digest := sha256.Sum256([]byte(name))
	s := &Store{path: filepath.Join(dir, hex.EncodeToString(digest[:16])+extension), used: map[Key]int{}}
	entries := read(s.path)
	s.values = make(map[Key]string, len(entries))
	for _, e := range entries {
		s.values[e.key] = e.value
	}
	return s
}

// Get returns the value for a key.
func (s *Store) Get(key Key) (string, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	value, ok := s.values[key]
	if ok {
		s.use(key)
	}
	return value, ok
}

func (s *Store) use(key Key) {
	s.clock++
	s.used[key] = s.clock
	if len(s.used) > maxInUse {
		for _, old := range s.byAge()[maxInUse/2:] {
			delete(s.used, old)
			delete(s.values, old)
		}
	}
}

// byAge returns the keys in use, the most recent first.
func (s *Store) byAge() []Key {
	return slices.SortedFunc(maps.Keys(s.used), func(a, b Key) int { return s.used[b] - s.used[a] })
}

// Put sets the value for a key. It must not hold a line break.
func (s *Store) Put(key Key, value string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.values[key], s.dirty = value, true
	s.use(key)
}

// Save writes the file, if Put was called. It keeps what other runs have saved
// since Open. Of two saves at the same instant one wins, which costs the other
// only time.
func (s *Store) Save(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.dirty || s.path == "" {
		return nil
	}
	dir := filepath.Dir(s.path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	onDisk := read(s.path)
	if len(onDisk) == 0 {
		removeOld(dir)
	}
	s.dirty = false
	return output.WriteFile(ctx, s.path, encode(s.merge(onDisk)))
}

// merge returns the entries in use, followed by the first spare ones on disk.
func (s *Store) merge(onDisk []entry) []entry {
	var merged []entry
	for _, key := range s.byAge() {
		merged = append(merged, entry{key, s.values[key]})
	}
	// A run on a selection must not push out the rest of a large project.
	limit := max(len(merged)+maxSpare, len(onDisk))
	for _, e := range onDisk {
		if s.used[e.key] == 0 && len(merged) < limit {
			merged = append(merged, e)
		}
	}
	return merged
}

func encode(entries []entry) []byte {
	var body []byte
	for _, e := range entries {
		body = fmt.Appendf(body, "%x %s\n", e.key, e.value)
	}
	return append(header(body), body...)
}

func header(body []byte) []byte {
	return fmt.Appendf(nil, "%s\n%x\n", format, sha256.Sum256(body))
}

func read(path string) []entry {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxFileSize {
		return nil
	}
	data, err := os.ReadFile(path)
	start := len(header(nil))
	if err != nil || len(data) < start || !bytes.Equal(data[:start], header(data[start:])) {
		return nil
	}
	var entries []entry
	for line := range strings.Lines(string(data[start:])) {
		digits, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		key, err := hex.DecodeString(digits)
		if err != nil || len(key) != sha256.Size {
			return nil
		}
		entries = append(entries, entry{Key(key), value})
	}
	return entries
}

// removeOld removes the stores of projects that are no longer worked on.
func removeOld(dir string) {
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		info, err := file.Info()
		if err == nil && filepath.Ext(file.Name()) == extension && time.Since(info.ModTime()) > maxAge {
			_ = os.Remove(filepath.Join(dir, file.Name())) // Another run may have been first.
		}
	}
}
