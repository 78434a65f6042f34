#!/bin/sh
# The frozen certificates of corpus/archive: every release must accept them as they are.
. tests/support/suite.sh

cd corpus/archive || exit 2

for certificate in */*.kcert; do
  check "$certificate proves its claims" \
    "$VERIFY" --quiet --expect "${certificate%.kcert}.claims" "$certificate"
done

is_unchanged() {
  sha256sum -- */*.kcert */*.claims | sort | diff - "$SCRATCH/sums"
}
sort SHA256SUMS >"$SCRATCH/sums"
check 'no frozen file has been changed, lost or left unlisted' is_unchanged

uses_every_element() {
  gzip -dc -- */*.kcert | grep -o '<[A-Za-z-]*' | cut -c 2- | sort -u >"$SCRATCH/used"
  sed -n 's/.*<xs:element name="\([^"]*\)".*/\1/p' "$ROOT/schema/certificate.xsd" |
    sort -u >"$SCRATCH/defined"
  grep -qx dG "$SCRATCH/defined" && ! comm -13 "$SCRATCH/used" "$SCRATCH/defined" | grep .
}
check 'together they use every rule, kind of row and line of a witness' uses_every_element
