# The test suite and the linters.

JOBS ?= $(shell nproc)
UNIT_SOURCES := $(sort $(wildcard tests/unit/*.c))
UNIT_TESTS := $(patsubst tests/%.c,$(BUILD)/tests/%,$(UNIT_SOURCES))
TEST_SUPPORT := $(call objects,$(sort $(wildcard tests/support/*.c)))
SANITIZE := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test test-programs lint lint-deps lint-format lint-shell format bench bench-deps

test:
	@$(MAKE) --no-print-directory -j$(JOBS) test-programs
	@$(MAKE) --no-print-directory -j$(JOBS) test-programs BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)'
	@JOBS=$(JOBS) tests/run $(BUILD) $(BUILD)/sanitized

test-programs: all $(UNIT_TESTS)

$(BUILD)/tests/unit/%: $(BUILD)/objects/tests/unit/%.o $(TEST_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(LIBRARY) $(EXPORTER_LIBS) -lcmocka

bench-deps:
	@.ci/install hyperfine time z3

C_FILES := $(sort $(shell find elaborate certify verify tests -name '*.[ch]' 2>/dev/null))
SCRIPTS = $(shell grep -rlE '^.(!/bin/sh| shellcheck shell=)' .ci tests certify docs)
LINTED := $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))

lint-deps:
	@.ci/install clang clang-format clang-tidy shellcheck

lint: lint-format lint-shell $(LINTED)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-shell:
	@shellcheck -x $(SCRIPTS)

$(BUILD)/lint/%.ok: LINT_FLAGS = $(if $(filter verify/%,$<),$(VERIFIER_FLAGS),$(EXPORTER_FLAGS))
$(BUILD)/lint/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@echo "  LINT $<"
	@gcc $(LINT_FLAGS) -Werror -fsyntax-only $<
	@clang $(LINT_FLAGS) -Werror -fsyntax-only $<
	@clang-tidy --quiet $< -- $(LINT_FLAGS) -fno-caret-diagnostics
	@mkdir -p $(@D) && touch $@

format:
	clang-format -i $(C_FILES)

# For a slow suite that has a target of its own.
run_suite = { BUILD=$(BUILD) $(1) || echo "not ok - $(1) fails"; } | \
            awk '{ print } /^ok/ { passed++ } /^not ok/ { failed++ } END { exit failed || !passed }'
