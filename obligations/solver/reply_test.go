package solver

import (
	"bufio"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestParseCheck(t *testing.T) {
	const ignored = assertIgnored + "(reset)."
	for reply, want := range map[string]string{
		"sat":                               "sat",
		"unknown":                           "unknown",
		"unsat\nunsat":                      "unsat",
		"unsat\n" + ignored + "\nunsat":     "unsat",
		"":                                  "error",
		"unsat\nsat":                        "error",
		"sat\nunsat":                        "error",
		"interrupted":                       "error",
		"unsatisfiable":                     "error",
		"out of memory\nunsat":              "error",
		"unsat\n" + ignored:                 "error",
		"unsat\n" + pushIgnored + "\nunsat": "error",
	} {
		status, err := parseCheck(strings.Split(reply, "\n"))
		got := status.String()
		if err != nil && status == Unknown {
			got = "error"
		}
		if got != want {
			t.Errorf("parseCheck(%q) = %v, %v; want %s", reply, status, err, want)
		}
	}
}

func TestParseValuesRejects(t *testing.T) {
	for _, reply := range []string{
		"", "true false", "(mk-tuple true)", "(mk-tuple 1 2 3)", "(mk-tuple true maybe)", "(mk-tuple 0b 1)",
		"(mk-tuple 0b12 1)", "(mk-tuple --1 1)", "(mk-tuple 1/ 1)", "(mk-tuple 1 2", "(mk-tuple 1 ...)",
	} {
		if values, err := parseValues([]string{reply}, 2); err == nil {
			t.Errorf("parseValues(%q) = %v", reply, values)
		}
	}
}

func TestReadReply(t *testing.T) {
	read := func(output string) ([]string, error) {
		return readReply(bufio.NewReaderSize(strings.NewReader(output), 16), "end", 1000)
	}
	long := strings.Repeat("x", 48) + "end"
	if lines, err := read("sat\r\n\n" + long + "\nend\r\nnext\n"); err != nil || !slices.Equal(lines, []string{"sat", long}) {
		t.Errorf("got %q, %v", lines, err)
	}
	if _, err := read("unsat\nend"); err == nil {
		t.Error("a reply that was cut short was accepted")
	}
	for _, flood := range []string{"x", "\n"} {
		if _, err := read(strings.Repeat(flood, 2000) + "\nend\n"); !errors.Is(err, errReplyTooLong) {
			t.Errorf("a flood of %q gave %v", flood, err)
		}
	}
}

// FuzzReply checks that an answer is only ever read from output that gave it.
func FuzzReply(f *testing.F) {
	f.Add("sat\n\nend\n", 1)
	f.Add("unsat\r\n"+assertIgnored+"(reset).\nunsat\n\nend\n", 1)
	f.Add("(mk-tuple true -4 1/3\n 0b0110 const!7)\nend\n", 5)
	f.Add("stdin: syntax error (line 1, column 7): ) expected\n", 0)
	f.Fuzz(func(t *testing.T, output string, count int) {
		lines, err := readReply(bufio.NewReaderSize(strings.NewReader(output), 16), "end", 1<<16)
		if err != nil {
			return
		}
		printed := strings.Split(output, "\n")
		for i := range printed {
			printed[i] = strings.TrimRight(printed[i], "\r")
		}
		printed = slices.DeleteFunc(printed[:slices.Index(printed, "end")], func(line string) bool { return line == "" })
		if !slices.Equal(lines, printed) {
			t.Fatalf("read %q from %q", lines, output)
		}
		status, err := parseCheck(lines)
		if status != Unknown && (err != nil || lastLine(printed) != status.String()) ||
			status == Sat && len(printed) != 1 || status == Unsat && slices.Contains(printed, "sat") {
			t.Errorf("read %v, %v from %q", status, err, output)
		}
		count &= 15
		values, err := parseValues(lines, count)
		if err == nil && len(values) != count {
			t.Errorf("read %d values, not %d, from %q", len(values), count, output)
		}
		for _, v := range values {
			if _, number := v.Int(); !number && v != "true" && v != "false" && !strings.ContainsAny(string(v), "/!") {
				t.Errorf("read the value %q from %q", v, output)
			}
		}
	})
}
