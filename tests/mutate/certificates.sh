#!/bin/sh
# Changes the certificate of each entry in each place. Every result must be rejected, or prove the
# same printed theorem, or prove one that --expect catches.
#
# Usage: BUILD=build [SAMPLE=N] tests/mutate/certificates.sh [FILE...]
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# tamper FILE ENTRY
tamper() {
  rm -f "$scratch"/other-*
  "$BUILD/kaisar" certify --quiet "$1" --entry "$2" -o "$scratch/proof.kcert"
  "$BUILD/kaisar" claim "$1" --entry "$2" >"$scratch/claim"
  gzip -dc "$scratch/proof.kcert" >"$scratch/proof.xml"
  "$BUILD/kaisar-verify" --quiet --expect "$scratch/claim" "$scratch/proof.xml"
  printf '%s: %s: ' "${1##*/}" "$2"
  "$BUILD/tests/rules/tamper" "$scratch/proof.xml" "$scratch" ${SAMPLE:+"$SAMPLE"}
  set -- "$scratch"/other-*
  [ -f "$1" ] || return 0
  # One run serves for all: the claim would be met if any of them met it.
  "$BUILD/kaisar-verify" --json --expect "$scratch/claim" "$@" 2>/dev/null |
    jq -e '.claims_met == false and all(.certificates[]; .valid)' >/dev/null
}

[ $# -gt 0 ] || set -- corpus/examples/*.kaisar
for file in "$@"; do
  "$BUILD/kaisar" list "$file" >"$scratch/entries"
  while read -r entry; do tamper "$file" "$entry" </dev/null; done <"$scratch/entries"
done
