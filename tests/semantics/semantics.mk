# Random steps, against two interpreters and against the verifier.

$(BUILD)/tests/unit/soundness $(BUILD)/tests/unit/agreement: \
  $(call objects,$(wildcard tests/semantics/*.c))

# Steps for each rule. The test suite tries far fewer.
FUZZ_STEPS ?= 10000

.PHONY: fuzz fuzz-rules
fuzz: fuzz-rules
fuzz-rules: all $(BUILD)/tests/unit/soundness $(BUILD)/tests/unit/agreement
	STEPS=$(FUZZ_STEPS) $(BUILD)/tests/unit/soundness
	STEPS=$(FUZZ_STEPS) BUILD=$(BUILD) $(BUILD)/tests/unit/agreement
