.PHONY: bench-arithmetic
bench: bench-arithmetic
bench-arithmetic: all bench-deps $(BUILD)/tests/bench/to_smtlib
	@BUILD=$(BUILD) tests/bench/arithmetic.sh

$(BUILD)/tests/bench/to_smtlib: $(call objects,tests/bench/to_smtlib.c) $(LIBRARY)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(EXPORTER_LIBS)
