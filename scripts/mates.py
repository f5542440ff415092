#!/usr/bin/env python3
"""Ask engines for each mate of a suite with `go mate N`, and count those found at their distance.

Records give the distance as `dm N` or `bm #N`; those where the side to move is mated are left out.
A mate is false if it is shorter than the suite's, or if its line ends in no mate. Needs chess.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path

import chess
import chess.engine


def problems(suite: Path) -> list[tuple[chess.Board, int]]:
    found = (re.match(r"((?:\S+ ){4}).*?(?:dm |bm #)(\d+)", line) for line in suite.read_text().splitlines())
    return [(chess.Board(parts[1]), int(parts[2])) for parts in found if parts]


def verdict(engine: chess.engine.SimpleEngine, board: chess.Board, moves: int, seconds: float) -> str:
    info = engine.analyse(board, chess.engine.Limit(mate=moves, time=seconds), game=object())
    claimed = info["score"].relative.mate()
    if claimed is None:
        return "missed"
    end = board.copy()
    for move in info["pv"]:
        end.push(move)
    is_whole = len(info["pv"]) >= 2 * claimed - 1
    if claimed < moves or (is_whole and not end.is_checkmate()):
        return "false"
    return "found" if claimed == moves else "missed"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path)
    parser.add_argument("engines", nargs="+")
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--list", action="store_true", help="print each mate that is not found")
    args = parser.parse_args()
    suite = problems(args.suite)
    for path in args.engines:
        with chess.engine.SimpleEngine.popen_uci(path) as engine:
            verdicts = [verdict(engine, board, moves, args.seconds) for board, moves in suite]
        for (board, moves), outcome in zip(suite, verdicts, strict=True):
            if args.list and outcome != "found":
                print(f"{outcome}: {board.epd()} dm {moves};")
        print(f"{path}: {verdicts.count('found')} of {len(suite)} found, {verdicts.count('false')} false")


if __name__ == "__main__":
    main()
