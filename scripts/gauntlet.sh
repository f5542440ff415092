#!/usr/bin/env bash
# Plays one engine against each of several others, and prints a line for each match.
set -euo pipefail

openings=()
if [[ -f ${1:-} || ${1:-} == *.epd ]]; then openings=(--openings "$1"); shift; fi
if (($# < 3)); then
  cat >&2 <<'TEXT'
usage: gauntlet.sh [OPENINGS.epd] LOG_FOLDER ENGINE OPPONENT...

Engines are written as for match.sh. Opponents get one thread and no book.
Set GAMES (200) or TC (5+0.05) to change the matches.
TEXT
  exit 2
fi
logs=$1 engine=$2
shift 2
mkdir -p "$logs"

for opponent in "$@"; do
  program=${opponent%%,*}
  log=$logs/${program##*/}
  declared=$( (echo uci; sleep 1; echo quit) | "$program")
  for option in Threads=1 OwnBook=false; do
    if grep -q "^option name ${option%=*} " <<<"$declared"; then opponent+=",$option"; fi
  done
  "$(dirname "$0")/match.sh" ${openings[@]+"${openings[@]}"} --tc "${TC:-5+0.05}" \
    --games "${GAMES:-200}" --pgn "$log.pgn" "$engine" "$opponent" >"$log.log"
  echo "${program##*/}: $(grep '^Elo:' "$log.log" | tail -n 1 | cut -d, -f1), $(grep '^Games:' "$log.log" | tail -n 1)"
done
