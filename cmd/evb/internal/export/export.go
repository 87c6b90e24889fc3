// Package export writes obligations as scripts for solvers, one file each.
package export

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate/logic"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// maxBytes bounds the files of one export, which are in memory until all are written.
const maxBytes = 1 << 30

// A Language is a kind of script.
type Language struct {
	// Generator names the command in the header of each file.
	Generator string

	extension string
	unknown   string // a script that prints unknown
	script    func(context.Context, *obligations.Obligation) (string, error)
}

// Yices returns the language of the bounded search: sat means a counterexample within the scope.
func Yices(scope search.Scope) Language {
	engine := search.New(nil, scope)
	return Language{"evb obligations", ".ys", `(echo "unknown\n")`, func(ctx context.Context, o *obligations.Obligation) (string, error) {
		s, err := forSearch(o)
		if err != nil {
			return "", err
		}
		var labels []string
		for _, h := range s.Hypotheses {
			labels = append(labels, cmp.Or(strings.TrimSuffix(string(h.Role)+" "+h.From+"/"+h.Label, " /"), "from theories"))
		}
		return engine.Script(ctx, formulas(s), labels, s.Goal)
	}}
}

// SMTLIB returns the language of the prover, with the quantifiers left in: unsat means a proof.
func SMTLIB() Language {
	return Language{"evb obligations --smt2", ".smt2", `(echo "unknown")`, func(ctx context.Context, o *obligations.Obligation) (string, error) {
		s, err := forProof(o)
		if err != nil {
			return "", err
		}
		return logic.SMTLIB(ctx, formulas(s), s.Goal)
	}}
}

func formulas(s *unfold.Restated) (list []*formula.Formula) {
	for _, h := range s.Hypotheses {
		list = append(list, h.Formula)
	}
	return list
}

// forSearch returns the obligation's sequent in the core notation.
func forSearch(o *obligations.Obligation) (*unfold.Restated, error) {
	if o.Language() == nil {
		return &unfold.Restated{Hypotheses: o.Hypotheses(), Goal: o.ExactGoal()}, nil
	}
	for p, err := range unfold.New(o.Language()).ForSearch(unfold.Sequent{Hypotheses: o.Hypotheses(), Goal: o.ExactGoal(), Facts: o.Facts()}) {
		if err != nil {
			return nil, err
		}
		if p.Whole {
			return &p.Restated, nil
		}
	}
	return nil, errors.New("no one query covers a recursive datatype or operator")
}

// forProof is likewise. It takes no theorem of a theory, since nothing in a script could say that it is not proved.
func forProof(o *obligations.Obligation) (*unfold.Restated, error) {
	if o.Language() == nil {
		return &unfold.Restated{Hypotheses: o.Hypotheses(), Goal: o.Goal}, nil
	}
	s := unfold.Sequent{Hypotheses: o.Hypotheses(), Goal: o.Goal, Facts: o.Facts()}
	if o.Kind.IsAboutRule() {
		s.Goal = o.ExactGoal()
	}
	return unfold.New(o.Language()).ForProof(s, unfold.Method{})
}

// A Script is the file of one obligation.
type Script struct {
	output.File
	// Problem says why the obligation cannot be written, if it cannot. The script then prints unknown.
	Problem error
}

// Scripts returns a script for each obligation. The name function gives the name by which a
// person knows it.
func (l Language) Scripts(ctx context.Context, list []*obligations.Obligation, name func(*obligations.Obligation) string) ([]Script, error) {
	scripts := make([]Script, len(list))
	taken := map[string]bool{}
	size := 0
	for i, o := range list {
		text, problem := l.script(ctx, o)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if problem != nil {
			text = fmt.Sprintf(";; It cannot be written: %s\n%s\n", terminal.Safe(problem.Error()), l.unknown)
		}
		data := fmt.Appendf(nil, ";; %s\n%s", terminal.Safe(name(o)), text)
		if size += len(data); size > maxBytes {
			return nil, fmt.Errorf("the scripts would take more than %d MB; select fewer with --machine or --only", maxBytes>>20)
		}
		scripts[i] = Script{output.File{Name: fileStem(name(o), taken) + l.extension, Data: data}, problem}
	}
	return scripts, nil
}

// fileStem turns m0/delete/inv3/INV into m0.delete.inv3.INV. A name that loses anything on the
// way, or that some file system would confuse with one taken, gets a digest too.
func fileStem(name string, taken map[string]bool) string {
	const longest = 120
	stem := strings.Map(func(r rune) rune {
		switch {
		case r == '/':
			return '.'
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9', r == '-':
			return r
		}
		return '_'
	}, name)
	stem = stem[:min(len(stem), longest)]
	if first, _, _ := strings.Cut(stem, "."); awkwardStart.MatchString(first) {
		stem = "_" + stem
	}
	unique := stem
	for seed := name; taken[strings.ToLower(unique)] || unique == stem && stem != strings.ReplaceAll(name, "/", "."); seed += "/" {
		unique = fmt.Sprintf("%s-%.4x", stem, sha256.Sum256([]byte(seed)))
	}
	taken[strings.ToLower(unique)] = true
	return unique
}

// awkwardStart matches what would hide a file, pass for an option, or name a device on Windows.
var awkwardStart = regexp.MustCompile(`(?i)^(|-.*|con|prn|aux|nul|com\d|lpt\d)$`)
