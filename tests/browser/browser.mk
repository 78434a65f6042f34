# The report in headless Chromium.

.PHONY: test-browser

test-browser: all
	@command -v "$${CHROMIUM:-chromium}" >/dev/null || .ci/install chromium
	@$(call run_suite,tests/browser/report.sh)
