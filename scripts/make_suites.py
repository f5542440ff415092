#!/usr/bin/env python3
"""Make the suites in epd/ from zeroin's own games, each verified by something other than zeroin.

usage: make_suites.py ZEROIN SECOND_ENGINE SYZYGY_FOLDER GAMES.pgn OUT_FOLDER
"""

from __future__ import annotations

import argparse
import random
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

import chess
import chess.pgn
import chess.syzygy
from chess.engine import Limit, SimpleEngine

Record = tuple[chess.Board, str]
MADE = "Made by scripts/make_suites.py."


def games(path: Path) -> Iterator[list[chess.Board]]:
    with path.open() as text:
        while game := chess.pgn.read_game(text):
            board, boards = game.board(), []
            for move in game.mainline_moves():
                boards.append(board.copy(stack=False))
                board.push(move)
            yield boards


def mating_moves(board: chess.Board, moves: int) -> Iterator[chess.Move]:
    """By exhaustive search, the moves that mate within `moves`."""
    for move in list(board.legal_moves):
        board.push(move)
        mates = board.is_checkmate() or (moves > 1 and is_lost(board, moves - 1))
        board.pop()
        if mates:
            yield move


def is_lost(board: chess.Board, moves: int) -> bool:
    replies = list(board.legal_moves)
    for reply in replies:
        board.push(reply)
        mated = any(mating_moves(board, moves))
        board.pop()
        if not mated:
            return False
    return bool(replies)


def best(board: chess.Board, moves: Iterable[chess.Move]) -> str:
    return "bm " + " ".join(sorted(board.san(move) for move in moves)) + ";"


def mates(source: Iterator[list[chess.Board]]) -> Iterator[Record]:
    for moves in [1] * 4 + [2] * 8 + [3] * 8:
        for boards in source:
            if len(boards) < 2 * moves or not any(mating_moves(boards[-1], 1)):
                continue
            board = boards[1 - 2 * moves]
            if moves > 1 and any(mating_moves(board, moves - 1)):
                continue
            if keys := list(mating_moves(board, moves)):
                yield board, f"{best(board, keys)} dm {moves};"
                break


def turning_points(path: Path) -> Iterator[tuple[chess.Board, chess.Move]]:
    """Where the mover's score, in comments such as {+0.31/9}, first leaps from level to winning."""
    with path.open() as text:
        while game := chess.pgn.read_game(text):
            scores = [0.0, 0.0]
            for node in game.mainline():
                scores.append(float(found[0]) if (found := re.match(r"[+-]?[0-9.]+", "".join(node.comments))) else 0.0)
                if abs(scores[-3]) < 0.9 and scores[-1] > 1.8:
                    yield node.parent.board(), node.move
                    break


def tactics(path: Path, ours: SimpleEngine, second: SimpleEngine) -> Iterator[Record]:
    for board, move in turning_points(path):
        if board.is_check() or ours.play(board, Limit(depth=1), game=object()).move == move:
            continue
        first, other = second.analyse(board, Limit(nodes=200_000), multipv=2, game=object())
        high, low = (line["score"].relative.score(mate_score=10_000) for line in (first, other))
        if first["pv"][0] == move and high >= 200 and low <= 60:
            yield board, best(board, [move])


def small_endings(rng: random.Random, materials: list[str]) -> Iterator[chess.Board]:
    while True:
        board, pieces = chess.Board.empty(), rng.choice(materials)
        for symbol, square in zip(pieces, rng.sample(chess.SQUARES, len(pieces)), strict=True):
            board.set_piece_at(square, chess.Piece.from_symbol(symbol))
        if board.is_valid():
            yield board


def only_win(board: chess.Board, tables: chess.syzygy.Tablebase) -> chess.Board | None:
    """The position after the one move that wins, if there is exactly one."""
    if tables.probe_wdl(board) != 2:
        return None
    wins = []
    for move in board.legal_moves:
        after = board.copy()
        after.push(move)
        if tables.probe_wdl(after) == -2:
            wins.append(after)
    return wins[0] if len(wins) == 1 else None


def endings(
    boards: Iterator[chess.Board], tables: chess.syzygy.Tablebase, wanted: Callable[[chess.Board], bool]
) -> Iterator[Record]:
    for board in boards:
        if (after := only_win(board, tables)) and wanted(after):
            yield board, best(board, [after.peek()])


def is_zugzwang(board: chess.Board, tables: chess.syzygy.Tablebase) -> bool:
    """The side to move loses, and would not if it could pass."""
    passed = board.copy()
    passed.push(chess.Move.null())
    return not board.is_check() and tables.probe_wdl(passed) <= 0


def perft(board: chess.Board, depth: int) -> int:
    if depth == 1:
        return board.legal_moves.count()
    total = 0
    for move in list(board.legal_moves):
        board.push(move)
        total += perft(board, depth - 1)
        board.pop()
    return total


def perfts(rng: random.Random) -> Iterator[Record]:
    """Random play from classical and Chess960 starts, up to a castling, en passant or promotion."""
    kinds: list[Callable[[chess.Board, chess.Move], object]] = [
        chess.Board.is_castling,
        chess.Board.is_castling,
        chess.Board.is_en_passant,
        lambda _, move: move.promotion,
    ]
    for number in range(32):
        start = chess.Board.from_chess960_pos(518 if number < 8 else rng.randrange(960))
        board = start.copy()
        while not any(kinds[number % 4](board, move) for move in board.legal_moves):
            board.push(rng.choice(list(board.legal_moves)))
            if board.is_game_over():
                board = start.copy()
        yield board, " ".join(f"D{depth} {perft(board, depth)};" for depth in (1, 2, 3))


def stages(source: Iterator[list[chess.Board]], plies: list[int]) -> Iterator[Record]:
    for ply in plies:
        yield next(boards[ply] for boards in source if len(boards) > ply + 16), "noop;"


def write(folder: Path, name: str, how: str, records: Iterable[Record]) -> None:
    lines = [
        f'{board.epd()} {operations} id "{name}.{number:02}";' for number, (board, operations) in enumerate(records, 1)
    ]
    (folder / f"{name}.epd").write_text("\n".join([f"# {how} {MADE}", *lines, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("zeroin", "second", "syzygy", "games", "out"):
        parser.add_argument(name, type=Path)
    args, rng = parser.parse_args(), random.Random(1)
    write(
        args.out,
        "mates",
        "From zeroin's games. Distances and all keys verified by exhaustive search in python-chess.",
        mates(games(args.games)),
    )
    with SimpleEngine.popen_uci(str(args.zeroin)) as ours, SimpleEngine.popen_uci(str(args.second)) as second:
        how = f"From zeroin's games. {second.id['name']} at 200,000 nodes gives the move +2.00 or more and every other +0.60 or less."
        write(args.out, "tactics", how, islice(tactics(args.games, ours, second), 24))
    with chess.syzygy.open_tablebase(str(args.syzygy)) as tables:
        long_walks = endings(
            small_endings(rng, ["KPkp"]),
            tables,
            lambda after: after.halfmove_clock > 0 and tables.probe_dtz(after) <= -6,
        )
        write(
            args.out,
            "endings",
            "Random pawn endings won by one king move and a long walk, full of transpositions. Verified by Syzygy tables.",
            islice(long_walks, 16),
        )
        squeezes = endings(
            small_endings(rng, ["KPkp", "KRkn", "KRkb", "KPkn"]), tables, lambda after: is_zugzwang(after, tables)
        )
        write(
            args.out,
            "zugzwang",
            "Random endings whose one winning move wins only because there is no passing. Verified by Syzygy tables.",
            islice(squeezes, 12),
        )
    write(args.out, "perft", "From random play, classical and Chess960. Counted by python-chess.", perfts(rng))
    how = "Positions from every stage of zeroin's games, one a game, with nothing to verify."
    write(
        args.out, "bench", f"For `zeroin bench`. {how}", stages(games(args.games), [8, 16, 24, 36, 50, 66, 84, 104] * 3)
    )
    write(args.out, "lab", f"For `zeroin compare`. {how}", stages(games(args.games), list(range(10, 90, 2)) * 5))


if __name__ == "__main__":
    main()
