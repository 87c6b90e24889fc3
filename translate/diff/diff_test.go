package diff

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// lines lists a report, one difference to a line.
func lines(r Report) []string {
	var list []string
	add := func(words ...any) { list = append(list, strings.Join(strings.Fields(fmt.Sprintln(words...)), " ")) }
	changes := func(where string, changes []Change) {
		for _, c := range changes {
			add(where, c.Status, c.Kind, c.OldName, c.Name)
		}
	}
	for _, c := range r.Components {
		if c.Status != Changed || c.OldName != "" && r.Obligations != nil {
			add(c.Status, c.Kind, c.OldName, c.Name)
		}
		changes(c.Name+":", c.Changes)
		for _, e := range c.Events {
			if e.Status != Changed || e.Relations != nil || e.OldLabel != "" {
				add(c.Name+":", e.Status, "event", e.OldLabel, e.Label, strings.Trim(fmt.Sprint(e.Relations), "[]"))
			}
			changes(c.Name+"/"+e.Label+":", e.Changes)
		}
	}
	for _, o := range r.Obligations {
		add(o.Status, o.Component+"/"+o.Name, strings.Join(slices.Concat(
			map[bool][]string{true: {"goal"}}[o.GoalChanged], map[bool][]string{true: {"hypotheses"}}[o.HypothesesChanged]), " "))
	}
	return list
}

func expect(t *testing.T, title string, r Report, want ...string) {
	t.Helper()
	if got := lines(r); !slices.Equal(got, want) || r.Empty() != (len(want) == 0) {
		t.Errorf("%s: got\n\t%s\nwant\n\t%s", title, strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

const tank = `
context limits constants top axioms @type top ∈ ℕ @all ∀n·n ∈ ℕ ⇒ n + top ≥ 0 end
machine tank sees limits variables level open spare other
invariants @range level ∈ 0‥top @flags open ∈ BOOL ∧ spare ∈ BOOL ∧ other ∈ BOOL
events
  event INITIALISATION then @a level ≔ 0 @b open ≔ FALSE end
  event fill where @g1 open = TRUE @g2 level < top then @a level ≔ level + 1 end
  event wait end
end`

func edited(replacements ...string) string { return strings.NewReplacer(replacements...).Replace(tank) }

func TestVersions(t *testing.T) {
	for _, test := range []struct {
		title, after string
		want         []string
	}{
		{"layout, bound names and order without meaning", edited(
			"level < top", "(level)<top // why\n", "∀n·n ∈ ℕ ⇒ n + top", "!k.k : NAT => k+top",
			"@a level ≔ 0 @b open ≔ FALSE", "@b open ≔ FALSE @a level ≔ 0", "event wait end", "", "events", "events event wait end"), nil},
		{"a guard", edited("level < top", "level ≤ top"), []string{"tank/fill: changed guard g2", "changed tank/fill/range/INV hypotheses"}},
		{"an action", edited("level + 1", "level + 2"), []string{"tank/fill: changed action a", "changed tank/fill/range/INV goal"}},
		{"the order of guards", edited("@g1 open = TRUE @g2 level < top", "@g2 level < top @g1 open = TRUE"), []string{"tank/fill: moved guard g2"}},
		{"swapped labels", edited("@g1", "@g2", "@g2", "@g1"), []string{"tank/fill: renamed guard g1 g2", "tank/fill: renamed guard g2 g1"}},
		{"a theorem", edited("@all", "theorem @all"), []string{"limits: changed axiom all", "added limits/all/THM"}},
		{"an event's label", edited("event fill", "event pour"),
			[]string{"tank: renamed event fill pour"}},
		{"an event's label and its action", edited("event fill", "event pour", "level + 1", "level + 2"),
			[]string{"tank: changed event fill pour", "tank/pour: changed action a", "changed tank/pour/range/INV goal"}},
		{"another event", edited("event wait", "event shut then @a open ≔ FALSE"),
			[]string{"tank: removed event wait", "tank: added event shut", "tank/shut: added action a", "added tank/shut/flags/INV"}},
		{"a machine's name", edited("machine tank", "machine vat"), []string{"renamed machine tank vat"}},
		{"a machine's name and a guard", edited("machine tank", "machine vat", "level < top", "level ≤ top"),
			[]string{"changed machine tank vat", "vat/fill: changed guard g2", "changed vat/fill/range/INV hypotheses"}},
		{"a context's name", edited("limits", "bounds"), []string{"renamed context limits bounds", "tank: renamed sees limits bounds"}},
		{"the order of variables", edited("level open spare", "open level spare"), []string{"tank: moved variable open"}},
		{"convergence", edited("event wait", "anticipated event wait"), []string{"tank/wait: changed convergence"}},
		{"a type", edited("spare ∈ BOOL", "spare ∈ ℤ"), []string{
			"tank: changed variable spare", "tank: changed invariant flags",
			"changed tank/INITIALISATION/flags/INV goal", "changed tank/fill/range/INV hypotheses"}},
		{"a new context", tank + " context more extends limits sets S end", []string{"added context more", "more: added extends limits", "more: added set S"}},
	} {
		expect(t, test.title, Versions(translatetest.Text(t, tank), translatetest.Text(t, test.after)), test.want...)
	}
}

func TestOrderThatChangesGeneratedCode(t *testing.T) {
	const model = `context c sets S T constants a b axioms @a a ∈ S ∧ b ∈ S end
machine m sees c variables x y z invariants @t x ∈ ℤ ∧ y ∈ ℤ ∧ z ∈ ℤ events
  event INITIALISATION then @a x, y, z ≔ 0, 0, 0 end
  event e any p q where @g p < q then @x x :∈ ℤ @y y :∈ ℤ @z z ≔ p end
end`
	for _, test := range []struct {
		old, new string
		want     []string
	}{
		{"any p q", "any q p", []string{"m/e: moved parameter q"}},
		{"@x x :∈ ℤ @y y :∈ ℤ", "@y y :∈ ℤ @x x :∈ ℤ", []string{"m/e: moved action y"}},
		{"@y y :∈ ℤ @z z ≔ p", "@z z ≔ p @y y :∈ ℤ", nil},
		{"constants a b", "constants b a", []string{"c: moved constant b"}},
		{"sets S T", "sets T S", []string{"c: moved set T"}},
	} {
		after := strings.Replace(model, test.old, test.new, 1)
		expect(t, test.new, Versions(translatetest.Text(t, model), translatetest.Text(t, after)), test.want...)
		expect(t, test.new+", as written", AsWritten(load.Text(model), load.Text(after)), test.want...)
	}
}

func TestReferencesFollowARenaming(t *testing.T) {
	after := strings.NewReplacer("m0", "base", "event low", "event small", "refines low", "refines small").Replace(refinements)
	expect(t, "renamed", Versions(translatetest.Text(t, refinements), translatetest.Text(t, after)),
		"base: renamed event low small", "m1: renamed refines m0 base", "m1/reset: renamed refines low small",
		"other: renamed refines m0 base", "twin: renamed refines m0 base")
}

func TestAnInvalidComponentIsLeftOut(t *testing.T) {
	after := translatetest.Text(t, edited("n + top", "top + n", "level + 1", "level + 2"))
	after.Machine("tank").Invalid = true
	expect(t, "invalid", Versions(translatetest.Text(t, tank), after), "limits: changed axiom all")
}

const refinements = `
machine m0 variables x invariants @i x ∈ ℕ events
  event INITIALISATION then @a x ≔ 0 end
  event step any d where @g d ∈ ℕ then @a x ≔ x + d end
  event low where @g x < 5 then @a x ≔ 5 end
  event high where @g x > 5 then @a x ≔ 5 end
  event idle end
  event lost end
end
machine m1 refines m0 variables x y invariants @i y ∈ ℕ variant y events
  event INITIALISATION extends INITIALISATION then @b y ≔ 0 end
  event one refines step with @d d = 1 then @a x ≔ x + 1 end
  event step extends step end
  event reset refines low high where @g x ≠ 5 then @a x ≔ 5 end
  event idle extends idle end
  convergent event tick where @g y > 0 then @a y ≔ y − 1 end
end
machine m2 refines m1 variables x y events
  event INITIALISATION extends INITIALISATION end
  event one extends one end
  event step extends step where @h d > y end
  event reset extends reset end
  event idle extends idle end
  event tock extends tick end
end
machine other refines m0 variables x events
  event INITIALISATION extends INITIALISATION end
  event idle extends idle end
end
machine twin refines m0 variables x events
  event INITIALISATION extends INITIALISATION end
  event idle extends idle where @g x = 0 end
end`

func TestMachines(t *testing.T) {
	model := translatetest.Text(t, refinements)
	want := []string{
		"m2: added variable y", "m2: added invariant i", "m2: added variant vrn",
		"m2: changed event INITIALISATION extended", "m2/INITIALISATION: added action b",
		"m2: changed event step one refined split",
		"m2/one: removed parameter d", "m2/one: removed guard g", "m2/one: added witness d", "m2/one: changed action a",
		"m2: changed event step extended split", "m2/step: added guard h",
		"m2: changed event low reset refined merged", "m2/reset: changed guard g",
		"m2: changed event high reset refined merged", "m2/reset: changed guard g",
		"m2: unchanged event idle extended",
		"m2: added event tock new", "m2/tock: added guard g", "m2/tock: added action a",
		"m2: removed event lost unrefined",
	}
	expect(t, "two levels", Machines(model.Machine("m0"), model.Machine("m2")), want...)
	expect(t, "backwards", Machines(model.Machine("m2"), model.Machine("m0")), want...)
	expect(t, "itself", Machines(model.Machine("m1"), model.Machine("m1")))
	expect(t, "siblings", Machines(model.Machine("other"), model.Machine("twin")), "twin/idle: added guard g")
}

func TestAsWrittenNeedsNoNeighboursAndNoValidFormulas(t *testing.T) {
	before := load.Text("machine m sees elsewhere invariants @a ∀x·x∈S @b 1 + + 2 @c ∅ = (∅ ⦂ ℙ(S)) @d ∀x⦂S·x = x end")
	after := load.Text("machine m sees elsewhere invariants @a ∀y · y ∈ S @b 1 + + 3 @c ∅ = (∅ ⦂ ℙ(T)) @d ∀x⦂T·x = x end")
	expect(t, "as written", AsWritten(before, after), "m: changed invariant b", "m: changed invariant c", "m: changed invariant d")
}
