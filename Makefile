# Builds build/kaisar and build/kaisar-verify. The README lists the targets.

VERSION := 1.0.0
BUILD := build
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
XML_FLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags libxml-2.0 2>/dev/null || \
                                               echo -I/usr/include/libxml2))
VERIFIER_FLAGS := -std=c11 $(WARNINGS) $(XML_FLAGS)
VERIFIER_LIBS := -lxml2 -lz -lgmp
# Without contraction, floating point guides the search the same way on every processor.
EXPORTER_FLAGS := $(VERIFIER_FLAGS) -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -ffp-contract=off \
                  -Ielaborate -I. -DKAISAR_VERSION='"$(VERSION)"'
# When it optimises, gcc takes a pointer to a FLINT rational for one to its numerator, and warns.
FLINT_FLAGS := $(if $(shell $(CC) --version | grep clang),,-Wno-stringop-overread -Wno-stringop-overflow)
EXPORTER_LIBS := -lflint -lsdp -llapack -lblas -lnettle $(VERIFIER_LIBS) -lm

VERIFIER_SOURCES := $(sort $(wildcard verify/*.c))
LIBRARY_SOURCES := $(filter-out certify/main.c, $(sort \
                     $(wildcard elaborate/*/*.c elaborate/*/*/*.c certify/*.c certify/*/*.c)))
LIBRARY := $(BUILD)/libkaisar.a
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

.PHONY: all verifier deps demo clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/kaisar $(BUILD)/kaisar-verify
verifier: $(BUILD)/kaisar-verify

$(BUILD)/kaisar-verify: $(call objects,$(VERIFIER_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(VERIFIER_LIBS)

$(BUILD)/kaisar: $(call objects,certify/main.c) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(EXPORTER_LIBS)

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/objects/verify/%.o: verify/%.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(VERIFIER_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(EXPORTER_FLAGS) $(FLINT_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

PACKAGES := gcc libc6-dev pkg-config libxml2-dev zlib1g-dev libgmp-dev libflint-dev libsdp-dev \
            liblapack-dev libblas-dev nettle-dev libcmocka-dev libxml2-utils jq

deps:
	@.ci/install $(PACKAGES)

demo: all
	$(BUILD)/kaisar certify corpus/examples/skydiver.kaisar -o $(BUILD)/skydiver.kcert
	$(BUILD)/kaisar-verify $(BUILD)/skydiver.kcert

clean:
	rm -rf $(BUILD)

# `make -j deps demo` must install before it compiles.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

include $(wildcard tests/*.mk tests/*/*.mk certify/*/*.mk)
-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
