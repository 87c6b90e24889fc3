package progress

import (
	"strings"
	"testing"
)

// A screen passes on what is written to it.
type screen chan string

func (s screen) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func TestTheBarIsDrawnAndErased(t *testing.T) {
	out := make(screen, 1000)
	bar := Start(out)
	bar.Set(5, 20, "1 refuted")
	for line := ""; line != eraseLine+"[#####---------------] 5/20 1 refuted"; line = <-out {
		if strings.Contains(line, "5/20") {
			t.Fatalf("drew %q", line)
		}
	}
	bar.Stop()
	close(out)
	last := ""
	for last = range out {
	}
	if last != eraseLine {
		t.Errorf("ended with %q", last)
	}
}
