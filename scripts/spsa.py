#!/usr/bin/env python3
"""Tune the numbers of an engine by SPSA.

Each round moves every number a step up or down at random for one side, and the opposite way for
the other side. The numbers then shift a little towards those of the side that won. A good step
costs about 2 Elo when taken from the best value. Needs fastchess on PATH.

With --state, the numbers are saved after every round. The same command goes on from there, until
--games have been played in all.
"""

from __future__ import annotations

import argparse
import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import spsa_state
from rounds import ROUND_GAMES, add_match_arguments, play_round
from spsa_state import Number


class Tuner:
    """The numbers, shared by the rounds that are played side by side."""

    def __init__(self, args: argparse.Namespace, games: int, numbers: list[Number], gone: list[Number]) -> None:
        """The numbers that are `gone` from the engine are only kept in the saved run."""
        self._args, self._games, self._numbers, self._lock = args, games, numbers, threading.Lock()
        self._gone = gone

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
            self._games += ROUND_GAMES
            if self._args.state:
                spsa_state.save(self._args.state, self._games, self._numbers + self._gone)


def starting_point(args: argparse.Namespace) -> tuple[int, list[Number], list[Number]]:
    """The games played so far, the numbers to tune, and those of a saved run that the engine lacks."""
    program, *options = args.engine.split(",")
    if args.state and args.state.exists():
        games, saved = spsa_state.load(args.state)
        declared = spsa_state.declared_numbers(program)
        spsa_state.migrate(saved, declared)
        numbers = [n for n in saved if n.name in declared]
        if not numbers:
            raise ValueError(f"{program} has none of the numbers in {args.state}")
        return games, numbers, [n for n in saved if n.name not in declared]
    of_network = "evaluator=network" in map(str.lower, options)
    return 0, args.numbers or spsa_state.all_numbers(program, of_network), []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", help="as for match.sh")
    parser.add_argument(
        "numbers",
        nargs="*",
        type=spsa_state.number,
        metavar="NAME=START,STEP,LEAST,MOST",
        help="default: all those of the engine's evaluator",
    )
    parser.add_argument("--rate", type=float, default=0.005, help="steps to shift for each win")
    parser.add_argument("--state", type=Path, metavar="FILE", help="save the run there, or go on from it")
    parser.add_argument("--write", type=Path, metavar="params.rs", help="put the result into the source")
    parser.add_argument("--openbench", action="store_true", help="only print the input of an OpenBench tune")
    add_match_arguments(parser, nodes=50000)
    args = parser.parse_args()
    try:
        games, numbers, gone = starting_point(args)
    except (OSError, ValueError, argparse.ArgumentTypeError, subprocess.CalledProcessError) as error:
        parser.error(str(error))
    if gone:
        print("kept, but not tuned, since the engine has no such option:", *(n.name for n in gone), file=sys.stderr)
    if args.openbench:
        print(*(n.for_openbench(args.rate) for n in numbers), sep="\n")
        return

    seeds = random.sample(range(1 << 30), max(args.games - games, 0) // ROUND_GAMES)
    tuner, played = Tuner(args, games, numbers, gone), 0
    with ThreadPoolExecutor(args.jobs) as pool:
        try:
            for _ in pool.map(tuner.learn_from_a_round, seeds):
                played += 1
        except (KeyboardInterrupt, RuntimeError) as error:
            pool.shutdown(cancel_futures=True)
            print(f"stopped after {played} rounds. {error}", file=sys.stderr)
    print(*numbers, sep="\n")
    if played < len(seeds):
        sys.exit(1)
    if args.write:
        try:
            spsa_state.write_into(args.write, numbers)
        except (OSError, ValueError) as error:
            parser.error(str(error))


if __name__ == "__main__":
    main()
