#!/usr/bin/env bash
# Builds the release archives and their checksums: that for macOS on a Mac, and the others on x86-64 Linux.
set -euo pipefail

if (($# < 1)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: release.sh FOLDER [TARGET]...

Writes an archive for each target into FOLDER, and their checksums into FOLDER/SHA256SUMS.
The default is the first three targets.

  target                     Debian packages, beside python3
  x86_64-unknown-linux-gnu   gcc
  aarch64-unknown-linux-gnu  gcc-aarch64-linux-gnu libc6-dev-arm64-cross
  x86_64-pc-windows-gnu      gcc-mingw-w64-x86-64
  aarch64-apple-darwin       none, but it can only be built on a Mac

Each needs Rust's standard library for it, from `rustup target add`. Where that is missing, the
library is built from Debian's rustc-web, cargo-web and rust-web-src.

The program for x86-64 Linux is optimised by a profile of `zeroin bench`, if
`rustup component add llvm-tools` has been run.
TEXT
  exit 2
fi
fail() { echo "release.sh: $1" >&2; exit 2; }
need() { command -v "$1" >/dev/null || fail "$1 is missing; see --help"; }

folder=$1
shift
if (($# == 0)); then set -- {x86_64,aarch64}-unknown-linux-gnu x86_64-pc-windows-gnu; fi

# Sets `linker` and `program` for `target`, and checks that its tools are there.
choose() {
  case $target in
    x86_64-unknown-linux-gnu) linker=gcc program=zeroin ;;
    aarch64-unknown-linux-gnu) linker=aarch64-linux-gnu-gcc program=zeroin ;;
    x86_64-pc-windows-gnu) linker=x86_64-w64-mingw32-gcc program=zeroin.exe ;;
    aarch64-apple-darwin) linker=clang program=zeroin ;;
    *) fail "there is no target $target; see --help" ;;
  esac
  if [[ $target == *-darwin && $(uname) != Darwin ]]; then fail "$target can only be built on a Mac"; fi
  need "$linker"
  need python3
  has_library || { need /usr/bin/cargo && need /usr/bin/rustc; }
}
has_library() { [[ -d $(rustc --print target-libdir --target "$target" 2>/dev/null) ]]; }

# Except on macOS, the C library is linked in, so that the binary runs on any distribution. These flags
# also replace any that ask for this machine's processor. Arguments are further flags for rustc.
build() {
  local flags=(--release --locked --target "$target" --target-dir "$builds")
  local -x RUSTFLAGS="-C linker=$linker -C target-feature=+crt-static -C strip=symbols $*"
  if has_library; then
    cargo build "${flags[@]}"
  else
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build -Zbuild-std "${flags[@]}"
  fi
}

# Builds twice: the first program runs the bench, and its counts guide the second. So this is only
# for a platform whose programs run here.
build_by_profile() {
  local merger counts=$staging/counts
  merger=$(rustc --print target-libdir)/../bin/llvm-profdata
  if [[ ! -x $merger ]] || ! has_library; then
    echo "release.sh: building without a profile, since llvm-tools is missing; see --help" >&2
    build
    return
  fi
  build -C "profile-generate=$counts"
  "$builds/$target/release/$program" bench >/dev/null
  "$merger" merge -o "$counts.profdata" "$counts"
  build -C "profile-use=$counts.profdata"
}

for target in "$@"; do choose; done
mkdir -p "$folder"
out=$(realpath "$folder")
cd "$(dirname "$0")/.."
builds=${CARGO_TARGET_DIR:-target}/archives
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT

for target in "$@"; do
  choose
  if [[ $target == x86_64-unknown-linux-gnu ]]; then build_by_profile; else build; fi
  scripts/pack.py "$target" "$builds/$target/release/$program" "$out"
done
cat "$out/SHA256SUMS"
