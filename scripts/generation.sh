#!/usr/bin/env bash
# One generation of learning: play with the best weights, learn from the games, and match the new
# weights against the old. The weights in the source are replaced only if the new ones win.
set -euo pipefail
shopt -s extglob

evaluator=Tables
if [[ ${1:-} == --network ]]; then evaluator=Network; shift; fi
if (($# < 1 || $# > 2)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: generation.sh [--network] [OPENINGS.epd] DATA_FOLDER

Adds games to DATA_FOLDER, and learns the tables or the network from the newest KEEP files there.
These variables change the size of a step:

                tables  network
  GAMES          10000   300000  games of self-play
  NODES           2000      200  nodes for each of their moves
  KEEP               4      200
  MATCH_GAMES     1000     1000
  TRAIN                          flags for `zeroin train` (default: go on from the old network)

Exits with 0 if the generation gained, and with 1 if not:  while generation.sh ...; do :; done
TEXT
  exit 2
fi
openings=''
if (($# == 2)); then openings=$(realpath "$1"); shift; fi
mkdir -p "$1"
data=$(realpath "$1")
cd "$(dirname "$0")/.."
name=$data/$(date +%Y%m%d-%H%M%S)

selfplay() { "$name-old" selfplay --option "Evaluator=$evaluator" "$@"; }
play() { selfplay --format viriformat --out "$name.vf" "$@"; }

# Puts the newest $1 files of games into the array `files`.
choose_files() {
  files=("$data"/*.@(txt|vf))
  if ((${#files[@]} > $1)); then files=("${files[@]: -$1}"); fi
}

# Prints a sample of the open endings with twelve pieces or fewer in the lines of the file $1.
endings() {
  awk 'NR % 4 == 0 && $8 * $8 < 300 * 300 {
    pieces = $1
    if (gsub(/[A-Za-z]/, "", pieces) <= 12) print $1, $2, $3, $4
  }' "$1"
}

# Each of these writes new weights over $weights, and names the program that plays with them.
learn_tables() {
  play --games "${GAMES:-10000}" --nodes "${NODES:-2000}" --openings "$openings" --random-plies 4
  choose_files "${KEEP:-4}"
  "$name-old" tune "${files[@]}" --out "$new"
  cp "$new" "$weights"
  challenger=$name-old,TablesFile=$new
}

learn_network() {
  local games=${GAMES:-300000} nodes=${NODES:-200}
  local flags=(--start "$old" --epochs 2 --rate 0.0005 --decay 0.05 --hindsight 0.8 --surprise 0.4 --huber 0.3)
  play --games "$((games * 3 / 5))" --nodes "$nodes" --openings "$openings" --random-plies 4
  # Most games are adjudicated before they reach an ending, so a fifth of them start from one. The
  # endings come from another fifth, which is kept as text for that.
  selfplay --out "$name.txt" --games "$((games / 5))" --nodes "$nodes" --openings "$openings" --random-plies 4
  endings "$name.txt" >"$name-endings.epd"
  if [[ -s $name-endings.epd ]]; then
    play --games "$((games / 5))" --nodes "$nodes" --openings "$name-endings.epd" --chess960 0
  fi
  choose_files "${KEEP:-200}"
  if [[ -n ${TRAIN:-} ]]; then read -ra flags <<<"$TRAIN"; fi
  "$name-old" train "${files[@]}" "${flags[@]}" --out "$new" --plot "$name.svg"
  cp "$new" "$weights"
  challenger=$name-old,EvalFile=$new
}

weights=src/eval/pst/built_in.zpst
if [[ $evaluator == Network ]]; then weights=src/eval/network/built_in.znn; fi
old=$name-old.${weights##*.} new=$name-new.${weights##*.}
cargo build --release --locked
cp "${CARGO_TARGET_DIR:-target}/release/zeroin" "$name-old"
if [[ -z $openings ]]; then
  openings=$name-openings.epd
  ZEROIN=$name-old scripts/openings.sh 10000 "$RANDOM" >"$openings"
fi
cp "$weights" "$old"
trap 'cp "$old" "$weights"' EXIT
if [[ $evaluator == Network ]]; then learn_network; else learn_tables; fi

scripts/match.sh --openings "$openings" --nodes 5000 --games "${MATCH_GAMES:-1000}" \
  "$challenger,Evaluator=$evaluator" "$name-old,Evaluator=$evaluator" >"$name.log"
grep -E '^(Elo|Games):' "$name.log" | tail -n 2
# A gain is a likelihood of superiority of 90% or more.
if grep '^LOS:' "$name.log" | tail -n 1 | awk '{ exit !($2 >= 90) }'; then
  trap - EXIT
  echo "The new weights won, and are in $weights."
else
  echo "No gain: $weights is as it was."
  exit 1
fi
