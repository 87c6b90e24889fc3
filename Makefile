GO ?= go
EXE := $(shell $(GO) env GOEXE)

.PHONY: all test lint generate dist vscode test-vscode clean FORCE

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

# The VS Code extension, as editors/vscode/evb.vsix. It needs Node.js 20 or later.
vscode: editors/vscode/node_modules/.package-lock.json
	cd editors/vscode && npm run package

editors/vscode/node_modules/.package-lock.json: editors/vscode/package-lock.json
	cd editors/vscode && npm ci

# Drives that extension in a browser. It needs code-server and chromium on PATH.
test-vscode: all vscode
	cd editors/vscode && npm test

clean:
	rm -rf bin dist editors/vscode/out editors/vscode/evb.vsix
