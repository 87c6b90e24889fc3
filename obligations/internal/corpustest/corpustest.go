// Package corpustest gives benchmarks the obligations of the projects in $EVB_CORPUS, in two halves:
// one to tune the prover's costs on, and one to judge them by.
package corpustest

import (
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// Halves returns the obligations of each project. A hash of the project's name decides its half. Only
// what comes before any + counts, so that projects named AUTHOR+TITLE stay with their author's others.
func Halves(b *testing.B) (tuning, heldOut [][]*obligations.Obligation) {
	corpus := os.Getenv("EVB_CORPUS")
	if corpus == "" {
		b.Skip("needs $EVB_CORPUS: a folder of Rodin projects")
	}
	projects, err := load.Path(b.Context(), filepath.Clean(corpus))
	if err != nil {
		b.Fatal(err)
	}
	for _, project := range projects {
		model, _ := translate.Check(project)
		if author, _, _ := strings.Cut(project.Name, "+"); crc32.ChecksumIEEE([]byte(author))%2 == 0 {
			tuning = append(tuning, obligations.Generate(model))
		} else {
			heldOut = append(heldOut, obligations.Generate(model))
		}
	}
	return tuning, heldOut
}
