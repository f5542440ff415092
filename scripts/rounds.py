"""Short matches between two settings of one engine, for factors.py and spsa.py."""

from __future__ import annotations

import argparse
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

ROUND_GAMES = 4


def add_match_arguments(parser: argparse.ArgumentParser, nodes: int) -> None:
    parser.add_argument("--openings", metavar="FILE.epd", help="default: those of openings.sh")
    parser.add_argument("--games", type=int, default=4000)
    parser.add_argument("--nodes", type=int, default=nodes)
    parser.add_argument("--tc", metavar="BASE+INC", help="a clock instead of a node limit")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--pgn", type=Path, metavar="FOLDER", help="keep the games there")


def play_round(args: argparse.Namespace, engine: str, sides: Sequence[Sequence[str]], seed: int) -> float:
    """The first side's share of the points. Each side is a list of options as NAME=VALUE."""
    command = [str(Path(__file__).with_name("match.sh")), "--early", "--jobs", "1", "--seed", str(seed)]
    command += ["--games", str(ROUND_GAMES)]
    command += ["--openings", args.openings] if args.openings else []
    command += ["--tc", args.tc] if args.tc else ["--nodes", str(args.nodes)]
    if args.pgn:
        args.pgn.mkdir(parents=True, exist_ok=True)
        command += ["--pgn", str(args.pgn / f"{seed}.pgn")]
    command += [",".join([engine, *options]) for options in sides]
    match = subprocess.run(command, capture_output=True, text=True, check=False)
    points = re.findall(r"Points: ([\d.]+)", match.stdout)
    if match.returncode or not points:
        raise RuntimeError(f"a round failed:\n{match.stdout}{match.stderr}")
    return float(points[-1]) / ROUND_GAMES
