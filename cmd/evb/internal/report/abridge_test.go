package report

import (
	"fmt"
	"strings"
	"testing"
)

func TestOnlyALongProgressionIsAbridged(t *testing.T) {
	members := func(format string, from, to int) string {
		var all []string
		for i := from; i <= to; i++ {
			all = append(all, strings.ReplaceAll(format, "#", fmt.Sprint(i)))
		}
		return strings.Join(all, ", ")
	}
	for value, want := range map[string]string{
		members("p#", 1, 100):                               "p1, p2, …, p100",
		members("p#", 1, 20) + ", " + members("p#", 22, 40): "p1, p2, …, p20, p22, p23, …, p40",
		members("# ↦ i1", 0, 62) + ", 63 ↦ i2":              "0 ↦ i1, 1 ↦ i1, …, 62 ↦ i1, 63 ↦ i2",
		members("p#", 1, 11):                                members("p#", 1, 11),
	} {
		if got := abridge("{" + value + "}"); got != "{"+want+"}" {
			t.Errorf("got %s, want {%s}", got, want)
		}
	}
}
