#!/bin/sh
# Runs the verifier's cases in tests/rules, and holds the accepted ones against the schema.
. tests/support/suite.sh

"$BUILD/tests/rules/run" --keep "$SCRATCH" tests/rules/*.cases || echo "not ok - the cases pass"

fit_the_schema() {
  xmllint --noout --quiet --huge --schema schema/certificate.xsd "$SCRATCH"/accepted-*.xml
}

# Each element that the schema names, so each kind of row, step and line.
use_every_element() {
  sed -n 's/.*<xs:element name="\([^"]*\)".*/<\1/p' schema/certificate.xsd | sort -u >"$SCRATCH/named"
  grep -oh '<[A-Za-z][A-Za-z-]*' "$SCRATCH"/accepted-*.xml | sort -u | diff "$SCRATCH/named" - |
    grep '^<' && return 1
  [ -s "$SCRATCH/named" ]
}

check "the accepted cases fit the schema" fit_the_schema
check "the accepted cases use every element of the schema" use_every_element
