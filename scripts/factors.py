#!/usr/bin/env python3
"""Measure many options of one engine in a single run of games.

Each round gives one side a random choice between the two values of every option, and the other
side the opposite choice. Every game so counts towards every option, and least squares tells
their effects apart. Options that are joined by + change together, and are measured as one group.
Needs fastchess on PATH, and numpy.
"""

from __future__ import annotations

import argparse
import random
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from rounds import ROUND_GAMES, add_match_arguments, play_round

ELO_PER_POINT = 1600 / np.log(10)  # the slope of the Elo curve at an even score


class Choice(NamedTuple):
    name: str
    first: str
    second: str


class Factor(NamedTuple):
    """The options that change together."""

    choices: list[Choice]

    def options(self, takes_second: bool) -> list[str]:
        return [f"{c.name}={c.second if takes_second else c.first}" for c in self.choices]

    def __str__(self) -> str:
        (name, first, second), *others = self.choices
        label = f"{name} and {len(others)} more" if others else name
        return f"{label:30} {first:>6} {second:>6}"


def choice(text: str) -> Choice:
    parts = re.fullmatch(r"([^=,]+)=([^,]+),([^,]+)", text)
    if not parts:
        raise argparse.ArgumentTypeError(f"expected NAME=FIRST,SECOND, found {text!r}")
    return Choice(*parts.groups())


def factor(text: str) -> Factor:
    """A + only joins where another NAME= follows, since a value may hold one too."""
    return Factor([choice(part) for part in re.split(r"\+(?=[^=,+]+=)", text)])


def try_choices(args: argparse.Namespace, seed: int) -> tuple[list[int], float]:
    """The choices of one side, 1 for each second value and -1 for each first, and its score."""
    rng = random.Random(seed)
    signs = [rng.choice((-1, 1)) for _ in args.factors]
    chosen = list(zip(args.factors, signs, strict=True))
    sides = [[option for f, sign in chosen for option in f.options(sign == side)] for side in (1, -1)]
    return signs, play_round(args, args.engine, sides, seed)


def report(factors: list[Factor], rounds: list[tuple[list[int], float]]) -> None:
    signs = np.array([signs for signs, _ in rounds], dtype=float)
    elos = (np.array([score for _, score in rounds]) - 0.5) * ELO_PER_POINT
    inverse = np.linalg.inv(signs.T @ signs)
    effects = inverse @ signs.T @ elos
    variance = np.sum((elos - signs @ effects) ** 2) / (len(rounds) - len(factors))
    print(f"{len(rounds) * ROUND_GAMES} games; Elo of the second value against the first:")
    for f, effect, spread in zip(factors, effects, np.diag(inverse), strict=True):
        error = 1.96 * np.sqrt(variance * spread)
        print(f"{f} {effect:+7.1f} ± {error:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", help="as for match.sh")
    parser.add_argument("factors", nargs="+", type=factor, metavar="NAME=FIRST,SECOND[+...]")
    add_match_arguments(parser, nodes=8000)
    args = parser.parse_args()
    least = ROUND_GAMES * (2 * len(args.factors) + 20)
    if args.games < least:
        parser.error(f"these options need --games of at least {least}")

    seeds = random.sample(range(1 << 30), args.games // ROUND_GAMES)
    rounds = []
    with ThreadPoolExecutor(args.jobs) as pool:
        try:
            for result in pool.map(lambda seed: try_choices(args, seed), seeds):
                rounds.append(result)
        except (KeyboardInterrupt, RuntimeError) as error:
            pool.shutdown(cancel_futures=True)
            print(f"stopped after {len(rounds)} rounds. {error}", file=sys.stderr)
    if len(rounds) * ROUND_GAMES >= least:
        report(args.factors, rounds)
    sys.exit(len(rounds) < len(seeds))


if __name__ == "__main__":
    main()
