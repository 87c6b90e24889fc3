package models_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// A policyCase is a file in a project's policies folder, and what it must give.
type policyCase struct {
	project, file string
	verdict       policy.Verdict
	story         string
	// For a case that passes, one change to its text that makes it fail.
	old, new string
}

var policyCases = []policyCase{
	{"socialnet", "comment", policy.Breach,
		"person1 gains view on c1 at step 6, comment(c1, cmt, work): person1 is in work, and not in close-friends", "", ""},
	{"socialnet", "comment-subset", policy.Complies, "", "work ⊆ close-friends", "close-friends ⊆ work"},
	{"socialnet", "comment-by-friend", policy.Breach,
		"person1 gains view on c1 at step 5, comment(c1, cmt, work): person1 is in work, and not in close-friends", "", ""},
	{"socialnet", "public-reset", policy.Breach,
		"person1 gains view on content at step 4, transmit-to-list(content, public): person1 is in public, and not in friends", "", ""},
	{"socialnet", "upload-twice", policy.NotExecutable, "upload(rc, ow): guard1 of upload", "", ""},
	{"socialnet", "colleagues", policy.Complies, "", "-restricted(content, employees, superiors)", "(content, employees)"},
	{"socialnet", "colleagues-unrelated", policy.Breach,
		"person1 gains view on content at step 5, transmit-to-list-restricted(content, employees, superiors): " +
			"person1 is in employees, and not in colleagues or superiors", "", ""},
	{"socialnet", "plugin-edit", policy.Complies, "", "edit(content, ow, new-content)", "edit(content, ow, new-content); transmit(new-content, others)"},
	{"socialnet", "plugin-leak", policy.Breach,
		"person1 gains view on new-content at step 7, transmit-to-list(new-content, advertisers): " +
			"person1 is in advertisers, and not in close-friends", "", ""},
	{"socialnet", "interference", policy.Interferes, "", "", ""},
	{"socialnet", "interference-owner", policy.NoInterference, "", "comment = owner(c)", "comment = p"},
	{"documents", "documents", policy.Executable, "", "file(salaries, clerk)", "shred(salaries)"},
	{"documents", "audit", policy.Complies, "", "auditors ⊆ accountants", "auditors ∩ accountants ≠ ∅"},
	{"documents", "holiday", policy.Breach,
		"stand-in gains read on salaries at step 3, delegate(accountants, accountant, stand-in), and loses it later: " +
			"stand-in is not in accountants", "", ""},
	{"documents", "delegation", policy.Interferes, "", "", ""},
}

func (c policyCase) path() string { return filepath.Join(c.project, "policies", c.file+".policy") }

// changed returns a copy of the case's file, with its change made, beside copies of its neighbours.
func (c policyCase) changed(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile(c.path())
	if err != nil || !strings.Contains(string(text), c.old) {
		t.Fatalf("%s does not hold %q: %v", c.path(), c.old, err)
	}
	return besidePolicies(t, c.project, strings.Replace(string(text), c.old, c.new, 1))
}

// besidePolicies writes a file that can import those of a project.
func besidePolicies(t testing.TB, project, text string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(project, "policies"))); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "test.policy")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadPolicies(t testing.TB, project, path string) *policy.Suite {
	t.Helper()
	suite, diagnostics := policy.Load(path, translatetest.Path(t, project), "")
	if suite == nil {
		t.Fatal(diagnostics)
	}
	return suite
}

func decide(t testing.TB, suite *policy.Suite, options policy.Options) *policy.Result {
	t.Helper()
	r, err := suite.Checks[0].Run(t.Context(), solvertest.Pool(t), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func story(r *policy.Result) string {
	var parts []string
	for _, gain := range r.Gains {
		parts = append(parts, gain.Sentence, gain.Because)
	}
	if r.Obstacle != nil {
		parts = append(parts, r.Obstacle.Call, r.Obstacle.Label)
	}
	return strings.Join(parts, ": ")
}

func TestEachPolicyCaseGetsItsVerdictForNetworksOfAnySize(t *testing.T) {
	for _, c := range policyCases {
		t.Run(c.file, func(t *testing.T) {
			r := decide(t, loadPolicies(t, c.project, c.path()), policy.Options{})
			if r.Verdict != c.verdict || r.Evidence == policy.Bounded || story(r) != c.story {
				t.Errorf("got %s (%s) %q %s\nwant %s %q", r.Verdict, r.Evidence, story(r), r.Reason, c.verdict, c.story)
			}
		})
	}
}

func TestOneChangeMakesEachPassingCaseFail(t *testing.T) {
	opposite := map[policy.Verdict]policy.Verdict{
		policy.Complies: policy.Breach, policy.NoInterference: policy.Interferes, policy.Executable: policy.NotExecutable,
	}
	for _, c := range policyCases {
		if c.verdict.Failed() {
			continue
		}
		if r := decide(t, loadPolicies(t, c.project, c.changed(t)), policy.Options{}); r.Verdict != opposite[c.verdict] {
			t.Errorf("%s with %q: got %s", c.file, c.new, r.Verdict)
		}
	}
}

func TestEveryPolicyFileIsACase(t *testing.T) {
	paths, _ := filepath.Glob("*/policies/*.policy")
	for _, path := range paths {
		if filepath.Base(path) != "socialnet.policy" && !slices.ContainsFunc(policyCases, func(c policyCase) bool { return c.path() == path }) {
			t.Errorf("%s is not tested", path)
		}
	}
}

func TestEveryEventOfTheSocialNetworkHasAPerformer(t *testing.T) {
	text := `import "socialnet.policy"; unknown t ∈ PERSON; unknown u ∈ PERSON;` + "\nAll() {\n"
	for _, event := range translatetest.Path(t, "socialnet").Machine("m5").Events[1:] {
		var arguments []string
		for _, p := range event.Parameters {
			arguments = append(arguments, "some-"+p.Name)
		}
		text += event.Label + "(" + strings.Join(arguments, ", ") + ");\n"
	}
	loadPolicies(t, "socialnet", besidePolicies(t, "socialnet", text+"}\ncheck t does not interfere with u in All;"))
}

// smallScope has room for every case.
const smallScope = 4

// export writes a suite's Yices files, and returns their folder.
func export(t testing.TB, suite *policy.Suite, scope int) string {
	t.Helper()
	files, err := suite.Yices(search.Scope{Default: scope})
	if err != nil {
		t.Fatal(err)
	}
	set := output.Set{Dir: t.TempDir(), Files: files}
	if _, err := set.Write(t.Context()); err != nil {
		t.Fatal(err)
	}
	return set.Dir
}

const firstCheck = `(include "check-1.ys")`

// yicesAnswers is what plain Yices prints for the file of a check with each verdict.
var yicesAnswers = map[policy.Verdict]string{
	policy.Executable:     "runs: sat",
	policy.NotExecutable:  "runs: unsat breach: unsat",
	policy.Complies:       "runs: sat breach: unsat",
	policy.Breach:         "runs: sat breach: sat",
	policy.NoInterference: "runs: sat interference: unsat",
	policy.Interferes:     "runs: sat interference: sat",
}

func TestPlainYicesAgreesOnEachCase(t *testing.T) {
	for _, c := range policyCases {
		printed := solvertest.Run(t, export(t, loadPolicies(t, c.project, c.path()), smallScope), firstCheck)
		if got := strings.Join(strings.Fields(printed), " "); got != yicesAnswers[c.verdict] {
			t.Errorf("%s: got %q, want %q", c.file, got, yicesAnswers[c.verdict])
		}
	}
}

func TestTheNewAccountAndTheCommentAreNoPartOfTheOriginalPolicy(t *testing.T) {
	r := decideText(t, `import "comment-subset.policy"; check CommentPolicy after OriginalPolicy complies with OriginalPolicy;`)
	if r.Verdict != policy.Breach || r.Gains[0].Object != "c2" && r.Gains[0].Object != "cmt" {
		t.Errorf("got %s with %+v", r.Verdict, r.Gains)
	}
}
