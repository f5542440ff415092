#!/usr/bin/env bash
# Plays one engine against another with the fastchess found on PATH.
set -euo pipefail

usage() {
  cat <<'TEXT'
usage: match.sh [OPTION]... NEW BASE

NEW and BASE are each a program, with any UCI options after commas:
  target/release/zeroin,Algorithm=NegaScout
Among them, depth=N and nodes=N limit that engine alone. Hash is 16 unless it is given.

  --openings FILE  start from the positions of an EPD file (default: those of openings.sh)
  --nodes N        a node limit for each move
  --tc BASE+INC    a clock, in seconds (default 5+0.05)
  --games N        how many games, colours swapped on each opening (default 200)
  --sprt LOW,HIGH  stop once NEW is shown to gain LOW or HIGH Elo; --games is then the most
  --jobs N         games side by side (default: one for each core)
  --seed N         for the choice of openings
  --pgn FILE       append the games to FILE
  --early          adjudicate early
  --play-out       adjudicate nothing
  -- ARG...        passed on to fastchess
TEXT
}
fail() { echo "match.sh: $1" >&2; exit 2; }

limit=(tc=5+0.05) games='' jobs=$(getconf _NPROCESSORS_ONLN) openings='' seed=$RANDOM
extra=() players=() most=200
adjudication=(-resign movecount=3 score=400 twosided=true -draw movenumber=34 movecount=8 score=10)
early=(-resign movecount=3 score=300 twosided=true -draw movenumber=28 movecount=6 score=12)
while (($#)); do
  case $1 in
    -h | --help) usage; exit ;;
    --early) adjudication=("${early[@]}"); shift; continue ;;
    --play-out) adjudication=(); shift; continue ;;
    --) shift; extra+=("$@"); break ;;
    --*) (($# > 1)) || fail "$1 needs a value" ;;
    *) players+=("$1"); shift; continue ;;
  esac
  case $1 in
    --nodes) limit=("nodes=$2") ;;
    --tc) limit=("tc=$2") ;;
    --games) games=$2 ;;
    --sprt) extra+=(-sprt "elo0=${2%,*}" "elo1=${2#*,}" alpha=0.05 beta=0.05 model=logistic); most=40000 ;;
    --jobs) jobs=$2 ;;
    --seed) seed=$2 ;;
    --openings) openings=$2 ;;
    --pgn) extra+=(-pgnout "file=$2") ;;
    *) fail "unknown option $1; see --help" ;;
  esac
  shift 2
done
((${#players[@]} == 2)) || fail "name two engines; see --help"
[[ -z $openings || -r $openings ]] || fail "--openings must name a readable EPD file"
[[ ${games:=$most} =~ ^[1-9][0-9]*$ ]] || fail "--games must be a positive number"
command -v fastchess >/dev/null || fail "fastchess is not on PATH"

engines=() unasked=Hash
for side in 0 1; do
  IFS=, read -ra parts <<<"${players[side]}"
  program=$(command -v "${parts[0]}") || fail "no such program: ${parts[0]}"
  engines+=(-engine "cmd=$program" "name=$((side + 1))-${program##*/}" "${limit[@]}")
  hash=(option.Hash=16) evaluator=()
  lowered=$(tr '[:upper:]' '[:lower:]' <<<"${players[side]}")
  # Whoever gives zeroin a network means it to play.
  if [[ $lowered == *,evalfile=* && $lowered != *,evaluator=* &&
    $(printf 'uci\nquit\n' | "$program") == *'id name zeroin'* ]]; then
    evaluator=(option.Evaluator=Network)
  fi
  for option in "${parts[@]:1}"; do
    case $option in
      depth=* | nodes=*) engines+=("$option") ;;
      [Hh]ash=*) engines+=("option.$option") hash=() unasked='' ;;
      *) engines+=("option.$option") ;;
    esac
  done
  engines+=(${hash[@]+"${hash[@]}"} ${evaluator[@]+"${evaluator[@]}"})
done

# fastchess saves its state when it ends; keep that out of the working folder.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
rounds=$(((games + 1) / 2))
if [[ -z $openings ]]; then
  openings=$scratch/openings.epd
  "$(dirname "$0")/openings.sh" "$rounds" "$seed" >"$openings"
fi
exec 3< <(exec fastchess "${engines[@]}" \
  -openings "file=$openings" format=epd order=random -srand "$seed" \
  -rounds "$rounds" -repeat -concurrency "$jobs" -ratinginterval 100 -recover \
  -config "outname=$scratch/state.json" ${adjudication[@]+"${adjudication[@]}"} ${extra[@]+"${extra[@]}"})
match=$!

# fastchess only warns of an option that it refuses, and would measure the engine without it.
trap : INT
while IFS= read -ru 3 line; do
  printf '%s\n' "$line"
  if [[ $line == Warning*option* && $line != *"have option $unasked" ]]; then
    kill "$match" 2>/dev/null || true
    cat <&3 >/dev/null
    fail "an option was refused"
  fi
done
wait "$match"
