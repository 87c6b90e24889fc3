module github.com/evb-toolkit/evb

go 1.24.0

require (
	github.com/beevik/etree v1.6.0
	github.com/gofrs/flock v0.12.1
	github.com/rogpeppe/go-internal v1.14.1
	golang.org/x/sync v0.17.0
	golang.org/x/text v0.30.0
)

require golang.org/x/sys v0.26.0 // indirect
