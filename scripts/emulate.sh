#!/usr/bin/env bash
# Runs the release archives under emulators, and checks that they all search the same tree.
set -euo pipefail

if (($# != 2)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: emulate.sh ARCHIVES FOLDER

Unpacks the three archives that release.sh wrote to ARCHIVES, and writes a launcher for each way to
run them: FOLDER/native, without-avx2, arm64 and windows. Any check or match can be given a launcher
in place of the engine. Exits with 1 unless `bench` counts the same nodes on all of them.

Needs Debian's qemu-user, wine, wine64, unzip and gcc-mingw-w64-x86-64.
TEXT
  exit 2
fi
for tool in qemu-x86_64 qemu-aarch64 wine unzip x86_64-w64-mingw32-gcc; do
  command -v $tool >/dev/null || { echo "emulate.sh: $tool is missing; see --help" >&2; exit 2; }
done
archives=$(realpath "$1")
(cd "$archives" && sha256sum --check --quiet SHA256SUMS)
name=zeroin-$(sed -n 's/^version = "\(.*\)"$/\1/p' "$(dirname "$0")/../Cargo.toml")
mkdir -p "$2/wine-prefix"
cd "$2"
for target in {x86_64,aarch64}-unknown-linux-gnu; do tar -xzf "$archives/$name-$target.tar.gz"; done
unzip -qo "$archives/$name-x86_64-pc-windows-gnu.zip"

# Rust seeds its hash maps from a library that Windows 10 has and Wine 8 lacks. This stand-in is
# for the test only.
x86_64-w64-mingw32-gcc -shared -x c - -o "$name-x86_64-pc-windows-gnu/bcryptprimitives.dll" -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T n) { return RtlGenRandom(to, n); }
C

# launcher NAME: makes a script of the commands on standard input, which find this folder in $here.
launcher() {
  cat >"$1" <<'SH'
#!/bin/sh
here=$(dirname "$(realpath "$0")")
SH
  cat >>"$1"
  chmod +x "$1"
}
launcher native <<SH
exec "\$here/$name-x86_64-unknown-linux-gnu/zeroin" "\$@"
SH
launcher without-avx2 <<SH
exec qemu-x86_64 -cpu Nehalem "\$here/$name-x86_64-unknown-linux-gnu/zeroin" "\$@"
SH
launcher arm64 <<SH
exec qemu-aarch64 "\$here/$name-aarch64-unknown-linux-gnu/zeroin" "\$@"
SH
launcher windows <<SH
export WINEDEBUG=-all WINEPREFIX="\$here/wine-prefix"
# Wine's server ends with its last program, and turns away one that starts just then. Let it linger.
wineserver -p30 </dev/null >/dev/null 2>&1
exec wine "\$here/$name-x86_64-pc-windows-gnu/zeroin.exe" "\$@"
SH

nodes() { "./$1" bench --option "Evaluator=$2" | awk 'END { print $1 }'; }
status=0
for evaluator in Tables Network; do
  expected=$(nodes native $evaluator)
  for way in without-avx2 arm64 windows; do
    counted=$(nodes $way $evaluator)
    echo "$evaluator, $way: $counted nodes, against $expected natively"
    [[ $counted == "$expected" ]] || status=1
  done
done
exit $status
