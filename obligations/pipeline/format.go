package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
)

// A SyntaxError says that a file was not formatted, because it cannot be parsed.
type SyntaxError struct{ Diagnostic eventb.Diagnostic }

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("%s: %s", e.Diagnostic.Pos, e.Diagnostic.Message)
}

// Format returns the data of one of the snapshot's .eventb files in the standard layout. The error
// for a file with a syntax error, in a formula or outside one, is a [*SyntaxError].
func (s *Snapshot) Format(file string, data []byte, spelling text.Spelling) ([]byte, error) {
	const codeSyntax = "syntax"
	file = filepath.Clean(file)
	for _, d := range s.diagnostics {
		if d.Pos.File == file && (d.Code == codeSyntax || d.Code == eventb.CodeTextSyntax) {
			return nil, &SyntaxError{d}
		}
	}
	style := text.Style{Spelling: spelling}
	if i := slices.IndexFunc(s.projects, func(p *eventb.Project) bool { return p.Dir == filepath.Dir(file) }); i >= 0 {
		style.Declared = text.DeclaredWords(s.projects[i])
		style.Notation, style.TheoryNotations = s.models[i].Language.Notation(), map[string]*formula.Language{}
		for _, t := range s.models[i].Theories {
			style.TheoryNotations[t.Name] = t.Language.Notation()
		}
	}
	return text.Format(file, data, style)
}
