#!/bin/sh
# `kaisar report`, as far as it can be tested without a browser. See tests/browser for the rest.
. tests/support/suite.sh

SQUARE=tests/report/square.kcert
PAGE=$SCRATCH/page.html

# reports CERTIFICATE: writes $PAGE in full, which is to say with no warning.
reports() {
  exits 0 "$KAISAR" report "$1" -o "$PAGE" && [ ! -s "$SCRATCH/err" ]
}

has() {
  grep -qF -- "$1" "$PAGE" || { echo "not in the page: $1" && false; }
}

lacks() {
  ! grep -F -- "$1" "$PAGE"
}

smaller_than() {
  [ "$(wc -c <"$PAGE")" -lt "$1" ] || { wc -c "$PAGE" && false; }
}

# certificate ROWS FORMULA STEPS: with one theorem, whose first rows are 1: true and 2: x.
certificate() {
  echo '<certificate version="1"><theorem name="t"><expressions>'
  echo "<true id='1'/><variable id='2' name='x'/>$1</expressions><proof formula='$2'>$3</proof>"
  echo '</theorem></certificate>'
}

shows_verdict_checksum_and_statement() {
  reports $SQUARE && has 'The certificate is valid' && has "$(sha256sum <$SQUARE | cut -c 1-64)" &&
    has 'x^2 &gt;= 0' && has 'checked 1 step, with 1 arithmetic witness.' &&
    has 'The certificate carries no source.'
}
check "the page has the verdict, the checksum and the verifier's statement" \
  shows_verdict_checksum_and_statement

words_theorems() {
  "$KAISAR" certify --quiet tests/report/wording.kyx -o "$SCRATCH/wording.kcert" &&
    reports "$SCRATCH/wording.kcert" &&
    sed -n '/^<header><h3>Theorem/,/^<footer>/{/^<footer>/d;p;}' "$PAGE" |
    sed 's/<ul[^>]*>/{ /g; s/<\/ul>/}/g; s/<\/\(h[34]\|p\)>/ /g; s/<[^>]*>//g; s/ *$//' |
      sed 's/&lt;/</g; s/&gt;/>/g' | diff tests/report/wording.txt -
}
check "theorems are worded as assumptions, model and guarantee" words_theorems

rejected_gets_no_page() {
  sed 's/greater-equal/greater/' $SQUARE >"$SCRATCH/false.kcert"
  echo earlier >"$PAGE"
  exits 1 "$KAISAR" report "$SCRATCH/false.kcert" && [ ! -e "$SCRATCH/false.html" ] &&
    complains "rejects $SCRATCH/false.kcert" && complains 'step 1' && ! grep /kaisar- "$SCRATCH/err" &&
    exits 1 "$KAISAR" report "$SCRATCH/false.kcert" -o "$PAGE" && [ "$(cat "$PAGE")" = earlier ] &&
    exits 1 "$KAISAR" report /dev/null -o - && [ ! -s "$SCRATCH/out" ]
}
check "a rejected certificate gets no page, and the reason" rejected_gets_no_page

# A copy of kaisar, beside a verifier that runs the given commands.
with_verifier() {
  mkdir -p "$SCRATCH/bin" && cp "$KAISAR" "$SCRATCH/bin/" &&
    printf '#!/bin/sh\n%s\n' "$1" >"$SCRATCH/bin/kaisar-verify" && chmod +x "$SCRATCH/bin/kaisar-verify"
}

needs_a_verdict() {
  with_verifier 'exit 0' && exits 2 "$SCRATCH/bin/kaisar" report $SQUARE -o - &&
    [ ! -s "$SCRATCH/out" ] && rm "$SCRATCH/bin/kaisar-verify" &&
    exits 2 env PATH=/nowhere "$SCRATCH/bin/kaisar" report $SQUARE -o - &&
    complains 'cannot run kaisar-verify'
}
check "without the verifier's verdict there is no page" needs_a_verdict

shows_only_what_was_verified() {
  with_verifier "\"$VERIFY\" \"\$@\" | sed 's/x^2/y^2/'" &&
    exits 0 "$SCRATCH/bin/kaisar" report $SQUARE -o "$PAGE" && complains warning &&
    has 'y^2 &gt;= 0' && lacks '<var>x' && has 'shows 0 of the 1 proofs'
}
check "if kaisar reads another theorem than the verifier, the verifier's is shown" \
  shows_only_what_was_verified

reads_the_file_once() {
  cp $SQUARE "$SCRATCH/changing.kcert" &&
    with_verifier "echo changed >\"$SCRATCH/changing.kcert\"; exec \"$VERIFY\" \"\$@\"" &&
    exits 0 "$SCRATCH/bin/kaisar" report "$SCRATCH/changing.kcert" -o "$PAGE" &&
    has "$(sha256sum <$SQUARE | cut -c 1-64)" && has '<var>x'
}
check "the bytes that are verified are the bytes that are shown" reads_the_file_once

chooses_where_to_write() {
  cp $SQUARE "$SCRATCH/it's here.kcert" && exits 0 "$KAISAR" report "$SCRATCH/it's here.kcert" &&
    prints "wrote $SCRATCH/it's here.html" && cp "$SCRATCH/it's here.html" "$PAGE" &&
    has 'kaisar-verify &#39;it&#39;\&#39;&#39;s here.kcert&#39;' && lacks "$SCRATCH" &&
    gzip <$SQUARE | exits 0 "$KAISAR" report - -o - && prints '<var>x' &&
    exits 2 "$KAISAR" report - <$SQUARE && complains 'use -o'
}
check "the page goes beside its certificate, or to standard output" chooses_where_to_write

refuses_bad_paths() {
  cp $SQUARE "$SCRATCH/named.html" && exits 2 "$KAISAR" report "$SCRATCH/named.html" &&
    cmp $SQUARE "$SCRATCH/named.html" && exits 2 "$KAISAR" report "$SCRATCH/missing.kcert" &&
    complains 'cannot read' && exits 2 "$KAISAR" report "$SCRATCH" -o - && complains 'cannot read' &&
    exits 2 "$KAISAR" report $SQUARE -o "$SCRATCH/no/page.html" && complains 'cannot write'
}
check "a missing file, a folder and an output over the certificate are refused" refuses_bad_paths

is_self_contained() {
  reports $SQUARE && ! grep -E 'src=|href="[^#]|url\(|@import|https?:' "$PAGE" &&
    "$KAISAR" report $SQUARE -o - | cmp - "$PAGE"
}
check "the page refers to nothing outside it, and is the same each time" is_self_contained

notes_stay_text() {
  reports tests/report/lying-notes.kcert && lacks '<b id' && lacks '<!--' &&
    lacks "$(printf '\342\200\256')" && has '\u{202e}' && has '{{data}}' &&
    [ "$(grep -o '</script>' "$PAGE" | wc -l)" -eq 3 ]
}
check "markup and bidirectional characters in names and notes stay text" notes_stay_text

notes_do_not_alter_what_is_checked() {
  reports tests/report/lying-notes.kcert && has 'checked 5 steps' && lacks phantom &&
    [ "$(grep -c '<th scope="row"><span class="math"><var>g<' "$PAGE")" -eq 2 ] &&
    ! sed -n '/<article class="theorem/,/<\/article>/p' "$PAGE" | grep -F '1 = 0'
}
check "false notes change neither the theorem nor the list of ghosts" \
  notes_do_not_alter_what_is_checked

# Those cases have every rule, every form of the XML, and the most that each limit allows.
shows_all_that_the_verifier_accepts() {
  mkdir "$SCRATCH/cases" && "$BUILD/tests/rules/run" --keep "$SCRATCH/cases" tests/rules/*.cases >/dev/null
  for case in "$SCRATCH"/cases/accepted-*.xml; do
    reports "$case" || { echo "$case" && return 1; }
  done
}
sanitized || check "each case that the verifier accepts gets a page in full" \
  shows_all_that_the_verifier_accepts

survives_a_term_with_2_to_the_60_leaves() {
  certificate "$(seq 3 62 | awk '{ print "<add id=\"" $1 "\" of=\"" $1 - 1, $1 - 1 "\"/>" }')" 1 \
    '<ghost as="2" ghost="g" term="62"/><true-right at="1"/>' >"$SCRATCH/shared.kcert" &&
    reports "$SCRATCH/shared.kcert" && has '"omitted">too long to show</span></td>' && smaller_than 100000
}
check "a term with 2^60 leaves gives a small page" survives_a_term_with_2_to_the_60_leaves

cuts_a_long_proof_short() {
  certificate '' 1 "$(yes '<copy at="1" as="2"/><weaken at="2"/>' | head -n 50001)
    <true-right at='1'/>" >"$SCRATCH/long.kcert" && reports "$SCRATCH/long.kcert" &&
    has 'checked all 100003 steps. <strong>Only the first 100000 are shown' && smaller_than 6000000
}
sanitized || check "a very long proof is cut short, and the page says so" cuts_a_long_proof_short

leaves_out_theorems() {
  {
    echo '<certificate version="1">'
    seq 1500 | sed 's|.*|<theorem name="&"><expressions><true id="1"/></expressions>|
      s|$|<proof formula="1"><true-right at="1"/></proof></theorem>|'
    echo '</certificate>'
  } >"$SCRATCH/many.kcert" && reports "$SCRATCH/many.kcert" && has 'all 1500 theorems are proved' &&
    has 'only the first 1000 of the 1500 theorems' && has 'shows 300 of the 1500 proofs'
}
check "of very many theorems the page says how many it shows" leaves_out_theorems
