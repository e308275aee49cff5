#!/usr/bin/env bash
# Builds target/schemascope_VERSION_ARCH.deb. Usage: scripts/build-deb.sh [PROGRAM]. Needs dpkg-dev.
# The Maintainer field comes from DEBFULLNAME and DEBEMAIL.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || cargo build --release --locked
program=$(realpath "${1:-target/release/schemascope}")
version=$("$program" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
root=$work/package
share=$root/usr/share
umask 022

install -D --strip "$program" "$root/usr/bin/schemascope"
install -D -m644 assets/schemascope.desktop "$share/applications/schemascope.desktop"
install -D -m644 assets/schemascope.svg "$share/icons/hicolor/scalable/apps/schemascope.svg"
install -D -m644 LICENSE "$share/doc/schemascope/copyright"
mkdir -p "$root/DEBIAN" "$share"/{man/man1,bash-completion/completions,zsh/vendor-completions,fish/vendor_completions.d}
"$program" man | gzip -9n > "$share/man/man1/schemascope.1.gz"
"$program" completions bash > "$share/bash-completion/completions/schemascope"
"$program" completions zsh > "$share/zsh/vendor-completions/_schemascope"
"$program" completions fish > "$share/fish/vendor_completions.d/schemascope.fish"

# dpkg-shlibdeps finds what is linked. The window's libraries are opened at run time, so they are listed by hand.
mkdir "$work/debian" && touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/schemascope" 2> /dev/null | cut -d= -f2-)
cat > "$root/DEBIAN/control" <<CONTROL
Package: schemascope
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Schemascope developers}${DEBEMAIL:+ <$DEBEMAIL>}
Section: devel
Priority: optional
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked, libgl1, libegl1, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0
Recommends: ca-certificates, libwayland-client0, libwayland-egl1, xdg-desktop-portal, fonts-noto-cjk
Description: desktop workbench and command line for JSON Schema
 Validates JSON and YAML against JSON Schema and OpenAPI, explains why a
 value fails, compares dialects and measures the coverage of tests.
CONTROL
mkdir -p target
dpkg-deb --root-owner-group --build "$root" "target/schemascope_${version}_$architecture.deb"
