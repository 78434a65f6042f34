.PHONY: bench-long-proof
bench: bench-long-proof
bench-long-proof: all bench-deps
	@BUILD=$(BUILD) tests/bench/long-proof.sh
