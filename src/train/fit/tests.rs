use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::board::Board;
use crate::board::testing::{any_board, seeded};
use crate::eval::{PieceSquareSums, Pst, faded};
use crate::train::record::Record;

const SETTINGS: Settings = Settings {
    epochs: 100,
    rate: 8.0,
    spread: 200.0,
    relative: 0.0,
    huber: 1.0,
    smoothing: 100.0,
    ridge: 100.0,
    fits_material: true,
    fits_zones: false,
};

fn sample(board: Board) -> Sample {
    Sample::new(Pst::built_in(), &Record { board, score: 0, result: 0.5 }).unwrap()
}

/// Samples whose targets are what the formula says, plus `offset` of a point.
fn labelled_by_the_formula(count: usize, offset: f32) -> Vec<Sample> {
    let (truth, mut runner) = (formula::weights().folded(), TestRunner::deterministic());
    let labelled = |_| {
        let mut sample = sample(any_board().new_tree(&mut runner).unwrap().current());
        let value = Inputs::of(&sample).value(&truth).0;
        sample.set_target(expectation(value, SETTINGS.spread) + offset);
        sample
    };
    (0..count).map(labelled).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_fitter_and_the_engine_give_the_same_score(board in any_board()) {
        static FOLDED: std::sync::LazyLock<Folded> =
            std::sync::LazyLock::new(|| Weights::of(Pst::built_in()).folded());
        let score = faded(PieceSquareSums::score(Pst::built_in(), &board), &board);
        let engine = (score.0 * board.turn().fold_wb(1, -1)) as f32;
        let fitter = Inputs::of(&sample(board)).value(&FOLDED).0;
        // The engine rounds towards zero three times.
        prop_assert!((fitter - engine).abs() < 3.0, "{fitter} against {engine}");
    }
}

#[test]
fn tables_come_back_from_floating_point_unchanged() {
    assert_eq!(&Weights::of(Pst::built_in()).to_pst(1.0), &**Pst::built_in());
}

#[test]
fn the_fit_finds_the_weights_behind_the_scores() {
    let samples = labelled_by_the_formula(3000, 0.0);
    let groups: Vec<Group> = samples.chunks(1).collect();
    let (training, unseen) = groups.split_at(2500);
    let mut fit = Fit::new(SETTINGS, Weights::zeros());
    let before = fit.loss(unseen);
    (0..SETTINGS.epochs).for_each(|epoch| fit.epoch(training, epoch, |_| {}));
    assert!(fit.loss(unseen) < before / 20.0, "{before} to {}", fit.loss(unseen));
}

#[test]
fn an_error_that_a_whole_group_shares_counts_only_by_what_relative_leaves() {
    let samples = labelled_by_the_formula(40, 0.1);
    let groups: Vec<Group> = samples.chunks(10).collect();
    for (relative, loss) in [(0.0, 0.01), (0.75, 0.0025), (1.0, 0.0)] {
        let fit = Fit::new(Settings { relative, ..SETTINGS }, formula::weights());
        assert!((fit.loss(&groups) - loss).abs() < 1e-5, "{} at {relative}", fit.loss(&groups));
    }
}
