GO      ?= go
PREFIX  ?= /usr/local
VERSION ?= $(shell sed -n 's/^var Version = "\(.*\)"/\1/p' cmd/internal/cliapp/version.go)
BUILD    = CGO_ENABLED=0 $(GO) build -trimpath -tags urfave_cli_no_docs -ldflags '-s -w -X github.com/datdict/datdict/cmd/internal/cliapp.Version=$(VERSION)'

WORDS     ?=
TEXT      ?=
FUZZTIME  ?= 1m
BENCH     ?=
PLATFORMS ?= linux/amd64 linux/arm64 linux/arm darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: build demo test test-long fuzz bench install dist clean

build:
	$(BUILD) -o bin/ ./cmd/...

demo: build
	@sh scripts/demo.sh "$(WORDS)" "$(TEXT)"

test:
	$(GO) test ./...

# Every round of the property tests, of which make test runs a sample.
test-long:
	$(GO) test -timeout 30m ./loader -long

fuzz:
	@set -e; for package in $$($(GO) list ./...); do \
		for target in $$($(GO) test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo "$$target in $$package"; \
			$(GO) test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 10x $$package; \
		done; \
	done

# Hyperscan and marisa join in where they are installed. The second run is the plain Go kernel.
bench: build
	bash bench/corpora.sh bench/corpora
	cd bench && $(GO) run -tags "$$(pkg-config --exists libhs 2>/dev/null && echo hyperscan),$$(pkg-config --exists marisa 2>/dev/null && echo marisa)" . $(BENCH)
	$(if $(BENCH),,cd bench && $(GO) run -tags purego . scan)

install: build
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/datc bin/datq "$(DESTDIR)$(PREFIX)/bin"

dist:
	rm -rf dist/datdict-*.tar.gz dist/SHA256SUMS
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; name=datdict-$(VERSION)-$$os-$$arch; echo $$name; rm -rf dist/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -o dist/$$name/ ./cmd/...; \
		GOOS=$$os GOARCH=$$arch GO=$(GO) sh scripts/notices.sh >dist/$$name/NOTICES; \
		cp -R LICENSE README.md docs dist/$$name; \
		mkdir dist/$$name/spec dist/$$name/testdata; \
		cp spec/*.md spec/*.py dist/$$name/spec; \
		cp -R testdata/words.txt testdata/text.txt testdata/wordlists testdata/queries testdata/golden dist/$$name/testdata; \
		for package in loader wordlist; do mkdir dist/$$name/$$package; cp $$package/example*_test.go dist/$$name/$$package; done; \
		sh scripts/links.sh dist/$$name; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done
	cd dist && { command -v sha256sum >/dev/null && sha256sum *.tar.gz || shasum -a 256 *.tar.gz; } >SHA256SUMS

# Beam is a module of its own. All its targets compile alike, to share one slow first build.
.PHONY: build-beam install-beam test-beam test-flink bench-beam

build-beam:
	cd beam && CGO_ENABLED=0 $(GO) build -ldflags '-s -w -X main.version=$(VERSION)' -o ../bin/ ./cmd/datbeam

install-beam: build-beam
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/datbeam "$(DESTDIR)$(PREFIX)/bin"

BEAM_TEST = CGO_ENABLED=0 $(GO) test -count=1 -exec '"$(CURDIR)/beam/isolated.sh"'

# The tests have no network, and compile datc and datq.
test-beam:
	$(GO) mod download
	cd beam && $(BEAM_TEST) ./...

# This needs Java 17 and Maven, which fetches 160 MB the first time.
test-flink: .cache/flink
	$(GO) mod download
	cd beam && DATBEAM_FLINK_JARS="$(CURDIR)/.cache/flink" $(BEAM_TEST) -timeout 30m -v -run Flink ./cmd/datbeam

.cache/flink: beam/flink/pom.xml
	rm -rf $@ $@.part
	mvn -B -q -f $< dependency:copy-dependencies -DoutputDirectory="$(CURDIR)/$@.part"
	mv $@.part $@

bench-beam: build build-beam
	bash bench/corpora.sh bench/corpora
	beam/isolated.sh bash beam/bench.sh bin bench/corpora

include python/python.mk

clean:
	rm -rf bin dist
