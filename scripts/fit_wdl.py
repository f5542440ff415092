#!/usr/bin/env python3
"""Fit the win-draw-loss model to zeroin's own games, and write it into src/uci/wdl.rs.

DATA is what `zeroin selfplay` writes. Needs numpy.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SOURCE = Path(__file__).resolve().parent.parent / "src" / "uci" / "wdl.rs"
VALUES = {"p": 1, "n": 3, "b": 3, "r": 5, "q": 9}


def read(paths: list[Path]) -> Array:
    """Rows of material (as wdl.rs scales it), score and result, each also from Black's side."""
    rows = []
    for path in paths:
        with path.open() as lines:
            for number, line in enumerate(lines, 1):
                try:
                    fen, score, result = line.split("|")
                    material = sum(VALUES.get(letter, 0) for letter in fen.split()[0].lower())
                    rows.append((min(max(material, 10), 78) / 78, float(score), float(result)))
                except (ValueError, IndexError):
                    raise SystemExit(f"{path}:{number}: not a 'FEN | score | result' line") from None
    if len(rows) < 1000:
        raise SystemExit("at least 1000 positions are needed")
    white = np.array(rows)
    both = np.vstack([white, white * [1, -1, -1] + [0, 0, 1]])
    return np.compress(np.abs(both[:, 1]) < 600, both, axis=0)


def logistic(score: Array, won: Array) -> tuple[float, float]:
    """The score at which half the games are won, and the spread, by Newton's method."""
    inputs, weights = np.column_stack([np.ones_like(score), score / 100]), np.zeros(2)
    for _ in range(25):
        chance = 1 / (1 + np.exp(-inputs @ weights))
        weights += np.linalg.solve((inputs.T * chance * (1 - chance)) @ inputs, inputs.T @ (won - chance))
    return -100 * weights[0] / weights[1], 100 / weights[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, nargs="+")
    parser.add_argument("--evaluator", choices=["Tables", "Network"], default="Tables", help="the one that played")
    args = parser.parse_args()
    rows = read(args.data)
    bands = np.array_split(rows[rows[:, 0].argsort()], 10)
    material = [band[:, 0].mean() for band in bands]
    fits = np.array([logistic(band[:, 1], (band[:, 2] == 1).astype(float)) for band in bands])
    fields = []
    for name, values in (("half_won", fits[:, 0]), ("spread", fits[:, 1])):
        parabola = np.polynomial.Polynomial.fit(material, values, 2).convert()
        if parabola(np.linspace(10 / 78, 1)).min() < 1:
            raise SystemExit(f"{name} is not positive for all material: more games are needed")
        fields.append(f"{name}: [{', '.join(f'{value:.1f}' for value in parabola.coef)}]")
    start = f"const {args.evaluator.upper()}: Model ="
    model = f"{start} Model {{ {', '.join(fields)} }};"
    SOURCE.write_text(re.sub(start + r".*?\};", model, SOURCE.read_text(), flags=re.DOTALL))
    print(model)


if __name__ == "__main__":
    main()
