# Fuzzes the verifier for FUZZ_SECONDS, starting from the cases in tests/rules. Findings go to
# $(BUILD)/fuzz/verifier-*; keep each as a case there.

FUZZ_SECONDS ?= 1200
VERIFIER_FUZZ_SOURCES = tests/fuzz/verifier.c $(NOTATION) $(VERIFIER_CORE)

.PHONY: fuzz fuzz-verifier
fuzz: fuzz-verifier

fuzz-verifier: $(BUILD)/fuzz/verifier verifier-tests
	@rm -rf $<-seeds && mkdir -p $<-corpus $<-seeds
	@$(BUILD)/tests/rules/run --keep $<-seeds tests/rules/*.cases >/dev/null
	@find $<-seeds -size +2 -type f -delete
	@gzip -k $<-seeds/accepted-*1.xml
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=1500 -timeout=60 -print_final_stats=1 \
	  -entropic_scale_per_exec_time=1 -artifact_prefix=$<- $<-corpus $<-seeds

$(BUILD)/fuzz/verifier: $(wildcard tests/fuzz/verifier.c tests/rules/*.[ch] verify/*)
	@mkdir -p $(@D)
	clang $(EXPORTER_FLAGS) -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	  -o $@ $(VERIFIER_FUZZ_SOURCES) $(VERIFIER_LIBS)
