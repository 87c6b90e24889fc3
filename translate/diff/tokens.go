package diff

import (
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// maxTokens bounds the comparison of two formulas, which takes quadratic time.
// Past it, what lies between their common start and end is one change.
const maxTokens = 5000

// An Edit is a run of whole tokens. The Unchanged and Removed runs of a change
// spell its old text, and the Unchanged and Added runs its new text.
type Edit struct {
	Status Status
	Text   string
}

// tokenEdits compares two formulas token by token.
func tokenEdits(before, after string) []Edit {
	olds, news := pieces(before), pieces(after)
	start, end := 0, 0
	for start < min(len(olds), len(news)) && olds[start] == news[start] {
		start++
	}
	for start+end < min(len(olds), len(news)) && olds[len(olds)-1-end] == news[len(news)-1-end] {
		end++
	}
	var edits editList
	edits.keep(olds[:start])
	if a, b := olds[start:len(olds)-end], news[start:len(news)-end]; len(a)+len(b) > maxTokens {
		edits.removed, edits.added = a, b
	} else {
		edits.align(a, b)
	}
	edits.keep(olds[len(olds)-end:])
	edits.flush()
	return edits.done
}

// pieces splits a formula into its tokens and the spaces between them.
func pieces(text string) []string {
	var list []string
	end := 0
	for _, token := range formula.Tokens(text) {
		if token.Offset > end {
			list = append(list, text[end:token.Offset])
		}
		list, end = append(list, token.Text), token.Offset+len(token.Text)
	}
	return list
}

// An editList gathers neighbouring changes into one removal and one addition.
type editList struct {
	done           []Edit
	removed, added []string
}

// align lets go-diff compare the pieces, each distinct one as one character.
func (l *editList) align(olds, news []string) {
	codes := map[string]rune{}
	encode := func(piece string) rune {
		if codes[piece] == 0 {
			codes[piece] = rune(len(codes) + 1)
		}
		return codes[piece]
	}
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0 // a time limit would make the output vary
	runs := differ.DiffMainRunes(each(olds, encode), each(news, encode), false)
	for i, run := range runs {
		n := len([]rune(run.Text))
		// A lone space between two changes is no common ground.
		if run.Type == diffmatchpatch.DiffEqual && (n != 1 || olds[0] != " " || i == 0 || i == len(runs)-1) {
			l.keep(olds[:n])
			olds, news = olds[n:], news[n:]
			continue
		}
		if run.Type != diffmatchpatch.DiffInsert {
			l.removed, olds = append(l.removed, olds[:n]...), olds[n:]
		}
		if run.Type != diffmatchpatch.DiffDelete {
			l.added, news = append(l.added, news[:n]...), news[n:]
		}
	}
}

func (l *editList) keep(pieces []string) {
	if len(pieces) > 0 {
		l.flush()
		l.emit(Unchanged, pieces)
	}
}

func (l *editList) flush() {
	l.emit(Removed, l.removed)
	l.emit(Added, l.added)
	l.removed, l.added = nil, nil
}

func (l *editList) emit(status Status, pieces []string) {
	if len(pieces) > 0 {
		l.done = append(l.done, Edit{status, strings.Join(pieces, "")})
	}
}
