package policy

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func decide(t *testing.T, model, text string, options Options) *Result {
	t.Helper()
	suite := mustResolve(t, translatetest.Text(t, model), text)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // which a search beyond the scope may need
	defer cancel()
	r, err := suite.Checks[0].Run(ctx, solvertest.Pool(t), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// gist writes the verdict, the evidence and the heart of the explanation.
func gist(r *Result) string {
	parts := []string{string(r.Verdict), string(r.Evidence)}
	for _, gain := range r.Gains {
		parts = append(parts, gain.Sentence, gain.Because)
	}
	if o := r.Obstacle; o != nil {
		parts = append(parts, o.Policy, o.Call, o.Label, o.Condition)
	}
	if r.Verdict == Interferes {
		for _, step := range r.Story.Runs[1].Steps {
			parts = append(parts, string(step.Outcome))
		}
	}
	return strings.Join(strings.Fields(strings.Join(append(parts, r.Reason), " ")), " ")
}

func TestVerdicts(t *testing.T) {
	const base = keysVocabulary + `performer count = ∅ ⦂ ℙ(PERSON); performer rekey = key[{r}];
		Build() { build(hall, ann) } Nothing() {}` + "\n"
	for _, c := range []struct{ name, text, want string }{
		{"a gain", "Lend() { copy(hall, ann, bob) } check Lend after Build complies with Build;",
			"breach replayed bob gains enter on hall at step 2, copy(hall, ann, bob)"},
		{"a gain that is taken back", "Lend() { copy(hall, ann, bob); return(hall, bob) } check Lend after Build complies with Build;",
			"breach replayed bob gains enter on hall at step 2, copy(hall, ann, bob), and loses it later"},
		{"a permission that the old policy ends", "Leave() { return(room, bob) } check Nothing complies with Leave;",
			"breach replayed bob keeps enter on room, which Leave takes away"},
		{"a policy and itself", "Lend() { copy(hall, ann, bob); return(hall, bob) } check Lend after Build complies with Lend after Build;",
			"complies proved"},
		{"named sets", "A() { open-to(hall, staff) } B() { open-to(hall, guests) } check B after Build complies with A after Build;",
			"breach replayed person1 gains enter on hall at step 2, open-to(hall, guests) person1 is in guests, and not in staff"},
		{"another object", "More() { build(shed, bob) } check More after Build complies with Build on hall;", "complies proved"},
		{"a replacement", "More() { build(shed, ann) } check More after Build complies with Build where shed replaces hall;", "complies proved"},
		{"a replacement is compared too", "More() { build(shed, bob) } check More after Build complies with Build on hall where shed replaces hall;",
			"breach replayed bob gains enter on shed at step 2, build(shed, bob)"},
		{"an action that only removes", "Change() { rekey(hall) } check Change after Build complies with Build;", "complies proved"},
		{"choices of two policies", "A() { rekey(room) } B() { rekey(room) } check B complies with A;",
			"breach replayed person1 keeps enter on room, which A takes away"},
		{"names that must be equal", "Lend() { copy(hall, cat, bob) } check Lend after Build complies with Build;",
			"breach replayed bob gains enter on hall at step 2, copy(hall, cat, bob)"},
		{"a plain set", "permission inside = ran(key); check Build complies with Nothing assuming built = ∅;",
			"breach replayed ann gains inside at step 1, build(hall, ann)"},

		{"any state", "P() { return(room, bob) } check executable P;", "executable replayed"},
		{"the initial state", "P() { return(room, bob) } check executable P from initialisation;",
			"not-executable proved P return(room, bob) holds of return room ↦ bob ∈ key"},
		{"the first obstacle", "P() { copy(hall, ann, ann); build(hall, ann) } check executable P after Build;",
			"not-executable proved P after Build copy(hall, ann, ann) lacks of copy hall ↦ ann ∉ key"},
		{"contradictory assumptions", "assume ann ∈ ran(key); check Build complies with Build assuming built = ∅;",
			"not-executable proved the assumption built = ∅"},
		{"policies that exclude each other", "P() { return(hall, ann) } check P complies with Build;",
			"not-executable proved P return(hall, ann) holds of return hall ↦ ann ∈ key"},
		{"a condition", "operation leave(r, p) = return() when key[{r}] ≠ {p};\nP() { leave(hall, ann) } check executable P after Build;",
			"not-executable proved P after Build leave(hall, ann) the condition after “when” key[{hall}] ≠ {ann}"},
		{"integers", "P() { count(n); count(1 - n) } check executable P;", "not-executable proved P count(1 − n) positive of count 1 − n > 0"},

		{"purging goes past the first step", "P() { copy(hall, ann, bob); copy(hall, bob, cat); copy(hall, cat, dan) } check bob does not interfere with dan in P after Build;",
			"interferes replayed taken taken purged skipped"},
		{"steps that the observer cannot see", "unknown cat ∈ PERSON;\nP() { copy(hall, ann, bob); count(1) } check ann does not interfere with cat in P assuming cat ≠ bob;",
			"no-interference proved"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := gist(decide(t, keys, base+c.text, Options{})); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestAPassWithNoProofGivesItsScope(t *testing.T) {
	const text = keysVocabulary + `A() { open-to(hall, staff) } B() { open-to(hall, guests) }
		check B complies with A assuming guests ⊆ staff;`
	r := decide(t, keys, text, Options{Scope: search.Scope{Default: 4}, NoProver: true})
	if gist(r) != "complies bounded" || r.Scope["PERSON"] != 4 {
		t.Errorf("got %s with %v", gist(r), r.Scope)
	}
}

func TestABreachMayNeedMoreThanTheScope(t *testing.T) {
	for _, assumption := range []string{"finite(guests) ∧ (card(guests) < 50 ⇒ guests ⊆ staff)", "finite(guests) ⇒ guests ⊆ staff"} {
		text := keysVocabulary + "A() { open-to(hall, staff) } B() { open-to(hall, guests) } check B complies with A assuming " + assumption + ";"
		if r := decide(t, keys, text, Options{Scope: search.Scope{Default: 4}}); r.Verdict != Breach {
			t.Errorf("%s: got %s, %s", assumption, gist(r), r.Reason)
		}
	}
}

func TestTheScopeGrowsToFitTheNames(t *testing.T) {
	text := "P() {"
	for i := range 30 {
		text += fmt.Sprintf("build(room%d, ann);", i)
	}
	if r := decide(t, keys, text+"}", Options{}); r.Verdict != Executable {
		t.Errorf("got %s", gist(r))
	}
	if r := decide(t, keys, text+"}", Options{Scope: search.Scope{Default: 2}}); r.Evidence == Proved || r.Verdict == Executable {
		t.Errorf("with room for two: got %s", gist(r))
	}
}

func TestATheoremIsNotTakenOnTrust(t *testing.T) {
	model := strings.Replace(keys, "@issued issued ∈ ℕ", "@issued issued ∈ ℕ theorem @wrong built = ∅ ⇒ ⊥", 1)
	if r := decide(t, model, keysVocabulary+"A() {} B() { build(r, p) } check B complies with A assuming built = ∅;", Options{}); r.Verdict != Breach {
		t.Errorf("got %s", gist(r))
	}
}

func TestAnUndefinedPermissionIsNoPass(t *testing.T) {
	r := decide(t, keys, "unknown room ∈ ROOM;\npermission first = {key(room)};\nP() {} check P complies with P;", Options{})
	if r.Verdict != Unknown || !strings.Contains(r.Reason, "undefined") {
		t.Errorf("got %s", gist(r))
	}
}

func TestPastItsDeadlineACheckIsUnknown(t *testing.T) {
	suite := mustResolve(t, translatetest.Text(t, keys), keysVocabulary+"P() { build(r, p) } check P complies with P;")
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if r, err := suite.Checks[0].Run(ctx, solvertest.Pool(t), Options{}); err != nil || r.Verdict != Unknown {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestTheBitLevelEncodingAtFullScopeGrowsLinearly(t *testing.T) {
	model := translatetest.Text(t, keys)
	size := func(steps int) float64 {
		body := strings.Repeat("copy(r, a, b); return(r, a); copy(r, b, c); open-to(s, staff); rekey(r);", steps/5)
		u := newUnfolding(mustResolve(t, model, keysVocabulary+"P() {"+body+"} Q() {} check P complies with Q;").Checks[0])
		script, err := search.New(nil, search.Scope{}).Script(t.Context(), u.hypotheses, nil, u.goal)
		if err != nil || strings.Contains(script, "too wide") {
			t.Fatalf("%d steps do not fit: %v", steps, err)
		}
		return float64(len(script))
	}
	// Twice the steps add twice the text, and a little for the longer numbers in names.
	if small, middle, large := size(25), size(50), size(100); large-middle > 2.2*(middle-small) {
		t.Errorf("25, 50 and 100 steps take %v, %v and %v bytes", small, middle, large)
	}
}
