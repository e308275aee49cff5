#!/usr/bin/env bash
# Builds target/Schemascope.app, on a Mac. Usage: scripts/build-macos-app.sh [PROGRAM].
set -euo pipefail
program=$(realpath "${1:-.}")
cd "$(dirname "$0")/.."
if [ $# -eq 0 ]; then
    cargo build --release --locked
    program=target/release/schemascope
fi
version=$("$program" --version | cut -d' ' -f2)
app=target/Schemascope.app

rm -rf "$app"
mkdir -p "$app/Contents/MacOS" "$app/Contents/Resources"
cp "$program" "$app/Contents/MacOS/schemascope"
cp assets/macos/schemascope.icns LICENSE "$app/Contents/Resources"
sed "s/@VERSION@/$version/" assets/macos/Info.plist > "$app/Contents/Info.plist"
# This signature serves the Mac that made it. Others want a Developer ID and notarisation.
if command -v codesign > /dev/null; then
    codesign --force --sign - "$app"
fi
echo "$app"
