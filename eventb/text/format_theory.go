package text

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// formatTheoryFormulas spells and spaces the formulas of a file's theories, each where it stands.
func formatTheoryFormulas(source string, p *eventb.Project, style Style) string {
	s := newSplitter(source)
	var out strings.Builder
	for _, t := range p.Theories {
		style.Notation = style.TheoryNotations[t.Name]
		for _, c := range formulasOf(t) {
			start := s.offset(c.PositionAt(0))
			end := s.offset(c.PositionAt(len(c.Formula.Text)))
			out.WriteString(source[s.at:start])
			written := out.String()
			out.WriteString(formatClause(item{text: source[start:end]}, columns(written[strings.LastIndexByte(written, '\n')+1:]), style))
			s.at = end
		}
	}
	return out.String() + source[s.at:]
}
