# Do the tests hold the verifier to every check, and reach every line of it?

.PHONY: mutate mutate-checks mutate-rules mutate-certificates coverage lint-verifier

mutate: mutate-checks mutate-rules mutate-certificates

mutate-checks:
	@$(MAKE) --no-print-directory -j$(JOBS) verifier-tests BUILD=$(BUILD)/mutants \
	  MUTANT=tests/mutate/mutant.h
	@BUILD=$(BUILD)/mutants tests/mutate/checks.sh

ifdef MUTANT
$(call objects,$(VERIFIER_SOURCES)): CPPFLAGS += -include $(MUTANT)
$(call objects,$(VERIFIER_SOURCES)): $(MUTANT)
endif

mutate-rules: verifier-tests
	@BUILD=$(BUILD) CC='$(CC) $(VERIFIER_FLAGS) -w' LIBS='$(VERIFIER_LIBS)' tests/mutate/rules.sh

mutate-certificates: all verifier-tests
	@BUILD=$(BUILD) tests/mutate/certificates.sh

coverage:
	@$(MAKE) --no-print-directory -j$(JOBS) verifier-tests BUILD=$(BUILD)/coverage CC=gcc \
	  CFLAGS='-O0 --coverage'
	@BUILD=$(BUILD)/coverage tests/mutate/coverage.sh

# Every vector has a count, which `grow` reads in a way that cppcheck does not see.
lint-verifier: verifier-tests
	@.ci/install cppcheck valgrind
	cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,style,performance,portability \
	  --suppress=unusedStructMember:verify/goal.c verify
	valgrind --quiet --error-exitcode=1 --leak-check=full $(BUILD)/tests/rules/run \
	  $(wildcard tests/rules/*.cases) >/dev/null
