#!/usr/bin/env bash
# Builds target/schemascope-VERSION-windows-x86_64.zip, on Debian or Ubuntu.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/cross.sh
install_packages gcc-mingw-w64-x86-64 zip

version=$(cargo pkgid --package schemascope | sed 's/.*[#@]//')
numbers=$(tr . , <<< "${version%%-*}")
name=schemascope-$version-windows-x86_64
work=$PWD/target/windows/package
rm -rf "$work" "target/$name.zip"
mkdir -p "$work/$name"

sed "s/@VERSION@/$version/; s/@NUMBERS@/$numbers/" assets/windows/schemascope.rc \
    | x86_64-w64-mingw32-windres --include-dir assets/windows --output "$work/resources.o"
cargo_for_windows rustc --release --bin schemascope -- \
    -C strip=symbols -C "link-arg=$work/resources.o"

cp "target/windows/$windows/release/schemascope.exe" README.md LICENSE "$work/$name"
(cd "$work" && zip --quiet --recurse-paths "../../$name.zip" "$name")
echo "target/$name.zip"
