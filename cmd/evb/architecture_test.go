package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// TestImportsFollowTheManual holds the table of packages in docs/maintainers/architecture.md to the code.
func TestImportsFollowTheManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/maintainers/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Package | Its job |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for row, cells := range regexp.MustCompile("(?m)^\\| (`[^|]*) \\|").FindAllStringSubmatch(table, -1) {
		for name := range strings.SplitSeq(cells[1], ", ") {
			rows[strings.Trim(name, "`")] = row
		}
	}

	const module = "github.com/evb-toolkit/evb/"
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	// An internal package has the row of the one that owns it.
	owner := func(path string) string {
		name, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/internal/")
		return name
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		name := owner(paths[0])
		if strings.HasSuffix(name, "test") || strings.HasPrefix(name, "models/generated/") {
			continue
		}
		row, listed := rows[name]
		if !listed {
			t.Errorf("%s is not in the table", name)
			continue
		}
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) && !strings.Contains(imported, "/internal/") && rows[owner(imported)] > row {
				t.Errorf("%s imports %s, which is below it in the table", paths[0], imported)
			}
		}
	}
}
