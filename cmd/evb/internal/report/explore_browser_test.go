//go:build external

package report

import (
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func TestSteppingThroughAViolation(t *testing.T) {
	m := translatetest.Text(t, `machine tank variables level open invariants @t level ∈ ℕ ∧ open ∈ BOOL @safe level ≤ 1 events
		event INITIALISATION then @a level, open ≔ 0, FALSE end
		event turn then @a open ≔ bool(open = FALSE) end
		event fill where @g open = TRUE then @a level ≔ level + 1 end
		event alarm where @high level > 5 end
	end`).Machines[0]
	in, err := explore.Prepare(t.Context(), m, explore.Setup{})
	if err != nil {
		t.Fatal(err)
	}
	e := &Exploration{Machine: m, Instance: in}
	if e.Result, err = in.Explore(t.Context(), explore.Options{KeepEdges: true}); err != nil {
		t.Fatal(err)
	}
	e.Draw(t.Context(), nil, MostNodes)
	b := open(t, func(p *terminal.Printer) error { return e.Write(p, "html") })
	const shown = ".picture:not([hidden]) "
	b.expectCount(shown+".node", 5)
	b.expect("#events tbody td", "1 |  | 4 |  | 2 |  | never | held back by guard high: level > 5")
	b.expect(shown+".node.current.faulty text", "level = 2 | open = TRUE")
	b.expectCount(shown+".arrow.passed", 4)

	b.click("[data-move=first]")
	b.click("[data-move=next]")
	b.expect(".stepper output", "step 1 of 3")
	b.expect(".violation .values td", "0 | TRUE")
	b.expect(".violation .differs th", "open")
	b.expect(shown+".node.current text", "level = 0 | open = TRUE")

	b.do(chromedp.Evaluate(`{ const menu = document.getElementById("view"); menu.value = "by open"; menu.dispatchEvent(new Event("change")); }`, nil))
	b.expect(shown+".node.current text", "TRUE | 3 states")

	var overflow int
	b.view(390, 800, "dark")
	if b.do(chromedp.Evaluate(`document.documentElement.scrollWidth - innerWidth`, &overflow)); overflow > 0 {
		t.Errorf("on a phone the page is %d pixels too wide", overflow)
	}
}
