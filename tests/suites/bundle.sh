#!/bin/sh
# `kaisar bundle`, and the check that a bundle makes of itself.
. tests/support/suite.sh

SQUARE=tests/report/square.kcert
OTHER=tests/report/lying-notes.kcert
BUNDLE="$SCRATCH/for the auditor"
unset MAKEFLAGS MFLAGS

gzip -n <$SQUARE >"$SCRATCH/square.kcert"

holds_everything() {
  exits 0 "$KAISAR" bundle "$SCRATCH/square.kcert" $OTHER -o "$BUNDLE" && prints '2 certificates' &&
    cmp "$SCRATCH/square.kcert" "$BUNDLE/certificates/square.kcert" &&
    "$KAISAR" report "$SCRATCH/square.kcert" -o - | cmp - "$BUNDLE/reports/square.html" &&
    grep -qF 'x^2 >= 0' "$BUNDLE/claims/square.claims" &&
    grep -qF "$(sha256sum <$OTHER | cut -c 1-64)" "$BUNDLE/README.md" &&
    for file in LICENSE verify/*.[ch] schema/certificate.*; do cmp "$file" "$BUNDLE/$file" || return 1; done &&
    cd "$BUNDLE" && find . -type f ! -name SHA256SUMS | sed 's|^\./||' | sort >"$SCRATCH/files" &&
    cut -c 67- SHA256SUMS | sort | diff "$SCRATCH/files" -
}
check "a bundle has certificates, claims, reports, sources, and a checksum of each" holds_everything

checks_itself() {
  exits 0 make -C "$BUNDLE" check CFLAGS=-O0 && prints 'Theorem "square"' && prints PASSED
}
sanitized || check "a bundle builds its verifier and checks itself" checks_itself

copy_bundle() {
  rm -rf "$SCRATCH/copy" && cp -R "$BUNDLE" "$SCRATCH/copy" && cd "$SCRATCH/copy" || return 1
}

# fails_with FILE OFFSET BYTE
fails_with() {
  copy_bundle && printf '%s' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null &&
    exits 2 make check && prints "$1: FAILED" && ! grep PASSED "$SCRATCH/out"
}
check "the check fails on one byte of a certificate, even in gzip's time stamp" \
  fails_with certificates/square.kcert 4 x
check "the check fails on one byte of a claim, even of white space" \
  fails_with claims/square.claims 25 "$(printf '\t')"
check "the check fails on one byte of a report" fails_with reports/square.html 100 '#'

fails_on_a_false_claim() {
  copy_bundle && sed 's/>=/>/' "$BUNDLE/claims/square.claims" >claims/square.claims &&
    cut -c 67- "$BUNDLE/SHA256SUMS" | xargs sha256sum >SHA256SUMS &&
    exits 2 make check CFLAGS=-O0 && complains 'x^2 > 0' && ! grep PASSED "$SCRATCH/out"
}
sanitized || check "the check fails on a false claim whose checksum is right" fails_on_a_false_claim

is_reproducible() {
  mkdir "$SCRATCH/elsewhere" "$SCRATCH/empty" && cp $OTHER "$SCRATCH/elsewhere/" && cd "$SCRATCH/empty" &&
    TZ=UTC-9 "$KAISAR" bundle ../elsewhere/lying-notes.kcert ../square.kcert ../square.kcert -o . &&
    diff -r -x kaisar-verify "$BUNDLE" .
}
check "the order, repeats and folders of the certificates make no difference" is_reproducible

names_files_plainly() {
  mkdir "$SCRATCH/a" "$SCRATCH/b" && cp $SQUARE "$SCRATCH/a/x.kcert" && cp $OTHER "$SCRATCH/b/x.kcert" &&
    cd "$SCRATCH/a" || return 1
  for name in X.kcert x-2.kcert "my \$(model) #1.kcert" -rf.kcert 'é.kcert' "two
lines"; do cp x.kcert "./$name"; done
  "$KAISAR" bundle -o ../deep/named -- * ../b/x.kcert && cd ../deep/named/certificates &&
    [ "$(printf '%s\n' * | LC_ALL=C sort | xargs)" = "X.kcert certificate.kcert my_model_1.kcert \
rf.kcert two_lines.kcert x-2.kcert x-3.kcert x-4.kcert" ] && cd .. && sha256sum -c SHA256SUMS
}
check "odd and clashing names become plain and distinct" names_files_plainly

spares_what_is_there() {
  mkdir "$SCRATCH/used" && echo mine >"$SCRATCH/used/.hidden" &&
    exits 2 "$KAISAR" bundle $SQUARE -o "$SCRATCH/used" && complains 'has files in it' &&
    exits 2 "$KAISAR" bundle $SQUARE -o "$SCRATCH/used/.hidden" && complains 'cannot write' &&
    [ "$(ls -A "$SCRATCH/used")" = .hidden ] && [ "$(cat "$SCRATCH/used/.hidden")" = mine ]
}
check "a folder with files in it, or a file, is left alone" spares_what_is_there

writes_all_or_nothing() {
  sed 's/greater-equal/greater/' $SQUARE >"$SCRATCH/false.kcert"
  exits 1 "$KAISAR" bundle $SQUARE "$SCRATCH/false.kcert" -o "$SCRATCH/none" &&
    complains "rejects $SCRATCH/false.kcert" &&
    exits 2 "$KAISAR" bundle $SQUARE "$SCRATCH/missing.kcert" -o "$SCRATCH/none" &&
    exits 2 "$KAISAR" bundle $SQUARE && complains 'needs -o' &&
    exits 2 sh -c 'ulimit -f 16 && exec "$@"' sh "$KAISAR" bundle $SQUARE -o "$SCRATCH/none" &&
    complains 'cannot write' && [ ! -e "$SCRATCH/none" ]
}
check "a rejected or missing certificate, or a failed write, leaves no bundle" writes_all_or_nothing
