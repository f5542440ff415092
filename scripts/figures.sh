#!/usr/bin/env bash
# Measures the claims of docs/mtdf.md again: the plots go to docs/figures, the numbers to stdout.
set -euo pipefail

if (($# > 1)) || [[ ${1:-} == -* ]]; then
  echo "usage: figures.sh [OPENINGS.epd]   (with fastchess on PATH, the games are played too)" >&2
  exit 2
fi
openings=()
if (($#)); then openings=(--openings "$(realpath "$1")"); fi
cd "$(dirname "$0")/.."
# ZEROIN may name a build with the spsa feature; the games need its options.
if [[ -z ${ZEROIN:-} ]]; then
  cargo build --release --locked --features spsa --target-dir target/spsa
  ZEROIN=target/spsa/release/zeroin
fi
out=docs/figures
mkdir -p "$out"

# compare PLOT DEPTH ARG...: prints the rows of the last depth. PLOT is a name, or - for none.
compare() {
  local plot=$1 depth=$2 draw=()
  shift 2
  [[ $plot == - ]] || draw=(--plot "$out/$plot.svg")
  echo "### $plot: --depth $depth $*"
  "$ZEROIN" compare epd/lab.epd --every-depth --jobs "$(getconf _NPROCESSORS_ONLN)" --depth "$depth" "$@" ${draw[@]+"${draw[@]}"} |
    grep -E "^(==|depth | +${ROWS:-$depth} )"
}

"$ZEROIN" analyse --moves e4 e5 Nf3 d6 Bc4 Bg4 Nc3 g6 --depth 10 --trace --plot "$out/bounds.svg"

compare - 6 --algorithms aspiration --sweep window=10,5,20,40,80
ROWS='[3-7]' compare leaves 7 --algorithms aspiration,negascout,mtdf,mtdf-step,mtdf-move --measure leaves
ROWS='[1-5]' compare passes 5 --algorithms mtdf,mtdf-step --measure passes
compare guess 5 --algorithms mtdf --sweep guess=true-100,true-30,true-10,true,true+10,true+30,true+100,last
compare - 6 --algorithms aspiration,mtdf --set guess=true
compare - 5 --algorithms mtdf --sweep guess=last,two-back,adaptive
compare parity 5 --algorithms mtdf --set quiescence=off --sweep guess=last,two-back,adaptive
compare step 5 --algorithms mtdf-step --sweep step-bonus=0,1,2,4,8,16 --measure passes
compare grain 5 --algorithms aspiration,mtdf --sweep grain=1,4,16,64 --measure passes
compare family 5 --algorithms mtdf,alphabeta,sss,dual,cstar
compare table 5 --algorithms aspiration,mtdf --sweep table=16M,1M,256K,64K,16K,4K,none

# without LABEL OPTIONS: the engine with OPTIONS against itself as it is.
without() {
  scripts/match.sh ${openings[@]+"${openings[@]}"} --nodes 4000 --games 400 --seed 1 "$ZEROIN,$2" "$ZEROIN" |
    awk -v label="$1" '/^Elo:/ { elo = $2; error = $4 + 0 } END { print elo, error, label }'
}

if ! command -v fastchess >/dev/null; then
  echo "The games are skipped, since fastchess is not on PATH."
  exit
fi
tolerance=tolerance=0,tolerance_shallow=0,tolerance_score_divisor=2000
results=$(
  without "all three" $tolerance,step_bonus=0,surplus_share=16
  without "the tolerance" $tolerance
  without "the step bonus" step_bonus=0
  without "hedged bounds" surplus_share=16
)
echo "$results"
"$ZEROIN" plot-elo "zeroin without its departures from the report, against zeroin" <<<"$results" >"$out/games.svg"
