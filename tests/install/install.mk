# Installing from the tarball, a clone and the Debian packages. It builds the project twice.

.PHONY: test-install

test-install: all
	@.ci/install git dpkg-dev mandoc
	@$(call run_suite,tests/install/install.sh)
