package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const twice = `theory Twice
// Twice as much.
operator double(n: INT)
  is n+n
end
infix operator ++ (a: INT, b: INT)
  is a+b
end
theorems
  @grows !n.n:NAT => double(n)>=n
end
`

const user = `machine m0
variables x
invariants
  @even #k.k:INT & x=double(k)
  theorem @sum (x++x)=double (x)
events
  event INITIALISATION then @a x:=double(0) end
end
`

func TestATheoryInTheProject(t *testing.T) {
	const theory = "twice.eventb"
	c := start(t, map[string]string{theory: twice, m0: "uses Twice\n" + user}, theory, m0)
	c.expect(c.problems(), "")
	c.expectIn(c.tallies(theory), "theory Twice | ✓", "@grows !n.n:NAT | ✓ 1 proved")
	c.expectIn(c.hover(m0, "x=‸double"), "operator double(n: ℤ)\n  is n+n\n// Twice as much.")
	c.expect(c.locations("definition", c.at(m0, "x=‸double"))[0], "twice:3:double")
	c.expect(c.locations("definition", c.at(m0, "uses ‸Twice"))[0], "twice:1:Twice")
	c.expectIn(c.renameError(m0, "x=‸double", "two"), "a theory declares")
	edit, err := c.rename(m0, "variables ‸x", "y")
	c.check(err)
	c.apply(&edit)

	for name, want := range map[string]string{
		m0:     "uses Twice\nmachine m0\n\nvariables y\n\ninvariants\n  @even ∃k·k ∈ ℤ ∧ y = double(k)\n  theorem @sum (y ++ y) = double(y)\n",
		theory: "// Twice as much.\noperator double(n: ℤ)\n  is n + n\nend\ninfix operator ++ (a: ℤ, b: ℤ)\n  is a + b\nend\ntheorems\n  @grows ∀n·n ∈ ℕ ⇒ double(n) ≥ n\nend\n",
	} {
		var edits []protocol.TextEdit
		c.call("textDocument/formatting", c.about(name), &edits)
		c.set(name, c.edited(name, edits))
		c.expectIn(c.texts[name], want)
	}
	c.expect(c.problems(), "")

	c.replace(theory, "is n + n", "is n − 1")
	c.expectIn(c.problems(), "m0/sum/THM is refuted", "twice:10:@grows ∀n·n ∈ ℕ ⇒ double(n) ≥ n | Twice/grows/S-THM is refuted")
}

func TestATheoryInAnotherFolderIsWatched(t *testing.T) {
	options := testOptions(t)
	options.Theories = []string{t.TempDir()}
	c := connect(t, options, map[string]string{m0: "uses Twice\n" + user})
	write := func(content string) {
		c.texts["twice.eventb"] = content
		c.check(os.WriteFile(filepath.Join(options.Theories[0], "twice.eventb"), []byte(content), 0o644))
	}
	write(twice)
	c.initialize()
	c.open(m0, c.texts[m0])
	c.expect(c.problems(), "")
	write(strings.Replace(twice, "n+n", "n+TRUE", 1))
	c.await("the error", func() bool { return c.status.Summary == "✗ errors" })
	c.expectIn(c.problems(), "m0:1:uses | ", " | twice:4:")
}

func TestTheLibraryOfTheories(t *testing.T) {
	c := start(t, map[string]string{c0: "uses Sequences\ncontext c0 constants s axioms @a s ∈ seq(ℕ) theorem @t len(append(s, 1)) = len(s) + 1 end"}, c0)
	c.expect(c.problems(), "")
	c.expectIn(c.hover(c0, "‸len("), "// from Sequences\noperator len(s: seq(T))")
	c.expect(strings.Join(append(c.locations("definition", c.at(c0, "‸len(")), c.locations("references", c.at(c0, "‸len("))...), " "), "c0:2:len c0:2:len")
}
