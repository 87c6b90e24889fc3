package report

// This file writes a report as SARIF 2.1.0: a result for each diagnostic, and
// for each obligation that makes evb exit with a failure or is accepted from Rodin.

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// An object is a JSON object. SARIF nests many that have one or two keys.
type object = map[string]any

// A sarifRule is a kind of result.
type sarifRule struct{ id, level, title, help string }

var verdictRules = map[check.Verdict]sarifRule{
	check.Refuted: {"refuted", "error", "Refuted proof obligation",
		"For the values shown, every hypothesis is true and the goal is false. Mend the model, or strengthen its invariants if the state cannot be reached."},
	check.Unknown: {"unknown", "warning", "Undecided proof obligation",
		"evb found neither a proof nor a counterexample. Give it a longer --timeout, add a theorem that helps, or accept the obligation with --baseline."},
	check.Bounded: {"bounded", "warning", "Proof obligation without a proof",
		"There is no counterexample within the scope, but --require-proof asks for a proof for sets of every size."},
	check.Accepted: {"accepted", "note", "Proof obligation that only Rodin has proved",
		"evb left the obligation undecided. Rodin's files hold a discharged proof with the same goal, whose hypotheses are all still there."},
}

func diagnosticRule(d eventb.Diagnostic) sarifRule {
	return sarifRule{string(d.Code), d.Severity.String(), "Model diagnostic: " + string(d.Code),
		"Reading or checking the model gave this diagnostic. evb's docs/diagnostics.md and docs/check.md explain each code."}
}

// A sarifRun gathers results, and the rules that they use.
type sarifRun struct {
	files   sources
	rules   []object
	results []object
	seen    map[string]int // how many results have had each identity

	// A lone project's folder within an archive is no part of an identity, since it often holds a version.
	severalProjects bool
}

func writeSARIF(p *terminal.Printer, r *Report) error {
	run := sarifRun{files: sources{}, rules: []object{}, results: []object{}, seen: map[string]int{}, severalProjects: len(r.Models) > 1}
	for _, d := range r.Diagnostics {
		message := d.Message
		if d.Element != "" {
			message = d.Element + ": " + message
		}
		run.add(diagnosticRule(d), d.Pos, d.Component+"/"+d.Element, terminal.Safe(message))
	}
	for i := range r.Entries {
		if e := &r.Entries[i]; e.Standing == pipeline.Failed || e.Standing == pipeline.Undecided || e.Verdict == check.Accepted {
			run.add(verdictRules[e.Verdict], e.Obligation.Pos, e.Obligation.FullName(), plain(p, func(p *terminal.Printer) {
				p.Printf("%s is %s: %s\n", r.Name(e), e.Verdict, shorten(p, e.subject().String()))
				writeDetails(p, e, r.Verbose)
			}))
		}
	}
	encoder := json.NewEncoder(p)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object{"$schema": sarifSchema, "version": "2.1.0", "runs": []object{{
		"tool":       object{"driver": object{"name": "evb", "version": r.Version, "rules": run.rules}},
		"columnKind": "unicodeCodePoints",
		"results":    run.results,
		"properties": object{"summary": TallyOf(r.Entries), "solver": terminal.Safe(r.Solver)},
	}}})
}

// add appends a result about the named element, with a message that is safe already.
func (run *sarifRun) add(rule sarifRule, pos eventb.Position, element, message string) {
	if !slices.ContainsFunc(run.rules, func(known object) bool { return known["id"] == rule.id }) {
		run.rules = append(run.rules, object{
			"id": rule.id, "defaultConfiguration": object{"level": rule.level},
			"shortDescription": object{"text": rule.title}, "fullDescription": object{"text": rule.help}, "help": object{"text": rule.help},
		})
	}
	file, line, column := run.files.locate(pos)
	if file.entry != "" {
		message = terminal.Safe(pos.String()) + ": " + message
	}
	identity := rule.id + "\x00" + file.path + "\x00" + element
	if file.entry != "" && run.severalProjects {
		identity += "\x00" + file.entry
	}
	run.seen[identity]++
	digest := sha256.Sum256([]byte(identity))
	run.results = append(run.results, object{
		"ruleId": rule.id, "level": rule.level,
		"message":   object{"text": sarifText(strings.TrimSpace(message))},
		"locations": []object{{"physicalLocation": sarifLocation(file, line, column)}},
		// GitHub tells alerts apart by this key. A hash of the line would merge the obligations of one invariant.
		"partialFingerprints": object{"primaryLocationLineHash": fmt.Sprintf("%x:%d", digest[:8], run.seen[identity])},
	})
}

func sarifLocation(file source, line, column int) object {
	artifact := object{"uri": (&url.URL{Path: file.path}).String(), "uriBaseId": "%SRCROOT%"}
	if file.absolute {
		artifact = object{"uri": (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(file.path, "/")}).String()}
	}
	// GitHub needs a line, even for a fault of a whole file.
	return object{"artifactLocation": artifact, "region": object{"startLine": max(line, 1), "startColumn": max(column, 1)}}
}

// sarifText keeps a viewer from taking the set {1} for a placeholder, or r[s](x) for a link.
func sarifText(text string) string {
	return strings.NewReplacer("{", "{{", "}", "}}", "](", "] (").Replace(text)
}
