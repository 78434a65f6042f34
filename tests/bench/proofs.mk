.PHONY: bench-proofs
bench: bench-proofs
bench-proofs: all bench-deps
	@BUILD=$(BUILD) tests/bench/proofs.sh
