package eventb_test

import (
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func TestOnlyANearNameIsSuggested(t *testing.T) {
	candidates := []string{"upload", "unload", "owner", "x"}
	for name, want := range map[string]string{
		"uplaod":  "; did you mean upload?",
		"OWNER":   "; did you mean owner?",
		"uxload":  "; did you mean unload?", // a tie goes to the first in the alphabet
		"y":       "",
		"publish": "",
	} {
		if got := eventb.DidYouMean(name, slices.Values(candidates)); got != want {
			t.Errorf("DidYouMean(%q) = %q, want %q", name, got, want)
		}
	}
}
