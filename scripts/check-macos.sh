#!/usr/bin/env bash
# Runs `cargo check` for macOS, on Debian or Ubuntu. It builds and runs nothing for that system.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/cross.sh

# A check links nothing, so the C in dependencies need only seem to compile.
archiver=$PWD/target/cross/empty-archive
mkdir -p target/cross
printf '%s\n' '#!/bin/sh' 'echo "!<arch>" > "$2"' > "$archiver"
chmod +x "$archiver"
export CC_aarch64_apple_darwin=true AR_aarch64_apple_darwin=$archiver
export SDKROOT=/ MACOSX_DEPLOYMENT_TARGET=11.0
cargo_for aarch64-apple-darwin check --target-dir target/cross --workspace \
    --config 'profile.dev.package."*".opt-level=0'
