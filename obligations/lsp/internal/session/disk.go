package session

// This file notices changes to the files that are not open. It polls, since the files are few and
// may be in several folders, and since saving a buffer must not count as a change.

import (
	"os"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
)

const pollInterval = 500 * time.Millisecond

// stamps gives the size and time of each stored source that is not open.
type stamps map[string][2]int64

func (s *Session) stamps(buffers map[string]Buffer, theories []string) stamps {
	var files []string
	if s.sources.FS == nil {
		files, _ = load.Inputs(s.life, s.anyFile)
	}
	found := stamps{}
	for _, file := range append(files, theories...) {
		if _, open := buffers[file]; !open {
			if info, err := os.Stat(file); err == nil {
				found[file] = [2]int64{info.Size(), info.ModTime().UnixNano()}
			}
		}
	}
	return found
}

// awaitChange returns after an edit, or once the stored files have changed. It
// returns false if the session ends first.
func (s *Session) awaitChange(changed func() bool) bool {
	for {
		select {
		case <-s.life.Done():
			return false
		case <-s.edited:
			return true
		case <-time.After(pollInterval):
			if changed() {
				s.edit(func(map[string]Buffer) {})
			}
		}
	}
}
