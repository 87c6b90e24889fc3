package pipeline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/evb-toolkit/evb/obligations/check"
)

// reportVersion is the latest format of JSON report that can be a baseline.
const reportVersion = 1

// A Baseline holds the verdicts of an earlier report. A nil one accepts nothing.
type Baseline struct {
	verdicts map[baselineKey]map[string]check.Verdict // by obligation and then by project
}

type baselineKey struct{ component, name string }

// ReadBaseline reads a report that was written as JSON.
func ReadBaseline(path string) (*Baseline, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the baseline: %w", err)
	}
	var earlier struct {
		FormatVersion int
		Results       []struct {
			Project, Component, Name string
			Verdict                  check.Verdict
		}
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	err = json.Unmarshal(data, &earlier)
	var syntax *json.SyntaxError
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return nil, fmt.Errorf("%s:%d: the baseline is not JSON: %w", path, line, err)
	case earlier.FormatVersion > reportVersion:
		return nil, fmt.Errorf("%s has format version %d, which needs a newer evb", path, earlier.FormatVersion)
	case err != nil || earlier.Results == nil:
		return nil, fmt.Errorf("%s is not a report; make one with evb check --format json", path)
	}
	baseline := map[baselineKey]map[string]check.Verdict{}
	for _, r := range earlier.Results {
		key := baselineKey{r.Component, r.Name}
		if baseline[key] == nil {
			baseline[key] = map[string]check.Verdict{}
		}
		baseline[key][r.Project] = r.Verdict
	}
	return &Baseline{baseline}, nil
}

// accepts reports whether an undecided result was undecided before, and is no
// worse now. A lone project is named after its folder, which differs from one
// checkout to the next, so its name need not match.
func (b *Baseline) accepts(r check.Result, severalProjects bool) bool {
	if b == nil {
		return false
	}
	byProject := b.verdicts[baselineKey{r.Obligation.Component, r.Obligation.Name}]
	before := byProject[r.Obligation.Project]
	if !severalProjects && len(byProject) == 1 {
		for _, only := range byProject {
			before = only
		}
	}
	return before == check.Unknown || before == r.Verdict
}
