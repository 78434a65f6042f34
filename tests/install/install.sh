#!/bin/sh
# Installs in each way that docs/install.md gives, and uses the result far from the checkout.
. tests/support/suite.sh

unset MAKEFLAGS MFLAGS
JOBS=${JOBS:-$(nproc)}
VERSION=$("$KAISAR" --version | cut -d ' ' -f 2)

# works PREFIX: the programs there certify, verify, report and bundle the skydiver.
works() (
  cd "$(mktemp -d "$SCRATCH/a safety case XXXXXX")" && PATH=$1/bin:$PATH &&
    [ "$(command -v kaisar)" = "$1/bin/kaisar" ] &&
    cp "$1/share/doc/kaisar/examples/skydiver.kaisar" . &&
    kaisar certify --timeout 300 skydiver.kaisar && kaisar claim skydiver.kaisar >skydiver.claims &&
    kaisar-verify --expect skydiver.claims skydiver.kcert &&
    kaisar report skydiver.kcert && grep -q Guarantee skydiver.html &&
    kaisar bundle skydiver.kcert -o audit && cmp skydiver.claims audit/claims/skydiver.claims &&
    make -C audit check CFLAGS=-O0 | grep ^PASSED
)

# installs_from FOLDER PREFIX: and then removes the folder, so that nothing can depend on it.
installs_from() {
  make -C "$1" -j "$JOBS" install PREFIX="$2" CFLAGS=-O0 >/dev/null && rm -rf "$1" && works "$2"
}

from_tarball() {
  tarball=kaisar-$VERSION.tar.gz
  unpacked="$SCRATCH/with spaces/kaisar-$VERSION"
  make dist BUILD="$SCRATCH/dist" && mkdir "$SCRATCH/with spaces" &&
    tar -xzf "$SCRATCH/dist/$tarball" -C "$SCRATCH/with spaces" &&
    make -C "$unpacked" dist && cmp "$SCRATCH/dist/$tarball" "$unpacked/build/$tarball" &&
    installs_from "$unpacked" "$SCRATCH/the user's prefix"
}
check "the tarball reproduces itself, and installs where paths have spaces" from_tarball

from_clone() {
  git clone --quiet "file://$ROOT" "$SCRATCH/clone" && installs_from "$SCRATCH/clone" "$SCRATCH/cloned"
}
[ ! -e .git ] || check "a clone installs" from_clone

from_packages() {
  make deb BUILD="${BUILD#"$ROOT"/}" &&
    for package in "$BUILD"/kaisar*_"$VERSION"_*.deb; do dpkg-deb -x "$package" "$SCRATCH/root"; done &&
    works "$SCRATCH/root/usr"
}
check "the Debian packages have all that is needed" from_packages

depends_on() {
  dpkg-deb -f "$BUILD/$1_$VERSION"_*.deb Depends | sed 's/ *([^)]*)//g; s/,//g'
}

verifier_stands_alone() {
  [ "$(depends_on kaisar-verify)" = 'libc6 libgmp10 libxml2 zlib1g' ] &&
    depends_on kaisar | grep -q '^kaisar-verify .*libflint'
}
check "the verifier's package needs only libc and its three libraries" verifier_stands_alone

uninstalls() {
  set -- BUILD="${BUILD#"$ROOT"/}" DESTDIR="$SCRATCH/staging area" PREFIX=/opt/kaisar
  make install "$@" && [ -x "$SCRATCH/staging area/opt/kaisar/bin/kaisar-verify" ] &&
    make uninstall "$@" && ! find "$SCRATCH/staging area" -type f | grep ''
}
check "install honours DESTDIR, and uninstall removes every file" uninstalls

honours_flags() {
  make -n install BUILD="$SCRATCH/unbuilt" CC=my-cc CFLAGS=-Dmine LDFLAGS=-Lmine >"$SCRATCH/plan" &&
    ! grep -e ' -o ' "$SCRATCH/plan" | grep -v '^my-cc .*-Dmine' &&
    [ "$(grep -c -e -Lmine "$SCRATCH/plan")" -eq 2 ]
}
check "every compilation has CC and CFLAGS, and both links LDFLAGS" honours_flags

# mandoc looks for a page that is referred to only among those of the system.
lints_man_pages() {
  cd "$SCRATCH/the user's prefix/share/man" && command -v mandoc || return 1
  mandoc -T lint -W style man*/* 2>&1 |
    sed 's/.*referenced manual not found: Xr \([a-z-]*\) \([0-9]\).*/man\2\/\1.\2/' |
    while read -r remark; do [ -f "$remark" ] || echo "$remark"; done >"$SCRATCH/faults"
  ! grep '' "$SCRATCH/faults"
}
check "mandoc finds no fault in the man pages" lints_man_pages
