ARCH_COMP ?=
ARCH_COMP_TIMEOUT ?= 60

.PHONY: bench-arch-comp
bench: bench-arch-comp
bench-arch-comp: all $(if $(ARCH_COMP),bench-deps)
	@BUILD=$(BUILD) LIMIT=$(ARCH_COMP_TIMEOUT) tests/bench/arch-comp.sh "$(ARCH_COMP)"
