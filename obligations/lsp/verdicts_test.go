package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/rodin"
)

const (
	c0 = "c0.eventb"
	m0 = "m0.eventb"
	m1 = "m1.eventb"
)

// tank has characters beyond the basic plane before its names, where UTF-16 counts differently.
var tank = map[string]string{
	c0: `context c0
constants top // the tank's *size*
axioms
  @𝔸 top : NAT1
end
`,
	m0: `machine m0 sees c0
variables level // in litres
invariants
  @𝔹 level ∈ 0‥top
  @type level ∈ ℤ
events
  event INITIALISATION
    then
      @empty level ≔ 0
  end
  event fill
    any n
    where
      @𝔽 n ∈ ℕ
      @fits level + n <= top
    then
      @add level ≔ level + n
  end
  event drain
    any out
    where
      @some out ∈ 0‥level
    then
      @take level :∣ level' = level − out
  end
end
`,
	m1: `machine m1 refines m0 sees c0
variables level count
invariants
  @count count ∈ ℕ ∧ (∀k·k > level ⇒ k > 0)
events
  event INITIALISATION extends INITIALISATION
    then
      @zero count ≔ 0
  end
  event fill extends fill
    where
      @more n > 0
    then
      @note count ≔ count + 1
  end
  event drain refines drain
    with
      @out out = level
    then
      @take level ≔ 0
  end
end
`,
}

func TestARefutedObligationComesAndGoesWithItsCause(t *testing.T) {
	c := start(t, tank, m0)
	c.expect(c.problems(), "")
	proved := `
machine m0 | ✓ 4 proved
@𝔹 level | ✓ 3 proved
@type level | no obligations
event INITIALISATION | ✓ 1 proved
event fill | ✓ 1 proved
event drain | ✓ 2 proved`
	c.expect(c.tallies(m0), proved)

	c.replace(m0, "level + n <= top", "level <= top")
	c.expectIn(c.problems(), "m0:4:@𝔹 level ∈ 0‥top | m0/fill/𝔹/INV is refuted: ", " | m0:11:fill")
	c.expectIn(c.tallies(m0), "@𝔹 level | ✗ 1 refuted, 2 proved", "event fill | ✗ 1 refuted", "event drain | ✓ 2 proved")
	c.expect(c.status.Summary[:len("✗ 1 refuted")], "✗ 1 refuted")

	// With an error, the refutation is withdrawn and the tallies say that they are old.
	c.replace(m0, "level <= top", "level + <= top")
	c.expectIn(c.problems(), "m0:15:<= | expected")
	if problems := c.problems(); strings.Contains(problems, "refuted") {
		t.Errorf("a verdict of the earlier text is still shown:\n%s", problems)
	}
	c.expectIn(c.tallies(m0), "event fill | was: 1 refuted", "event drain | was: 2 proved")

	c.replace(m0, "level + <= top", "level + n <= top")
	c.expect(c.problems(), "")
	c.expect(c.tallies(m0), proved)
}

func TestAnEditReachesTheRefinementsThatAreNotOpen(t *testing.T) {
	c := start(t, tank, m0)
	c.replace(m0, "out ∈ 0‥level", "out ∈ 1‥level")
	c.expectIn(c.problems(), "m1:16:drain | m1/drain/some/GRD is refuted", " | m0:22:@some out ∈ 1‥level")

	c.notify("textDocument/didClose", c.about(m0))
	c.await("the withdrawal", func() bool { return len(c.published[c.uri(m1)].Diagnostics) == 0 })
}

func TestErrorsHaveExactRanges(t *testing.T) {
	c := start(t, tank, m0)
	for _, test := range [][3]string{
		{"@𝔽 n ∈ ℕ", "@𝔽 n : NAT & levle > 0", "m0:14:levle | levle is not declared; did you mean level?"},
		{"@𝔽 n ∈ ℕ", "@𝔽 n : NAT /* 𝔸 */ & n <: <: NAT", "m0:14:<: | expected"},
		{"@𝔽 n ∈ ℕ", "@𝔽 n : NAT &", "m0:14:& | expected"},
		{"@𝔽 n ∈ ℕ", "@𝔽 n : NAT & n : BOOL", "m0:14:BOOL | BOOL has type"},
		{"sees c0", "sees c9", "m0:1:c9 | m0 sees"},
	} {
		c.set(m0, strings.Replace(tank[m0], test[0], test[1], 1))
		c.expectIn(c.problems(), test[2])
		c.set(m0, strings.ReplaceAll(c.texts[m0], "\n", "\r\n"))
		c.expectIn(c.problems(), test[2])
	}
}

func TestAHalfTypedClauseHidesNoOtherError(t *testing.T) {
	c := start(t, tank, m0)
	for _, typed := range []string{"@", "@new", "@new level ∈ {", "theorem x", "/* note"} {
		c.set(m0, strings.NewReplacer("  @type", "  "+typed+"\n  @type", "0‥level", "0‥levle").Replace(tank[m0]))
		problems := c.problems()
		if c.expectIn(problems, "m0:23:levle | levle is not declared"); strings.Count(problems, "\n") != 1 {
			t.Errorf("%q does not give one more error:\n%s", typed, problems)
		}
	}
}

func TestChangesOnTheDiskAreNoticed(t *testing.T) {
	c := start(t, tank, m0)
	c.check(os.Remove(filepath.Join(c.dir, c0)))
	c.await("the error", func() bool { return c.status.Summary == "✗ errors" })

	// The context comes back as Rodin's XML, and no longer says that there is room in the tank.
	xml, err := rodin.WriteContext(load.Text("context c0 constants top axioms @a top : INT end").Contexts[0])
	c.check(err)
	c.store("c0.buc", string(xml))
	c.await("the refutation", func() bool { return strings.Contains(c.status.Summary, "refuted") })
	c.expectIn(c.problems(), "m0/INITIALISATION/𝔹/INV is refuted")
	c.expectIn(c.locations("definition", c.at(m0, "0‥‸top"))[0], "c0.buc:")
	c.expectIn(c.renameError(m0, "0‥‸top", "size"), "c0.buc", "only unquoted names in .eventb files")
}

func TestContradictoryAxiomsAreShown(t *testing.T) {
	c := start(t, tank, c0)
	c.replace(c0, "NAT1", "NAT1 & top < 0")
	c.expectIn(c.problems(), "c0:1:c0 | the axioms are contradictory")
	c.expectIn(c.hover(c0, "@‸𝔸"), "m0/INITIALISATION/𝔹/INV")
}

func TestTheQuickFixAddsTheMissingGuard(t *testing.T) {
	c := start(t, tank, m0)
	for _, at := range []string{"@𝔹 le‸vel", "@add ‸level"} {
		c.set(m0, strings.Replace(tank[m0], "      @fits level + n <= top\n", "", 1))
		c.expectIn(c.problems(), "m0/fill/𝔹/INV is refuted")
		c.fix(m0, at, "Add the guard ")
		c.expect(c.problems(), "")
	}
}

func TestTheQuickFixMayEditAFileThatIsNotOpen(t *testing.T) {
	c := start(t, map[string]string{
		c0: "context c0\r\nsets S /* 𝔸 */\r\nconstants s\r\naxioms\r\n  @𝔸 s ⊆ S\r\nend\r\n",
		m0: "machine m0 sees c0 invariants theorem @t card(s) ≥ 0 events event INITIALISATION end end",
	}, m0)
	c.expectIn(c.problems(), "m0/t/WD is refuted")
	c.fix(m0, "‸card", "Add the axiom finite(")
	c.expect(c.problems(), "")
}
