# `make check` checks this bundle. README.md says how.

CERTIFICATES = {{names}}
SOURCES = {{sources}}

CFLAGS = -O2
XML_FLAGS = `pkg-config --cflags libxml-2.0 2>/dev/null || echo -I/usr/include/libxml2`
SHA256 = `command -v sha256sum || echo shasum -a 256`

# The verifier is built anew each time, so that a binary left in the folder is never trusted.
.PHONY: check
check:
	$(SHA256) -c SHA256SUMS
	$(CC) -std=c11 $(CPPFLAGS) $(CFLAGS) $(XML_FLAGS) $(LDFLAGS) -o kaisar-verify $(SOURCES) \
	  -lxml2 -lz -lgmp
	for name in $(CERTIFICATES); do \
	  ./kaisar-verify --expect claims/$$name.claims certificates/$$name.kcert || exit 1; \
	done
	@echo "PASSED: every file is as it was bundled, and every claim is proved."
