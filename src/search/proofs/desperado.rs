//! The desperado: a last piece that checks for ever, since to take it would be stalemate.
//! The chase also ends in a draw if it wins the opponent's last piece, by a skewer or a pin.
//!
//! The king that it chases can wander for dozens of moves before a position repeats, which is too
//! far for the search. But there are few such positions, so they are all visited once.

use std::collections::HashMap;

use shakmaty::{Bitboard, Position as _, attacks};

use crate::board::{Board, Move};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Meter, Node, NodeResult, Tree};

/// A proof gets so many nodes, doubled for each ply of depth up to the deepest. That keeps it
/// in proportion to the search that it may spare.
const LEAST_NODES: u64 = 8;
const DEEPEST: i32 = 13;

impl<R: Rules> Tree<'_, R> {
    /// The first check of a draw that the side to move is proved to have, if a draw reaches `pivot`.
    /// That check also goes into the TT.
    #[inline(always)]
    pub fn desperado_check(&mut self, node: &Node, pivot: Score) -> Abortable<Option<Move>> {
        let is_worth_asking = self.switches().selective
            && node.depth.0 >= self.params().desperado_depth
            && pivot <= Score::DRAW
            && node.eval.is_some_and(|eval| eval < pivot)
            && has_only_desperado(node.board());
        if !is_worth_asking {
            return Ok(None);
        }
        let nodes = LEAST_NODES << node.depth.0.min(DEEPEST);
        let check = perpetual_check(node.board(), nodes, &mut self.meter)?;
        if check.is_some() {
            self.store(&Node { pivot, ..*node }, NodeResult { score: Score::DRAW, best: check });
        }
        Ok(check)
    }
}

/// Whether the side to move has one piece, a rook or a queen, and no other piece that can move.
#[inline]
fn has_only_desperado(board: &Board) -> bool {
    let (ours, pieces) = (board.position().us(), board.pieces());
    let piece = ours & !pieces.pawns() & !pieces.kings();
    if piece.count() != 1 || piece.is_disjoint(pieces.rooks_and_queens()) {
        return false;
    }
    let mut movers = Bitboard::EMPTY;
    board.each_legal_move(|m| movers.add(m.from()));
    movers == piece
}

/// A move from which the side to move can check for ever, be stalemated or leave the opponent a bare
/// king, if `nodes` suffice to prove that.
///
/// Every position is taken for a draw until it has run out of checks. Then those that counted on it
/// look for another. When none is left to look at, each answer to each chosen check leads to a
/// position that has a chosen check.
#[cold]
fn perpetual_check(board: &Board, nodes: u64, meter: &mut Meter) -> Abortable<Option<Move>> {
    let (mut chase, limit) = (Chase::default(), meter.counts.nodes + nodes);
    if let Some(m) = last_capture(board) {
        return Ok(Some(m));
    }
    let start = chase.place_of(board.clone());
    while let Some(place) = chase.unsettled.pop() {
        chase.choose_check(place, meter)?;
        if chase.stages[start].checks.is_empty() || meter.counts.nodes > limit {
            return Ok(None);
        }
    }
    Ok(chase.stages[start].checks.last().copied())
}

/// A position of the chase, with the checking side to move.
struct Stage {
    board: Board,
    /// The checks that are not known to fail. The last is the chosen one.
    checks: Vec<Move>,
    /// The stages whose chosen check can lead here.
    dependants: Vec<usize>,
}

#[derive(Default)]
struct Chase {
    stages: Vec<Stage>,
    places: HashMap<u64, usize>,
    /// The stages whose chosen check is still to be looked at.
    unsettled: Vec<usize>,
}

impl Chase {
    /// The place of `board` among the stages, where it is added if it is new.
    fn place_of(&mut self, board: Board) -> usize {
        *self.places.entry(board.key()).or_insert_with(|| {
            self.unsettled.push(self.stages.len());
            self.stages.push(Stage { checks: checks(&board), board, dependants: Vec::new() });
            self.stages.len() - 1
        })
    }

    /// Drops the checks of the stage at `place` until one is not known to fail.
    fn choose_check(&mut self, place: usize, meter: &mut Meter) -> Abortable<()> {
        while let Some(&check) = self.stages[place].checks.last() {
            let checked = play(&self.stages[place].board, check, meter)?;
            if let Some(boards) = self.boards_after_answers(&checked, meter)? {
                for board in boards {
                    let next = self.place_of(board);
                    self.stages[next].dependants.push(place);
                }
                return Ok(());
            }
            self.stages[place].checks.pop();
        }
        self.unsettled.append(&mut self.stages[place].dependants);
        Ok(())
    }

    /// The positions in which the chase goes on, or nothing if an answer is known to end it.
    fn boards_after_answers(
        &self,
        checked: &Board,
        meter: &mut Meter,
    ) -> Abortable<Option<Vec<Board>>> {
        let mut boards = Vec::new();
        for answer in checked.legal_moves() {
            let board = play(checked, answer, meter)?;
            if last_capture(&board).is_some() {
                continue;
            }
            let has_check = match self.places.get(&board.key()) {
                Some(&place) => !self.stages[place].checks.is_empty(),
                None => !checks(&board).is_empty(),
            };
            if has_check {
                boards.push(board);
            } else if board.in_check() || board.has_legal_move() {
                return Ok(None);
            }
        }
        Ok(Some(boards))
    }
}

fn play(board: &Board, m: Move, meter: &mut Meter) -> Abortable<Board> {
    meter.poll()?;
    meter.counts.nodes += 1;
    Ok(board.play(m))
}

/// A capture that leaves the opponent a bare king.
fn last_capture(board: &Board) -> Option<Move> {
    let mut capture = None;
    if board.position().them().count() == 2 {
        board.each_noisy_move(|m| {
            capture = capture.or((m.victim().is_some() && board.is_legal(m)).then_some(m))
        });
    }
    capture
}

/// Whether `m` attacks the opponent's last piece with its king behind it.
/// That is as forcing as a check.
fn pins_last_piece(board: &Board, m: Move) -> bool {
    let (them, king) = (board.position().them(), board.king(!board.turn()));
    let between = attacks::between(m.to(), king) & them;
    them.count() == 2
        && between.any()
        && attacks::attacks(m.to(), m.role().of(board.turn()), Bitboard::EMPTY).contains(king)
}

/// The checks and such pins of `board`, with those nearest to the king last: they can't be blocked.
fn checks(board: &Board) -> Vec<Move> {
    let (threats, king) = (board.threats(), board.king(!board.turn()));
    let mut checks = board.legal_moves();
    checks
        .retain(|&m| threats.is_check(m) && board.play(m).in_check() || pins_last_piece(board, m));
    checks.sort_by_key(|m| std::cmp::Reverse(m.to().distance(king)));
    checks
}

#[cfg(test)]
mod tests {
    use shakmaty::{Piece, Square};
    use shakmaty_syzygy::Wdl;

    use super::*;
    use crate::board::testing::{board, syzygy};

    fn drawing_check(board: &Board, nodes: u64) -> Option<Move> {
        perpetual_check(board, nodes, &mut Meter::with_budget(u64::MAX)).unwrap()
    }

    #[test]
    fn a_desperado_needs_a_king_that_is_shut_in_and_pawns_that_are_blocked() {
        for (fen, expected) in [
            ("7R/8/7p/2k3pP/8/8/p4r2/K7 w - -", true),
            ("7R/8/8/2k3pP/8/8/p4r2/K7 w - -", false),
            ("7R/8/8/2k3p1/8/p7/5r2/K7 w - -", false),
            ("6RR/8/8/2k3p1/8/8/p4r2/K7 w - -", false),
            ("7B/8/8/2k3p1/8/8/p4r2/K7 w - -", false),
        ] {
            assert_eq!(has_only_desperado(&board(fen)), expected, "{fen}");
        }
    }

    #[test]
    fn a_draw_is_proved_only_if_the_checks_never_end_and_the_nodes_suffice() {
        let endless = board("7k/2R4P/8/8/1P3K2/8/8/r7 b - -");
        assert_eq!(drawing_check(&endless, 60_000), endless.parse_uci("a1f1"));
        assert_eq!(drawing_check(&endless, 100), None);
        assert!(drawing_check(&board("7k/5Q2/8/r7/8/8/8/7K b - -"), 60_000).is_some());
        assert_eq!(drawing_check(&board("7R/8/8/6p1/3k2P1/8/2q5/K7 w - -"), 60_000), None);
    }

    #[test]
    #[ignore = "needs the Syzygy tables in ZEROIN_DATA"]
    fn a_rook_against_a_queen_is_proved_to_draw_just_where_the_tablebases_say_so() {
        let (tablebase, mut proved) = (syzygy(), 0);
        let wdl = |board: &Board| tablebase.probe_wdl(board).unwrap();
        for (queen, king, rook) in [Square::F7, Square::G6].into_iter().flat_map(|queen| {
            (0..64 * 64).map(move |both| (queen, Square::new(both / 64), Square::new(both % 64)))
        }) {
            let pieces = "kQKr".chars().filter_map(Piece::from_char);
            let pieces: shakmaty::Board =
                [Square::H8, queen, king, rook].into_iter().zip(pieces).collect();
            let Ok(board) = Board::from_fen(&format!("{pieces} b - -")).map(|read| read.board)
            else {
                continue;
            };
            if pieces.occupied().count() == 4 && has_only_desperado(&board) {
                let check = drawing_check(&board, 60_000);
                assert_eq!(check.is_some(), wdl(&board) != Wdl::Loss, "{pieces}");
                assert!(check.is_none_or(|m| wdl(&board.play(m)) != Wdl::Win), "{pieces}");
                proved += i32::from(check.is_some());
            }
        }
        assert!(proved > 50, "{proved}");
    }
}
