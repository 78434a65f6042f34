# Installing, the source tarball and the Debian packages. docs/install.md describes the targets.

PREFIX ?= /usr/local
INSTALL ?= install

.PHONY: install install-verifier install-prover uninstall dist deb

# Each word is a file, a colon, and its folder under PREFIX.
into = $(addsuffix :$(1),$(2))
VERIFIER_FILES = $(call into,bin,$(BUILD)/kaisar-verify) \
                 $(call into,share/man/man1,docs/man/kaisar-verify.1) \
                 $(call into,share/man/man5,docs/man/kcert.5) \
                 $(call into,share/bash-completion/completions,certify/packaging/bash/kaisar-verify) \
                 $(call into,share/doc/kaisar-verify,LICENSE $(wildcard schema/*.md schema/*.xsd))
PROVER_FILES = $(call into,bin,$(BUILD)/kaisar) \
               $(call into,share/man/man1,docs/man/kaisar.1) \
               $(call into,share/bash-completion/completions,certify/packaging/bash/kaisar) \
               $(foreach part,$(VIM_PARTS), \
                 $(call into,share/vim/vimfiles/$(part),certify/packaging/vim/$(part)/kaisar.vim)) \
               $(call into,share/doc/kaisar,LICENSE $(wildcard README.md)) \
               $(call into,share/doc/kaisar/docs,$(wildcard docs/*.md docs/*.png)) \
               $(call into,share/doc/kaisar/examples,$(wildcard corpus/examples/*.kaisar))
VIM_PARTS := syntax ftdetect compiler
OWN_FOLDERS := $(addprefix share/doc/,kaisar/docs kaisar/examples kaisar kaisar-verify)

# A path under DESTDIR and PREFIX, as one word for the shell. A leading ~ is the home folder, since
# not every shell expands it in PREFIX=~/.local.
prefix_path = $(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(subst :~,$(HOME),:$(PREFIX)),$(PREFIX))
installed = '$(subst ','\'',$(DESTDIR)$(prefix_path)/$(1))'
source_of = $(firstword $(subst :, ,$(1)))
folder_of = $(lastword $(subst :, ,$(1)))
target_of = $(call installed,$(call folder_of,$(1))/$(notdir $(call source_of,$(1))))

define install_file
@umask 022 && mkdir -p $(call installed,$(call folder_of,$(1)))
$(INSTALL) -m $(if $(filter %:bin,$(1)),755,644) $(call source_of,$(1)) $(call target_of,$(1))

endef

install: install-verifier install-prover

install-verifier: $(BUILD)/kaisar-verify
	$(foreach file,$(VERIFIER_FILES),$(call install_file,$(file)))

install-prover: $(BUILD)/kaisar
	$(foreach file,$(PROVER_FILES),$(call install_file,$(file)))

uninstall:
	rm -f $(foreach file,$(VERIFIER_FILES) $(PROVER_FILES),$(call target_of,$(file)))
	@rmdir $(foreach folder,$(OWN_FOLDERS),$(call installed,$(folder))) 2>/dev/null || true

# Archives are dated by the last commit or, in an unpacked tarball, by what that recorded.
SOURCE_DATE_EPOCH ?= $(shell test -e .git && git log -1 --format=%ct || date -r Makefile +%s)

dist:
	@mkdir -p $(BUILD)
	@SOURCE_DATE_EPOCH=$(SOURCE_DATE_EPOCH) certify/packaging/dist.sh kaisar-$(VERSION) $(BUILD)

deb: all
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install-verifier PREFIX=/usr DESTDIR=$(BUILD)/deb/kaisar-verify
	@$(MAKE) -s install-prover PREFIX=/usr DESTDIR=$(BUILD)/deb/kaisar
	@SOURCE_DATE_EPOCH=$(SOURCE_DATE_EPOCH) certify/packaging/deb.sh $(VERSION) $(BUILD)
