package eval

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// world has the carrier set S = {a, b, c}, and the constants that it defines.
func world(t *testing.T) (Evaluator, formulatest.Scope) {
	t.Helper()
	scope, s := formulatest.NewScope("S"), NewCarrier("a", "b", "c")
	ev := Evaluator{Names: map[string]Value{"S": s}}
	for _, x := range s.Members() {
		ev.Names[x.String()], scope[x.String()] = x, formula.GivenType("S")
	}
	for _, constant := range [][2]string{
		{"r", "{a↦1, a↦2, b↦2}"},
		{"f", "{a↦1, b↦2}"},
		{"square", "λx·x∈ℕ ∣ x∗x"},
		{"double", "λx·x∈ℤ ∣ 2∗x"},
		{"evens", "{x ∣ x∈ℕ ∧ x mod 2=0}"},
	} {
		definition := scope.Expression(t, constant[1])
		v, err := ev.Value(t.Context(), definition)
		if err != nil {
			t.Fatal(err)
		}
		ev.Names[constant[0]], scope[constant[0]] = v, definition.Type
	}
	return ev, scope
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

func TestValues(t *testing.T) {
	ev, scope := world(t)
	for _, line := range lines(`
(−7)÷2  is  −3
7÷(−2)  is  −3
0^0 + 1^(10^30)  is  2
2^100  is  1267650600228229401496703205376
{c, a, c}  is  {a, c}
{1↦(2↦3)}  is  {1 ↦ (2 ↦ 3)}
ℙ({a, b})  is  {∅, {a}, {a, b}, {b}}
{ℕ, 1‥2, {2, 1}}  is  {{1, 2}, ℕ}
r∼;f  is  {1 ↦ 1, 2 ↦ 1, 2 ↦ 2}
r <+ {a↦0}  is  {a ↦ 0, b ↦ 2}
f ⊗ f  is  {a ↦ (1 ↦ 1), b ↦ (2 ↦ 2)}
{a↦1} ∥ {b↦2}  is  {a ↦ b ↦ (1 ↦ 2)}
f;succ;square  is  {a ↦ 4, b ↦ 9}
square[{−1, 3}]  is  {9}
double∼[1‥6]  is  {1, 2, 3}
(square <+ {2↦0})(2) + (square <+ {2↦0})(3)  is  9
((ℕ ◁ double) ∪ (λx·x<0 ∣ 0))(−4)  is  0
prj2(1↦TRUE)  is  TRUE
1‥3 ◁ id  is  {1 ↦ 1, 2 ↦ 2, 3 ↦ 3}
ℕ ∖ ℕ1  is  {0}
ℕ ∖ {0}  is  ℕ ∖ {0}
square  is  λx·x ∈ ℕ ∣ x ∗ x
BOOL → ℕ  is  {FALSE, TRUE} → ℕ
min(evens ∖ {0})  is  2
max({x ∣ 3∗x<10^20})  is  33333333333333333333
card(1‥10^12)  is  1000000000000
card(ℙ(1‥70))  is  1180591620717411303424
card(1‥20 ⤖ 1‥20)  is  2432902008176640000
card(ℕ → {1})  is  1
card({1} <->> ℕ)  is  1
{x↦y ∣ x+y=2 ∧ x∈ℕ ∧ y∈ℕ}  is  {0 ↦ 2, 1 ↦ 1, 2 ↦ 0}
{x ∣ ∃y·y∈ran(r) ∧ x=y+1}  is  {2, 3}
{s ∣ s={1} ∨ s⊂{2}}  is  {∅, {1}}
⋂x·x∈1‥3 ∣ x‥10^9 ∩ 0‥4  is  {3, 4}
union({ℕ1, {−1}}) ∩ −2‥1  is  {−1, 1}
`) {
		text, want, _ := strings.Cut(line, "  is  ")
		got, err := ev.Value(t.Context(), scope.Expression(t, text))
		if err != nil || got.String() != want {
			t.Errorf("%s = %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestTruths(t *testing.T) {
	ev, scope := world(t)
	for _, text := range lines(`
square = (λn·n∈ℕ ∣ n∗n)
square ∈ ℕ → ℕ
double ∈ ℤ ↣ ℤ ∧ double ∉ ℤ ↠ ℤ
succ ∈ ℤ ⤖ ℤ ∧ succ∼ = pred
ℕ ◁ succ ∈ ℕ ⤖ ℕ1
ran(ℕ ◁ double) = evens
evens ⊂ ℕ ∧ ¬finite(evens) ∧ finite(evens ∩ 0‥10^15)
partition(ℕ, {0}, ℕ1) ∧ ¬partition(ℤ, ℕ, ℕ1)
ℕ × S ⊆ ℤ × S ∧ ℙ(ℕ1) ⊆ ℙ(ℕ) ∧ S → ℕ ⊆ S ⇸ ℤ
¬finite(S → ℕ) ∧ finite(ℕ ↣ S) ∧ ¬finite(square)
∃b·∀x·x∈ℕ ⇒ b≤x
¬(∃b·∀x·x∈ℕ ⇒ b≥x)
∃b·∀x·x∈ran(r) ⇒ b≥x
∃b·∀x·x∈ran(1‥900 ◁ square) ⇒ b≥x
∀x·∃y·y>x
∀x·∃y·x=2∗y ∨ x=2∗y+1
¬(∃x,y·4∗x+6∗y=1)
∃x·x>10^30 ∧ x<10^30+2
∃x·x∗x=49
¬(∀x·x∈ℕ ⇒ x∗x<10000)
∀x·x∗x≥0
∀x,y·max({y−x, x−y}) = max({x−y, y−x})
∀x·min(x‥x+5) < max({x, x+1})
card(ℕ → 1‥0) = 0
∀x·x∈ℕ ⇒ double(x)≥x
∀x,y·x∈ℕ ∧ y>0 ⇒ x mod y<y
∀n·n∈ℕ ⇒ 1‥n ⊆ ℕ1
∀p·p∈S×ℕ ⇒ p∈S×ℤ
∀x,y·y>1 ∧ x↦y∈r ⇒ y=2
∀x·x∈dom(f) ⇒ f(x)>0
∀x·x∉1‥5 ∨ 10÷x>1
∀x·x∈1‥1000 ⇔ x>0 ∧ x<1001
∃n,g·g∈1‥n ⤖ S
∃g·g∈S → ℕ ∧ g[{a}]≠g[{b}]
∃s·s⊆ℕ ∧ 1∈s ∧ 2∉s
¬(c∈dom(f) ∧ f(c)=0)
(∀x·x∗x≠2) ∨ 1=1
`) {
		p := scope.Predicate(t, text)
		for want, f := range map[bool]*formula.Formula{true: p, false: formula.New(formula.Not, p)} {
			if got, err := ev.Holds(t.Context(), f); err != nil || got != want {
				t.Errorf("%v is %v, %v; want %v", f, got, err, want)
			}
		}
	}
}

func TestFailures(t *testing.T) {
	ev, scope := world(t)
	for want, texts := range map[error]string{ErrUndefined: `
1÷0=0
(−1) mod 2=1
(−1)^2=1
2^(−1)=0
f(c)=0 ∧ ⊥
r(b)=2
square(−1)=1
(square∼ ∪ {4↦0})(9)=3
card(ℕ)=0
card(evens)=0
max(ℕ)=0
max(evens)=0
min(1‥0)=0
inter(∅⦂ℙ(ℙ(S)))=S
(⋂x·x∈1‥0 ∣ {x})=∅
∃x·x=a ∨ f(x)=0
∃x·f(x)=1 ∧ x∈dom(f)
∀x·x∈ℕ ⇒ 1÷(x−10^9)=7
(λx·x∈ℕ ∣ 6÷x)(2)=3
⊥ ⇔ 1÷0=0
`, ErrUndecided: `
2^(10^9)>0
card(ℙ(1‥10^9))>0
∀x·x=0 ∨ (∀y·x∗x≠2∗y∗y)
∀s·s⊆ℕ ∧ s≠∅ ⇒ (∃m·m∈s ∧ (∀x·x∈s ⇒ m≤x))
unbound=1
`} {
		for _, text := range lines(texts) {
			got, err := ev.Holds(t.Context(), scope.Predicate(t, text))
			if !errors.Is(err, want) {
				t.Errorf("%s is %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestWorkIsLimited(t *testing.T) {
	ev, scope := world(t)
	slow := scope.Predicate(t, "∀s,u·s⊆1‥16 ∧ u⊆1‥16 ⇒ s∩u ⊆ s")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ev.Holds(cancelled, slow); !errors.Is(err, context.Canceled) || !errors.Is(err, ErrUndecided) {
		t.Errorf("with a cancelled context: %v", err)
	}
	ev.Steps = 1000
	if _, err := ev.Holds(t.Context(), slow); !errors.Is(err, ErrUndecided) {
		t.Errorf("with few steps: %v", err)
	}
}
