use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::board::Board;
use crate::board::testing::{any_board, seeded};
use crate::eval::network::inputs::{INPUTS, Zones};
use crate::eval::network::{Network, tables_of_old_files};
use crate::eval::{PieceSquareSums, faded};
use crate::train::record::Record;

fn sample(board: Board) -> Sample {
    Sample::new(Network::built_in().pst(), &Record { board, score: 0, result: 0.5 }).unwrap()
}

fn engine_score(network: &Network, board: &Board) -> f32 {
    let score = PieceSquareSums::new(network.pst(), board)
        .score_with(network.pst(), board, || network.residual(board));
    (faded(score, board).0 * board.turn().fold_wb(1, -1)) as f32
}

fn trainer_score(model: &Model, sample: Sample) -> f32 {
    sample.with_residual(model.forward(&[sample], &mut Batch::default())[0]).0
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_trainer_and_the_engine_give_the_same_score(board in any_board()) {
        static MODEL: std::sync::LazyLock<Model> =
            std::sync::LazyLock::new(|| Model::from_parameters(&Network::built_in().parameters()));
        let (engine, trainer) = (engine_score(&Network::built_in(), &board), trainer_score(&MODEL, sample(board)));
        // The engine rounds towards zero four times.
        prop_assert!((trainer - engine).abs() < 4.0, "{trainer} against {engine}");
    }
}

#[test]
fn a_grown_network_scores_as_the_old_one_did() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut small = Model::random(64, Zones::ONE, &mut rng).parameters();
    for list in [
        &mut small.hidden_weights,
        &mut small.output_weights,
        &mut small.output_biases,
        &mut small.term_weights,
        &mut small.term_hidden_weights,
    ] {
        list.fill_with(|| rng.i16(-60..=60));
    }
    let zoned = grown(&small, 96, Zones::FOUR, &mut rng).unwrap();
    let wider = grown(&zoned, 160, Zones::FOUR, &mut rng).unwrap();
    assert_eq!((wider.units, wider.zones), (160, Zones::FOUR));
    let [old, new] = [&small, &wider]
        .map(|parameters| Network::new(parameters, Pst::built_in().clone()).unwrap());
    let mut runner = TestRunner::deterministic();
    for _ in 0..200 {
        let board = any_board().new_tree(&mut runner).unwrap().current();
        assert_eq!(new.residual(&board), old.residual(&board));
    }
    assert!(grown(&zoned, 64, Zones::FOUR, &mut rng).is_err());
    assert!(grown(&zoned, 96, Zones::ONE, &mut rng).is_err());
}

#[test]
fn the_trainer_learns_what_the_tables_miss_and_the_engine_gets_it() {
    let mut runner = TestRunner::deterministic();
    let boards: Vec<Board> =
        (0..20_000).map(|_| any_board().new_tree(&mut runner).unwrap().current()).collect();
    // In these positions every pawn is worth 100 centipawns more than the tables say.
    let labelled = |board: &Board| {
        let pawns = |side| (board.pieces().pawns() & board.pieces().by_color(side)).count() as f32;
        let mut sample = sample(board.clone());
        let (value, _) = sample.with_residual(100.0 * (pawns(board.turn()) - pawns(!board.turn())));
        sample.set_target(expectation(value, SPREAD));
        sample
    };
    let samples: Vec<Sample> = boards.iter().map(labelled).collect();
    let (training, unseen) = samples.split_at(19_000);
    for zones in [Zones::ONE, Zones::FOUR] {
        let settings = Settings { epochs: 50, rate: 0.005, decay: 0.3, huber: HUBER };
        let mut trainer = Trainer::new(
            settings,
            Model::random(32, zones, &mut fastrand::Rng::with_seed(1)),
            Network::built_in().pst().clone(),
        );
        let before = trainer.loss(unseen);
        assert!((0..settings.epochs).all(|_| trainer.epoch(training, unseen, || false).is_some()));
        assert!(trainer.loss(unseen) < before / 4.0, "{before} to {}", trainer.loss(unseen));
        assert_eq!(trainer.epoch(training, unseen, || true), None);

        let network = Network::from_bytes(&trainer.network_file()).unwrap();
        for (board, sample) in boards.iter().zip(&samples) {
            let in_training = trainer_score(&trainer.model, *sample);
            assert!((engine_score(&network, board) - in_training).abs() < 10.0);
        }
    }
}

/// A small trainer, and three batches of samples for it.
fn small_run(rate: f32) -> (Trainer, Vec<Sample>) {
    let mut runner = TestRunner::deterministic();
    let samples: Vec<Sample> =
        (0..100).map(|_| sample(any_board().new_tree(&mut runner).unwrap().current())).collect();
    let model = Model::random(64, Zones::FOUR, &mut fastrand::Rng::with_seed(1));
    (
        Trainer::new(
            Settings { epochs: 2, rate, decay: 0.3, huber: HUBER },
            model,
            Pst::built_in().clone(),
        ),
        samples.repeat(3 * BATCH / 100),
    )
}

#[test]
fn a_run_that_is_saved_and_resumed_after_every_batch_ends_as_one_that_never_stopped() {
    let (mut steady, samples) = small_run(0.01);
    let (run, held_out) = (steady.run_on(&samples), &samples[..50]);
    let mut checkpoint = steady.checkpoint(run);
    while steady.losses().len() < 2 {
        steady.epoch(&samples, held_out, || false);
    }
    let mut restarts = 0;
    let resumed = loop {
        let (mut trainer, mut has_stepped) = (small_run(0.01).0, false);
        trainer.resume(&checkpoint, run).unwrap();
        trainer.epoch(&samples, held_out, || std::mem::replace(&mut has_stepped, true));
        if trainer.losses().len() == 2 {
            break trainer;
        }
        (checkpoint, restarts) = (trainer.checkpoint(run), restarts + 1);
    };
    assert_eq!(restarts, 5);
    assert!(resumed.model.weights() == steady.model.weights());
    assert!(resumed.model.weights() != small_run(0.01).0.model.weights());
}

#[test]
fn a_run_ends_the_same_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let (mut trainer, samples) = small_run(0.01);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        (pool.install(|| trainer.epoch(&samples, &samples[..50], || false)), trainer.model)
    });
    assert_eq!(one.0, three.0);
    assert!(one.1.weights() == three.1.weights());
}

#[test]
fn the_backward_pass_finds_the_slope_of_the_forward_pass() {
    let (mut trainer, samples) = small_run(0.01);
    trainer.epoch(&samples, &samples[..50], || false);
    let (mut model, samples, mut batch) = (trainer.model, &samples[..100], Batch::default());
    let (start, mut gradient) = (model.weights().to_list(), model.zeros());
    model.forward(samples, &mut batch);
    model.backward(&batch, &[1.0; 100], &mut gradient);
    let slopes = gradient.to_list();
    let steep: Vec<usize> = (0..slopes.len()).filter(|&at| slopes[at].abs() > 20.0).collect();
    assert!(steep.len() > 1000);
    for &at in steep.iter().step_by(steep.len() / 60) {
        let [below, above] = [-0.001, 0.001].map(|step| {
            let mut moved = start.clone();
            moved[at] += step;
            model.weights_mut().set_list(&moved);
            model.finish_step();
            model.forward(samples, &mut batch).into_iter().map(f64::from).sum::<f64>()
        });
        let measured = (above - below) as f32 / 0.002;
        assert!((measured / slopes[at] - 1.0).abs() < 0.05, "{measured} against {}", slopes[at]);
    }
}

#[test]
fn the_offsets_of_zones_learn_more_slowly_and_decay_faster_than_all_other_weights() {
    for (zones, offsets) in [(Zones::ONE, 0), (Zones::EIGHT, 8 * INPUTS * 64)] {
        let model = Model::random(64, zones, &mut fastrand::Rng::with_seed(1));
        let mut trainer = Trainer::new(
            Settings { epochs: 1, rate: 0.1, decay: 0.2, huber: HUBER },
            model,
            Pst::built_in().clone(),
        );
        let all = trainer.gradient.to_list().len();
        trainer.model.weights_mut().set_list(&vec![0.5; all]);
        trainer.gradient.set_list(&vec![1.0; all]);
        trainer.step(0.1);
        let weights = trainer.model.weights().to_list();
        let count = |value: f32| weights.iter().filter(|&now| (now - value).abs() < 1e-4).count();
        assert_eq!(count(0.5 * 0.95 - 0.03), offsets);
        assert_eq!(count(0.5 * 0.98 - 0.1), all - offsets);
        assert_eq!((weights[INPUTS * 64] - weights[0]).abs() > 0.01, offsets > 0);
    }
}

#[test]
fn an_error_beyond_the_huber_limit_pulls_no_harder() {
    let (mut trainer, _) = small_run(0.01);
    let mut position = sample(Board::default());
    let expected = expectation(trainer_score(&trainer.model, position), SPREAD);
    let mut pull = |huber, error: f32| {
        trainer.settings.huber = huber;
        position.set_target(expected - error);
        trainer.errors(&[position], &mut Batch::default()).1[0]
    };
    let unit = pull(1.0, 0.1);
    for (huber, error, times) in
        [(1.0, 0.3, 3.0), (0.2, 0.1, 1.0), (0.2, 0.3, 2.0), (0.2, -0.3, -2.0)]
    {
        assert!((pull(huber, error) / unit - times).abs() < 0.01, "{error} at {huber}");
    }
}

#[test]
fn a_checkpoint_that_names_no_huber_limit_is_of_a_run_with_the_default() {
    let (mut trainer, samples) = small_run(0.01);
    let run = trainer.run_on(&samples);
    let (mut bytes, field) = (trainer.checkpoint(run), br#""huber":0.04,"#);
    let at = bytes.windows(field.len()).position(|window| window == field).unwrap();
    bytes.drain(at..at + field.len());
    bytes.truncate(bytes.len() - size_of::<u32>());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    trainer.resume(&bytes, run).unwrap();

    trainer.settings.huber = 0.15;
    let error = trainer.resume(&bytes, trainer.run_on(&samples)).unwrap_err().to_string();
    assert!(error.contains("--huber 0.04, and this one has --huber 0.15"), "{error}");
}

#[test]
fn a_checkpoint_of_another_run_or_version_or_a_damaged_one_is_refused_with_the_cause() {
    let (mut trainer, mut samples) = small_run(0.01);
    let run = trainer.run_on(&samples);
    let sound = trainer.checkpoint(run);
    samples[7].set_target(0.9);
    let (other_games, other_rate) = (trainer.run_on(&samples), small_run(0.02).0.run_on(&samples));
    for (bytes, run, cause) in [
        (&sound[..], other_rate, "--rate 0.01, and this one has --rate 0.02"),
        (&sound[..], other_games, "other games"),
        (&sound[..sound.len() - 1], run, "damaged"),
        (b"zeroin checkpoint 3\n", run, "version '3'"),
        (b"zeroinNN", run, "not a zeroin checkpoint"),
    ] {
        let error = trainer.resume(bytes, run).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_checkpoint_knows_its_start_and_the_networks_that_it_has_written() {
    let (mut trainer, samples) = small_run(0.01);
    let run = trainer.run_on(&samples);
    trainer.epoch(&samples, &samples[..50], || false);
    let checkpoint = trainer.checkpoint(run);
    let resume_from = |parameters, pst: &Arc<Pst>| {
        let model = Model::from_parameters(&parameters);
        Trainer::new(trainer.settings, model, pst.clone()).resume(&checkpoint, run)
    };
    let (written, mut other) = (trainer.model.parameters(), trainer.model.parameters());
    other.output_biases[0] += 1;
    let other_tables = Arc::new(crate::train::fit::formula::weights().to_pst(1.0));
    assert!(resume_from(written.clone(), &trainer.pst).is_ok());
    for refused in [resume_from(other, &trainer.pst), resume_from(written, &other_tables)] {
        assert!(refused.unwrap_err().to_string().contains("started from another network"));
    }
}

#[test]
fn a_checkpoint_of_version_1_goes_on_with_the_old_tables() {
    let (mut trainer, samples) = small_run(0.01);
    let run = trainer.run_on(&samples);
    trainer.epoch(&samples, &samples[..50], || false);
    let progress =
        serde_json::json!({"steps": 3, "losses": [[0.1, 0.2]], "batches": 0, "summed_loss": 0});
    let header = serde_json::json!({"run": run, "progress": progress});
    let mut bytes = format!("zeroin checkpoint 1\n{header}\n").into_bytes();
    for weights in [trainer.model.weights(), &trainer.momentum, &trainer.variance] {
        bytes.extend(weights.to_list().iter().flat_map(|number| number.to_le_bytes()));
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());

    let mut resumed = Trainer { pst: tables_of(&bytes).unwrap(), ..small_run(0.01).0 };
    resumed.resume(&bytes, run).unwrap();
    assert!(resumed.pst == tables_of_old_files() && resumed.losses() == [[0.1, 0.2]]);
    assert!(resumed.model.weights() == trainer.model.weights());
}
