#!/usr/bin/env bash
# One generation of learning: play, tune, and match the new weights against the old.
# src/eval/weights.rs is replaced only if the new weights win.
set -euo pipefail

if (($# != 2)); then
  cat >&2 <<'TEXT'
usage: generation.sh OPENINGS.epd DATA_FOLDER

Adds a file of games to DATA_FOLDER, and tunes on the newest KEEP files there.
Set GAMES (10000), NODES (2000), KEEP (4) or MATCH_GAMES (1000) to change the size of a step.
Exits with 0 if the generation gained, and with 1 if not:  while generation.sh ...; do :; done
TEXT
  exit 2
fi
mkdir -p "$2"
openings=$(realpath "$1") data=$(realpath "$2")
cd "$(dirname "$0")/.."
weights=src/eval/weights.rs
name=$data/$(date +%Y%m%d-%H%M%S)

build() { cargo build --release --locked && cp "${CARGO_TARGET_DIR:-target}/release/zeroin" "$1"; }

build "$name-old"
"$name-old" selfplay --games "${GAMES:-10000}" --nodes "${NODES:-2000}" \
  --openings "$openings" --random-plies 4 --out "$name.txt"

files=("$data"/*.txt)
keep=$((${KEEP:-4} < ${#files[@]} ? ${KEEP:-4} : ${#files[@]}))
cp "$weights" "$name-old.rs"
trap 'cp "$name-old.rs" "$weights"' EXIT
"$name-old" tune "${files[@]: -keep}" --out "$weights"
cp "$weights" "$name-new.rs"
build "$name-new"

scripts/match.sh --openings "$openings" --nodes 5000 --games "${MATCH_GAMES:-1000}" \
  "$name-new" "$name-old" >"$name.log"
grep -E '^(Elo|Games):' "$name.log" | tail -n 2
# A gain is a likelihood of superiority of 90% or more.
if grep '^LOS:' "$name.log" | tail -n 1 | awk '{ exit !($2 >= 90) }'; then
  trap - EXIT
  echo "The new weights won, and are in $weights."
else
  echo "No gain: $weights is as it was."
  exit 1
fi
