module github.com/evb-toolkit/evb

go 1.24

require github.com/gofrs/flock v0.12.1

require golang.org/x/sys v0.22.0 // indirect
