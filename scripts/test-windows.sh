#!/usr/bin/env bash
# Runs the test suites as Windows programs under Wine, on Debian or Ubuntu.
# Arguments go to each test program.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/cross.sh
install_packages gcc-mingw-w64-x86-64 wine wine64

export WINEPREFIX=$PWD/target/windows/wine WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe='
unset DISPLAY WAYLAND_DISPLAY
mkdir -p "$WINEPREFIX"
[ -d "$WINEPREFIX/drive_c" ] || wine wineboot --init

# Rust's standard library imports this, and Wine 8 lacks it.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[ -f "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'SOURCE'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *buffer, SIZE_T length) {
    return RtlGenRandom(buffer, length);
}
SOURCE

# Without this, each program that a test starts would start Wine's server anew.
wineserver --persistent=30 || true

# Wine remembers a watched folder by its inode number, even once it is deleted, and then ignores a
# new folder with that number. A tmpfs uses no number twice.
temporary=$(mktemp -d -p /dev/shm)
trap 'rm -rf "$temporary"' EXIT
ln -sfn "$temporary" "$WINEPREFIX/dosdevices/t:"
mkdir "$temporary/Temp"
for variable in TMP TEMP; do
    wine reg add 'HKCU\Environment' /v "$variable" /d 'T:\Temp' /f >/dev/null
done

# At random addresses, one start in a few thousand finds a page that Wine needs taken, and fails.
runner=wine
if setarch --addr-no-randomize true 2>/dev/null; then
    runner='setarch --addr-no-randomize wine'
fi
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=$runner
echo "Not run, since Wine has no git.exe: the tests with from_git in their names."
cargo_for_windows test --workspace --lib --tests --no-fail-fast -- --skip from_git "$@"
