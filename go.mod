module github.com/evb-toolkit/evb

go 1.24
