package main

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

var dotString = regexp.MustCompile(`"(\\.|[^"\\])*"`)

// textInDot returns the labels as Graphviz shows them.
func textInDot(t *testing.T, output string) string {
	if rest := dotString.ReplaceAllString(output, ""); strings.ContainsAny(rest, `"<&`) {
		t.Fatalf("a label has left its quotes in:\n%s", output)
	}
	labels := strings.Join(dotString.FindAllString(output, -1), "\n")
	return html.UnescapeString(strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n").Replace(labels))
}

func TestSizesOfMemory(t *testing.T) {
	for text, want := range map[string]byteSize{"500MB": 500 << 20, "1.5g": 3 << 29, "2 GiB": 2 << 30, "4194304": 4 << 20, "512": 0, "-1GB": 0, "NaN": 0, "MB": 0, "": 0} {
		var got byteSize
		if err := got.Set(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q gives %d, %v; want %d", text, got, err, want)
		}
	}
}
