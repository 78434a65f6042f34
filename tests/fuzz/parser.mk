# Fuzzes the reader of archives for FUZZ_SECONDS. Findings go to $(BUILD)/fuzz/parser-*; keep the
# small ones in tests/fuzz/parser-inputs, which the suite `syntax` reads.

FUZZ_SECONDS ?= 1200
PARSER_FUZZ_SOURCES := tests/fuzz/parser.c $(wildcard elaborate/syntax/*.c) \
                       $(addprefix elaborate/support/,escape.c map.c memory.c set.c text.c) \
                       $(addprefix elaborate/logic/,build.c expr.c polynomial.c)

.PHONY: fuzz fuzz-parser
fuzz: fuzz-parser

# The reader recurses as deep as its input nests, and kaisar enlarges its stack likewise.
fuzz-parser: $(BUILD)/fuzz/parser
	@mkdir -p $<-corpus
	ulimit -s 262144; $< -max_total_time=$(FUZZ_SECONDS) -max_len=1024 -timeout=20 \
	  -print_final_stats=1 -dict=tests/fuzz/parser.dict -artifact_prefix=$<- $<-corpus \
	  tests/fuzz/parser-inputs tests/proofs/syntax corpus/examples

$(BUILD)/fuzz/parser: $(PARSER_FUZZ_SOURCES) $(wildcard elaborate/syntax/*.h)
	@mkdir -p $(@D)
	clang $(EXPORTER_FLAGS) -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	  -o $@ $(PARSER_FUZZ_SOURCES) -lflint -lgmp -lm
