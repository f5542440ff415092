#!/usr/bin/env bash
# Prints openings as EPD: eight or nine random plies that leave no side far ahead.
set -euo pipefail

if (($# > 2)) || [[ ! ${1:-1}${2:-1} =~ ^[0-9]+$ ]]; then
  cat >&2 <<'TEXT'
usage: openings.sh [COUNT [SEED]]   (default: 1000 openings from seed 1)

They are made by the program that ZEROIN names, or else by a release build of this source.
TEXT
  exit 2
fi
zeroin=(cargo run --quiet --release --locked --manifest-path "$(dirname "$0")/../Cargo.toml" --)
if [[ -n ${ZEROIN:-} ]]; then zeroin=("$ZEROIN"); fi

# Each line is "info string genfens" and a FEN, whose first four fields are an EPD record.
"${zeroin[@]}" "genfens ${1:-1000} seed ${2:-1} book None" | cut -d ' ' -f 4-7
