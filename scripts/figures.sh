#!/usr/bin/env bash
# Makes every figure of docs/mtdf.md again: the plots go to docs/figures, the numbers to stdout.
set -euo pipefail

if (($# > 1)) || [[ ${1:-} == -* ]]; then
  echo "usage: figures.sh [OPENINGS.epd]   (with openings and fastchess, the games are played too)" >&2
  exit 2
fi
openings=${1:+$(realpath "$1")}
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
  "$ZEROIN" compare epd/lab.epd --jobs "$(getconf _NPROCESSORS_ONLN)" --depth "$depth" "$@" ${draw[@]+"${draw[@]}"} |
    grep -E "^(==| +${ROWS:-$depth} )"
}

"$ZEROIN" analyse --moves e4 e5 Nf3 d6 Bc4 Bg4 Nc3 g6 --depth 7 --trace --plot "$out/bounds.svg"

compare - 6 --algorithms aspiration --sweep window=20,5,10,40,80
ROWS='[3-7]' compare leaves 7 --algorithms aspiration,negascout,mtdf,mtdf-step,mtdf-move --measure leaves
ROWS='[1-6]' compare passes 6 --algorithms mtdf,mtdf-step --measure passes
compare guess 6 --algorithms mtdf --sweep guess=true-100,true-30,true-10,true,true+10,true+30,true+100,last
compare - 7 --algorithms aspiration,mtdf --set guess=true
compare - 6 --algorithms mtdf --sweep guess=last,two-back,adaptive
compare parity 6 --algorithms mtdf --set quiescence=off --sweep guess=last,two-back,adaptive
compare step 6 --algorithms mtdf-step --sweep step-bonus=0,1,2,4,8,16 --measure passes
compare grain 6 --algorithms aspiration,mtdf --sweep grain=1,4,16,64 --measure passes
compare family 6 --algorithms mtdf,alphabeta,sss,dual,cstar
compare table 5 --algorithms aspiration,mtdf --sweep table=16M,1M,256K,64K,16K,4K,none

[[ -n $openings ]] || exit 0
for change in tolerance=0,tolerance_score_divisor=2000,step_bonus=0,pruned_trust=16,expected_line=0 \
  tolerance=0,tolerance_score_divisor=2000 step_bonus=0 pruned_trust=16 expected_line=0; do
  echo "### $change"
  scripts/match.sh --openings "$openings" --nodes 5000 --games 300 --seed 1 "$ZEROIN,$change" "$ZEROIN" |
    grep -E '^(Elo|Games):' | tail -n 2
done
