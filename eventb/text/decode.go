package text

import "github.com/evb-toolkit/evb/eventb/internal/decode"

// Decode returns the text of a file that goes with a model, such as a policy file, as
// [Read] would see it. UTF-16 and UTF-32 become UTF-8, a byte-order mark is dropped, and
// each line ends in a line feed alone. Bytes that are not UTF-8 are left for the caller to report.
func Decode(data []byte) string { return decode.Lenient(data) }
