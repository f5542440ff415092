#!/usr/bin/env python3
"""Check that an engine mates a bare king from random positions, against a defender. Needs python-chess."""

from __future__ import annotations

import argparse
import random

import chess
from chess.engine import Limit, SimpleEngine


def start(rng: random.Random, pieces: str) -> chess.Board:
    """White is to move, has bishops of both colours if any, and has nothing hanging."""
    while True:
        board, squares = chess.Board.empty(), rng.sample(chess.SQUARES, len(pieces) + 2)
        for symbol, square in zip("kK" + pieces, squares, strict=True):
            board.set_piece_at(square, chess.Piece.from_symbol(symbol))
        hanging = any(board.is_attacked_by(chess.BLACK, square) for square in squares[2:])
        if board.is_valid() and not board.is_game_over() and not hanging:
            return board


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine")
    parser.add_argument("defender")
    parser.add_argument("--pieces", nargs="+", default=["Q", "R", "BB"])
    parser.add_argument("--games", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=0.1)
    args, failures = parser.parse_args(), 0
    with SimpleEngine.popen_uci(args.engine) as white, SimpleEngine.popen_uci(args.defender) as black:
        for pieces in args.pieces:
            rng, lengths = random.Random(pieces), []
            for _ in range(args.games):
                board, game = start(rng, pieces), object()
                while not (board.is_game_over() or board.is_fifty_moves() or board.is_repetition()):
                    move = (white if board.turn else black).play(board, Limit(time=args.seconds), game=game).move
                    board.push(move or chess.Move.null())
                if board.is_checkmate():
                    lengths.append(board.fullmove_number)
                else:
                    failures += 1
                    print(f"not won: {board.root().fen()}", flush=True)
            print(
                f"{pieces}: {len(lengths)} of {args.games} won, the longest in {max(lengths, default=0)} moves",
                flush=True,
            )
    return int(failures > 0)


if __name__ == "__main__":
    raise SystemExit(main())
