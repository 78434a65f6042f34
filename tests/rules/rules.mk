# The program that runs the cases in this folder. It has the verifier's code and none of the exporter's.

VERIFIER_CORE := $(filter-out verify/main.c,$(VERIFIER_SOURCES))
NOTATION := tests/rules/infix.c tests/rules/notation.c

test-programs: verifier-tests
.PHONY: verifier-tests
verifier-tests: $(BUILD)/kaisar-verify $(BUILD)/tests/rules/run

$(BUILD)/tests/rules/run: $(call objects,tests/rules/run.c $(NOTATION) $(VERIFIER_CORE))
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(VERIFIER_LIBS)
