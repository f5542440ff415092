#!/usr/bin/env python3
"""Tune the numbers of an engine by SPSA.

Each round moves every number a step up or down at random for one side, and the opposite way for
the other side. The numbers then shift a little towards those of the side that won. A good step
costs about 2 Elo when taken from the best value. The result is printed in the form of the
arguments, so that another run can go on from it. Needs fastchess on PATH.
"""

from __future__ import annotations

import argparse
import math
import random
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from rounds import ROUND_GAMES, add_match_arguments, play_round


@dataclass
class Number:
    name: str
    value: float
    step: float
    least: int
    most: int

    def shifted(self, steps: float) -> float:
        return min(max(self.value + steps * self.step, self.least), self.most)

    def option(self, steps: int, rng: random.Random) -> str:
        """Options are whole numbers. Rounding at random keeps the fraction on average."""
        return f"{self.name}={math.floor(self.shifted(steps) + rng.random())}"

    def __str__(self) -> str:
        return f"{self.name}={self.value:.2f},{self.step:g},{self.least},{self.most}"


def number(text: str) -> Number:
    parts = re.fullmatch(r"([^=,]+)=(-?\d+\.?\d*),(\d+\.?\d*),(-?\d+),(-?\d+)", text)
    if not parts:
        raise argparse.ArgumentTypeError(f"expected NAME=START,STEP,LEAST,MOST, found {text!r}")
    name, start, step, least, most = parts.groups()
    if not int(least) <= float(start) <= int(most):
        raise argparse.ArgumentTypeError(f"{name} starts outside {least} to {most}")
    return Number(name, float(start), float(step), int(least), int(most))


class Tuner:
    """The numbers, shared by the rounds that are played side by side."""

    def __init__(self, args: argparse.Namespace, numbers: list[Number]) -> None:
        self._args, self._numbers, self._lock = args, numbers, threading.Lock()

    def learn_from_a_round(self, seed: int) -> None:
        rng = random.Random(seed)
        directions = [(n, rng.choice((-1, 1))) for n in self._numbers]
        with self._lock:
            sides = [[n.option(side * sign, rng) for n, sign in directions] for side in (1, -1)]
        score = play_round(self._args, self._args.engine, sides, seed)
        wins_less_losses = (2 * score - 1) * ROUND_GAMES
        with self._lock:
            for n, sign in directions:
                n.value = n.shifted(self._args.rate * sign * wins_less_losses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", help="as for match.sh")
    parser.add_argument("numbers", nargs="+", type=number, metavar="NAME=START,STEP,LEAST,MOST")
    parser.add_argument("--rate", type=float, default=0.005, help="steps to shift for each win")
    add_match_arguments(parser, nodes=25000)
    args = parser.parse_args()

    seeds = random.sample(range(1 << 30), args.games // ROUND_GAMES)
    tuner, played = Tuner(args, args.numbers), 0
    with ThreadPoolExecutor(args.jobs) as pool:
        try:
            for _ in pool.map(tuner.learn_from_a_round, seeds):
                played += 1
        except (KeyboardInterrupt, RuntimeError) as error:
            pool.shutdown(cancel_futures=True)
            print(f"stopped after {played} rounds. {error}", file=sys.stderr)
    print(*args.numbers, sep="\n")
    sys.exit(played < len(seeds))


if __name__ == "__main__":
    main()
