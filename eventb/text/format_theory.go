package text

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// formatTheoryFormulas spells and spaces the formulas of a file's theories, each where it stands.
func formatTheoryFormulas(source string, p *eventb.Project, style Style) string {
	s := newSplitter(source)
	var out strings.Builder
	for _, t := range p.Theories {
		var clauses []*eventb.Clause
		t.EachClause(func(c *eventb.Clause) {
			if c.Formula.Locate != nil && c.Formula.Text != "" {
				clauses = append(clauses, c)
			}
		})
		slices.SortFunc(clauses, func(a, b *eventb.Clause) int { return comparePositions(a.PositionAt(0), b.PositionAt(0)) })
		style.Notation = style.TheoryNotations[t.Name]
		for _, c := range clauses {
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
