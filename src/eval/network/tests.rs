use proptest::prelude::*;
use pulp::Simd;

use super::inputs::INPUTS;
use super::*;
use crate::board::testing::{any_board, board, seeded};
use crate::eval::features::PHASES;
use crate::eval::{Evaluator, PieceSquareSums};

/// A network whose hidden and output weights are drawn by `draw`, which is given their limit.
fn parameters(units: usize, zones: Zones, mut draw: impl FnMut(i16) -> i16) -> Parameters {
    let mut list = |length: usize, most: i16| (0..length).map(|_| draw(most)).collect();
    Parameters {
        units,
        zones,
        hidden_weights: list(zones.count() * INPUTS * units, MAX_HIDDEN_WEIGHT),
        hidden_biases: list(units, MAX_HIDDEN_WEIGHT),
        output_weights: list(BANDS * 2 * units, MAX_OUTPUT_WEIGHT),
        output_biases: vec![3, -5, 7, 0],
        term_weights: list(TERMS * PHASES, i16::MAX),
        term_hidden_weights: list(TERMS * BLOCK_UNITS, MAX_HIDDEN_WEIGHT),
    }
}

fn network(parameters: &Parameters) -> Network {
    Network::new(parameters, Pst::built_in().clone()).unwrap()
}

fn random_parameters() -> Parameters {
    let mut rng = fastrand::Rng::with_seed(1);
    parameters(64, Zones::FOUR, |most| rng.i16(-most / 8..=most / 8).clamp(-400, 400))
}

/// Wanders up and down a tree with null moves, and evaluates only some of its positions.
fn check_random_walk(simd: impl Simd, network: &Arc<Network>, root: &Board, seed: u64) {
    let (mut accumulators, mut rng) =
        (Accumulators::new(network.clone()), fastrand::Rng::with_seed(seed));
    let (mut evaluator, mut line) = (accumulators.evaluator(simd), vec![root.clone()]);
    for _ in 0..100 {
        if rng.u8(..6) == 0 {
            line.truncate(rng.usize(1..=line.len()));
        }
        let (ply, board) = (line.len() - 1, &line[line.len() - 1]);
        if rng.u8(..3) == 0 {
            assert_eq!(evaluator.residual(board, ply), network.residual(board));
        }
        let Some(m) = rng.choice(board.legal_moves()) else { continue };
        let m = (board.in_check() || rng.u8(..10) > 0).then_some(m);
        evaluator.play(ply + 1, m);
        line.push(m.map_or_else(|| board.pass(), |m| board.play(m)));
    }
}

struct RandomWalk<'a>(&'a Arc<Network>, &'a Board, u64);

impl pulp::WithSimd for RandomWalk<'_> {
    type Output = ();
    fn with_simd<S: Simd>(self, simd: S) {
        check_random_walk(simd, self.0, self.1, self.2);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn incremental_sums_equal_fresh_sums_with_any_instructions(board in any_board(), seed: u64) {
        static RANDOM: LazyLock<Arc<Network>> =
            LazyLock::new(|| Arc::new(network(&random_parameters())));
        for network in [&*RANDOM, &Network::built_in()] {
            check_random_walk(pulp::Scalar::new(), network, &board, seed);
            pulp::Arch::new().dispatch(RandomWalk(network, &board, seed));
        }
    }
}

#[test]
fn the_largest_weights_overflow_nothing_on_a_full_board() {
    let full =
        board("knnnnnnn/nnnnnnnn/nnnnnnnn/pppppppp/PPPPPPPP/NNNNNNNN/NNNNNNNN/NNNNNNNK w - -");
    let residual = |sign: i16| {
        let largest = parameters(MAX_UNITS, Zones::ONE, |most| sign * most);
        let without_terms = Parameters { term_weights: vec![0; TERMS * PHASES], ..largest.clone() };
        [without_terms, largest].map(|weights| network(&weights).residual(&full))
    };
    // A sum that wrapped round would have the other sign.
    let most = MAX_RESIDUAL as i32;
    assert_eq!((residual(1), residual(-1)), ([most, most], [0, -most]));
}

struct ActivatedSum<'a>([kernels::Part<'a>; 2]);

impl pulp::WithSimd for ActivatedSum<'_> {
    type Output = i64;
    fn with_simd<S: Simd>(self, simd: S) -> i64 {
        kernels::activated_sum(simd, self.0)
    }
}

#[test]
fn the_largest_output_is_exact_with_any_instructions() {
    let all = |value: i16| [Block([value; BLOCK_UNITS]); MAX_UNITS / BLOCK_UNITS];
    for weight in [MAX_OUTPUT_WEIGHT, -MAX_OUTPUT_WEIGHT] {
        let (sums, weights) = (all(i16::MAX), all(weight));
        let halves = [(&sums[..], &weights[..]); 2];
        let expected = 2 * MAX_UNITS as i64 * 255 * 255 * i64::from(weight);
        assert_eq!(kernels::activated_sum(pulp::Scalar::new(), halves), expected);
        assert_eq!(pulp::Arch::new().dispatch(ActivatedSum(halves)), expected);
    }
}

#[test]
fn a_network_reads_back_and_each_fault_is_named() {
    let parameters = random_parameters();
    let bytes = parameters.to_bytes(Pst::built_in());
    assert_eq!(Network::from_bytes(&bytes).unwrap(), network(&parameters));

    let with_byte = |at: usize, byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
    let too_large = Parameters { output_weights: vec![128; 8 * 64], ..parameters.clone() };
    let term_hidden_weights = vec![-505; TERMS * BLOCK_UNITS];
    let too_small = Parameters { term_hidden_weights, ..parameters };
    for (bytes, cause) in [
        (Vec::new(), "not a zeroin network"),
        (with_byte(0, b'Z'), "not a zeroin network"),
        (with_byte(8, 0), "version 0"),
        (with_byte(8, 5), "version 5"),
        (with_byte(12, 65), "65 units"),
        (with_byte(20, 200), "201 zones"),
        (bytes[..30].to_vec(), "cut short"),
        (bytes[..bytes.len() - 1].to_vec(), "cut short"),
        ([&bytes[..], b"\n"].concat(), "goes on after"),
        (with_byte(1000, !bytes[1000]), "checksum"),
        (too_large.to_bytes(Pst::built_in()), "weight of 128"),
        (too_small.to_bytes(Pst::built_in()), "weight of -505"),
    ] {
        let error = Network::from_bytes(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_file_of_an_older_version_has_the_old_tables_and_zeros_for_the_weights_that_it_lacks() {
    let second =
        Parameters { term_hidden_weights: vec![0; TERMS * BLOCK_UNITS], ..random_parameters() };
    let first = Parameters { term_weights: vec![0; TERMS * PHASES], ..second.clone() };
    for (version, stored_lists, parameters) in
        [(1, 4, first), (2, 5, second), (3, 6, random_parameters())]
    {
        let shape = b"\0\0\0\x40\0\0\0\x04\0\0\0";
        let mut bytes = [&b"zeroinNN"[..], &[version], shape, &Zones::FOUR.0].concat();
        for list in &parameters.lists()[..stored_lists] {
            bytes.extend(list.iter().flat_map(|number| number.to_le_bytes()));
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let expected = Network::new(&parameters, tables_of_old_files()).unwrap();
        assert_eq!(Network::from_bytes(&bytes).unwrap(), expected);
        bytes.push(0);
        assert!(matches!(Network::from_bytes(&bytes), Err(FileError::Long(_))));
    }
}

#[test]
fn the_old_tables_give_the_values_of_release_1_2() {
    for (fen, centipawns) in [
        ("r1bq1rk1/pp2bppp/2n1pn2/3p4/2PP4/2N2N2/PP2BPPP/R2QKB1R w KQ -", -38),
        ("2kr3r/ppp2ppp/2n5/4P3/1b4Q1/2N5/PPP2PPP/R1B2RK1 b - -", -1146),
        ("8/5pk1/4p1p1/3r3p/R6P/5PP1/4PK2/8 w - -", -10),
        ("8/8/3k4/8/8/8/1R6/4K3 b - -", -417),
    ] {
        assert_eq!(
            PieceSquareSums::score(&tables_of_old_files(), &board(fen)).0,
            centipawns,
            "{fen}"
        );
    }
}

#[test]
fn a_term_reaches_the_output_through_the_first_block_of_the_mover() {
    let board = Board::default();
    let mut count = 0;
    terms::each_term(board.pieces(), board.turn(), |_, times| count += times as i32);
    let mut weights = parameters(64, Zones::ONE, |_| 0);
    weights.term_hidden_weights.iter_mut().step_by(BLOCK_UNITS).for_each(|weight| *weight = 5);
    weights.output_weights.fill(64);
    // One unit is on, and its output weight is a half.
    let expected = (5 * count).pow(2) * (CENTIPAWNS / 2) / HIDDEN_ONE.pow(2);
    assert!((10..CENTIPAWNS / 2).contains(&expected));
    assert_eq!(network(&weights).residual(&board), expected);
}

#[test]
fn the_built_in_network_is_small() {
    assert!(include_bytes!("built_in.znn").len() < 2_000_000);
}

#[test]
fn the_built_in_network_has_the_row_length_that_gets_code_of_its_own() {
    assert_eq!(Network::built_in().blocks(), rows::USUAL_BLOCKS);
}
