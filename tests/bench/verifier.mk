.PHONY: bench-verifier
bench: bench-verifier
bench-verifier: verifier-tests bench-deps
	@BUILD=$(BUILD) tests/bench/verifier.sh
