package terminal

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// privateUse spells the operators that Rodin draws with a font of its own.
var privateUse = map[rune]string{'\ue100': "<<->", '\ue101': "<->>", '\ue102': "<<->>", '\ue103': "<+"}

// Safe returns s as one line that a terminal shows and does not obey. Control characters and
// invalid bytes become Go escapes, and Rodin's private-use operators take their keyboard spelling.
func Safe(s string) string {
	if !strings.ContainsFunc(s, needsSpelling) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case privateUse[r] != "":
			out.WriteString(privateUse[r])
		case needsSpelling(r):
			quoted := strconv.QuoteToASCII(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		default:
			out.WriteRune(r)
		}
		s = s[size:]
	}
	return out.String()
}

// SafeLines is like [Safe], but keeps line breaks.
func SafeLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Safe(line)
	}
	return strings.Join(lines, "\n")
}

func needsSpelling(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Co, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}
