package report

// This file shortens long values for a person. JSON has them whole.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var digitRun = regexp.MustCompile(`[0-9]{1,18}`)

// abridge writes a long progression in a set as its first two members, "…", and its last.
func abridge(value string) string {
	const shortest = 12
	inner, isSet := strings.CutPrefix(value, "{")
	inner, closed := strings.CutSuffix(inner, "}")
	if !isSet || !closed || strings.ContainsAny(inner, "{}") {
		return value
	}
	var kept []string
	for members := strings.Split(inner, ", "); len(members) > 0; {
		length := 1
		for length < len(members) && stride(members[length-1], members[length]) != nil &&
			slices.Equal(stride(members[length-1], members[length]), stride(members[0], members[1])) {
			length++
		}
		if length < shortest {
			kept, members = append(kept, members[0]), members[1:]
		} else {
			kept, members = append(kept, members[0], members[1], "…", members[length-1]), members[length:]
		}
	}
	return "{" + strings.Join(kept, ", ") + "}"
}

// stride returns how much each number grows from one text to the next, or nil if they differ otherwise.
func stride(a, b string) (growth []int64) {
	if digitRun.ReplaceAllString(a, "0") != digitRun.ReplaceAllString(b, "0") {
		return nil
	}
	later := digitRun.FindAllString(b, -1)
	for i, digits := range digitRun.FindAllString(a, -1) {
		x, _ := strconv.ParseInt(digits, 10, 64) // 18 digits always fit.
		y, _ := strconv.ParseInt(later[i], 10, 64)
		growth = append(growth, y-x)
	}
	return growth
}
