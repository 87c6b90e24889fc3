package lsp_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

func (c *client) hover(name, marked string) string {
	var hover struct{ Contents protocol.MarkupContent }
	c.call("textDocument/hover", c.at(name, marked), &hover)
	return hover.Contents.Value
}

func (c *client) locations(method string, params object) (shown []string) {
	var found []protocol.Location
	c.call("textDocument/"+method, params, &found)
	for _, l := range found {
		shown = append(shown, c.show(l))
	}
	return shown
}

func (c *client) rename(name, marked, to string) (edit protocol.WorkspaceEdit, err error) {
	params := c.at(name, marked)
	params["newName"] = to
	return edit, c.try("textDocument/rename", params, &edit)
}

func (c *client) renameError(name, marked, to string) string {
	_, err := c.rename(name, marked, to)
	return fmt.Sprint(err)
}

func TestHover(t *testing.T) {
	c := start(t, tank, m0, m1)
	c.expect(c.hover(m0, "0‥t‸op"), "```eventb\nconstant top ⦂ ℤ   // from c0\n// the tank's *size*\n```")
	c.expectIn(c.hover(m1, "k > ‸level"), "variable level ⦂ ℤ   // from m0\n// in litres")
	c.expectIn(c.hover(m1, "⇒ ‸k > 0"), "bound variable k ⦂ ℤ")
	c.expectIn(c.hover(m1, "@more ‸n"), "parameter n ⦂ ℤ")
	c.expectIn(c.hover(m0, "n <‸= top"), "a ≤ b   // is at most\n<=   // its keyboard spelling")
	c.expectIn(c.hover(m0, "0‸‥top"), "the integers from a to b")
	c.expectIn(c.hover(m0, "@‸𝔹"), "✓ fill/𝔹/INV\n", "uses m0/fill/fits   level + n ≤ top")
	c.expectIn(c.hover(m0, "@fi‸ts"), "It is used in the proof of:", "m0/fill/𝔹/INV")
	c.expectIn(c.hover(m1, "event ‸fill"), "It inherits:\n```eventb\nany\n  n   // m0\nwhere\n  @𝔽 n ∈ ℕ   // m0\n", "@add level ≔ level + n   // m0", "✓ fill/count/INV")
	c.expect(c.hover(m0, "invar‸iants"), "")

	c.replace(m0, "in litres", "```\n// ![x](file:y) <b> \u202e\x1b")
	c.replace(m0, "level // ```\n", "// ```\n// ![x](file:y) <b> \u202e\x1b\nlevel\n")
	if got := c.hover(m0, "@𝔹 ‸level"); strings.Count(got, "`") != 6 || !strings.HasSuffix(got, "<b> \ufffd\ufffd\n```") {
		t.Errorf("a comment escapes its block in %q", got)
	}
}

func TestDefinitionsAndReferences(t *testing.T) {
	c := start(t, tank, m1)
	for marked, want := range map[string]string{
		"k > lev‸el": "m1:2:level", "variables ‸level": "m0:2:level", "@more n‸": "m0:12:n", "@‸out": "m0:20:out", "⇒ ‸k": "m1:4:k",
		"extends ‸fill": "m0:11:fill", "event ‸INIT": "m0:7:INITIALISATION", "sees c‸0": "c0:1:c0", "refines ‸m0": "m0:1:m0",
	} {
		c.expect(strings.Join(c.locations("definition", c.at(m1, marked)), " "), want)
	}
	params := c.at(m1, "@out ‸out")
	c.expect(strings.Join(c.locations("references", params), " "), "m0:22:out m0:24:out m1:18:out m1:18:out")
	params["context"] = object{"includeDeclaration": true}
	c.expect(c.locations("references", params)[0], "m0:20:out")
}

func TestRenameFollowsTheRefinementChain(t *testing.T) {
	c := start(t, tank, m1)
	before := c.status.Summary
	for _, test := range [][3]string{{"k > ‸level", "level", "depth"}, {"@‸out", "out", "spilt"}, {"event ‸fill", "fill", "top-up"}, {"sees ‸c0", "c0", "sizes"}} {
		want := maps.Clone(c.texts)
		edit, err := c.rename(m1, test[0], test[2])
		c.check(err)
		c.apply(&edit)
		for name := range want {
			c.expect(c.texts[name], strings.ReplaceAll(want[name], test[1], test[2]))
		}
		c.expect(c.problems(), "")
		c.expect(c.status.Summary, before)
	}
}

func TestRenameRefusesToChangeTheMeaning(t *testing.T) {
	c := start(t, tank, m0, m1)
	for name, why := range map[string]string{
		"k": "already uses the name k", "top": "already uses", "card": "not an identifier", "a b": "not an identifier", "NAT": "keyboard spelling", "end": "keyword",
	} {
		c.expectIn(c.renameError(m0, "variables ‸level", name), why)
	}
	c.expectIn(c.renameError(m1, "level ‸count", "n"), "would have an error")
	c.expectIn(c.renameError(m0, "‸INITIALISATION", "start"), "cannot be renamed")
	c.replace(m1, "with\n      @out out = level", "any spilt where @all spilt = level")
	c.expectIn(c.renameError(m1, "any ‸spilt", "out"), "would become one with the parameter out")
	c.replace(m1, "  event fill", "end\n  event fill")
	c.expectIn(c.renameError(m0, "variables ‸level", "depth"), "mend its errors first")
	c.set(m1, tank[m1])
	c.replace(m1, "@more n > 0", `@more "n > 0"`)
	c.expectIn(c.renameError(m0, "any ‸n", "amount"), "m1.eventb:12")
	c.replace(m1, "@more", "@ ")
	c.expectIn(c.renameError(m0, "variables ‸level", "depth"), "mend its errors first")
}

func TestOutline(t *testing.T) {
	c := start(t, tank, m1)
	var tree []protocol.DocumentSymbol
	c.call("textDocument/documentSymbol", c.about(m1), &tree)
	var show func([]protocol.DocumentSymbol) string
	show = func(list []protocol.DocumentSymbol) (text string) {
		for _, s := range list {
			text += " " + s.Name + strings.ReplaceAll("("+strings.TrimSpace(show(s.Children))+")", "()", "")
		}
		return text
	}
	c.expect(show(tree), " m1(level count @count INITIALISATION(@zero) fill(@more @note) drain(@out @take))")
}

func TestCompletion(t *testing.T) {
	c := start(t, tank, m1)
	for _, test := range []struct{ old, typed, offered, absent string }{
		{"@more n > 0", "@more ‸", "n level count top card", "out end"},
		{"@more n > 0", "@more n > 0 ∧ co‸", "count", "k"},
		{"@more n > 0", "@more {n} <‸", "⊆ ≤ ◁", "∈"},
		{"@more n > 0", "@more n > 0\nth‸", "then", "variables"},
		{"@more n > 0", "@more n > 0 // ‸", "", "level then"},
		{"out = level", "out = ‸", "out level", "n"},
		{"extends fill", "extends ‸", "fill drain", "c0"},
		{"sees c0", "sees c‸", "c0", "m0"},
	} {
		c.set(m1, strings.Replace(tank[m1], test.old, strings.ReplaceAll(test.typed, "‸", ""), 1))
		var items []struct{ TextEdit protocol.TextEdit }
		c.call("textDocument/completion", c.at(m1, test.typed), &items)
		for _, word := range strings.Fields(test.offered + " " + test.absent) {
			i := slices.IndexFunc(items, func(item struct{ TextEdit protocol.TextEdit }) bool { return item.TextEdit.NewText == word })
			if i >= 0 != slices.Contains(strings.Fields(test.offered), word) {
				t.Errorf("at %q, whether %s is offered: %v", test.typed, word, i >= 0)
			} else if word == "⊆" {
				c.expectIn(c.edited(m1, []protocol.TextEdit{items[i].TextEdit}), "@more {n} ⊆\n")
			}
		}
	}
}

func TestTypingGivesSymbols(t *testing.T) {
	c := start(t, tank, m1)
	for typed, want := range map[string]string{
		"@a:b n : ‸":                  "@a:b n ∈ \n",
		"@g {n}<:NAT ‸& n /= 1":       "@g {n}⊆ℕ & n /= 1\n",
		"@g n/=1 /* a:b */ or n<0\n‸": "@g n≠1 /* a:b */ ∨ n<0\n",
		"@g n > 0 // a : ‸":           "@g n > 0 // a : \n",
		"@g id <+ ‸":                  "@g id <+ \n",
	} {
		c.set(m1, strings.Replace(tank[m1], "@more n > 0", strings.ReplaceAll(typed, "‸", ""), 1))
		var edits []protocol.TextEdit
		c.call("textDocument/onTypeFormatting", c.at(m1, typed), &edits)
		c.expectIn(c.edited(m1, edits), want)
	}
}

func TestFormatting(t *testing.T) {
	c := start(t, tank, c0)
	var edits []protocol.TextEdit
	c.call("textDocument/formatting", c.about(c0), &edits)
	c.expect(c.edited(c0, edits), "context c0\n\nconstants\n  top // the tank's *size*\n\naxioms\n  @𝔸 top ∈ ℕ1\nend\n")
	c.replace(c0, "NAT1", "")
	c.call("textDocument/formatting", c.about(c0), &edits)
	c.expect(c.edited(c0, edits), c.texts[c0])
}

func TestQuickFixesForDiagnostics(t *testing.T) {
	c := start(t, tank, m1)
	drain := tank[m1][strings.Index(tank[m1], "  event drain"):strings.LastIndex(tank[m1], "end\n")]
	start := tank[m1][strings.Index(tank[m1], "  event INIT"):strings.Index(tank[m1], "  event fill")]
	for _, test := range []struct{ old, broken, at, title, then string }{
		{"count + 1", "cuont + 1", "cu‸ont", "Change cuont to count", ""},
		{"refines m0", "refines m00", "‸m00", "Change m00 to m0", ""},
		{"invariants", "invarients", "‸invarients", "Change invarients to invariants", ""},
		{"level count", "level", "@count ‸count", "Declare the variable count", ""},
		{"@more n > 0", "@more n > extra", "‸extra", "Declare the parameter extra", ""},
		{"fill extends fill\n    where\n      @more n > 0", "fill", "event ‸fill", "Add “extends fill”", ""},
		{drain, "", "refines ‸m0", "Add an event that extends drain", ""},
		{"    then\n      @zero count ≔ 0\n", "", "event ‸INIT", "Give each variable", ""},
		{"@note count", "count", "‸count ≔ count", "Write the labels", ""},
		{start, "", "machine ‸m1", "Add INITIALISATION", "m1:19:INITIALISATION | no action assigns count, which may start with any value"},
	} {
		c.set(m1, strings.Replace(tank[m1], test.old, test.broken, 1))
		c.fix(m1, test.at, test.title)
		if problems, _, _ := strings.Cut(c.problems(), "\n"); problems != test.then {
			t.Errorf("after %q there is %s in\n%s", test.title, problems, c.texts[m1])
		}
	}
}

func TestColours(t *testing.T) {
	c := start(t, tank, c0)
	var tokens protocol.SemanticTokens
	c.call("textDocument/semanticTokens/full", c.about(c0), &tokens)
	var words []string
	var pos protocol.Position
	for token := range slices.Chunk(tokens.Data, 5) {
		if token[0] > 0 {
			pos.Character = 0
		}
		pos.Line, pos.Character = pos.Line+token[0], pos.Character+token[1]
		end := protocol.Position{Line: pos.Line, Character: pos.Character + token[2]}
		words = append(words, tank[c0][offset(tank[c0], pos):offset(tank[c0], end)])
	}
	c.expect(strings.Join(words, "|"), "context|c0|constants|top|// the tank's *size*|axioms|@𝔸|top|end")
}
