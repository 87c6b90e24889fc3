package rodin

import "github.com/evb-toolkit/evb/eventb/internal/decode"

// Transcode returns an XML file in UTF-8, for a program that edits it in place. Unlike the readers,
// it keeps any byte-order mark and the line ends. restore takes such text back to the file's own
// encoding, with a character reference for what that lacks.
func Transcode(data []byte) (text []byte, restore func(text []byte) ([]byte, error), err error) {
	return decode.Reversibly(data)
}
