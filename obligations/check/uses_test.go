package check_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
)

// support lists what each proof uses, and after a semicolon what it rests on.
func support(outcome *check.Outcome) map[string]string {
	lists := map[string]string{}
	for _, r := range outcome.Results {
		var names []string
		for _, use := range r.Uses {
			names = append(names, strings.ReplaceAll(use.Component+"/"+use.Event+"/"+use.Label, "//", "/"))
		}
		for i, o := range r.RestsOn {
			names = append(names, strings.Repeat("; ", max(1-i, 0))+o.FullName())
		}
		lists[r.Obligation.FullName()] = strings.Join(names, " ")
	}
	return lists
}

func TestAProofNamesEachClauseWhereItIsWritten(t *testing.T) {
	const source = `
context c sets S constants top on off axioms @idle top < 1000 @top top > 0 @states partition(S, {on}, {off}) end
machine a sees c variables n invariants @n n ∈ 0‥top events
  event INITIALISATION then @a n ≔ 0 end
  event up any k where @k k ∈ ℕ @room n + k ≤ top then @a n ≔ n + k end
end
machine b refines a sees c variables n total s invariants @total total ∈ ℕ @s s ∈ S theorem @two s = on ∨ s = off events
  event INITIALISATION extends INITIALISATION then @b total, s ≔ 0, on end
  event raise extends up where @idle total < 50 then @b total ≔ total + k end
  event reset then @c total :∈ 1‥5 end
end`
	for _, options := range []check.Options{{NoSearch: true}, {NoProver: true}} {
		got := support(run(t, source, options))
		for name, want := range map[string]string{
			"a/INITIALISATION/n/INV": "c/top",
			"a/up/n/INV":             "a/n a/up/k a/up/room",
			"b/two/THM":              "c/states",
			"b/raise/total/INV":      "b/total a/up/k",
			"b/reset/total/INV":      "b/reset/c",
			"b/reset/c/FIS":          "",
		} {
			if got[name] != want {
				t.Errorf("with %+v, %s uses %q, want %q", options, name, got[name], want)
			}
		}
	}
}

func TestAProofRestsOnWhatIsNotProvedOfItsClauses(t *testing.T) {
	got := support(run(t, `
machine a variables n d invariants @type n ∈ ℤ ∧ d ∈ ℤ theorem @false n > 5 theorem @weaker n ≠ 0 theorem @true n = n events
  event go where @ratio 8 ÷ d = 2 theorem @again 8 ÷ d ≥ 2 end
end
machine b refines a variables n d events
  event go refines go where @same 8 ÷ d = 2 theorem @more 8 ÷ d + n > 1 + n end
end`, check.Options{}))
	for name, want := range map[string]string{
		"a/weaker/THM":   "a/false ; a/false/THM",
		"a/true/THM":     "",
		"a/go/again/THM": "a/go/ratio ; a/go/ratio/WD",
		"b/go/more/THM":  "b/go/same ; a/go/ratio/WD",
	} {
		if got[name] != want {
			t.Errorf("%s has %q, want %q", name, got[name], want)
		}
	}
}

func TestAProofRestsOnTheDefinednessOfARepeatedAction(t *testing.T) {
	outcome := run(t, `context c constants s axioms @s s ⊆ ℤ end
machine a sees c variables y invariants @y y ∈ ℤ events event e then @count y :∣ y' = card(s) end end
machine b refines a sees c variables y invariants @j y = 0 ∨ finite(s) events event e refines e then @same y :∣ y' = card(s) end end`, check.Options{})
	if got := support(outcome)["b/e/j/INV"]; got != "b/e/same ; a/e/count/WD" {
		t.Errorf("got %q", got)
	}
}

func TestAProofRestsOnWhatItsTheoremsRestOn(t *testing.T) {
	outcome := run(t, `context c constants m axioms @m m ∈ ℤ theorem @false m > 5 end
context d extends c constants k axioms @k k = m + 1 theorem @middle k > 6 theorem @last k > 6 ∨ k = 0 end`, check.Options{})
	if got := support(outcome)["d/last/THM"]; got != "d/middle ; c/false/THM" {
		t.Errorf("got %q", got)
	}
}

// provesAgain reports whether the engine that proved a result does so from its uses alone.
func provesAgain(t testing.TB, pool *solver.Pool, r check.Result) bool {
	var hypotheses []*formula.Formula
	for _, use := range r.Uses {
		hypotheses = append(hypotheses, use.Hypothesis.Formula)
	}
	if r.By == check.BySearch {
		again, err := search.New(pool, search.Scope{}).Start(hypotheses, r.Obligation.ExactGoal()).Run(t.Context())
		return err == nil && again.Verdict == search.Proved
	}
	for _, effort := range []prove.Effort{prove.Quick, prove.Thorough} {
		if again, _ := prove.New(pool).Prove(t.Context(), hypotheses, r.Obligation.Goal, effort); again.Proved {
			return true
		}
	}
	return false
}

// randomMachine returns a machine over a few counters and sets, with many true obligations.
func randomMachine(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	number := func() string { return pick("x", "y", "z", "top", "0", "1") }
	set := func() string { return pick("a", "b", "{on}", "a ∪ b", "a ∖ b") }
	clause := func() string {
		return pick(number()+pick(" ≤ ", " < ")+number()+pick("", " + 1", " + top"), set()+" ⊆ "+set(), pick("on", "off")+pick(" ∈ ", " ∉ ")+set())
	}
	text := "context c sets S constants top on off axioms @top top > 2 @S partition(S, {on}, {off}) end\n" +
		"machine m sees c variables x y z a b invariants @x x ∈ ℕ @y y ∈ ℕ @z z ∈ ℕ @sets a ∪ b ⊆ S"
	for i := range 4 {
		text += fmt.Sprintf(" @i%d %s", i, clause())
	}
	text += " events"
	for i := range 3 {
		text += fmt.Sprintf("\nevent e%d where @g %s @h %s then @n %s ≔ %s @s %s ≔ %s end", i, clause(), clause(), pick("x", "y"), number()+pick("", " + 1"), pick("a", "b"), set())
	}
	return text + " end"
}

func TestEverySequentIsProvedAgainFromWhatItUses(t *testing.T) {
	pool, random, shrunk := solvertest.Pool(t), rand.New(rand.NewPCG(3, 4)), map[string]int{}
	for i := range 16 {
		source := randomMachine(random)
		for _, r := range run(t, source, check.Options{NoProver: i%2 == 0}).Results {
			if r.Verdict != check.Proved {
				continue
			}
			if len(r.Uses) > 0 && len(r.Uses) < 5 {
				shrunk[r.By]++
			}
			if !provesAgain(t, pool, r) {
				t.Errorf("%s does not follow from %+v\n%s", r.Obligation.Name, r.Uses, source)
			}
		}
	}
	if shrunk[check.ByProver] < 10 || shrunk[check.BySearch] < 10 {
		t.Errorf("too few proofs use a few hypotheses: %v", shrunk)
	}
}

// BenchmarkUsesAreEnough proves each proved obligation of the projects in $EVB_CORPUS again from its uses.
func BenchmarkUsesAreEnough(b *testing.B) {
	folders, _ := filepath.Glob(filepath.Join(os.Getenv("EVB_CORPUS"), "*"))
	if os.Getenv("EVB_CORPUS") == "" {
		folders = []string{"../../models/socialnet"}
	}
	pool := solvertest.Pool(b)
	for b.Loop() {
		proofs, uses, lost := 0, 0, 0
		for _, folder := range folders {
			projects, err := load.Path(b.Context(), folder)
			if err != nil {
				continue
			}
			model, _ := translate.Check(projects[0])
			outcome, err := check.Run(b.Context(), pool, obligations.Generate(model), check.Options{NoSearch: true, Timeout: 300 * time.Millisecond})
			if err != nil {
				b.Fatal(err)
			}
			for _, r := range outcome.Results {
				if r.Verdict != check.Proved {
					continue
				}
				if proofs, uses = proofs+1, uses+len(r.Uses); !provesAgain(b, pool, r) {
					lost++
					b.Logf("%s/%s is not proved again", folder, r.Obligation.FullName())
				}
			}
		}
		b.ReportMetric(float64(proofs), "proofs")
		b.ReportMetric(float64(uses)/float64(proofs), "uses/proof")
		b.ReportMetric(float64(lost), "lost")
	}
}
