package models

// The code is generated beside the project, so that evb init does not copy it.

//go:generate go run ../cmd/evb gen yices socialnet -o generated/yices
//go:generate go run ../cmd/evb gen go socialnet -o generated/m5
//go:generate go run ../cmd/evb gen go sorting -o generated/sorting --set n=100
