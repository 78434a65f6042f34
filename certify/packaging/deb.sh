#!/bin/sh
# Makes a Debian package in FOLDER of each tree that `make deb` has installed under FOLDER/deb.
#
# Usage: certify/packaging/deb.sh VERSION FOLDER
set -eu
umask 022
version=$1
controls=$(pwd)/certify/packaging/debian
architecture=$(dpkg --print-architecture)
cd "$2/deb"

# dpkg-shlibdeps insists on this file.
mkdir debian
: >debian/control

for package in kaisar-verify kaisar; do
  strip --remove-section .comment "$package/usr/bin/$package"
  gzip -9n "$package"/usr/share/man/man*/*
  mv "$package/usr/share/doc/$package/LICENSE" "$package/usr/share/doc/$package/copyright"
  size=$(du -sk --apparent-size "$package" | cut -f 1)
  mkdir "$package/DEBIAN"
  libraries=$(dpkg-shlibdeps -O "$package/usr/bin/$package")
  sed -e "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE@/$size/" \
    -e "s/@LIBRARIES@/${libraries#shlibs:Depends=}/" \
    "$controls/$package.control" >"$package/DEBIAN/control"
  (cd "$package" && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
  file=${package}_${version}_$architecture.deb
  dpkg-deb --root-owner-group --build "$package" "../$file" >/dev/null
  echo "wrote $2/$file"
done
