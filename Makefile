GOLANGCI_LINT_VERSION := v2.15.0
# Kept outside go.mod and outside the checkout, so that it is built once for each version.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/lpscreen/golangci-lint-$(GOLANGCI_LINT_VERSION)
PACKAGES ?= ./...

.PHONY: build test lint demo bench bench-queue clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/...

test:
	scripts/require.sh "servers cc" env CGO_ENABLED=1 go test -race -timeout 20m $(TESTFLAGS) $(PACKAGES)

lint: $(TOOLS)/golangci-lint
	"$(TOOLS)/golangci-lint" run $(PACKAGES)

$(TOOLS)/golangci-lint:
	GOBIN="$(TOOLS)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

demo:
	scripts/require.sh servers go run ./scripts/servers scripts/demo.sh

# BENCHFLAGS are those of "go run ./bench --help".
bench: build
	go run ./bench $(BENCHFLAGS)

bench-queue: build
	scripts/require.sh servers go run ./bench/queue $(QUEUEFLAGS)

clean:
	rm -rf bin
