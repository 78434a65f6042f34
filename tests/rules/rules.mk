# The programs that test the verifier. They have none of the exporter's code.

VERIFIER_CORE := $(filter-out verify/main.c,$(VERIFIER_SOURCES))
NOTATION := tests/rules/infix.c tests/rules/notation.c
RULE_PROGRAMS := $(addprefix $(BUILD)/tests/rules/,run generate tamper)

.PHONY: verifier-tests
test-programs: verifier-tests
verifier-tests: $(BUILD)/kaisar-verify $(RULE_PROGRAMS)

$(BUILD)/tests/rules/run: $(call objects,$(NOTATION) $(VERIFIER_CORE))
$(BUILD)/tests/rules/tamper: $(call objects,$(VERIFIER_CORE))

$(RULE_PROGRAMS): $(BUILD)/tests/rules/%: $(BUILD)/objects/tests/rules/%.o
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(VERIFIER_LIBS)

verifier-tests: $(addprefix $(BUILD)/tests/rules/,failing_malloc.so silent_parser.so)
$(BUILD)/tests/rules/%.so: tests/rules/%.c
	@mkdir -p $(@D)
	@$(CC) $(XML_FLAGS) -shared -fPIC -o $@ $<
