#!/usr/bin/env python3
"""Latency, memory and scaling of a zeroin build. Run it on Linux, with nothing else running."""

from __future__ import annotations

import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

SUITE = Path(__file__).resolve().parent.parent / "epd" / "bench.epd"


class Engine:
    def __init__(self, path: str) -> None:
        self.process = subprocess.Popen([path], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1)

    def ask(self, commands: str, reply: str) -> list[str]:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(commands + "\n")
        seen = []
        for line in self.process.stdout:
            seen.append(line)
            if line.startswith(reply):
                return seen
        raise SystemExit(f"the engine ended before '{reply}'")

    def megabytes(self, field: str) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) / 1024

    def quit(self) -> float:
        """Returns the peak of resident memory, in MB."""
        peak = self.megabytes("VmHWM")
        self.process.communicate("quit\n")
        return peak


def positions() -> list[str]:
    return [" ".join(line.split()[:4]) + " 0 1" for line in SUITE.read_text().splitlines() if not line.startswith("#")]


def spread(seconds: list[float]) -> str:
    return f"median {1000 * statistics.median(seconds):.1f} ms, worst {1000 * max(seconds):.1f} ms of {len(seconds)}"


def latency(path: str) -> None:
    starts, stops = [], []
    for fen in positions():
        began = time.perf_counter()
        engine = Engine(path)
        engine.ask("uci", "uciok")
        starts.append(time.perf_counter() - began)
        engine.ask(f"position fen {fen}\ngo infinite\nisready", "readyok")
        time.sleep(0.1)
        began = time.perf_counter()
        engine.ask("stop", "bestmove")
        stops.append(time.perf_counter() - began)
        engine.quit()
    print(f"start to uciok: {spread(starts)}\nstop to bestmove: {spread(stops)}")


def memory(path: str) -> None:
    for megabytes in (16, 512):
        engine = Engine(path)
        engine.ask(f"setoption name Hash value {megabytes}\ngo movetime 1000", "bestmove")
        print(f"resident memory at Hash {megabytes}: Hash + {engine.quit() - megabytes:.1f} MB")


def long_session(path: str) -> None:
    """200 games in one process, each to its end or to move 60."""
    engine, starts, sizes = Engine(path), positions(), []
    for game in range(200):
        moves: list[str] = []
        engine.ask("ucinewgame\nisready", "readyok")
        while len(moves) < 120 and "0000" not in moves:
            commands = f"position fen {starts[game % len(starts)]} moves {' '.join(moves)}\ngo nodes {500 + game}"
            moves.append(engine.ask(commands, "bestmove")[-1].split()[1])
        sizes.append(engine.megabytes("VmRSS"))
    engine.quit()
    print("resident memory after " + ", ".join(f"game {n}: {sizes[n - 1]:.1f} MB" for n in (10, 100, 200)))


def threads(path: str) -> None:
    def speed(engine: Engine, count: int, fen: str) -> int:
        seen = engine.ask(
            f"setoption name Threads value {count}\nucinewgame\nposition fen {fen}\ngo movetime 300", "bestmove"
        )
        return int(re.findall(r"nps (\d+)", seen[-2])[0])

    engine = Engine(path)
    ratios = [speed(engine, 2, fen) / speed(engine, 1, fen) for fen in positions()]
    engine.quit()
    print(f"nodes per second, two threads against one: {statistics.median(ratios):.2f}")


def jobs(path: str) -> None:
    def seconds(count: int) -> float:
        began = time.perf_counter()
        subprocess.run(
            [path, "epd", SUITE, SUITE, "--nodes", "100000", "--jobs", str(count)], check=True, capture_output=True
        )
        return time.perf_counter() - began

    print(
        f"epd, two jobs against one: {statistics.median(seconds(1) / seconds(2) for _ in range(3)):.2f} times as fast"
    )


def peak_bytes(command: list[str]) -> tuple[int, str]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        return os.wait4(process.pid, 0)[2].ru_maxrss * 1024, output


def tuner(path: str, data: Path) -> None:
    with data.open() as lines:
        count = sum(1 for _ in lines)
    copies = -(-5_300_000 // count)
    peak, output = peak_bytes([path, "tune", *[str(data)] * copies, "--epochs", "2", "--out", os.devnull])
    print(
        f"tune on {copies * count} positions: {re.findall(r'([0-9.]+) s$', output, re.M)[-1]} s an epoch, {peak / copies / count:.0f} bytes each"
    )


def command_lines(folder: Path, size: int) -> list[list[str]]:
    """A call of each command. At `size` 100 their inputs are of a usual size. Later calls read what earlier ones write."""
    suite, games = folder / f"{size}.epd", str(folder / f"{size}.txt")
    fens = positions()
    suite.write_text("".join(fens[number % len(fens)] + "\n" for number in range(3 * size)))
    moves = ["--moves", *["Nf3", "Nf6", "Ng1", "Ng8"] * -(-size // 4)]
    depth = len(str(size))
    return [
        ["epd", str(suite), "--nodes", "1000", "--json"],
        ["analyse", "--nodes", str(10_000 * size), *moves],
        ["eval", *moves],
        ["bench", "--depth", str(4 * depth + 1)],
        ["perft", str(depth + 2)],
        ["trace", "--depth", str(2 * depth)],
        ["compare", str(suite), "--depth", "2"],
        ["selfplay", "--games", str(10 * size + 30), "--nodes", "200", "--seed", "1", "--out", games],
        ["tune", games, "--out", f"{games}.zpst"],
        ["train", games, "--out", f"{games}.znn"],
        ["heatmap", f"{games}.svg"],
        [f"genfens {size} seed 1 book None", "quit"],
        ["man"],
        ["completions", "bash"],
    ]


def commands(path: str) -> None:
    def seconds(arguments: list[str]) -> float:
        began = time.perf_counter()
        subprocess.run([path, *arguments], check=True, capture_output=True)
        return time.perf_counter() - began

    print(f"{'command':<12}{'small':>10}{'ten times the usual':>22}")
    with tempfile.TemporaryDirectory() as folder:
        for small, large in zip(command_lines(Path(folder), 1), command_lines(Path(folder), 1000), strict=True):
            print(f"{small[0].split()[0]:<12}{seconds(small):>8.3f} s{seconds(large):>20.3f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine")
    parser.add_argument("--data", type=Path, help="self-play lines, repeated to 5 million, to measure the tuner on")
    parser.add_argument(
        "--commands", action="store_true", help="only time each command, on a small input and a large one"
    )
    args = parser.parse_args()
    if args.commands:
        return commands(args.engine)
    for measure in (latency, memory, long_session, threads, jobs):
        measure(args.engine)
    if args.data:
        tuner(args.engine, args.data)


if __name__ == "__main__":
    main()
