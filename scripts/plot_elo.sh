#!/usr/bin/env bash
# Draws the results of matches as SVG: a dot for each, with its error bar.
set -euo pipefail

if (($# != 1)) || [[ $1 == -* ]]; then
  cat >&2 <<'TEXT'
usage: plot_elo.sh TITLE <RESULTS >FILE.svg

Each line of RESULTS is "ELO ERROR LABEL". The matches are drawn from left to right.
TEXT
  exit 2
fi

TITLE=$1 awk '
  function escaped(text) { gsub(/&/, "\\&amp;", text); gsub(/</, "\\&lt;", text); return text }
  function height(elo) { return 290 - 240 * (elo - lowest) / (highest - lowest) }
  function write(x, y, anchor, text) {
    printf "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, escaped(text)
  }
  function fail(cause) { print "plot_elo.sh: " cause >"/dev/stderr"; failed = 1; exit 2 }

  NF == 0 { next }
  {
    if (NF < 3 || $1 !~ /^[-+]?[0-9.]+$/ || $2 !~ /^[0-9.]+$/) fail("line " NR " is not \"ELO ERROR LABEL\"")
    count++
    elo[count] = $1 + 0
    error[count] = $2 + 0
    if ($1 - $2 < lowest) lowest = $1 - $2
    if ($1 + $2 > highest) highest = $1 + $2
    $1 = $2 = ""
    label[count] = substr($0, 3)
  }
  END {
    if (failed) exit 2
    if (count == 0) fail("there is no result to draw")
    # The scale has at most ten steps, and always shows zero.
    for (step = 25; highest - lowest > 8 * step; step *= 2) {}
    lowest = step * (int(lowest / step) - (lowest < 0))
    highest = step * (int(highest / step) + 1)
    print "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"820\" height=\"335\" font-family=\"sans-serif\" font-size=\"15\">"
    print "<rect width=\"820\" height=\"335\" fill=\"white\"/>"
    write(410, 26, "middle", ENVIRON["TITLE"])
    for (line = lowest; line <= highest; line += step) {
      printf "<path d=\"M80 %dH800\" stroke=\"%s\"/>\n", height(line), line == 0 ? "black" : "#ccc"
      write(72, height(line) + 5, "end", line " Elo")
    }
    for (at = 1; at <= count; at++) {
      x = 80 + 720 * (at - 0.5) / count
      printf "<path d=\"M%d %dV%d\" stroke=\"#0072b2\" stroke-width=\"2\"/>\n", x, height(elo[at] - error[at]), height(elo[at] + error[at])
      printf "<circle cx=\"%d\" cy=\"%d\" r=\"5\" fill=\"#0072b2\"/>\n", x, height(elo[at])
      write(x, 318, "middle", label[at])
    }
    print "</svg>"
  }'
