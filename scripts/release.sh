#!/usr/bin/env bash
# Builds the release archives and their checksums, on x86-64 Linux.
set -euo pipefail

if (($# < 1)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: release.sh FOLDER [PLATFORM]...

Writes an archive for each platform into FOLDER, and their checksums into FOLDER/SHA256SUMS.

  platform (default: all)  Debian packages
  linux-x86_64             gcc
  linux-arm64              gcc-aarch64-linux-gnu libc6-dev-arm64-cross
  windows-x86_64           gcc-mingw-w64-x86-64 zip

Each needs Rust's standard library for it, from `rustup target add`. Where that is missing, the
library is built from Debian's rustc-web, cargo-web and rust-web-src.

The program for linux-x86_64 is optimised by a profile of `zeroin bench`, if
`rustup component add llvm-tools` has been run.
TEXT
  exit 2
fi
fail() { echo "release.sh: $1" >&2; exit 2; }
need() { command -v "$1" >/dev/null || fail "$1 is missing; see --help"; }

folder=$1
shift
if (($# == 0)); then set -- linux-x86_64 linux-arm64 windows-x86_64; fi

# Sets `target`, `linker` and `program` for the platform $1, and checks that its tools are there.
choose() {
  case $1 in
    linux-x86_64) target=x86_64-unknown-linux-gnu linker=gcc program=zeroin ;;
    linux-arm64) target=aarch64-unknown-linux-gnu linker=aarch64-linux-gnu-gcc program=zeroin ;;
    windows-x86_64) target=x86_64-pc-windows-gnu linker=x86_64-w64-mingw32-gcc program=zeroin.exe ;;
    *) fail "there is no platform $1; see --help" ;;
  esac
  need "$linker"
  if [[ $program == *.exe ]]; then need zip; fi
  has_library || { need /usr/bin/cargo && need /usr/bin/rustc; }
}
has_library() { [[ -d $(rustc --print target-libdir --target "$target" 2>/dev/null) ]]; }

# The C library is linked in, so that the binary runs on any distribution. These flags also replace
# any that ask for this machine's processor. Arguments are further flags for rustc.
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

for platform in "$@"; do choose "$platform"; done
mkdir -p "$folder"
out=$(realpath "$folder")
cd "$(dirname "$0")/.."
builds=${CARGO_TARGET_DIR:-target}/archives
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT

for platform in "$@"; do
  choose "$platform"
  if [[ $platform == linux-x86_64 ]]; then build_by_profile; else build; fi
  name=zeroin-$version-$platform
  mkdir -p "$staging/$name"
  cp "$builds/$target/release/$program" README.md LICENSE "$staging/$name"
  if [[ $program == *.exe ]]; then
    (cd "$staging" && zip -qr "$name.zip" "$name" && mv "$name.zip" "$out")
  else
    tar -C "$staging" --owner=0 --group=0 -czf "$out/$name.tar.gz" "$name"
  fi
done
cd "$out"
shopt -s nullglob
sha256sum zeroin-"$version"-*.{tar.gz,zip} | tee SHA256SUMS
