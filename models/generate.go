package models

//go:generate go run ../cmd/evb gen yices socialnet -o socialnet/yices
//go:generate go run ../cmd/evb gen go socialnet -o socialnet/m5
