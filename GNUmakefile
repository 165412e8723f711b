# Everything that make builds for itself or fetches stays in this ignored folder.
CACHE := .cache
BIN   := $(CACHE)/bin

# Narrow a run with, for example: make test PACKAGES=./internal/api TESTFLAGS='-run Pages -v'
PACKAGES  ?= ./...
TESTFLAGS ?=

# What configurations name in required_providers. install, bundle and dist stamp it into the binary.
export SOURCE_ADDRESS ?= terraform.local/local/myorg

# Reads VERSION, PLATFORMS, CONFIG_DIR and SIGNING_KEY from the environment, where make puts its arguments.
RELEASE := go run ./internal/tools/cmd/release

# Prints TF_ACC_TERRAFORM_PATH, or the path of a Terraform 1.11 or later, fetching one if need be.
FIND_TERRAFORM := go run ./internal/tools/cmd/terraform-path

# The tests make much garbage and keep little, and so does each Terraform that they start. GOGC saves a fifth of the time.
GO_TEST := GOGC=800 go test -count=1

# All of these packages' tests build the binary or run thousands of plans.
SLOW_PACKAGES := /(testing/(e2e|examples|resilience)|tools/release)$$

# Terraform 1.11 has no import by identity and no query, and its terraform test starts a provider for each plan.
NEWER              := terraform=1.15.5 opentofu=1.11.5
DEPENDS_ON_VERSION := TerraformImportsByIdentity|TerraformQuery|TestExamples/(gitops|modules)

# go test hides why a test skipped, so this says that the main check was off. It keeps the tests' exit status.
END_OF_TESTS = status=$$?; [ -n "$$MYORG_OPENAPI_FILE" ] || { [ -f ../shared/auth0/openapi.json ] && [ -f ../shared/auth0/openapi-changes.json ]; } || \
	echo "Traffic was NOT checked against Auth0's OpenAPI file. To check it, set MYORG_OPENAPI_FILE to a copy (see CONTRIBUTING.md)."; exit $$status

# Keep the caller's Terraform settings and real credentials out of every recipe.
override TF_CLI_CONFIG_FILE := $(CURDIR)/$(CACHE)/empty.tfrc
export TF_CLI_CONFIG_FILE
export CHECKPOINT_DISABLE := 1
unexport $(filter AUTH0_MYORG_% TF_CLI_ARGS%,$(.VARIABLES))
# These two alone get the credentials back, with any $ in them as it is.
$(foreach name,$(filter AUTH0_MYORG_%,$(.VARIABLES)),$(eval testacc sweep: export $(name) := $$(value $(name))))

.DEFAULT_GOAL := help
.PHONY: help build install uninstall bundle dist test test-unit test-interop test-newer testacc sweep demo bench vet lint fmt docs docs-check examples-check

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-15s %s\n", $$1, $$2 }' GNUmakefile

build: ## Build ./terraform-provider-myorg
	go build .

install: ## Install the provider for terraform init and tofu init, and myorg on the Go bin path
	@$(RELEASE) install

uninstall: ## Remove every installed version, and myorg
	@$(RELEASE) uninstall

bundle: ## Put the provider into a configuration, for HCP Terraform and runners without Go: CONFIG_DIR=folder [PLATFORMS=...]
	@$(RELEASE) bundle

dist: ## Write a release to dist/ [VERSION=1.2.3] [PLATFORMS="linux_amd64 ..."] [SIGNING_KEY=key.asc]
	@$(RELEASE) dist

test: | $(CACHE)/empty.tfrc ## Run the unit tests, and the acceptance tests against the sandbox
	@terraform="$$($(FIND_TERRAFORM))" && \
	TF_ACC_TERRAFORM_PATH="$$terraform" $(GO_TEST) -timeout=30m $(TESTFLAGS) $(PACKAGES); $(END_OF_TESTS)

test-unit: ## Run the tests that start no Terraform, in under 30 seconds
	@$(GO_TEST) -short $(TESTFLAGS) $$(go list $(PACKAGES) | grep -Ev '$(SLOW_PACKAGES)'); $(END_OF_TESTS)

test-interop: | $(CACHE)/empty.tfrc ## Sign in through SimpleSAMLphp and oidc-provider in Chromium; installs them with apt and npm
	@sh internal/testing/interop/install.sh $(CACHE)/interop
	@terraform="$$($(FIND_TERRAFORM))" && \
	TF_ACC_TERRAFORM_PATH="$$terraform" MYORG_INTEROP_DIR="$(CURDIR)/$(CACHE)/interop" $(GO_TEST) -timeout=15m $(TESTFLAGS) ./internal/testing/interop

test-newer: | $(CACHE)/empty.tfrc ## Run the tests that depend on the version under a newer Terraform and OpenTofu; installs them with micromamba
	micromamba create --quiet --yes --prefix "$(CURDIR)/$(CACHE)/newer" --override-channels --channel conda-forge $(NEWER)
	@for program in terraform tofu; do \
		TF_ACC_TERRAFORM_PATH="$(CURDIR)/$(CACHE)/newer/bin/$$program" $(MAKE) --no-print-directory test \
			PACKAGES='./internal/provider ./internal/testing/examples' TESTFLAGS="-run '$(DEPENDS_ON_VERSION)'" || exit; \
	done

testacc: | $(CACHE)/empty.tfrc ## Run the acceptance tests against the tenant that AUTH0_MYORG_* names, and probe it
	@go build -o $(BIN)/ ./internal/tools/cmd/tenant
	@terraform="$$($(FIND_TERRAFORM))" && TF_ACC_TERRAFORM_PATH="$$terraform" exec $(BIN)/tenant test $(TESTFLAGS)

sweep: ## Remove what make testacc has left on that tenant
	@go build -o $(BIN)/ ./internal/tools/cmd/tenant
	@exec $(BIN)/tenant sweep

# Not go run, which would keep a SIGTERM from reaching the program.
demo: | $(CACHE)/empty.tfrc ## Apply examples/complete to a sandbox with real Terraform
	@go build -o $(BIN)/ ./internal/tools/cmd/demo
	@exec $(BIN)/demo

# Choose cases with, for example: make bench BENCHFLAGS='-cases plan'
bench: | $(CACHE)/empty.tfrc ## Measure requests, time and memory under real Terraform; fail on a missed target
	@go build -o $(BIN)/ ./internal/tools/cmd/bench
	@exec $(BIN)/bench $(BENCHFLAGS)

vet: ## Vet the Go code as built for Linux, macOS and Windows
	for os in linux darwin windows; do GOOS=$$os go vet $(PACKAGES) || exit; done

lint: $(BIN)/golangci-lint ## Lint the Go code and check its format
	$(BIN)/golangci-lint run --allow-parallel-runners $(PACKAGES)
	go vet $(filter-out %_test.go,$(wildcard internal/provider/base_*.go)) # alone, to show that they call no resource

fmt: $(BIN)/golangci-lint | $(CACHE)/empty.tfrc ## Format the Go code and the examples
	$(BIN)/golangci-lint fmt $(PACKAGES)
	terraform="$$($(FIND_TERRAFORM))" && "$$terraform" fmt -recursive examples

docs: $(BIN)/tfplugindocs | $(CACHE)/empty.tfrc ## Generate docs/ from the schema, templates/ and examples/
	terraform="$$($(FIND_TERRAFORM))" && sh tools/docs.sh write $< "$$terraform"

docs-check: $(BIN)/tfplugindocs | $(CACHE)/empty.tfrc ## Fail if docs/ is stale or holds files unknown to git
	terraform="$$($(FIND_TERRAFORM))" && sh tools/docs.sh check $< "$$terraform"

examples-check: | $(CACHE)/empty.tfrc ## Fail if an example is not formatted
	terraform="$$($(FIND_TERRAFORM))" && "$$terraform" fmt -check -diff -recursive examples

$(CACHE)/empty.tfrc:
	@mkdir -p $(CACHE) && touch $@

$(BIN)/golangci-lint: tools/go.mod tools/go.sum
	go -C tools build -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint

$(BIN)/tfplugindocs: tools/go.mod tools/go.sum
	go -C tools build -o ../$@ github.com/hashicorp/terraform-plugin-docs/cmd/tfplugindocs
