#!/usr/bin/env bash
# Cross-builds zeroin.exe on Debian, and makes a launcher that runs it under wine.
set -euo pipefail

if (($# != 1)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: windows.sh FOLDER

Writes FOLDER/zeroin.exe, the only file that Windows needs, and FOLDER/wine/zeroin, which runs it
here. Needs Debian's rustc-web, cargo-web, rust-web-src and gcc-mingw-w64-x86-64; the launcher
needs wine and wine64.
TEXT
  exit 2
fi
for tool in /usr/bin/cargo /usr/bin/rustc x86_64-w64-mingw32-gcc; do
  command -v $tool >/dev/null || { echo "windows.sh: $tool is missing; see --help" >&2; exit 2; }
done
mkdir -p "$1/wine/prefix"
out=$(realpath "$1")
cd "$(dirname "$0")/.."

# Debian ships the standard library for Windows as source only, so it is built too.
target=x86_64-pc-windows-gnu build=${CARGO_TARGET_DIR:-target}/windows
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --release --locked \
  -Zbuild-std --target $target --target-dir "$build"
cp "$build/$target/release/zeroin.exe" "$out"
cp "$out/zeroin.exe" "$out/wine"

# Rust seeds its hash maps from a library that Windows 10 has and Wine 8 lacks. This stand-in is
# for the test only.
x86_64-w64-mingw32-gcc -shared -x c - -o "$out/wine/bcryptprimitives.dll" -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T n) { return RtlGenRandom(to, n); }
C

cat >"$out/wine/zeroin" <<'SH'
#!/bin/sh
here=$(dirname "$(realpath "$0")")
export WINEDEBUG=-all WINEPREFIX="$here/prefix"
# Wine's server ends with its last program, and turns away one that starts just then. Let it linger.
wineserver -p30 </dev/null >/dev/null 2>&1
exec wine "$here/zeroin.exe" "$@"
SH
chmod +x "$out/wine/zeroin"
# The first start sets wine up, which takes longer than a GUI would wait.
if command -v wine >/dev/null; then "$out/wine/zeroin" --version; fi
