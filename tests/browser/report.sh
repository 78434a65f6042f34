#!/bin/sh
# Opens reports in headless Chromium, with checks.js added to each. CHROMIUM names the browser.
. tests/support/suite.sh

browse() {
  [ "$(id -u)" -ne 0 ] || set -- --no-sandbox "$@"
  "${CHROMIUM:-chromium}" --headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --window-size=1280,900 \
    --user-data-dir="$(mktemp -d "$SCRATCH/profile-XXXXXX")" "$@" 2>"$SCRATCH/browser.log"
}

# examine CERTIFICATE GROUP: runs that group of checks, and those for every page.
examine() {
  name=$(basename "$1" .kcert)
  {
    "$KAISAR" report "$1" -o -
    echo '<script type="text/plain" id="trace">'
    "$VERIFY" --quiet --trace "$1" 2>/dev/null |
      awk '/^line / { if (++steps > 400) exit; $0 = "line " steps } 1; END { print "line end" }'
    echo '</script><script>'
    cat tests/browser/checks.js
    echo "runChecks('$name', '$2');</script>"
  } >"$SCRATCH/$name.html"
  browse --virtual-time-budget=60000 --dump-dom "file://$SCRATCH/$name.html" |
    sed -n '/^RESULTS$/,/^END$/p' | grep -E '^(not )?ok' ||
    echo "not ok - $name: the checks did not finish"
}

certified() {
  "$KAISAR" certify --quiet --timeout 300 "corpus/examples/$1.kaisar" -o "$SCRATCH/$1.kcert" 2>/dev/null
  echo "$SCRATCH/$1.kcert"
}

examine tests/report/square.kcert square
examine tests/report/lying-notes.kcert lies
examine "$(certified skydiver)" skydiver
for example in ball diamonds discrete first-order robots; do examine "$(certified $example)" none; done

prints_on_few_pages() {
  "$KAISAR" report "$SCRATCH/skydiver.kcert" -o "$SCRATCH/printed.html" &&
    browse --print-to-pdf="$SCRATCH/printed.pdf" "file://$SCRATCH/printed.html" &&
    pages=$(grep -ac '/Type /Page$' "$SCRATCH/printed.pdf") && echo "$pages pages" &&
    [ "$pages" -ge 2 ] && [ "$pages" -le 6 ]
}
check "the skydiver prints on a few pages" prints_on_few_pages
