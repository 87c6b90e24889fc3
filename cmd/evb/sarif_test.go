package main

import (
	"archive/zip"
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

func TestFingerprintsTellTheProjectsOfAnArchiveApart(t *testing.T) {
	yices := solvertest.Path(t)
	t.Chdir(t.TempDir())
	wrong := &fstest.MapFile{Data: []byte("context c axioms theorem @t 2 < 1 end")}
	out, err := os.Create("export.zip")
	if err != nil {
		t.Fatal(err)
	}
	archive := zip.NewWriter(out)
	if err := errors.Join(archive.AddFS(fstest.MapFS{"left/c.eventb": wrong, "right/c.eventb": wrong}), archive.Close(), out.Close()); err != nil {
		t.Fatal(err)
	}
	fingerprints := func(flags string) []string {
		args := strings.Fields("check export.zip --format sarif --no-cache --timeout 1m " + flags)
		stdout, _, _ := runEvb(t, append(args, "--yices", yices)...)
		// Only those of refuted obligations: the false theorem is also a contradiction.
		var found []string
		for _, match := range regexp.MustCompile(`"primaryLocationLineHash": "(.*)"\s*},\s*"ruleId": "refuted"`).FindAllStringSubmatch(stdout, -1) {
			found = append(found, match[1])
		}
		return found
	}
	// A result keeps its fingerprint whether or not the other project's is in the same report.
	both, apart := fingerprints(""), slices.Concat(fingerprints("--shard 1/2"), fingerprints("--shard 2/2"))
	if len(both) != 2 || both[0] == both[1] || !slices.Equal(both, apart) {
		t.Errorf("together %v, and in shards %v", both, apart)
	}
}
