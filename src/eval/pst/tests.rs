use proptest::prelude::*;
use shakmaty::{EnPassantMode, Position, fen::Fen};

use super::cell::LANES;
use super::*;
use crate::board::Board;
use crate::board::testing::{any_board, board, seeded};
use crate::eval::faded;
use crate::score::Score;

fn score(board: &Board) -> Score {
    PieceSquareSums::score(Pst::built_in(), board)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn incremental_sums_equal_fresh_sums(board in any_board()) {
        let pst = Pst::built_in();
        for m in board.legal_moves() {
            let (mut sums, next) = (PieceSquareSums::new(pst, &board), board.play(m));
            sums.update(pst, &board, m, &next);
            prop_assert_eq!(sums, PieceSquareSums::new(pst, &next));
        }
    }

    #[test]
    fn colours_and_wings_are_alike(original in any_board()) {
        let mut setup = original.position().to_setup(EnPassantMode::Legal).into_mirrored();
        let flipped = Fen::try_from_setup(setup.clone()).unwrap().to_string();
        prop_assert_eq!(score(&board(&flipped)), score(&original));
        setup.board.flip_horizontal();
        let mirrored = format!("{} {} - -", setup.board, setup.turn.char());
        prop_assert_eq!(score(&board(&mirrored)), score(&original));
    }
}

#[test]
fn a_lead_fades_towards_the_fifty_move_limit() {
    let after = |count| faded(Score(400), &board(&format!("7k/8/8/8/4K3/8/R7/8 w - - {count} 70")));
    assert!(after(0) == Score(400) && after(40) < after(0) && after(90) < after(40));
}

#[test]
fn the_largest_weights_overflow_nothing_on_a_full_board() {
    let full =
        board("kbBNNNNN/pbBNNNNN/NNNNNNNN/NNNNNNNN/NNNNNNNN/PNNNNNNN/NNNNNNNN/nNNNNNNK b - -");
    for sign in [1, -1] {
        let material = [[sign * MAX_MATERIAL_WEIGHT; 2]; MATERIAL_TERMS];
        let pst = Pst::new(material, vec![Cell([sign * MAX_CELL_WEIGHT; LANES]); CELLS]).unwrap();
        let largest = Score::evaluation(i32::from(sign) * i32::MAX);
        assert_eq!(-PieceSquareSums::score(&pst, &full), largest);
    }
}

#[test]
fn tables_read_back_and_each_fault_is_named() {
    let bytes = Pst::built_in().to_bytes();
    assert!(bytes == include_bytes!("built_in.zpst"));
    let with_byte = |at: usize, byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
    let mut too_large = with_byte(1001, 2);
    too_large.truncate(bytes.len() - 4);
    too_large.extend(crc32fast::hash(&too_large).to_le_bytes());
    for (bytes, cause) in [
        (Vec::new(), "not a file of tables"),
        (with_byte(8, 2), "version 2"),
        (with_byte(12, 17), "17 numbers a cell"),
        (with_byte(12, 0), "0 numbers a cell"),
        (bytes[..10].to_vec(), "cut short"),
        (bytes[..bytes.len() - 1].to_vec(), "cut short"),
        ([&bytes[..], b"\n"].concat(), "goes on after"),
        (with_byte(1000, !bytes[1000]), "checksum"),
        (too_large, "more than 511"),
    ] {
        let error = Pst::from_bytes(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
