"""The numbers that spsa.py tunes: where they start, how they are saved, and where they end up."""

from __future__ import annotations

import argparse
import math
import random
import re
import subprocess
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

HEADER = "zeroin spsa 1"
NETWORK = "network_"
# A number with no more values than this chooses between rules, and is no matter for small steps.
FEWEST_VALUES = 6
# These only act on a clock, in the baseline or in rare endings. In most runs they would drift at random.
ONLY_BY_NAME = ("time_", "aspiration_window", "lmr_principal", "desperado_depth")
# How the names in a run that was saved with release 1.2.0 become those of today.
RENAMED = {"exchange": "see", "reduction_main": "lmr_tt_pv", "^(network_)?reduction_": r"\1lmr_", "table_": "tt_"}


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

    def for_openbench(self, rate: float) -> str:
        """A line of an OpenBench tune. Its C and R at the end of a run are our step and rate."""
        return f"{self.name}, int, {self.value:g}, {self.least}, {self.most}, {self.step:g}, {rate:g}"

    def __str__(self) -> str:
        return f"{self.name}={self.value:.3f},{self.step:g},{self.least},{self.most}"


def number(text: str) -> Number:
    parts = re.fullmatch(r"([^=,]+)=(-?\d+\.?\d*),(\d+\.?\d*),(-?\d+),(-?\d+)", text)
    if not parts:
        raise argparse.ArgumentTypeError(f"expected NAME=START,STEP,LEAST,MOST, found {text!r}")
    name, start, step, least, most = parts.groups()
    if not int(least) <= float(start) <= int(most):
        raise argparse.ArgumentTypeError(f"{name} starts outside {least} to {most}")
    return Number(name, float(start), float(step), int(least), int(most))


def declared_numbers(program: str) -> dict[str, tuple[int, int, int]]:
    """The default, least and most value of each option that is a number."""
    said = subprocess.run([program], input="uci\n", capture_output=True, text=True, check=True).stdout
    spins = re.findall(r"option name (.+) type spin default (\S+) min (\S+) max (\S+)", said)
    return {name: (int(value), int(least), int(most)) for name, value, least, most in spins}


def all_numbers(program: str, of_network: bool) -> list[Number]:
    """The search's numbers for one evaluator. One that stands at 0 or at an end of its range has
    turned its rule off, and is left out."""
    declared = declared_numbers(program)
    names = [name for name in declared if name.islower() and not name.startswith(NETWORK)]
    if not names:
        raise ValueError(f"{program} was not built with the feature spsa")
    numbers = []
    for name in (NETWORK + name if of_network and NETWORK + name in declared else name for name in names):
        value, least, most = declared[name]
        is_on = least < value < most and value != 0
        if is_on and most - least >= FEWEST_VALUES and not name.startswith(ONLY_BY_NAME):
            step = max(1, min((most - least) / 5, abs(value) / 2 + 1))
            numbers.append(Number(name, value, round(step, 1), least, most))
    return numbers


def migrate(numbers: list[Number], declared: Collection[str]) -> None:
    """Renames saved `numbers` to the options that are `declared`. One whose rule is gone keeps its name."""
    taken = {n.name for n in numbers}
    for n in (n for n in numbers if n.name not in declared):
        name = n.name
        for old, new in RENAMED.items():
            name = re.sub(old, new, name)
        name = name if name in declared else name.removeprefix(NETWORK)
        if name in declared and name not in taken:
            n.name = name
            taken.add(name)


def save(path: Path, games: int, numbers: list[Number]) -> None:
    """Writes the file whole or not at all, so that a kill costs only the rounds under way."""
    draft = path.with_name(path.name + ".part")
    draft.write_text("".join(f"{line}\n" for line in [HEADER, f"games {games}", *numbers]))
    draft.replace(path)


def load(path: Path) -> tuple[int, list[Number]]:
    """The games played so far, and the numbers."""
    lines = path.read_text().splitlines()
    games = re.fullmatch(r"games (\d+)", lines[1]) if lines[:1] == [HEADER] and len(lines) > 2 else None
    if not games:
        raise ValueError(f"{path} does not begin with the lines '{HEADER}' and 'games N', and a number")
    return int(games[1]), [number(line) for line in lines[2:]]


def write_into(source: Path, numbers: list[Number]) -> None:
    """Puts the rounded numbers into their rows of params.rs."""
    text = source.read_text()
    for n in numbers:
        name = re.escape(n.name.removeprefix(NETWORK))
        before = rf"\b{name} = \[-?\d+, " if n.name.startswith(NETWORK) else rf"\b{name} = \[?"
        text, found = re.subn(rf"({before})-?\d+", rf"\g<1>{round(n.value)}", text)
        if found != 1:
            raise ValueError(f"{source} has no row for {n.name}")
    source.write_text(text)
