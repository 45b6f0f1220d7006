VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
BUILD := CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
GOLANGCI_LINT := bin/golangci-lint-v2.15.0
NFPM := bin/nfpm-v2.48.0
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)
# The commits whose exported names must keep working, the newest last.
RELEASES := fed7542 20583d3
FUZZTIME ?= 20s
# The packages whose tests drive the whole product.
WHOLE_PRODUCT := rakhunok/(jobs|jobs/internal/desk|cmd/rakhunok|cmd/rakhunok/internal/demo|internal/dev/bench)

.PHONY: help build quick test lint fuzz bench against dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "%-7s %s\n", $$1, $$2}' Makefile

build: ## Build the static binary bin/rakhunok
	$(BUILD) -o bin/rakhunok ./cmd/rakhunok

quick: ## Run only the tests beside the code, on SQLite; PKG=./billing narrows them
	go test $(TESTFLAGS) $(or $(PKG),$$(go list ./... | grep -vxE '$(WHOLE_PRODUCT)'))

# The longest package goes first, so that the others run beside it.
test: ## Test on SQLite, and on PostgreSQL where there is one; TESTFLAGS go to go test
	GOGC=400 go run ./internal/dev/withpg go test -timeout 40m $(TESTFLAGS) ./jobs ./...

lint: $(GOLANGCI_LINT) $(APIDIFF) ## Run go vet and golangci-lint on source and tests, and check the released names
	go vet ./...
	$(GOLANGCI_LINT) run ./...
	.ci/released-names $(APIDIFF) $(RELEASES)

$(APIDIFF):
	GOBIN=$(CURDIR)/bin go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

$(GOLANGCI_LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
	mv bin/golangci-lint $@

fuzz: ## Fuzz each parser for FUZZTIME
	@grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file declaration; do \
		go test -run '^$$' -fuzz "^$${declaration#func }$$" -fuzztime $(FUZZTIME) "$$(dirname "$$file")" || exit 1; \
	done

bench: build ## Close 10,000 consumers beside plain SQL; BENCHFLAGS=--help lists the options
	go run ./internal/dev/bench $(BENCHFLAGS)
	go test -run '^$$' -bench . -benchmem ./notify/papers

against: build ## Compare with the newest release on generated histories; AGAINSTFLAGS=--help lists the options
	@release=$$(mktemp -d) && trap 'rm -rf "$$release"' EXIT && \
		git archive $(lastword $(RELEASES)) | tar -x -C "$$release" && \
		CGO_ENABLED=0 go build -C "$$release" -trimpath -o rakhunok ./cmd/rakhunok && \
		go run ./internal/dev/against --release "$$release/rakhunok" --binary bin/rakhunok $(AGAINSTFLAGS)

$(NFPM):
	GOBIN=$(CURDIR)/bin go install github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0
	mv bin/nfpm $@

dist: $(NFPM) ## Pack static Linux archives and Debian packages for amd64 and arm64 into dist/
	rm -rf dist
	@for arch in amd64 arm64; do \
		GOOS=linux GOARCH=$$arch $(BUILD) -o dist/$$arch/rakhunok ./cmd/rakhunok && packaging/pack $(NFPM) $(VERSION) $$arch || exit 1; \
	done
	cd dist && sha256sum *.tar.gz *.deb | tee SHA256SUMS
