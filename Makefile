# `make help` lists the targets. Those for developers install what they need first.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
# Whether to install into the system's CUPS, and make the service's user and folders.
SYSTEM ?= $(if $(filter /usr /usr/local,$(PREFIX:%/=%)),yes,no)
ifeq ($(SYSTEM),yes)
# CUPS 2.5 has no cups-config.
from_cups = $(or $(shell pkg-config --variable=cups_$(1) cups 2>/dev/null),$(shell cups-config --$(1) 2>/dev/null),$(2))
CUPS_SERVERBIN ?= $(call from_cups,serverbin,/usr/lib/cups)
CUPS_DATADIR ?= $(call from_cups,datadir,/usr/share/cups)
PREVIEWDIR ?= /var/spool/pinfeed
endif
CUPS_SERVERBIN ?= $(PREFIX)/lib/cups
CUPS_DATADIR ?= $(DATADIR)/cups
# The group that owns serial ports. A unit that names an unknown one cannot start.
SERIAL_GROUP ?= $(if $(shell getent group dialout),dialout,uucp)
DOCDIR ?= $(DATADIR)/doc/pinfeed
LICENSEDIR ?= $(DATADIR)/licenses/pinfeed
ZSHDIR ?= $(DATADIR)/zsh/vendor-completions
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
TMPFILESDIR ?= $(PREFIX)/lib/tmpfiles.d
CARGO_TARGET_DIR ?= target
BINARY ?= $(CARGO_TARGET_DIR)/release/pinfeed
CARGO = scripts/cargo
# What runs a program that was built for another processor.
RUNNER ?=
FUZZ_SECONDS ?= 1200
# The commits of 0.1.0, 0.2.0 and 0.3.0.
RELEASES ?= e31fbe8 7d76c18 24450e9

BASH_COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/pinfeed
ZSH_COMPLETION = $(DESTDIR)$(ZSHDIR)/_pinfeed
FISH_COMPLETION = $(DESTDIR)$(DATADIR)/fish/vendor_completions.d/pinfeed.fish
UNITS = pinfeed.service pinfeed-forms.path pinfeed-forms.service
WRAPPERS = filter:filter/pinfeed-filter to-pdf:filter/pinfeed-to-pdf backend:backend/pinfeed

.PHONY: build help demo test lint bench fuzz pictures screenshots ppds install uninstall deb rpm service-test upgrade-test dist clean

build: ## Build the program
	$(CARGO) build --release --locked $(CARGO_FLAGS)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile

demo: ## Print a report, a raster page and a PDF to files, and draw them
	scripts/prepare demo
	$(CARGO) build --release --locked --bins --example samples
	scripts/demo $(CARGO_TARGET_DIR)

test: ## Run every test; those that start a private cupsd need root
	scripts/prepare test
	scripts/test

# In the release profile, the lints share the macros and build scripts that the tests need.
lint: ## Check formatting, lints and shell scripts
	scripts/prepare lint
	$(CARGO) fmt --check
	$(CARGO) clippy --release --locked --all-targets -- -D warnings
	$(CARGO) clippy --release --locked --no-default-features -- -D warnings
	RUSTDOCFLAGS=-Dwarnings $(CARGO) doc --release --locked --no-deps --lib --document-private-items
	grep -rl '^#!/bin/sh' .ci scripts filters debian/tests tests debian/*.post* debian/*.prerm | xargs shellcheck
	flake8 --max-line-length 110 tests
	scripts/lint-page

bench: ## Measure bytes, modelled time, processor time and memory beside other drivers
	scripts/prepare bench
	$(CARGO) build --release --locked --bins --examples
	scripts/bench $(CARGO_TARGET_DIR) $(PDFS)

fuzz: ## Run each fuzz target for FUZZ_SECONDS
	scripts/prepare fuzz
	scripts/fuzz $(FUZZ_SECONDS)

pictures: ## Renew the reference pictures in tests/pictures
	scripts/prepare test
	PINFEED_RENEW_PICTURES=1 $(CARGO) test --release --locked --test program reference_pictures

screenshots: ## Renew the pictures of the web page in docs/images
	scripts/prepare test
	$(CARGO) build --release --locked --bins --example samples
	scripts/screenshots $(CARGO_TARGET_DIR)

ppds: build ## Rewrite ppd/ and two pages of docs/ from the tables of printers and options
	$(BINARY) options --markdown > docs/options.md
	$(BINARY) models --markdown > docs/printers.md
	$(BINARY) ppds ppd

$(BINARY):
	$(MAKE) build

install: $(BINARY) ## Install under DESTDIR and PREFIX; with /usr or /usr/local, into CUPS's folders too
	install -D -m 755 $(BINARY) $(DESTDIR)$(BINDIR)/pinfeed
	install -d $(DESTDIR)$(CUPS_SERVERBIN)/filter $(DESTDIR)$(CUPS_SERVERBIN)/backend
	set -e; for pair in $(WRAPPERS); do \
	    wrapper=$(DESTDIR)$(CUPS_SERVERBIN)/$${pair#*:}; \
	    sed 's|/usr/bin/pinfeed|$(BINDIR)/pinfeed|' filters/pinfeed-$${pair%%:*} > $$wrapper; \
	    chmod 755 $$wrapper; \
	done
	install -d $(DESTDIR)$(UNITDIR)
	set -e; umask 022; for unit in $(UNITS); do \
	    sed 's|/usr/bin/pinfeed|$(BINDIR)/pinfeed|; s|dialout|$(SERIAL_GROUP)|' service/$$unit > $(DESTDIR)$(UNITDIR)/$$unit; \
	done
	install -D -m 644 service/pinfeed.sysusers $(DESTDIR)$(SYSUSERSDIR)/pinfeed.conf
	install -D -m 644 service/pinfeed.tmpfiles $(DESTDIR)$(TMPFILESDIR)/pinfeed.conf
	install -D -m 644 -t $(DESTDIR)$(DATADIR)/ppd/pinfeed ppd/*.ppd
	install -D -m 644 -t $(DESTDIR)$(CUPS_DATADIR)/mime filters/pinfeed.types filters/pinfeed.convs
	install -D -m 644 -t $(DESTDIR)$(DOCDIR) README.md
	install -D -m 644 -t $(DESTDIR)$(DOCDIR)/docs docs/*.md
	install -D -m 644 -t $(DESTDIR)$(DOCDIR)/docs/images docs/images/*
	install -D -m 644 -t $(DESTDIR)$(LICENSEDIR) LICENSE-APACHE LICENSE-MIT fonts/OFL.txt
	install -m 644 debian/copyright $(DESTDIR)$(LICENSEDIR)/COPYRIGHT
	install -d $(DESTDIR)$(DATADIR)/man/man1 $(DESTDIR)$(DATADIR)/man/man7 $(dir $(BASH_COMPLETION) $(ZSH_COMPLETION) $(FISH_COMPLETION))
	umask 022; $(RUNNER) $(BINARY) manuals $(DESTDIR)$(DATADIR)/man/man1
	umask 022; scripts/options-manual < docs/options.md > $(DESTDIR)$(DATADIR)/man/man7/pinfeed-options.7
	umask 022; $(RUNNER) $(BINARY) completions bash > $(BASH_COMPLETION)
	umask 022; $(RUNNER) $(BINARY) completions zsh > $(ZSH_COMPLETION)
	umask 022; $(RUNNER) $(BINARY) completions fish > $(FISH_COMPLETION)
ifeq ($(shell id -u)$(DESTDIR),0)
ifdef PREVIEWDIR
	[ -e $(PREVIEWDIR) ] || install -d -o lp -g lp -m 711 $(PREVIEWDIR)
endif
ifeq ($(SYSTEM),yes)
	if command -v systemd-sysusers >/dev/null; then systemd-sysusers $(SYSUSERSDIR)/pinfeed.conf && systemd-tmpfiles --create $(TMPFILESDIR)/pinfeed.conf; fi
endif
endif

uninstall: ## Remove what install put there; previews stay
	rm -f $(DESTDIR)$(BINDIR)/pinfeed $(BASH_COMPLETION) $(ZSH_COMPLETION) $(FISH_COMPLETION)
	for pair in $(WRAPPERS); do rm -f $(DESTDIR)$(CUPS_SERVERBIN)/$${pair#*:}; done
	rm -f $(DESTDIR)$(CUPS_DATADIR)/mime/pinfeed.types $(DESTDIR)$(CUPS_DATADIR)/mime/pinfeed.convs
	rm -f $(DESTDIR)$(DATADIR)/man/man1/pinfeed.1 $(DESTDIR)$(DATADIR)/man/man1/pinfeed-*.1
	rm -f $(DESTDIR)$(DATADIR)/man/man7/pinfeed-options.7 $(addprefix $(DESTDIR)$(UNITDIR)/,$(UNITS)) $(DESTDIR)$(SYSUSERSDIR)/pinfeed.conf $(DESTDIR)$(TMPFILESDIR)/pinfeed.conf
	rm -f $(addprefix $(DESTDIR)$(DOCDIR)/,README.md $(wildcard docs/*.md docs/images/*))
	rm -f $(addprefix $(DESTDIR)$(LICENSEDIR)/,LICENSE-APACHE LICENSE-MIT OFL.txt COPYRIGHT)
	rm -rf $(DESTDIR)$(DATADIR)/ppd/pinfeed

deb: ## Build the Debian package into target/debian; ARCH=arm64 builds it for a Raspberry Pi
	scripts/prepare $(if $(ARCH),cross $(ARCH),deb)
	scripts/build-deb $(CARGO_TARGET_DIR) $(ARCH)

rpm: ## Build the RPM of the committed tree into target/rpm
	scripts/prepare rpm
	scripts/build-rpm $(CARGO_TARGET_DIR)

service-test: deb ## Try the service under systemd, D-Bus and Avahi in a container; needs root
	scripts/prepare service
	scripts/in-container $(CARGO_TARGET_DIR) service

upgrade-test: deb ## Upgrade each earlier release there, with queues, a server and waiting jobs; needs root
	scripts/prepare service
	scripts/try-upgrade $(CARGO_TARGET_DIR) $(RELEASES)

dist: ## Make a source archive that builds offline, in target/dist
	scripts/prepare build
	scripts/dist $(CARGO_TARGET_DIR)

clean: ## Remove everything built
	rm -rf $(CARGO_TARGET_DIR) fuzz/target
