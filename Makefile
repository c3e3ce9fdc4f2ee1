GOLANGCI_LINT_VERSION := v2.12.2
# Kept outside go.mod and outside the checkout, so that it is built once for each version.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/lpscreen/golangci-lint-$(GOLANGCI_LINT_VERSION)
GOLANGCI_LINT ?= $(TOOLS)/golangci-lint
PACKAGES ?= ./...
PYTHON ?= python3

.PHONY: build wheel dist test test-go test-python lint demo bench bench-queue clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/...

wheel:
	$(PYTHON) python/backend/lpscreen_build.py wheel

# PLATFORMS, such as "linux/arm64 windows/amd64", limits it to those.
dist:
	$(PYTHON) python/backend/lpscreen_build.py dist $(PLATFORMS)

# With PACKAGES, only those Go packages are tested.
test: test-go $(if $(filter ./...,$(PACKAGES)),test-python)

# The race detector would otherwise wait a second as each process ends, and the tests start hundreds.
test-go:
	scripts/require.sh "servers cc" env CGO_ENABLED=1 GORACE=atexit_sleep_ms=0 go test -race -timeout 20m $(TESTFLAGS) $(PACKAGES)

# Debian has only PuLP of the five modelling tools; .ci/python tests the others.
test-python:
	scripts/require.sh "servers python" sh -c '"$$PYTHON" -B -m pytest -q --ignore python/tests/tools $(PYTESTFLAGS)'

lint: $(GOLANGCI_LINT)
	"$(GOLANGCI_LINT)" run $(PACKAGES)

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
	rm -rf bin dist
