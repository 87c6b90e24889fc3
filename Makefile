GO ?= go
EXE := $(shell $(GO) env GOEXE)

.PHONY: all test lint generate dist clean FORCE

all: bin/evb$(EXE) bin/yices$(EXE)

# Go knows best what is out of date.
bin/evb$(EXE): FORCE
	CGO_ENABLED=0 $(GO) build -o $@ ./cmd/evb

bin/yices$(EXE): | bin/evb$(EXE)
	bin/evb$(EXE) setup --dir bin

test:
	$(GO) test ./...

lint:
	$(GO) vet -tags external ./...
	golangci-lint run

generate:
	$(GO) generate ./...

# PLATFORMS=linux/amd64 builds just that archive.
dist:
	GO=$(GO) .ci/dist $(PLATFORMS)

clean:
	rm -rf bin dist
